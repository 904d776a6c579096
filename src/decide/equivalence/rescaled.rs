//! Recognizes two automata that are one, but for the order of things and a factor for each state.

use crate::automaton::{Automaton, Graph, Row, SmallestTrees, StateId, TransitionId};
use crate::semiring::{Semifield, Semiring, Wide};
use crate::support::hash::HashMap;
use crate::support::meter::Meter;
use crate::{Options, Result};

/// Whether the second of two trim automata is the first, pushed. States correspond by name, and
/// nameless ones by their order. Takes O(m log n).
pub(super) fn is_rescaled<W: Semifield>(
    [first, second]: [&Automaton<W>; 2],
    options: &Options,
) -> Result<bool> {
    let tolerance = options.compare_tolerance()?;
    let meter = Meter::new(options, "the equivalence test")?;
    let graph = first.graph();
    let Some((states, transitions)) = isomorphism(graph, second.graph(), &meter)? else {
        return Ok(false);
    };
    if W::UNWEIGHTED {
        return Ok(true);
    }
    // For each state, how many times a tree's weight there is greater in the second automaton.
    let mut factors = vec![Wide::<W>::one(); graph.state_count];
    let factor_through = |row: Row, factors: &[Wide<W>]| -> Result<Wide<W>> {
        let weight = Wide::new(second.weights().get(transitions[row.id.index()]).clone());
        let product =
            row.children.iter().fold(weight, |all, child| all.times(&factors[child.index()]));
        meter.work(1 + row.children.len() + product.heap_bytes())?;
        Ok(product.divide(&Wide::new(first.weights().get(row.id).clone())))
    };
    let trees = SmallestTrees::new(graph, &meter)?;
    for state in trees.order {
        factors[state.index()] = factor_through(graph.row(trees.last[state.index()]), &factors)?;
        meter.more_bytes(factors[state.index()].heap_bytes())?;
    }
    for row in graph.rows.iter() {
        if !factor_through(row, &factors)?.is_close(&factors[row.target.index()], tolerance) {
            return Ok(false);
        }
    }
    Ok(graph.final_states.iter().all(|&state| {
        let weight =
            factors[state.index()].times_weight(second.final_weight(states[state.index()]));
        weight.is_close(&Wide::new(first.final_weight(state).clone()), tolerance)
    }))
}

/// The state and the transition of `second` for each of `first`, if they match one to one.
fn isomorphism(
    first: &Graph,
    second: &Graph,
    meter: &Meter,
) -> Result<Option<(Vec<StateId>, Vec<TransitionId>)>> {
    let sizes =
        |graph: &Graph| (graph.state_count, graph.transition_count(), graph.final_states.len());
    if sizes(first) != sizes(second) {
        return Ok(None);
    }
    meter.bytes(80 * first.state_count + 12 * first.transition_count())?;
    let name = |state: &StateId| second.state_names.get(state.index());
    let mut named: HashMap<&str, StateId> = second.states().map(|q| (name(&q), q)).collect();
    let mut nameless = second.states().filter(|state| name(state).is_empty());
    let states = first.states().map(|state| match first.state_names.get(state.index()) {
        "" => nameless.next(),
        name => named.remove(name),
    });
    let Some(states) = states.collect::<Option<Vec<StateId>>>() else { return Ok(None) };
    let is_final = second.finality();
    if !first.final_states.iter().all(|state| is_final[states[state.index()].index()]) {
        return Ok(None);
    }
    let symbols = first.alphabet.translate(&second.alphabet);
    let (mut transitions, mut children) = (Vec::new(), Vec::new());
    for row in first.rows.iter() {
        children.clear();
        children.extend(row.children.iter().map(|child| states[child.index()]));
        let symbol = if row.is_epsilon() { Some(row.symbol) } else { symbols[row.symbol.index()] };
        let Some(symbol) = symbol else { return Ok(None) };
        let wanted = (symbol, &children[..], states[row.target.index()]);
        let candidates = second.starting_with(children.first().copied());
        let key = |&id: &TransitionId| (second.symbol(id), second.children(id), second.target(id));
        let Ok(place) = candidates.binary_search_by_key(&wanted, key) else { return Ok(None) };
        transitions.push(candidates[place]);
        meter.work(8)?;
    }
    Ok(Some((states, transitions)))
}
