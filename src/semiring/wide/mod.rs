//! Weights that neither underflow nor lose small terms.

mod exponent;
mod laws;
mod real;
mod text;

use std::hash::{Hash, Hasher};

use exponent::{normalize, scale};

use super::Semiring;
use super::float::{Float, Scale};
use crate::support::error::{Error, ErrorKind, Result};

/// A mantissa stays within these bounds, so that a product of two cannot leave a double's range.
const SMALL: f64 = 1e-120;
const LARGE: f64 = 1e120;

/// A weight that may be the product of very many others: the weight of a tree, a total, a potential.
///
/// A probability carries a separate exponent, so 3.1e-4000 is an ordinary value. A cost carries the
/// rounding error of its sum. An exact weight is just itself. `Wide<W>` is a semiring with the
/// laws of `W`.
///
/// ```
/// use wta::semiring::{Real, Semiring, Wide};
/// let tiny = Wide::new(Real(2e-200));
/// assert_eq!(tiny.times(&tiny).to_string(), "4e-400");
/// assert_eq!(tiny.times(&tiny).narrow(), None);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Wide<W> {
    value: W,
    /// The power of two to multiply a linear value by, or the error to add to a cost.
    carry: f64,
}

impl<W: Semiring> Wide<W> {
    /// The same weight, with room to grow.
    #[inline]
    pub fn new(weight: W) -> Self {
        match W::FLOAT {
            Some(float @ Float { scale: Scale::Linear, .. }) => {
                Self::linear(float, (float.get)(&weight), 0.0)
            }
            _ => Self { value: weight, carry: 0.0 },
        }
    }

    /// The plain weight, or `None` if it is too large or too small for a double.
    #[inline]
    pub fn narrow(&self) -> Option<W> {
        match W::FLOAT {
            Some(float @ Float { scale: Scale::Linear, .. }) if self.carry != 0.0 => {
                let value = scale((float.get)(&self.value), self.carry);
                let weight = (float.make)(value);
                // A subnormal result counts only if it kept every bit.
                let fits =
                    value.is_normal() || value.is_finite() && Self::new(weight.clone()) == *self;
                fits.then_some(weight)
            }
            _ => self.value.defect().is_none().then(|| self.value.clone()),
        }
    }

    /// The plain weight for a transition of a result, or an error that says what to try.
    #[inline]
    pub(crate) fn store(&self) -> Result<W> {
        self.narrow().ok_or_else(out_of_range)
    }

    /// `self` ⊗ `weight`.
    #[must_use]
    #[inline]
    pub fn times_weight(&self, weight: &W) -> Self {
        match W::FLOAT {
            Some(_) => self.times(&Self::new(weight.clone())),
            None => Self { value: self.value.times(weight), carry: 0.0 },
        }
    }

    /// The natural logarithm of the magnitude; for a cost `c`, of the probability e^−c. `None` for
    /// a semiring that is not [`FLOAT`](Semiring::FLOAT).
    pub fn ln(&self) -> Option<f64> {
        let float = W::FLOAT?;
        let value = (float.get)(&self.value);
        Some(match float.scale {
            Scale::Linear => value.abs().ln() + self.carry * std::f64::consts::LN_2,
            Scale::Cost => 0.0 - value,
        })
    }

    /// The binary exponent of a linear weight.
    pub(crate) fn exponent(&self) -> f64 {
        W::FLOAT.map_or(0.0, |float| normalize((float.get)(&self.value), self.carry).1)
    }

    /// A linear weight other than zero, times 2^`exponent`.
    #[inline]
    pub(crate) fn shifted(&self, exponent: f64) -> Self {
        Self { value: self.value.clone(), carry: self.carry + exponent }
    }

    /// `self` ⊕ `other`, but zero where two signed doubles cancel up to their rounding errors.
    #[inline]
    pub(crate) fn plus_cancelling(&self, other: &Self) -> Self {
        /// Log₂ of the share of its terms below which a sum is noise.
        const NOISE: f64 = -46.0;
        let sum = self.plus(other);
        let opposed = !W::EXACT && self.is_negative() != other.is_negative();
        if opposed && sum.coordinate() - self.coordinate() < NOISE { Self::zero() } else { sum }
    }

