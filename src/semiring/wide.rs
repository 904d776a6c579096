//! Weights that neither underflow nor lose small terms.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::float::{Float, Scale};
use super::{
    Closed, Commutative, Extremal, Factorizable, Field, Idempotent, Ordered, Real, Semifield,
    Semiring,
};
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
    pub(super) value: W,
    /// The power of two to multiply a linear value by, or the error to add to a cost.
    pub(super) carry: f64,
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
    pub(super) fn linear(float: Float<W>, mantissa: f64, exponent: f64) -> Self {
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

impl Wide<Real> {
    /// `mantissa` × 2^`exponent`, for a whole exponent.
    pub(crate) fn scaled(mantissa: f64, exponent: f64) -> Self {
        let mut wide = Self::new(Real(mantissa));
        if mantissa != 0.0 {
            wide.carry += exponent;
        }
        wide
    }

    /// The number whose natural logarithm is `ln`.
    pub(crate) fn from_ln(ln: f64) -> Self {
        if ln.abs() < 700.0 || ln.is_infinite() {
            return Self::new(Real(ln.exp()));
        }
        let exponent = (ln * std::f64::consts::LOG2_E).floor();
        Self::scaled((-exponent).mul_add(std::f64::consts::LN_2, ln).exp(), exponent)
    }

    /// The nearest double, which may be zero or infinite.
    pub fn to_f64(&self) -> f64 {
        scale(self.value.0, self.carry)
    }
}

impl<W: Semiring> Wide<W> {
    /// A floating-point weight as a plain number: a cost `c` as e^−c.
    pub(crate) fn to_real(&self) -> Option<Wide<Real>> {
        let float = W::FLOAT?;
        Some(match float.scale {
            Scale::Linear => Wide { value: Real((float.get)(&self.value)), carry: self.carry },
            Scale::Cost => Wide::from_ln(self.ln()?),
        })
    }

    /// The inverse of [`to_real`](Self::to_real). `None` also if `W` has no negative weights and
    /// `number` is one.
    pub(crate) fn from_real(number: Wide<Real>) -> Option<Self> {
        let float = W::FLOAT?;
        let wide = match float.scale {
            Scale::Linear => Self { value: (float.make)(number.value.0), carry: number.carry },
            Scale::Cost if number.is_negative() => return None,
            Scale::Cost => Self::new((float.make)(0.0 - number.ln()?)),
        };
        wide.value.defect().is_none().then_some(wide)
    }
}

#[cold]
fn out_of_range() -> Error {
    Error::new(ErrorKind::OutOfRange, "a weight of the result is beyond the range of a double")
        .with_note("convert to the log, tropical or rational semiring first")
}

/// Moves the exponent of `mantissa` into `exponent`, which leaves a magnitude from 1 to below 2.
#[cold]
pub(super) fn normalize(mantissa: f64, exponent: f64) -> (f64, f64) {
    if mantissa == 0.0 || !mantissa.is_finite() {
        return (mantissa, 0.0);
    }
    let (mantissa, exponent) = match mantissa.is_normal() {
        true => (mantissa, exponent),
        false => (mantissa * power_of_two(64), exponent - 64.0),
    };
    const FIELD: u64 = 0x7ff << 52;
    let bits = mantissa.to_bits();
    let own = ((bits & FIELD) >> 52) as f64 - 1023.0;
    (f64::from_bits(bits & !FIELD | 1f64.to_bits()), exponent + own)
}

/// `value` × 2^`exponent`, rounded to a double.
#[inline]
fn scale(value: f64, exponent: f64) -> f64 {
    let exponent = exponent.clamp(-2000.0, 2000.0) as i32;
    value * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
}

#[inline]
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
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

impl<W: Semiring> Semiring for Wide<W> {
    const UNWEIGHTED: bool = W::UNWEIGHTED;
    const EXACT: bool = W::EXACT;

    #[inline]
    fn zero() -> Self {
        Self { value: W::zero(), carry: 0.0 }
    }

    #[inline]
    fn one() -> Self {
        Self { value: W::one(), carry: 0.0 }
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        let Some(float) = W::FLOAT else {
            return Self { value: self.value.plus(&other.value), carry: 0.0 };
        };
        let (a, b, unit) = self.aligned(other, float);
        let sum = (float.get)(&a.plus(&b));
        let (unit, rest, rest_aligned) = match unit {
            Unit::First => (self, other, b),
            Unit::Second => (other, self, a),
        };
        match float.scale {
            Scale::Linear => Self::linear(float, sum, unit.carry),
            // Where ⊕ picks an operand, hand that back bit for bit.
            Scale::Cost if sum != 0.0 && sum == (float.get)(&rest_aligned) => rest.clone(),
            Scale::Cost if sum == 0.0 => unit.clone(),
            Scale::Cost => Self::cost(float, (float.get)(&unit.value), sum, unit.carry),
        }
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        let Some(float) = W::FLOAT else {
            return Self { value: self.value.times(&other.value), carry: 0.0 };
        };
        let (a, b) = ((float.get)(&self.value), (float.get)(&other.value));
        match float.scale {
            Scale::Linear => Self::linear(float, a * b, self.carry + other.carry),
            Scale::Cost => Self::cost(float, a, b, self.carry + other.carry),
        }
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.value.is_zero()
    }

    fn defect(&self) -> Option<&'static str> {
        self.value.defect()
    }

    #[inline]
    fn is_negative(&self) -> bool {
        self.value.is_negative()
    }

    #[inline]
    fn heap_bytes(&self) -> usize {
        self.value.heap_bytes()
    }

    #[inline]
    fn is_close(&self, other: &Self, tolerance: f64) -> bool {
        let Some(float) = W::FLOAT else { return self.value.is_close(&other.value, tolerance) };
        let (a, b, _) = self.aligned(other, float);
        a.is_close(&b, tolerance)
    }

    #[inline]
    fn coordinate(&self) -> f64 {
        match W::FLOAT.map(|float| float.scale) {
            Some(Scale::Linear) if self.is_zero() => f64::NEG_INFINITY,
            Some(Scale::Linear) => self.value.coordinate() + self.carry,
            _ => self.value.coordinate(),
        }
    }
}

