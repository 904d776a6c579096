//! Equivalence of tree languages, and of automata over sets, which are 64 languages at once.

use super::are_deterministic;
use super::rescaled::is_rescaled;
use crate::automaton::{Automaton, Tree};
use crate::construct::distinct_elements;
use crate::decide::{Difference, deterministic};
use crate::semiring::{Boolean, Set};
use crate::{Options, Result};

pub(super) fn compare(
    operands: [&Automaton<Boolean>; 2],
    options: &Options,
) -> Result<Option<Difference<Boolean>>> {
    separate(operands, options)?.map(|tree| Difference::at(tree, operands, options)).transpose()
}

pub(super) fn compare_sets(
    operands: [&Automaton<Set>; 2],
    options: &Options,
) -> Result<Option<Difference<Set>>> {
    for element in distinct_elements(&operands) {
        let layers = [&operands[0].layer(element)?, &operands[1].layer(element)?];
        if let Some(tree) = separate(layers, options)? {
            return Difference::at(tree, operands, options).map(Some);
        }
    }
    Ok(None)
}

/// A tree that just one of the two accepts.
pub(super) fn separate(
    operands: [&Automaton<Boolean>; 2],
    options: &Options,
) -> Result<Option<Tree>> {
    let [first, second] = operands;
    if are_deterministic(operands) {
        return Ok(deterministic::difference(first, second, options)?.map(|found| found.tree));
    }
    if is_rescaled([&first.trim(), &second.trim()], options)? {
        return Ok(None);
    }
    match first.included_in(second, options)? {
        None => second.included_in(first, options),
        tree => Ok(tree),
    }
}
