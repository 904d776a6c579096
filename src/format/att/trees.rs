//! Turns an acceptor of strings into an automaton of unary trees.

use super::{EPSILON, is_epsilon};
use crate::automaton::{Alphabet, Automaton, Draft, Rows, StateId, SymbolId};
use crate::format::collector::{Columns, Shape};
use crate::format::scanner::is_whole_number;
use crate::semiring::{Closed, Semiring, Wide};
use crate::{Options, Result};

const START: StateId = StateId::new(0);

/// An arc that can read the first label of a string is a leaf, and a unary transition as well if
/// it can read a later one. A start state that no arc enters is left out.
pub(super) fn from_arcs<W: Closed>(
    mut arcs: Shape,
    weights: Columns<W>,
    options: &Options,
) -> Result<Automaton<W>> {
    mark_epsilons(&mut arcs);
    let beginnings = beginnings(&arcs, &weights.transitions, options)?;
    let skipped = usize::from(arcs.state_count > 0 && !arcs.rows.targets.contains(&START));
    let renumber = |state: StateId| state.index().checked_sub(skipped).map(StateId::at);

    let (mut alphabet, mut rows, mut transitions) = (Alphabet::new(), Rows::default(), Vec::new());
    for (arc, weight) in arcs.rows.iter().zip(weights.transitions) {
        let (source, target) = (arc.children[0], StateId::at(arc.target.index() - skipped));
        let mut symbol = |rank| match arc.is_epsilon() {
            true => Ok(SymbolId::EPSILON),
            false => alphabet.insert(arcs.alphabet.name(arc.symbol), rank),
        };
        let beginning = &beginnings[source.index()];
        if !beginning.is_zero() && !arc.is_epsilon() {
            rows.push(symbol(0)?, [], target);
            transitions.push(product(beginning, &weight)?);
        }
        if let Some(source) = renumber(source) {
            rows.push(symbol(1)?, [source], target);
            transitions.push(weight);
        }
    }

    let mut state_count = arcs.state_count - skipped;
    let (mut finals, empty_string) = (Vec::new(), StateId::at(state_count));
    for (state, weight) in weights.finals {
        if !beginnings[state.index()].is_zero() && !weight.is_zero() {
            rows.push(alphabet.insert(EPSILON, 0)?, [], empty_string);
            transitions.push(product(&beginnings[state.index()], &weight)?);
            state_count = empty_string.index() + 1;
        }
        finals.extend(renumber(state).map(|state| (state, weight)));
    }
    finals.extend((state_count > empty_string.index()).then(|| (empty_string, W::one())));
    let state_names = arcs.state_names.select(skipped..arcs.state_count);
    Shape { alphabet, state_count, state_names, rows }.with_weights(Columns { transitions, finals })
}

fn product<W: Semiring>(first: &W, second: &W) -> Result<W> {
    if first.is_one() {
        Ok(second.clone())
    } else {
        Wide::new(first.clone()).times_weight(second).store()
    }
}

fn mark_epsilons(arcs: &mut Shape) {
    let labels = arcs.alphabet.symbols().map(|symbol| arcs.alphabet.name(symbol));
    let is_numeric = labels.clone().all(is_whole_number);
    let epsilons: Vec<bool> = labels.map(|label| is_epsilon(label, is_numeric)).collect();
    for symbol in arcs.rows.symbols.iter_mut().filter(|symbol| epsilons[symbol.index()]) {
        *symbol = SymbolId::EPSILON;
    }
}

/// For each state, the weight of the ε-paths that lead to it from the start.
fn beginnings<W: Closed>(arcs: &Shape, weights: &[W], options: &Options) -> Result<Vec<W>> {
    let mut beginnings = vec![W::zero(); arcs.state_count.max(1)];
    beginnings[START.index()] = W::one();
    let epsilons = arcs.rows.iter().filter(|arc| arc.is_epsilon());
    if !epsilons.clone().any(|arc| arc.children == [START]) {
        return Ok(beginnings);
    }
    // ε-removal copies a leaf in the start state to each of those states, with just that weight.
    // It renumbers them, so each has a marker: a transition whose tag is its number.
    let mut alphabet = Alphabet::new();
    let (leaf, marker) = (alphabet.insert("leaf", 0)?, alphabet.insert("marker", 1)?);
    let mut draft = Draft::new(alphabet.into(), arcs.state_count);
    let end = draft.add_state();
    draft.finals.push((end, W::one()));
    draft.push(leaf, [], START, W::one());
    for arc in epsilons {
        draft.push(arc.symbol, [arc.children[0]], arc.target, weights[arc.id.index()].clone());
    }
    for state in 0..arcs.state_count {
        draft.push_tagged(marker, [StateId::at(state)], end, W::one(), Some(state as u64));
    }
    let closed = draft.finish()?.remove_epsilon(options)?;
    for marked in closed.transitions() {
        if let (Some(state), &[child]) = (marked.tag, marked.children) {
            beginnings[state as usize] =
                closed.weights().get(closed.graph().incoming(child)[0]).clone();
        }
    }
    Ok(beginnings)
}
