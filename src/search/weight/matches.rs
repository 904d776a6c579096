//! The transitions that apply at a node of a tree.

use crate::automaton::{Graph, StateId, SymbolId, TransitionId};
use crate::semiring::Wide;

/// The weights of a tree in the states that it has runs into, sorted by state.
pub(super) type StateVector<W> = Vec<(StateId, Wide<W>)>;

/// Calls `visit` for each left side that has `symbol` and takes a state from each vector `below`.
/// It gets the places of those states, and the transitions. Returns a measure of the work.
#[inline]
pub(super) fn for_each_match<W>(
    graph: &Graph,
    symbol: SymbolId,
    below: &[&StateVector<W>],
    mut visit: impl FnMut(&[usize], &[TransitionId]),
) -> usize {
    let mut places = vec![0; below.len()];
    if below.iter().all(|vector| vector.len() == 1) {
        // One left side can match, so look it up instead of scanning.
        let children: Vec<StateId> = below.iter().map(|vector| vector[0].0).collect();
        visit(&places, graph.with_left_side(symbol, &children));
        return 1;
    }
    let mut work = 1;
    for (place, &(first, _)) in below[0].iter().enumerate() {
        places[0] = place;
        let candidates = graph.with_symbol(symbol, Some(first));
        work += candidates.len();
        for left_side in candidates.chunk_by(|&a, &b| graph.children(a) == graph.children(b)) {
            let children = graph.children(left_side[0]);
            let is_match = (1..below.len()).all(|position| {
                let found = below[position].binary_search_by_key(&children[position], |&(q, _)| q);
                found.map(|place| places[position] = place).is_ok()
            });
            if is_match {
                visit(&places, left_side);
            }
        }
    }
    work
}
