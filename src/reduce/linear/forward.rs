//! The space of the state vectors of all trees.
//!
//! A transition is linear in each child, so it is enough to combine the trees of a basis (Seidl,
//! *Deciding Equivalence of Finite Tree Automata*). Those are kept as the vectors of real trees and
//! never as differences, so that each has the full precision of a double in every state.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::binary::{self, Step};
use super::echelon::{Echelon, Standing};
use super::vector::{Accumulator, Precision, Sum, Vector, bytes, divide};
use crate::Result;
use crate::automaton::{Automaton, NodeId, StateId, SymbolId, TransitionId, Tree, TreeBuilder};
use crate::semiring::{Field, Semifield, Semiring, Wide};
use crate::support::buckets::Buckets;
use crate::support::hash::{HashSet, mix};
use crate::support::meter::Meter;

/// Swamped vectors get as many steps as the basis took, and this many more.
const SPARE_WORK: usize = 200_000;
/// At most about this much memory waits in swamped vectors.
const SPARE_BYTES: usize = 16 << 20;

/// A tree that the search has just made.
pub(super) struct Candidate<'a, W> {
    /// A multiple of its state vector, which may have states past the automaton's.
    pub(super) vector: &'a Vector<W>,
    /// The number of its nodes.
    pub(super) size: f64,
    /// Whether the basis was complete without it.
    pub(super) is_spare: bool,
    symbol: SymbolId,
    children: &'a [NodeId],
    trees: &'a mut TreeBuilder,
}

impl<W> Candidate<'_, W> {
    /// The tree, if its vector has only states of the automaton.
    pub(super) fn tree(&mut self) -> Tree {
        let root = self.trees.push(self.symbol, self.children.iter().copied());
        binary::unpair(&self.trees.extract(root))
    }
}

/// Sees each candidate, and returns whether to stop.
pub(super) type Inspector<'a, W> = &'a mut dyn FnMut(&mut Candidate<W>) -> Result<bool>;

/// Shows `inspect` the trees of a basis of the ε-free `automaton`, smallest first, and every tree
/// that one more transition makes of them. With doubles it goes on for a while with the trees whose
/// smallest weights the basis cannot vouch for.
pub(super) fn inspect_trees<W: Field>(
    automaton: &Automaton<Wide<W>>,
    precision: Precision,
    meter: &Meter,
    inspect: Inspector<W>,
) -> Result<()> {
    Search::new(automaton, precision, meter, Some(inspect))?.run().map(drop)
}

/// The space of the state vectors of the ε-free `automaton`, with more columns for prefixes.
pub(super) fn span<W: Field>(
    automaton: &Automaton<Wide<W>>,
    precision: Precision,
    meter: &Meter,
) -> Result<Echelon<W>> {
    Search::new(automaton, precision, meter, None)?.run()
}

/// A tree to build on.
struct Kept<W> {
    node: NodeId,
    size: f64,
    /// Moves into the holders when the tree is visited.
    vector: Vector<W>,
}

/// Builds trees from the leaves up, and goes on from those that add to the basis.
struct Search<'a, 'b, W> {
    automaton: &'a Automaton<Wide<W>>,
    precision: Precision,
    meter: &'a Meter,
    inspect: Option<Inspector<'b, W>>,
    steps: Buckets<Step>,
    echelon: Echelon<W>,
    sums: Accumulator<W>,
    trees: TreeBuilder,
    kept: Vec<Kept<W>>,
    /// The trees to visit: the basic before the swamped, and then the small before the large.
    agenda: BinaryHeap<Reverse<(bool, u64, u32)>>,
    /// For each state, the visited trees that have it, with their weight there.
    holders: Vec<Vec<(u32, Wide<W>)>>,
    /// The directions of the swamped vectors, hashed. A collision only loses a spare tree.
    directions: HashSet<u64>,
    /// The steps at which to stop, once only swamped vectors were left.
    deadline: Option<usize>,
    is_stopped: bool,
    spare_bytes: usize,
    bytes: usize,
}

