//! Looks for a tree that two automata over a field weigh differently.
//!
//! The difference of a tree's two weights is linear in its state vector in the union of the automata.
//! So it is zero for all trees if it is for those of a basis.

use super::forward::{Candidate, inspect_trees};
use super::vector::Precision;
use crate::automaton::{Automaton, Tree};
use crate::search::Weigher;
use crate::semiring::{Closed, Field, Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Options, Result};

/// The share of the tolerance within which a vector counts as a combination of others.
const BASIS_SHARE: f64 = 1e-2;
/// The share of the tolerance by which each run may be off where runs cancel.
const CANCELLATION_SHARE: f64 = 1e-3;

/// Shows `confirm` the trees that the states of `union` below `split` seem to weigh otherwise than
/// the rest, each with its tolerance, until it agrees.
pub(crate) fn separate<F: Field + Closed>(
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
    let has_cycles = !union.is_acyclic();
    let inspect = &mut |candidate: &mut Candidate<F>| {
        let mut sums = [Wide::<F>::zero(), Wide::zero()];
        for (state, weight) in
            candidate.vector.iter().filter(|(q, _)| q.index() < union.state_count())
        {
            let sum = &mut sums[usize::from(state.index() >= split)];
            *sum = sum.plus_cancelling(&weight.times(union.final_weight(*state)));
        }
        // Rounding adds up in a large tree. And spare trees repeat cycles, if there are any, and
        // with them any difference that is within the tolerance.
        let may_repeat = has_cycles && candidate.is_spare;
        let steps = if may_repeat { candidate.size + 1.0 } else { candidate.size / 1000.0 };
        let allowance = tolerance * steps.clamp(1.0, 1000.0);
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