impl<W: Commutative> Commutative for Wide<W> {}

impl<W: Idempotent> Idempotent for Wide<W> {}

impl<W: Extremal> Extremal for Wide<W> {}

impl<W: Semifield> Semifield for Wide<W> {
    #[inline]
    fn divide(&self, divisor: &Self) -> Self {
        match W::FLOAT {
            Some(float) => self.divide_floats(divisor, float),
            None => Self { value: self.value.divide(&divisor.value), carry: 0.0 },
        }
    }
}

impl<W: Field> Field for Wide<W> {
    #[inline]
    fn negate(&self) -> Self {
        Self { value: self.value.negate(), carry: self.carry }
    }
}

impl<W: Ordered> Ordered for Wide<W> {
    #[inline]
    fn compare(&self, other: &Self) -> Ordering {
        match W::FLOAT {
            Some(float @ Float { scale: Scale::Linear, .. }) if self.carry != other.carry => {
                let (a, b, _) = self.aligned(other, float);
                a.compare(&b)
            }
            Some(Float { scale: Scale::Cost, .. }) => self
                .value
                .compare(&other.value)
                .then_with(|| other.carry.partial_cmp(&self.carry).unwrap_or(Ordering::Equal)),
            _ => self.value.compare(&other.value),
        }
    }
}

impl<W: Closed> Closed for Wide<W> {
    fn star(&self) -> Option<Self> {
        match self.narrow() {
            Some(weight) => weight.star().map(Self::new),
            None => (self.coordinate() < 0.0).then(Self::one),
        }
    }

    fn magnitude(&self) -> Self {
        Self { value: self.value.magnitude(), carry: self.carry }
    }
}

impl<W: Factorizable> Factorizable for Wide<W> {
    fn factorize(weights: &mut [Self]) -> Self {
        let Some(float) = W::FLOAT else {
            let mut plain: Vec<W> = weights.iter().map(|weight| weight.value.clone()).collect();
            let factor = W::factorize(&mut plain);
            weights.iter_mut().zip(plain).for_each(|(weight, rest)| weight.value = rest);
            return Self::new(factor);
        };
        let heaviest = weights.iter().max_by(|a, b| a.coordinate().total_cmp(&b.coordinate()));
        let mut factor = heaviest.map_or_else(Self::one, Self::clone);
        if factor.is_negative() != weights[0].is_negative() {
            factor.value = (float.make)(-(float.get)(&factor.value));
        }
        weights.iter_mut().for_each(|weight| *weight = weight.divide_floats(&factor, float));
        factor
    }
}
