//! A scale for each state, such that states which agree up to a factor have scales in that ratio.

use crate::automaton::StateId;
use crate::reduce::moves::Moves;
use crate::semiring::{Semiring, Wide};
use crate::support::buckets::Buckets;
use crate::support::error::Result;
use crate::support::hash::mix;
use crate::support::meter::Meter;

/// The lowest tree of a state can be exponentially large, and so can the exponent or the digits of its
/// weight. Past these bounds a potential starts again at one: any potential keeps the weights, and a
/// poor one only misses merges.
const MAX_COORDINATE: f64 = 1e14;
const MAX_HEAP_BYTES: usize = 2048;

/// The weight of each state on one of its lowest trees (backward) or contexts (forward).
///
/// Which one that is depends on labels alone, never on the ids of states, so states that agree up to
/// a factor choose alike. The states are settled level by level, in O(m log m).
pub(super) fn potentials<W: Semiring>(
    moves: &Moves,
    users: &Buckets<u32>,
    weight: &dyn Fn(u32) -> Wide<W>,
    meter: &Meter,
) -> Result<Vec<Wide<W>>> {
    let state_count = moves.state_count();
    meter.more_bytes(state_count * (size_of::<Wide<W>>() + 16) + 4 * moves.len())?;
    let mut potentials = vec![Wide::one(); state_count];
    // A hash of the chosen tree of each settled state.
    let mut shapes: Vec<Option<u64>> = vec![None; state_count];
    let mut missing: Vec<u16> = moves.ids().map(|id| moves.successors(id).len() as u16).collect();
    let mut ready: Vec<u32> = moves.ids().filter(|&id| missing[id as usize] == 0).collect();
    let mut level: Vec<(StateId, u64, u32)> = Vec::new();
    while !ready.is_empty() {
        level.clear();
        for id in ready.drain(..).filter(|&id| shapes[moves.owner(id).index()].is_none()) {
            let below = moves.successors(id).iter().filter_map(|state| shapes[state.index()]);
            level.push((moves.owner(id), below.fold(u64::from(moves.label(id)), mix), id));
        }
        level.sort_unstable();
        for own in level.chunk_by(|a, b| a.0 == b.0) {
            let term =
                |&(_, _, id): &(_, _, u32)| weight_through(moves, id, weight(id), &potentials);
            let sums = own.chunk_by(|a, b| a.1 == b.1).map(|same| {
                let add = |sum: Wide<W>, term| sum.plus_cancelling(&term);
                (same[0].1, same.iter().map(term).reduce(add).unwrap_or_else(Wide::zero))
            });
            // Signed weights can cancel on every one of the lowest trees.
            let (shape, potential) = { sums }
                .find(|(_, sum)| !sum.is_zero())
                .unwrap_or_else(|| (own[0].1, term(&own[0])));
            let owner = own[0].0.index();
            shapes[owner] = Some(shape);
            if potential.coordinate().abs() < MAX_COORDINATE
                && potential.heap_bytes() < MAX_HEAP_BYTES
            {
                meter.more_bytes(2 * potential.heap_bytes())?;
                potentials[owner] = potential;
            }
            meter.work(own.len() + users[owner].len() + potentials[owner].heap_bytes())?;
            for &id in &users[owner] {
                missing[id as usize] -= 1;
                ready.extend((missing[id as usize] == 0).then_some(id));
            }
        }
    }
    Ok(potentials)
}

/// The `weight` of a move times the potentials of its successors.
#[inline]
pub(super) fn weight_through<W: Semiring>(
    moves: &Moves,
    id: u32,
    weight: Wide<W>,
    potentials: &[Wide<W>],
) -> Wide<W> {
    let below = moves.successors(id).iter().map(|state| &potentials[state.index()]);
    below.fold(weight, |product, potential| product.times(potential))
}
