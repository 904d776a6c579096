//! The log semiring.

use std::cmp::Ordering;

use super::float::{CYCLE_SLACK, cost_defect, divide_all, float_weight};
use super::{Closed, Factorizable, Float, Ordered, Semifield, Semiring};

/// Negative natural logarithms of probabilities. A tree weighs the sum of its runs' probabilities.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Log(pub f64);

float_weight!(Log, "log");

impl Semiring for Log {
    const FLOAT: Option<Float<Self>> = Some(Float::cost(|weight| weight.0, Self));

    #[inline]
    fn zero() -> Self {
        Self(f64::INFINITY)
    }

    #[inline]
    fn one() -> Self {
        Self(0.0)
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        let (low, high) = if self.0 < other.0 { (self.0, other.0) } else { (other.0, self.0) };
        if high == f64::INFINITY { Self(low) } else { Self(low - (low - high).exp().ln_1p()) }
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    #[inline]
    fn defect(&self) -> Option<&'static str> {
        cost_defect(self.0)
    }
}

impl Semifield for Log {
    #[inline]
    fn divide(&self, divisor: &Self) -> Self {
        Self(self.0 - divisor.0)
    }
}

impl Ordered for Log {
    #[inline]
    fn compare(&self, other: &Self) -> Ordering {
        other.0.partial_cmp(&self.0).unwrap_or(Ordering::Equal)
    }
}

impl Closed for Log {
    fn star(&self) -> Option<Self> {
        (self.0 > CYCLE_SLACK).then(|| Self((-(-self.0).exp_m1()).ln()))
    }
}

impl Factorizable for Log {
    /// Takes out the lowest cost, which unlike the sum needs no logarithm.
    #[inline]
    fn factorize(weights: &mut [Self]) -> Self {
        let lowest = weights.iter().fold(f64::INFINITY, |lowest, weight| weight.0.min(lowest));
        divide_all(weights, Self(lowest))
    }
}
