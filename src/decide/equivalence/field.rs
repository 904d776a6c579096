//! Equivalence over a field, without determinizing.
//!
//! The difference of a tree's two weights is linear in its state vector in the union of the automata.
//! So it is zero for all trees if it is for those of a basis.

use super::rescaled::is_rescaled;
use super::{allowance, are_deterministic};
use crate::automaton::{Automaton, Tree};
use crate::decide::{Difference, deterministic};
use crate::reduce::linear::{Candidate, Precision, inspect_trees};
use crate::search::Weigher;
use crate::semiring::{Closed, Counting, Factorizable, Field, Log, Semifield, Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Options, Result};

/// The share of the tolerance within which a vector counts as a combination of others.
const BASIS_SHARE: f64 = 1e-2;
/// The share of the tolerance by which each run may be off where runs cancel.
const CANCELLATION_SHARE: f64 = 1e-3;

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
    search(&union, first.state_count(), confirm, options)?;
    Ok(difference)
}

/// Shows `confirm` the trees that the states of `union` below `split` seem to weigh otherwise than
/// the rest, each with its tolerance, until it agrees.
fn search<F: Field + Closed>(
    union: &Automaton<Wide<F>>,
    split: usize,
    confirm: &mut dyn FnMut(Tree, f64) -> Result<bool>,
    options: &Options,
) -> Result<()> {
    let tolerance = options.compare_tolerance()?;
    let meter = Meter::new(&options.holding(2 * union.bytes()), "the equivalence test")?;
    // The sum of the squares of a tree's runs tells how much rounding their sum can hold.
    let mut squares: Option<Weigher<Wide<F>>> = match !F::EXACT && union.is_signed() {
        true => Some(union.map_weights(|weight| Ok(weight.times(weight)))?.weigher(options)?),
        false => None,
    };
    let inspect = &mut |candidate: &mut Candidate<F>| {
        let mut sums = [Wide::<F>::zero(), Wide::zero()];
        for (state, weight) in
            candidate.vector.iter().filter(|(q, _)| q.index() < union.state_count())
        {
            let sum = &mut sums[usize::from(state.index() >= split)];
            *sum = sum.plus_cancelling(&weight.times(union.final_weight(*state)));
        }
        // Spare trees repeat cycles, and with them any difference that is within the tolerance.
        let size =
            if candidate.is_spare { 1000.0 * (candidate.size + 1.0) } else { candidate.size };
        let allowance = allowance(tolerance, size);
        if sums[0].is_close(&sums[1], allowance) {
            return Ok(false);
        }
        let tree = candidate.tree();
        if let Some(squares) = &mut squares {
            let scale = squares.weight(&tree, options)?.coordinate() / 2.0;
            if sums[0].minus(&sums[1]).coordinate()
                < scale + (CANCELLATION_SHARE * allowance).log2()
            {
                return Ok(false);
            }
        }
        confirm(tree, allowance)
    };
    inspect_trees(union, Precision::new(BASIS_SHARE * tolerance), &meter, inspect)
}
