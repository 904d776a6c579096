//! The semiring of natural numbers.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::UBig;

use super::rational::{self, integer_heap_bytes};
use super::{
    Closed, Commutative, Factorizable, Named, Ordered, Rational, Semiring, invalid_weight,
};
use crate::support::error::{Error, Result};

/// Natural numbers of any size under + and ×.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Counting(pub(crate) UBig);

impl Counting {
    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }

    /// The number as a fraction.
    pub fn to_rational(&self) -> Rational {
        Rational(self.0.clone().into())
    }

    /// The fraction as a natural number, if it is one.
    pub fn from_rational(fraction: &Rational) -> Option<Self> {
        let is_natural = !fraction.is_negative() && fraction.0.denominator().is_one();
        is_natural.then(|| Self(fraction.0.numerator().unsigned_abs()))
    }
}

impl From<u64> for Counting {
    fn from(number: u64) -> Self {
        Self(number.into())
    }
}

impl Semiring for Counting {
    fn zero() -> Self {
        Self(UBig::ZERO)
    }

    fn one() -> Self {
        Self(UBig::ONE)
    }

    fn plus(&self, other: &Self) -> Self {
        Self(&self.0 + &other.0)
    }

    fn times(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0)
    }

    fn heap_bytes(&self) -> usize {
        integer_heap_bytes(self.0.bit_len())
    }
}

impl Commutative for Counting {}

impl Ordered for Counting {
    fn compare(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl Closed for Counting {
    fn star(&self) -> Option<Self> {
        self.is_zero().then(Self::one)
    }
}

impl Factorizable for Counting {
    /// Takes out the greatest common divisor.
    fn factorize(weights: &mut [Self]) -> Self {
        let divisor = weights.iter().fold(UBig::ZERO, |divisor, weight| divisor.gcd(&weight.0));
        for weight in weights {
            weight.0 /= &divisor;
        }
        Self(divisor)
    }
}

impl Named for Counting {
    const NAME: &'static str = "counting";
}

impl fmt::Display for Counting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

impl FromStr for Counting {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = rational::parse(text).map_err(|why| invalid_weight::<Self>(text, &why))?;
        Self::from_rational(&Rational(number))
            .ok_or_else(|| invalid_weight::<Self>(text, "it must be a whole number, 0 or more"))
    }
}
