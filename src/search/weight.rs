//! The weight of a tree.

use crate::automaton::{Automaton, StateId, SymbolId, Tree};
use crate::construct::EpsilonClosure;
use crate::semiring::{Closed, Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Options, Result};

/// The weights of a tree in the states that it has runs into, sorted by state.
type StateVector<W> = Vec<(StateId, Wide<W>)>;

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
        Ok(Weigher { automaton, closure, slots })
    }
}

/// Weighs trees, and keeps what one tree's work can spare the next.
pub struct Weigher<W> {
    automaton: Automaton<W>,
    closure: Option<EpsilonClosure<W>>,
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
        let mut held = 0;
        let mut vectors: Vec<StateVector<W>> = Vec::with_capacity(parents.len());
        for node in tree.nodes() {
            let Some(symbol) = tree.symbol_in(node, &self.automaton.graph().alphabet) else {
                return Ok(Wide::zero());
            };
            let below: Vec<_> =
                tree.children(node).iter().map(|c| &vectors[c.index()][..]).collect();
            let vector = self.step(symbol, &below, &meter)?;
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
        below: &[&[(StateId, Wide<W>)]],
        meter: &Meter,
    ) -> Result<StateVector<W>> {
        let (graph, weights) = (self.automaton.graph(), self.automaton.weights());
        let mut vector = StateVector::new();
        let mut work = 1;
        let mut add = |target: StateId, weight: Wide<W>| match &mut self.slots[target.index()] {
            slot @ &mut VACANT => {
                *slot = vector.len() as u32;
                vector.push((target, weight));
            }
            &mut slot => vector[slot as usize].1 = vector[slot as usize].1.plus_cancelling(&weight),
        };
        if below.iter().all(|vector| vector.len() == 1) {
            // One left side can match, so look it up instead of scanning.
            let children: Vec<StateId> = below.iter().map(|vector| vector[0].0).collect();
            let product =
                below.iter().fold(Wide::one(), |product, vector| product.times(&vector[0].1));
            for &id in graph.with_left_side(symbol, &children) {
                add(graph.target(id), product.times_weight(weights.get(id)));
            }
        } else {
            for (first, first_weight) in below[0] {
                let candidates = graph.with_symbol(symbol, Some(*first));
                work += candidates.len();
                for left_side in
                    candidates.chunk_by(|&a, &b| graph.children(a) == graph.children(b))
                {
                    let mut rest = graph.children(left_side[0])[1..].iter().zip(&below[1..]);
                    let product =
                        rest.try_fold(first_weight.clone(), |product, (child, vector)| {
                            let place =
                                vector.binary_search_by_key(child, |&(state, _)| state).ok()?;
                            Some(product.times(&vector[place].1))
                        });
                    let Some(product) = product else { continue };
                    for &id in left_side {
                        add(graph.target(id), product.times_weight(weights.get(id)));
                    }
                }
            }
        }
        vector.iter().for_each(|(state, _)| self.slots[state.index()] = VACANT);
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
}
