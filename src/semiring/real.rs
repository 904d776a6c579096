//! The real semiring.

use std::cmp::Ordering;

use super::float::{CYCLE_SLACK, divide_all, float_weight};
use super::{Closed, Factorizable, Field, Float, Ordered, Semifield, Semiring};

/// Signed doubles under + and ×. A tree weighs the sum of its runs.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Real(pub f64);

float_weight!(Real, "real");

impl Semiring for Real {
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
        Self(self.0 + other.0)
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self(self.0 * other.0)
    }

    #[inline]
    fn defect(&self) -> Option<&'static str> {
        (!self.0.is_finite()).then_some("it must be a finite number")
    }

    #[inline]
    fn is_negative(&self) -> bool {
        self.0 < 0.0
    }
}

impl Semifield for Real {
    #[inline]
    fn divide(&self, divisor: &Self) -> Self {
        Self(self.0 / divisor.0)
    }
}

impl Field for Real {
    #[inline]
    fn negate(&self) -> Self {
        Self(-self.0)
    }
}

impl Ordered for Real {
    #[inline]
    fn compare(&self, other: &Self) -> Ordering {
        self.0.partial_cmp(&other.0).unwrap_or(Ordering::Equal)
    }
}

impl Closed for Real {
    fn star(&self) -> Option<Self> {
        (self.0.abs() < 1.0 - CYCLE_SLACK).then(|| Self(1.0 / (1.0 - self.0)))
    }

    #[inline]
    fn magnitude(&self) -> Self {
        Self(self.0.abs())
    }
}

impl Factorizable for Real {
    /// Takes out the greatest magnitude, with the sign of the first weight. The usual factor, the
    /// sum, can be zero when signs differ.
    #[inline]
    fn factorize(weights: &mut [Self]) -> Self {
        let greatest = weights.iter().fold(0.0, |greatest, weight| weight.0.abs().max(greatest));
        let factor = Self(greatest.copysign(weights[0].0));
        divide_all(weights, factor)
    }
}
