//! The tropical semiring.

use std::cmp::Ordering;

use super::float::{CYCLE_SLACK, cost_defect, divide_all, float_weight};
use super::{Closed, Extremal, Factorizable, Float, Idempotent, Ordered, Semifield, Semiring};

/// Costs, also negative ones, under min and +. A tree costs what its cheapest run does.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Tropical(pub f64);

float_weight!(Tropical, "tropical");

impl Semiring for Tropical {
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
        if other.0 < self.0 { *other } else { *self }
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

impl Semifield for Tropical {
    #[inline]
    fn divide(&self, divisor: &Self) -> Self {
        Self(self.0 - divisor.0)
    }
}

impl Idempotent for Tropical {}

impl Extremal for Tropical {}

impl Ordered for Tropical {
    #[inline]
    fn compare(&self, other: &Self) -> Ordering {
        other.0.partial_cmp(&self.0).unwrap_or(Ordering::Equal)
    }
}

impl Closed for Tropical {
    fn star(&self) -> Option<Self> {
        (self.0 >= -CYCLE_SLACK).then(Self::one)
    }
}

impl Factorizable for Tropical {
    /// Takes out the best weight.
    #[inline]
    fn factorize(weights: &mut [Self]) -> Self {
        let best = weights.iter().fold(Self::zero(), |best, weight| best.plus(weight));
        divide_all(weights, best)
    }
}
