//! Equivalence over a semifield that is no field, where it is undecidable in general.

use super::{probe, shortcuts_then, unknown, unweighted};
use crate::automaton::Automaton;
use crate::decide::{Difference, deterministic};
use crate::search::Summable;
use crate::semiring::{Closed, Extremal, Factorizable, Semifield, Semiring};
use crate::{ErrorKind, Options, Resource, Result};

/// A first try at determinization, before the other tests, may take this much beyond its input.
const FIRST_TRY_BYTES: usize = 16 << 20;

pub(super) fn compare<W: Semifield + Closed + Factorizable>(
    operands: [&Automaton<W>; 2],
    options: &Options,
) -> Result<Option<Difference<W>>> {
    let general = |plain: [&Automaton<W>; 2], options: &Options| {
        attempt(operands, plain, |_, _| Vec::new(), options)
    };
    shortcuts_then(general, operands, options).map_err(unknown)
}

/// Where ⊕ picks, a changed weight shows only on the trees whose best run has it.
pub(super) fn compare_extremal<W: Semifield + Summable + Extremal + Factorizable>(
    operands: [&Automaton<W>; 2],
    options: &Options,
) -> Result<Option<Difference<W>>> {
    let general = |plain: [&Automaton<W>; 2], options: &Options| {
        attempt(operands, plain, probe::best_trees, options)
    };
    shortcuts_then(general, operands, options).map_err(unknown)
}

/// Tries determinization under a small budget, likely trees, the supports, and determinization under
/// the whole budget. `first` and `second` are the `operands` without ε-transitions.
fn attempt<W: Semifield + Closed + Factorizable>(
    operands: [&Automaton<W>; 2],
    [first, second]: [&Automaton<W>; 2],
    favourites: probe::Favourites<W>,
    options: &Options,
) -> Result<Option<Difference<W>>> {
    let bytes = options.held_bytes + FIRST_TRY_BYTES + 4 * (first.bytes() + second.bytes());
    let small = options.clone().max_bytes(bytes.min(options.max_bytes));
    let setback = match deterministic::difference(operands[0], operands[1], &small) {
        Err(error) if error.is_budget() || error.kind() == ErrorKind::OutOfRange => error,
        answer => return answer,
    };
    if let Some(difference) = probe::difference([first, second], favourites, options)? {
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
