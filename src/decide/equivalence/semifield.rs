//! Equivalence over a semifield that is no field, where it is undecidable in general.

use super::rescaled::is_rescaled;
use super::{are_deterministic, probe, unweighted};
use crate::automaton::Automaton;
use crate::decide::{Difference, deterministic};
use crate::search::Summable;
use crate::semiring::{Closed, Extremal, Factorizable, Semifield, Semiring};
use crate::{Error, ErrorKind, Options, Resource, Result};

/// A first try at determinization, before the other tests, may take this much beyond its input.
const FIRST_TRY_BYTES: usize = 16 << 20;

pub(super) fn compare<W: Semifield + Closed + Factorizable>(
    operands: [&Automaton<W>; 2],
    options: &Options,
) -> Result<Option<Difference<W>>> {
    attempt(operands, |_, _| Vec::new(), options).map_err(unknown)
}

/// Where ⊕ picks, a changed weight shows only on the trees whose best run has it.
pub(super) fn compare_extremal<W: Semifield + Summable + Extremal + Factorizable>(
    operands: [&Automaton<W>; 2],
    options: &Options,
) -> Result<Option<Difference<W>>> {
    attempt(operands, probe::best_trees, options).map_err(unknown)
}

fn attempt<W: Semifield + Closed + Factorizable>(
    operands: [&Automaton<W>; 2],
    favourites: probe::Favourites<W>,
    options: &Options,
) -> Result<Option<Difference<W>>> {
    if are_deterministic(operands) {
        return deterministic::difference(operands[0], operands[1], options);
    }
    let [first, second] = operands.map(|operand| operand.remove_epsilon(options));
    let (first, second) = (first?, second?);
    if is_rescaled([&first, &second], options)? {
        return Ok(None);
    }
    let bytes = options.held_bytes + FIRST_TRY_BYTES + 4 * (first.bytes() + second.bytes());
    let small = options.clone().max_bytes(bytes.min(options.max_bytes));
    let setback = match deterministic::difference(operands[0], operands[1], &small) {
        Err(error) if error.is_budget() || error.kind() == ErrorKind::OutOfRange => error,
        answer => return answer,
    };
    if let Some(difference) = probe::difference([&first, &second], favourites, options)? {
        return Ok(Some(difference));
    }
    if let Some(tree) = unweighted::separate([&first.unweighted(), &second.unweighted()], options)?
    {
        let difference = Difference::at(tree, operands, options)?;
        if difference.first.is_zero() != difference.second.is_zero() {
            return Ok(Some(difference));
        }
    }
    match setback.kind() {
        ErrorKind::Budget(Resource::Bytes) if bytes < options.max_bytes => {
            deterministic::difference(operands[0], operands[1], options)
        }
        _ => Err(setback),
    }
}

/// Says that running out of budget is neither a yes nor a no.
pub(super) fn unknown(error: Error) -> Error {
    match error.is_budget() {
        true => error.with_note("so it is not known whether the automata are equivalent"),
        false => error,
    }
}
