//! Equivalence over a field, without determinizing.

use super::{semifield, shortcuts_then};
use crate::automaton::{Automaton, Tree};
use crate::decide::Difference;
use crate::reduce::linear::separate;
use crate::semiring::{Closed, Counting, Factorizable, Field, Log, Semifield, Semiring, Wide};
use crate::{Options, Result};

/// The exponent of a [`Wide`] is a double. Past this cost, sums of exponents are soon not exact.
const MAX_COST: f64 = 1e14;

pub(super) fn compare<W: Field + Closed + Factorizable>(
    operands: [&Automaton<W>; 2],
    options: &Options,
) -> Result<Option<Difference<W>>> {
    compare_in(operands, |weight| Wide::new(weight.clone()), options)
}

/// Costs stand for reals with a separate exponent. Where one is too large even for that, the
/// automata are compared as over any semifield.
pub(super) fn compare_costs(
    operands: [&Automaton<Log>; 2],
    options: &Options,
) -> Result<Option<Difference<Log>>> {
    let has_huge_cost = |automaton: &Automaton<Log>| {
        let finals = automaton.final_states().iter().map(|&state| automaton.final_weight(state));
        automaton.weights().stored().iter().chain(finals).any(|cost| cost.0.abs() > MAX_COST)
    };
    if operands.into_iter().any(has_huge_cost) {
        return semifield::compare(operands, options);
    }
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
    let general = |plain: [&Automaton<W>; 2], options: &Options| {
        compare_on_basis(operands, plain, embed, options)
    };
    shortcuts_then(general, operands, options)
}

/// Weighs the trees of a basis. `first` and `second` are the `operands` without ε-transitions: they
/// weigh a tree faster, so only one that they confirm is weighed in the operands.
fn compare_on_basis<W: Closed, F: Field + Closed>(
    operands: [&Automaton<W>; 2],
    [first, second]: [&Automaton<W>; 2],
    embed: fn(&W) -> Wide<F>,
    options: &Options,
) -> Result<Option<Difference<W>>> {
    let union = first.union(second, options)?.map_weights(|weight| Ok(embed(weight)))?;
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
