//! The choice of how a subset's weights are split into a factor and a rest.

use crate::semiring::{Factorizable, Semiring, Wide};
use crate::{Error, Options, Result};

/// How much of a subset's weights determinization moves onto the transition that enters it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Factorization {
    /// As much as the semiring allows, by [`Factorizable`]. This
    /// gives the fewest states.
    #[default]
    Maximal,
    /// Nothing: every transition weighs one, and a tree's weight is the final weight of its state.
    /// On a cyclic automaton this rarely ends.
    Trivial,
}

impl Factorization {
    #[inline]
    pub(super) fn apply<W: Factorizable>(self, weights: &mut [W]) -> W {
        match self {
            Self::Maximal => W::factorize(weights),
            Self::Trivial => W::one(),
        }
    }
}

/// Runs a caller's factorization on `weights`, and checks that it is one.
pub(super) fn apply_checked<W: Semiring>(
    factorize: &dyn Fn(&mut [W]) -> W,
    weights: &mut [Wide<W>],
) -> Result<Wide<W>> {
    let before: Vec<W> = weights.iter().map(Wide::store).collect::<Result<_>>()?;
    let mut rests = before.clone();
    let factor = factorize(&mut rests);
    for ((weight, before), rest) in weights.iter_mut().zip(before).zip(rests) {
        if !factor.times(&rest).is_close(&before, Options::MERGE_TOLERANCE) {
            return Err(Error::invalid_argument(format!(
                "the factorization split {before:?} into {factor:?} and {rest:?}, whose product differs"
            )));
        }
        *weight = Wide::new(rest);
    }
    Ok(Wide::new(factor))
}