impl<'a, 'b, W: Field> Search<'a, 'b, W> {
    fn new(
        automaton: &'a Automaton<Wide<W>>,
        precision: Precision,
        meter: &'a Meter,
        inspect: Option<Inspector<'b, W>>,
    ) -> Result<Self> {
        let graph = automaton.graph();
        meter.bytes(52 * graph.rows.children.len())?;
        let steps = binary::steps(graph);
        let states = steps.len();
        let bytes = steps.bytes() + 24 * states;
        meter.bytes(bytes + states * Echelon::<W>::STATE_BYTES)?;
        let echelon = Echelon::new(states, precision, inspect.is_none());
        Ok(Self {
            automaton,
            precision,
            meter,
            inspect,
            steps,
            echelon,
            sums: Accumulator::new(states, precision),
            trees: TreeBuilder::over(graph.alphabet.clone()),
            kept: Vec::new(),
            agenda: BinaryHeap::new(),
            holders: vec![Vec::new(); states],
            directions: HashSet::default(),
            deadline: None,
            is_stopped: false,
            spare_bytes: 0,
            bytes,
        })
    }

    fn run(mut self) -> Result<Echelon<W>> {
        let (graph, weights) = (self.automaton.graph(), self.automaton.weights());
        for leaves in
            graph.starting_with(None).chunk_by(|&a, &b| graph.symbol(a) == graph.symbol(b))
        {
            leaves.iter().for_each(|&id| self.sums.add(graph.target(id), weights.get(id)));
            self.offer(graph.symbol(leaves[0]), &[])?;
        }
        while let Some(Reverse((is_swamped, _, tree))) = self.agenda.pop() {
            let work = self.echelon.work;
            if self.is_stopped
                || is_swamped && work > *self.deadline.get_or_insert(2 * work + SPARE_WORK)
            {
                break;
            }
            self.visit(tree)?;
        }
        Ok(self.echelon)
    }

    /// Offers every tree that has `tree` as a child, beside one that was visited no later.
    fn visit(&mut self, tree: u32) -> Result<()> {
        let vector = std::mem::take(&mut self.kept[tree as usize].vector);
        for (state, weight) in &vector {
            self.holders[state.index()].push((tree, weight.clone()));
        }
        let terms = self.apply(&vector)?;
        for group in
            terms.chunk_by(|(a, _), (b, _)| (a.symbol, a.is_right) == (b.symbol, b.is_right))
        {
            let Step { symbol, sibling, .. } = group[0].0;
            if sibling == StateId::NONE {
                group.iter().for_each(|(step, weight)| self.sums.add(step.target, weight));
                self.offer(symbol, &[tree])?;
            } else {
                self.offer_pairs(tree, group)?;
            }
        }
        Ok(())
    }

    /// Offers `tree` beside each visited tree that has a sibling of `terms`. Those have `tree` put in
    /// on one side of one symbol, and are sorted by sibling.
    fn offer_pairs(&mut self, tree: u32, terms: &[(Step, Wide<W>)]) -> Result<()> {
        let Step { symbol, is_right, .. } = terms[0].0;
        // A visited tree, its place among the holders of a sibling, and the terms of that sibling.
        let mut partners = Vec::new();
        for same in terms.chunk_by(|(a, _), (b, _)| a.sibling == b.sibling) {
            let holders = self.holders[same[0].0.sibling.index()].iter().enumerate();
            // The tree beside itself is made once, from the left.
            let holders = holders.filter(|(_, (other, _))| !is_right || *other != tree);
            partners.extend(holders.map(|(place, (other, _))| (*other, place, same)));
        }
        partners.sort_by_key(|&(other, ..)| other);
        for of_one_tree in partners.chunk_by(|a, b| a.0 == b.0) {
            for &(_, place, same) in of_one_tree {
                let factor = &self.holders[same[0].0.sibling.index()][place].1;
                for (step, weight) in same {
                    self.sums.add(step.target, &weight.times(factor));
                }
                self.echelon.work += same.len();
                self.meter.work(same.len() * (2 + factor.heap_bytes()))?;
            }
            let other = of_one_tree[0].0;
            self.offer(symbol, &if is_right { [other, tree] } else { [tree, other] })?;
        }
        Ok(())
    }

