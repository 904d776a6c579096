//! A user's semiring, in which sums cancel and no law but commutativity is declared.

use wta::reduce::Reducible;
use wta::semiring::{Commutative, Semiring};

use crate::common::Rng;

/// The integers modulo 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Residue(pub u8);

impl Semiring for Residue {
    fn zero() -> Self {
        Self(0)
    }

    fn one() -> Self {
        Self(1)
    }

    fn plus(&self, other: &Self) -> Self {
        Self((self.0 + other.0) % 3)
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0 * other.0 % 3)
    }
}

impl Commutative for Residue {}

impl Reducible for Residue {}

pub fn residue(rng: &mut Rng) -> Residue {
    Residue(1 + rng.below(2) as u8)
}