    #[inline]
    fn linear(float: Float<W>, mantissa: f64, exponent: f64) -> Self {
        let (mantissa, exponent) = if (SMALL..=LARGE).contains(&mantissa.abs()) {
            (mantissa, exponent)
        } else {
            normalize(mantissa, exponent)
        };
        Self { value: (float.make)(mantissa), carry: exponent }
    }

    /// The cost `a` + `b` + `error`, with the rounding error of that sum as its carry.
    #[inline]
    fn cost(float: Float<W>, a: f64, b: f64, error: f64) -> Self {
        let sum = a + b;
        if !sum.is_finite() {
            return Self { value: (float.make)(sum), carry: 0.0 };
        }
        let part = sum - a;
        let error = (a - (sum - part)) + (b - part) + error;
        let value = sum + error;
        Self { value: (float.make)(value), carry: error - (value - sum) }
    }

    /// Two plain weights that stand to each other as `self` and `other` do, and the unit in which
    /// they are given. Of two weights very far apart, the smaller may come out as zero.
    #[inline]
    fn aligned(&self, other: &Self, float: Float<W>) -> (W, W, Unit) {
        let (a, b) = ((float.get)(&self.value), (float.get)(&other.value));
        let first_leads = match float.scale {
            Scale::Linear => b == 0.0 || a != 0.0 && self.carry >= other.carry,
            Scale::Cost => a <= b,
        };
        let (a, b) = match (float.scale, first_leads) {
            (Scale::Linear, _) if self.carry == other.carry => (a, b),
            (Scale::Linear, true) => (a, scale(b, other.carry - self.carry)),
            (Scale::Linear, false) => (scale(a, self.carry - other.carry), b),
            (Scale::Cost, _) if a.min(b) == f64::INFINITY => (a, b),
            (Scale::Cost, true) => (0.0, (b - a) + (other.carry - self.carry)),
            (Scale::Cost, false) => ((a - b) + (self.carry - other.carry), 0.0),
        };
        ((float.make)(a), (float.make)(b), if first_leads { Unit::First } else { Unit::Second })
    }

    #[inline]
    fn divide_floats(&self, divisor: &Self, float: Float<W>) -> Self {
        let (a, b) = ((float.get)(&self.value), (float.get)(&divisor.value));
        match float.scale {
            Scale::Linear => Self::linear(float, a / b, self.carry - divisor.carry),
            Scale::Cost => Self::cost(float, a, -b, self.carry - divisor.carry),
        }
    }

    /// One pair of doubles for each value, whichever way it is split.
    fn canonical(&self, float: Float<W>) -> (u64, u64) {
        let (value, carry) = match (float.scale, (float.get)(&self.value)) {
            (Scale::Linear, value) => normalize(value, self.carry),
            (Scale::Cost, value) => (value, self.carry),
        };
        ((value + 0.0).to_bits(), (carry + 0.0).to_bits())
    }
}

/// Which operand of [`Wide::aligned`] sets the unit.
enum Unit {
    First,
    Second,
}

#[cold]
fn out_of_range() -> Error {
    Error::new(ErrorKind::OutOfRange, "a weight of the result is beyond the range of a double")
        .with_note("convert to the log, tropical or rational semiring first")
}

impl<W: Semiring> From<W> for Wide<W> {
    fn from(weight: W) -> Self {
        Self::new(weight)
    }
}

impl<W: Semiring> PartialEq for Wide<W> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match W::FLOAT {
            Some(float) if self.carry != other.carry => {
                self.canonical(float) == other.canonical(float)
            }
            _ => self.value == other.value,
        }
    }
}

impl<W: Semiring> Eq for Wide<W> {}

impl<W: Semiring> Hash for Wide<W> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match W::FLOAT {
            Some(float) => self.canonical(float).hash(state),
            None => self.value.hash(state),
        }
    }
}
