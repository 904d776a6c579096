//! Finds the transitions and final weights that a simulation shows to add nothing.

use std::slice;

use super::matrix::BitMatrix;
use super::order::WeightOrder;
use crate::automaton::{Graph, StateId, TransitionId};
use crate::reduce::Direction;
use crate::reduce::moves::Source;
use crate::support::error::Result;
use crate::support::meter::Meter;

/// One of several rivals, with the states in which it differs from them.
type Rival<'a> = (&'a [StateId], Source);

/// For each [`Source`], whether a rival is strictly better: no lighter, and with states that simulate
/// its own.
///
/// Backward, the rivals of a transition have its symbol and target, and all final weights are rivals.
/// Forward, they have its left side. "Strictly better" has no cycles, so every dominated rival is
/// below one that stays, and all can go at once.
pub(super) fn dominated(
    graph: &Graph,
    direction: Direction,
    simulation: &BitMatrix,
    order: &WeightOrder,
    meter: &Meter,
) -> Result<Vec<bool>> {
    let mut is_dominated = vec![false; graph.transition_count() + graph.state_count];
    let mut judge = |rivals: &[Rival]| {
        for rival in rivals {
            is_dominated[rival.1.index()] = has_better(rival, rivals, simulation, order, meter)?;
        }
        Ok::<(), crate::Error>(())
    };
    let mut rivals: Vec<Rival> = Vec::new();
    match direction {
        Direction::Backward => {
            let symbol = |rival: &Rival| graph.symbol(TransitionId(rival.1.0));
            for state in graph.states() {
                let incoming = graph.incoming(state).iter();
                rivals.extend(incoming.map(|&id| (graph.children(id), Source::transition(id))));
                rivals.sort_unstable_by_key(|rival| (symbol(rival), rival.0));
                rivals.chunk_by(|a, b| symbol(a) == symbol(b)).try_for_each(&mut judge)?;
                rivals.clear();
            }
            let finals = graph.final_states.iter();
            rivals.extend(finals.map(|q| (slice::from_ref(q), Source::final_state(graph, *q))));
            judge(&rivals)?;
        }
        Direction::Forward => {
            let left_side = |id: TransitionId| (graph.symbol(id), graph.children(id));
            let target = |id: TransitionId| slice::from_ref(&graph.rows.targets[id.index()]);
            for first in graph.states().map(Some).chain([None]) {
                for same in
                    graph.starting_with(first).chunk_by(|&a, &b| left_side(a) == left_side(b))
                {
                    rivals.extend(same.iter().map(|&id| (target(id), Source::transition(id))));
                    judge(&rivals)?;
                    rivals.clear();
                }
            }
        }
    }
    Ok(is_dominated)
}

/// Whether one of `rivals`, which are sorted by their states, is strictly better than `rival`.
fn has_better(
    rival: &Rival,
    rivals: &[Rival],
    simulation: &BitMatrix,
    order: &WeightOrder,
    meter: &Meter,
) -> Result<bool> {
    if rivals.len() == 1 || rival.0.iter().all(|&state| simulation.count(state) == 1) {
        return Ok(false);
    }
    let is_below = |a: &Rival, b: &Rival| {
        simulation.contains_each(a.0, b.0) && order.holds(order.level(a.1), order.level(b.1))
    };
    let any_better = |others: &[Rival]| {
        meter.work(1 + others.len())?;
        Ok(others.iter().any(|other| is_below(rival, other) && !is_below(other, rival)))
    };
    let first = rival.0[0];
    if simulation.count(first) * rivals.len().ilog2() as usize >= rivals.len() {
        return any_better(rivals);
    }
    for above in simulation.members(first) {
        let rest = &rivals[rivals.partition_point(|other| other.0[0] < above)..];
        if any_better(&rest[..rest.partition_point(|other| other.0[0] == above)])? {
            return Ok(true);
        }
    }
    Ok(false)
}
