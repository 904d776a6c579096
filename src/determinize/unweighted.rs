//! The subset construction, in which a support is a whole state.

use super::join::{Join, Match, leaves};
use super::supports::Supports;
use super::unary::Unary;
use crate::automaton::{Automaton, Draft, Graph, StateId};
use crate::semiring::Boolean;
use crate::support::error::Result;
use crate::support::meter::Meter;

/// Determinizes a graph without ε-transitions.
pub(super) fn determinize(graph: &Graph, meter: &Meter) -> Result<Automaton<Boolean>> {
    let mut supports = Supports::new(graph.state_count);
    let mut draft = Draft::new(graph.alphabet.clone(), 0);
    let mut emit = |supports: &mut Supports, found: Match, other_bytes: usize| {
        let target = StateId::new(supports.of_targets(graph, found.transitions)?);
        let children = found.supports.iter().copied().map(StateId::new);
        draft.push(found.symbol, children, target, Boolean(true));
        meter.work(found.transitions.len())?;
        meter.size(supports.len(), supports.bytes() + draft.bytes() + other_bytes)
    };
    leaves(graph, |found| emit(&mut supports, found, 0))?;

    let is_final = graph.finality();
    let mut finals = Vec::new();
    let (mut join, mut unary) = (Join::new(graph), Unary::new(graph));
    let mut states = Vec::new();
    let mut next = 0;
    while (next as usize) < supports.len() {
        supports.states(next).clone_into(&mut states);
        if states.iter().any(|state| is_final[state.index()]) {
            finals.push((StateId::new(next), Boolean(true)));
        }
        let held = join.bytes() + unary.bytes();
        unary.leave(&states);
        unary.matches(next, |found| emit(&mut supports, found, held))?;
        join.add(next, &states, meter, |found| emit(&mut supports, found, held))?;
        next += 1;
    }
    Draft { state_count: supports.len(), finals, ..draft }.finish_deterministic()
}
