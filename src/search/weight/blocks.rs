//! Weighs a node with vector instructions, if one with the same states below it was met before.
//!
//! In a latent-variable grammar the same few sets of states come up in tree after tree.

use std::ops::Range;

use super::matches::{StateVector, for_each_match};
use crate::automaton::{Automaton, StateId, SymbolId};
use crate::semiring::dense::{self, Block, Lane};
use crate::semiring::{Float, Scale, Semiring, Wide};
use crate::support::hash::HashMap;

/// Sums of products of three such doubles neither cancel nor leave the range, so they are rounded
/// just as [`Wide`] weights are.
const SAFE: Range<f64> = 1e-95..1e95;

/// What is known about a symbol over given sets of states.
enum Known<W> {
    SeenOnce,
    Unfit,
    Dense { targets: Vec<StateId>, block: Block<W> },
}

/// A cache of dense blocks, for weights that are positive doubles.
pub(super) struct Blocks<W> {
    /// The key is the symbol, and then the states of each child with a mark behind them.
    known: HashMap<Box<[u32]>, Known<W>>,
    bytes: usize,
    /// The rest is scratch space.
    key: Vec<u32>,
    children: [Vec<W>; 2],
    sums: Vec<W>,
}

impl<W: Semiring> Blocks<W> {
    pub(super) fn new() -> Self {
        let (known, key, children, sums) = Default::default();
        Self { known, bytes: 0, key, children, sums }
    }

    /// The vector of a node from those `below` it, and a measure of the work; or `None` if the node
    /// takes the general way. The cache starts afresh when it outgrows its `room`, in bytes.
    pub(super) fn step(
        &mut self,
        automaton: &Automaton<W>,
        symbol: SymbolId,
        below: &[&StateVector<W>],
        room: usize,
    ) -> Option<(StateVector<W>, usize)> {
        if const { !matches!(W::FLOAT, Some(Float { scale: Scale::Linear, .. })) }
            || below.len() > 2
            || below.iter().all(|vector| vector.len() == 1)
        {
            return None;
        }
        if self.bytes > room {
            (self.known, self.bytes) = Default::default();
        }
        self.key.clear();
        self.key.push(symbol.0);
        for vector in below {
            self.key.extend(vector.iter().map(|(state, _)| state.0).chain([StateId::NONE.0]));
        }
        let Some(known) = self.known.get_mut(&self.key[..]) else {
            self.bytes += size_of_val(&self.key[..]) + 2 * size_of::<(Box<[u32]>, Known<W>)>();
            self.known.insert(self.key[..].into(), Known::SeenOnce);
            return None;
        };
        if let Known::SeenOnce = known {
            *known = lay_out(automaton, symbol, below, room).unwrap_or(Known::Unfit);
            self.bytes += known.bytes();
        }
        let Known::Dense { targets, block } = known else { return None };

        // A unary node is a binary one whose second child is the weight one.
        let [left, right] = &mut self.children;
        right.clear();
        right.push(W::one());
        let mut exponent = rescale(below[0], left)?;
        if let Some(second) = below.get(1) {
            exponent += rescale(second, right)?;
        }
        self.sums.resize(targets.len(), W::zero());
        dense::contract(&block.counts, &block.lanes, [left, right], &mut self.sums);
        let weights = self.sums.iter().map(|sum| Wide::new(sum.clone()).shifted(exponent));
        Some((targets.iter().copied().zip(weights).collect(), block.lanes.len()))
    }
}

impl<W> Known<W> {
    fn bytes(&self) -> usize {
        let Self::Dense { targets, block } = self else { return 0 };
        size_of_val(&targets[..]) + size_of_val(&block.counts[..]) + size_of_val(&block.lanes[..])
    }
}

/// The block of the transitions that apply, unless it is too large or has a weight that is not safe.
fn lay_out<W: Semiring>(
    automaton: &Automaton<W>,
    symbol: SymbolId,
    below: &[&StateVector<W>],
    room: usize,
) -> Option<Known<W>> {
    let graph = automaton.graph();
    let (mut entries, mut weights) = (Vec::new(), Vec::new());
    let most_lanes = room / size_of::<Lane<W>>();
    for_each_match(graph, symbol, below, |places, transitions| {
        let [left, right] = [0, 1].map(|position| places.get(position).map_or(0, |&at| at as u32));
        for &id in transitions.iter().take(most_lanes - entries.len()) {
            entries.push([left, right, graph.target(id).0]);
            weights.push(automaton.weights().get(id).clone());
        }
    });
    if entries.len() == most_lanes || !weights.iter().all(is_safe) {
        return None;
    }
    let mut targets: Vec<StateId> = entries.iter().map(|&[.., target]| StateId(target)).collect();
    targets.sort_unstable();
    targets.dedup();
    targets.shrink_to_fit();
    for [.., target] in &mut entries {
        *target = targets.partition_point(|other| other.0 < *target) as u32;
    }
    Some(Known::Dense { block: dense::lay_out(&entries, &weights, most_lanes)?, targets })
}

/// Sets `plain` to the weights of `vector` over a power of two, and returns its exponent. Fails if
/// they are too far apart, or negative.
fn rescale<W: Semiring>(vector: &StateVector<W>, plain: &mut Vec<W>) -> Option<f64> {
    let exponent = vector[0].1.exponent();
    plain.clear();
    for (_, weight) in vector {
        plain.push(weight.shifted(-exponent).narrow().filter(is_safe)?);
    }
    Some(exponent)
}

fn is_safe<W: Semiring>(weight: &W) -> bool {
    W::FLOAT.is_some_and(|float| SAFE.contains(&(float.get)(weight)))
}
