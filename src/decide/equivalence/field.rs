//! Equivalence over a field, without determinizing.

use super::are_deterministic;
use super::rescaled::is_rescaled;
use crate::automaton::{Automaton, Tree};
use crate::decide::{Difference, deterministic};
use crate::reduce::linear::separate;

use crate::semiring::{Closed, Counting, Factorizable, Field, Log, Semifield, Semiring, Wide};

use crate::{Options, Result};

pub(super) fn compare<W: Field + Closed + Factorizable>(
    operands: [&Automaton<W>; 2],
    options: &Options,
) -> Result<Option<Difference<W>>> {
    compare_in(operands, |weight| Wide::new(weight.clone()), options)
}

/// Costs stand for reals, whose separate exponent holds any of them.
pub(super) fn compare_costs(
    operands: [&Automaton<Log>; 2],
    options: &Options,
) -> Result<Option<Difference<Log>>> {
    compare_in(operands, |cost| Wide::from_ln(-cost.0), options)
}

pub(super) fn compare_counts(
    operands: [&Automaton<Counting>; 2],
    options: &Options,
) -> Result<Option<Difference<Counting>>> {
    let [first, second] =
        operands.map(|operand| operand.map_weights(|count| Ok(count.to_rational())));
    let difference = compare([&first?, &second?], options)?;
    difference.map(|difference| Difference::at(difference.tree, operands, options)).transpose()
}

/// Compares automata over a semiring that `embed` makes part of a field.
fn compare_in<W: Semifield + Closed + Factorizable, F: Field + Closed>(
    operands: [&Automaton<W>; 2],
    embed: fn(&W) -> Wide<F>,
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
    let union = first.union(&second, options)?.map_weights(|weight| Ok(embed(weight)))?;
    let mut weighers = [first.weigher(options)?, second.weigher(options)?];
    let mut difference = None;
    let confirm = &mut |tree: Tree, allowance: f64| {
        let [a, b] = weighers.each_mut().map(|weigher| weigher.weight(&tree, options));
        if !a?.is_close(&b?, allowance) {
            let found = Difference::at(tree, operands, options)?;
            difference = (!found.first.is_close(&found.second, allowance)).then_some(found);
        }
        Ok(difference.is_some())
    };
    separate(&union, first.state_count(), confirm, options)?;
    Ok(difference)
}
