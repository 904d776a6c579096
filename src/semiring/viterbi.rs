//! The Viterbi semiring.

use std::cmp::Ordering;

use super::float::{CYCLE_SLACK, divide_all, float_weight};
use super::{Closed, Extremal, Factorizable, Float, Idempotent, Ordered, Semifield, Semiring};

/// Doubles from 0 up, also above 1, under max and ×. A tree weighs its best run.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Viterbi(pub f64);

float_weight!(Viterbi, "viterbi");

impl Semiring for Viterbi {
    const FLOAT: Option<Float<Self>> = Some(Float::linear(|weight| weight.0, Self));

    #[inline]
    fn zero() -> Self {
        Self(0.0)
    }

    #[inline]
    fn one() -> Self {
        Self(1.0)
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        if other.0 > self.0 { *other } else { *self }
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self(self.0 * other.0)
    }

    #[inline]
    fn defect(&self) -> Option<&'static str> {
        (!(0.0..f64::INFINITY).contains(&self.0)).then_some("it must be finite and not negative")
    }
}

impl Semifield for Viterbi {
    #[inline]
    fn divide(&self, divisor: &Self) -> Self {
        Self(self.0 / divisor.0)
    }
}

impl Idempotent for Viterbi {}

impl Extremal for Viterbi {}

impl Ordered for Viterbi {
    #[inline]
    fn compare(&self, other: &Self) -> Ordering {
        self.0.partial_cmp(&other.0).unwrap_or(Ordering::Equal)
    }
}

impl Closed for Viterbi {
    fn star(&self) -> Option<Self> {
        (self.0 <= 1.0 + CYCLE_SLACK).then(Self::one)
    }
}

impl Factorizable for Viterbi {
    /// Takes out the best weight.
    #[inline]
    fn factorize(weights: &mut [Self]) -> Self {
        let best = weights.iter().fold(Self::zero(), |best, weight| best.plus(weight));
        divide_all(weights, best)
    }
}