    /// The transitions with `vector` put in for one child, sorted and added up. Doing this once
    /// for all siblings saves a factor of the size of a block.
    fn apply(&mut self, vector: &Vector<W>) -> Result<Vec<(Step, Wide<W>)>> {
        let mut terms = Vec::new();
        for (state, weight) in vector {
            let steps = &self.steps[state.index()];
            self.echelon.work += steps.len();
            self.meter.work(steps.len() * (8 + weight.heap_bytes()))?;
            let is_ready = |step: &&Step| {
                step.sibling == StateId::NONE || !self.holders[step.sibling.index()].is_empty()
            };
            terms.extend(steps.iter().filter(is_ready).map(|&step| (step, weight)));
        }
        terms.sort_unstable_by_key(|&(step, _)| step);
        let product = |&(step, weight): &(Step, &Wide<W>)| match step.origin {
            TransitionId::NONE => weight.clone(),
            origin => weight.times(self.automaton.weights().get(origin)),
        };
        let sums = terms.chunk_by(|(a, _), (b, _)| Step { origin: b.origin, ..*a } == *b);
        let sum =
            |terms: &[(Step, &Wide<W>)]| Sum::of(terms.iter().map(product)).finish(self.precision);
        Ok(sums.filter_map(|terms| Some((terms[0].0, sum(terms)?))).collect())
    }

    /// Takes the vector of `symbol` over the kept trees `below` from the accumulator, has it inspected,
    /// and keeps the tree if it is worth building on.
    fn offer(&mut self, symbol: SymbolId, below: &[u32]) -> Result<()> {
        let mut vector = self.sums.take();
        if vector.is_empty() || self.is_stopped {
            return Ok(());
        }
        self.meter.work(8 * vector.len())?;
        let size = below.iter().map(|&tree| self.kept[tree as usize].size).sum::<f64>() + 1.0;
        let nodes =
            [0, 1].map(|at| below.get(at).map_or(NodeId::at(0), |&t| self.kept[t as usize].node));
        let (children, is_spare) = (&nodes[..below.len()], self.deadline.is_some());
        if let Some(inspect) = &mut self.inspect {
            let (vector, trees) = (&vector, &mut self.trees);
            self.is_stopped =
                inspect(&mut Candidate { vector, size, is_spare, symbol, children, trees })?;
        }
        let standing = self.echelon.insert(&vector, self.meter)?;
        if standing == Standing::Basic
            || standing == Standing::Swamped && self.has_room_for(&vector)
        {
            if W::EXACT {
                // Only the direction matters, and its numbers are much shorter.
                let first = vector[0].1.clone();
                divide(&mut vector, &first);
            }
            self.bytes += 2 * bytes(&vector) + 96;
            let number = self.kept.len() as u32;
            self.agenda.push(Reverse((standing == Standing::Swamped, size.to_bits(), number)));
            let node = self.trees.push(symbol, children.iter().copied());
            self.kept.push(Kept { node, size, vector });
        }
        self.meter.size(self.echelon.rank, self.bytes + self.echelon.bytes)
    }

    /// Whether to keep a swamped vector.
    fn has_room_for(&mut self, vector: &Vector<W>) -> bool {
        if self.inspect.is_none() || self.spare_bytes > SPARE_BYTES {
            return false;
        }
        let first = &vector[0].1;
        let direction = vector.iter().fold(0, |hash, (state, weight)| {
            let proportion = weight.divide(first);
            let cell = (proportion.coordinate() * 1e8).round() as i64;
            mix(
                mix(hash, u64::from(state.0) << 1 | u64::from(proportion.is_negative())),
                cell as u64,
            )
        });
        let is_new = self.directions.insert(direction);
        self.spare_bytes += if is_new { 2 * bytes(vector) + 96 } else { 0 };
        is_new
    }
}
