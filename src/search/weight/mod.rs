//! The weight of a tree.

mod blocks;
mod matches;

use crate::automaton::{Automaton, SymbolId, Tree};
use crate::construct::EpsilonClosure;
use crate::semiring::{Closed, Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Options, Result};
use blocks::Blocks;
use matches::{StateVector, for_each_match};

/// The most bytes that a weigher keeps in blocks. It takes no more than an eighth of the budget.
const CACHE_BYTES: usize = 32 << 20;

impl<W: Closed> Automaton<W> {
    /// The weight of `tree`: the sum over its runs. For many trees, keep a [`Weigher`].
    ///
    /// # Errors
    /// [`Diverges`](crate::ErrorKind::Diverges) if the ε-cycles through a useful state have no sum.
    pub fn weight(&self, tree: &Tree, options: &Options) -> Result<Wide<W>> {
        let options = options.start();
        self.weigher(&options)?.weight(tree, &options)
    }

    /// Prepares to weigh many trees.
    pub fn weigher(&self, options: &Options) -> Result<Weigher<W>> {
        let meter = Meter::new(options, "weighing")?;
        let automaton = if self.epsilon_count() > 0 { self.trim() } else { self.clone() };
        let closure = match automaton.epsilon_count() {
            0 => None,
            _ => Some(EpsilonClosure::new(&automaton, &meter)?),
        };
        let slots = vec![VACANT; automaton.state_count()];
        Ok(Weigher { automaton, closure, blocks: Blocks::new(), slots })
    }
}

/// Weighs trees, and keeps what one tree's work can spare the next.
pub struct Weigher<W> {
    automaton: Automaton<W>,
    closure: Option<EpsilonClosure<W>>,
    blocks: Blocks<W>,
    /// Each state's place in the vector that is being summed; all `VACANT` between nodes.
    slots: Vec<u32>,
}

const VACANT: u32 = u32::MAX;

impl<W: Closed> Weigher<W> {
    /// The weight of `tree`, which is zero if it has a symbol that the automaton lacks.
    ///
    /// Each stored node gets one vector of state weights, so the time is linear in the tree however
    /// many runs it has.
    pub fn weight(&mut self, tree: &Tree, options: &Options) -> Result<Wide<W>> {
        let meter = Meter::new(options, "weighing")?;
        // A node's vector is dropped once its last parent has used it.
        let mut parents = vec![0u32; tree.nodes().len()];
        tree.nodes()
            .flat_map(|node| tree.children(node))
            .for_each(|child| parents[child.index()] += 1);
        let bytes = |vector: &StateVector<W>| {
            size_of_val(&vector[..]) + vector.iter().map(|(_, w)| w.heap_bytes()).sum::<usize>()
        };
        let (mut held, room) = (0, CACHE_BYTES.min(options.max_bytes / 8));
        let mut vectors: Vec<StateVector<W>> = Vec::with_capacity(parents.len());
        for node in tree.nodes() {
            let Some(symbol) = tree.symbol_in(node, &self.automaton.graph().alphabet) else {
                return Ok(Wide::zero());
            };
            let below: Vec<_> = tree.children(node).iter().map(|c| &vectors[c.index()]).collect();
            let vector = self.step(symbol, &below, room, &meter)?;
            if vector.is_empty() {
                return Ok(Wide::zero());
            }
            held += bytes(&vector);
            meter.work(bytes(&vector) / 8)?;
            meter.bytes(held)?;
            vectors.push(vector);
            for child in tree.children(node) {
                parents[child.index()] -= 1;
                if parents[child.index()] == 0 {
                    held -= bytes(&std::mem::take(&mut vectors[child.index()]));
                }
            }
        }
        let accepted = vectors[tree.root().index()]
            .iter()
            .map(|(state, weight)| weight.times_weight(self.automaton.final_weight(*state)));
        Ok(accepted.fold(Wide::zero(), |sum, weight| sum.plus_cancelling(&weight)))
    }

    /// The vector of a node from those of its children.
    fn step(
        &mut self,
        symbol: SymbolId,
        below: &[&StateVector<W>],
        room: usize,
        meter: &Meter,
    ) -> Result<StateVector<W>> {
        let by_block = self.blocks.step(&self.automaton, symbol, below, room);
        let (mut vector, work) = by_block.unwrap_or_else(|| self.sum_matches(symbol, below));
        meter.work(work)?;
        match &mut self.closure {
            Some(closure) => closure.apply(&mut vector, meter)?,
            None => {
                vector.retain(|(_, weight)| !weight.is_zero());
                vector.sort_unstable_by_key(|&(state, _)| state);
            }
        }
        Ok(vector)
    }

    /// The sum for each target of the transitions that apply, in any order, and a measure of the work.
    fn sum_matches(
        &mut self,
        symbol: SymbolId,
        below: &[&StateVector<W>],
    ) -> (StateVector<W>, usize) {
        let (graph, weights) = (self.automaton.graph(), self.automaton.weights());
        let mut vector = StateVector::<W>::new();
        let work = for_each_match(graph, symbol, below, |places, transitions| {
            let children = below.iter().zip(places).map(|(vector, &place)| &vector[place].1);
            let product = children.fold(Wide::one(), |product, child| product.times(child));
            for &id in transitions {
                let (target, term) = (graph.target(id), product.times_weight(weights.get(id)));
                match &mut self.slots[target.index()] {
                    slot @ &mut VACANT => {
                        *slot = vector.len() as u32;
                        vector.push((target, term));
                    }
                    &mut slot => {
                        let (_, sum) = &mut vector[slot as usize];
                        *sum = sum.plus_cancelling(&term);
                    }
                }
            }
        });
        vector.iter().for_each(|(state, _)| self.slots[state.index()] = VACANT);
        (vector, work)
    }
}
