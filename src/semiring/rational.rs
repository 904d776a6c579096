//! The field of exact fractions.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use dashu_base::{Abs, BitTest, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::float::divide_all;
use super::{
    Closed, Commutative, Factorizable, Field, Named, Ordered, Real, Semifield, Semiring, Wide,
    invalid_weight,
};
use crate::support::error::{Error, Result};

/// Exact fractions of any size under + and ×.
///
/// The text is a fraction (`1/3`) or a decimal number (`0.1`, `2e-5`), which is read exactly.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rational(pub(crate) RBig);

impl Rational {
    /// The most digits in a numerator or denominator that is read from text.
    pub const MAX_DIGITS: usize = 1_000_000;
    /// The greatest magnitude of a decimal exponent that is read from text.
    pub const MAX_EXPONENT: u32 = 10_000;

    /// `numerator` / `denominator`, or `None` if the denominator is zero.
    pub fn new(numerator: i64, denominator: u64) -> Option<Self> {
        (denominator != 0).then(|| Self(RBig::from_parts(numerator.into(), denominator.into())))
    }

    /// The shortest decimal number that rounds to `value`, so that 0.1 becomes 1/10. `None` if the
    /// value is not finite.
    pub fn from_f64(value: f64) -> Option<Self> {
        parse_decimal(ryu::Buffer::new().format(value)).ok().map(Self)
    }

    /// The nearest double, with an exponent of any size.
    pub fn to_real(&self) -> Wide<Real> {
        if self.is_zero() {
            return Wide::zero();
        }
        let (numerator, denominator) = (self.0.numerator(), self.0.denominator());
        // A quotient of 65 bits or more, with the last set if it is inexact, rounds correctly.
        let magnitude = numerator.unsigned_abs();
        let shift = 66 + denominator.bit_len() as isize - magnitude.bit_len() as isize;
        let dividend = magnitude << shift.max(0) as usize;
        let divisor = denominator << (-shift).max(0) as usize;
        let quotient = &dividend / &divisor;
        let inexact = &quotient * &divisor != dividend;
        let bits = u128::try_from(quotient).expect("the quotient has at most 67 bits");
        let mantissa = (bits | u128::from(inexact)) as f64;
        Wide::scaled(if self.is_negative() { -mantissa } else { mantissa }, -shift as f64)
    }
}

impl From<i64> for Rational {
    fn from(integer: i64) -> Self {
        Self(integer.into())
    }
}

impl Semiring for Rational {
    fn zero() -> Self {
        Self(RBig::ZERO)
    }

    fn one() -> Self {
        Self(RBig::ONE)
    }

    fn plus(&self, other: &Self) -> Self {
        Self(&self.0 + &other.0)
    }

    fn times(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0)
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    fn is_negative(&self) -> bool {
        self.0.sign() == Sign::Negative
    }

    fn heap_bytes(&self) -> usize {
        integer_heap_bytes(self.0.numerator().bit_len())
            + integer_heap_bytes(self.0.denominator().bit_len())
    }
}

/// A big integer keeps two words inline, and beyond that allocates with some room to grow.
pub(super) fn integer_heap_bytes(bits: usize) -> usize {
    if bits <= 128 { 0 } else { bits / 7 + 32 }
}

impl Commutative for Rational {}

impl Semifield for Rational {
    fn divide(&self, divisor: &Self) -> Self {
        Self(&self.0 / &divisor.0)
    }
}

impl Field for Rational {
    fn negate(&self) -> Self {
        Self(-&self.0)
    }
}

impl Ordered for Rational {
    fn compare(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl Closed for Rational {
    fn star(&self) -> Option<Self> {
        (self.magnitude().0 < RBig::ONE).then(|| Self(RBig::ONE / (RBig::ONE - &self.0)))
    }

    fn magnitude(&self) -> Self {
        Self(self.0.clone().abs())
    }
}

impl Factorizable for Rational {
    /// Takes out the first weight. The usual factor, the sum, can be zero when signs differ.
    fn factorize(weights: &mut [Self]) -> Self {
        let first = weights[0].clone();
        divide_all(weights, first)
    }
}

impl Named for Rational {
    const NAME: &'static str = "rational";
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

impl FromStr for Rational {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse(text).map(Self).map_err(|reason| invalid_weight::<Self>(text, &reason))
    }
}

const EXPECTED: &str = "expected a number such as 3, 0.25 or 1/3";

/// Parses a fraction or a decimal number, or says why not.
pub(super) fn parse(text: &str) -> Result<RBig, String> {
    let Some((numerator, denominator)) = text.split_once('/') else {
        return parse_decimal(text);
    };
    match (parse_decimal(numerator)?, parse_decimal(denominator)?) {
        (_, denominator) if denominator.is_zero() => Err("the denominator is zero".into()),
        (numerator, denominator) => Ok(numerator / denominator),
    }
}

fn parse_decimal(text: &str) -> Result<RBig, String> {
    let sign = if text.starts_with('-') { Sign::Negative } else { Sign::Positive };
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if whole.len() + fraction.len() > Rational::MAX_DIGITS {
        return Err(format!("it has more than {} digits", Rational::MAX_DIGITS));
    }
    let digits = [whole, fraction].concat();
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if !is_number(&digits) || !is_number(exponent.strip_prefix(['-', '+']).unwrap_or(exponent)) {
        return Err(EXPECTED.into());
    }
    let exponent = match exponent.parse::<i32>() {
        Ok(exponent) if exponent.unsigned_abs() <= Rational::MAX_EXPONENT => exponent,
        _ => return Err(format!("its exponent is beyond ±{}", Rational::MAX_EXPONENT)),
    };
    let digits = IBig::from_parts(sign, digits.parse().map_err(|_| EXPECTED)?);
    let shift = exponent as isize - fraction.len() as isize;
    let power = UBig::from(10u8).pow(shift.unsigned_abs());
    Ok(if shift < 0 { RBig::from_parts(digits, power) } else { RBig::from(digits * power) })
}
