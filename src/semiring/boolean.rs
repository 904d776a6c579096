//! The Boolean semiring.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use super::{
    Closed, Commutative, Extremal, Factorizable, Idempotent, Named, Ordered, Real, Semifield,
    Semiring, invalid_weight,
};
use crate::support::error::{Error, Result};

/// Truth values under or and and: unweighted automata.
///
/// The text is `1` or `0`. `true` and `false` are read too, and any other number is true, so that a
/// weighted file reads as its support.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Boolean(pub bool);

impl Semiring for Boolean {
    const UNWEIGHTED: bool = true;

    #[inline]
    fn zero() -> Self {
        Self(false)
    }

    #[inline]
    fn one() -> Self {
        Self(true)
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Commutative for Boolean {}

impl Semifield for Boolean {
    #[inline]
    fn divide(&self, _: &Self) -> Self {
        *self
    }
}

impl Idempotent for Boolean {}

impl Extremal for Boolean {}

impl Ordered for Boolean {
    #[inline]
    fn compare(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl Closed for Boolean {
    fn star(&self) -> Option<Self> {
        Some(Self::one())
    }
}

impl Factorizable for Boolean {}

impl Named for Boolean {
    const NAME: &'static str = "boolean";
}

impl fmt::Display for Boolean {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0 { "1" } else { "0" })
    }
}

impl FromStr for Boolean {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = text.parse::<Real>().map(|number| !number.is_zero());
        number
            .or_else(|_| text.parse())
            .map(Self)
            .map_err(|_| invalid_weight::<Self>(text, "expected a number, `true` or `false`"))
    }
}
