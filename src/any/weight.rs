//! A weight of any built-in semiring.

use std::fmt;

use super::SemiringKind;
use crate::semiring::{
    Boolean, Counting, Log, Named, Rational, Real, Semiring, Set, Tropical, Viterbi, Wide,
};
use crate::{Error, ErrorKind, Result};

any_enum! {
    /// A [`Wide`] weight of one of the built-in semirings.
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    pub enum AnyWeight(Wide)
}

impl AnyWeight {
    /// The semiring's one.
    pub fn one(semiring: SemiringKind) -> Self {
        with_semiring!(semiring, W => Wide::<W>::one().into())
    }

    /// Parses a weight as files write it.
    pub fn parse(semiring: SemiringKind, text: &str) -> Result<Self> {
        with_semiring!(semiring, W => Ok(Wide::new(text.parse::<W>()?).into()))
    }

    /// The weight that a double stands for: the cost under `log` and `tropical`, the shortest
    /// decimal number under `rational`, and the bits of a whole number under `set`.
    pub fn from_f64(semiring: SemiringKind, value: f64) -> Result<Self> {
        with_semiring!(semiring, W => Ok(Wide::new(W::from_double(value)?).into()))
    }

    /// The inverse of [`from_f64`](Self::from_f64), rounded; 0 or infinite if out of range.
    pub fn to_f64(&self) -> f64 {
        dispatch_on!(AnyWeight, self, weight => Double::to_double(weight))
    }

    /// The natural logarithm of the magnitude, which is never out of range; for a cost `c`, −`c`.
    /// A set has none.
    pub fn ln(&self) -> Option<f64> {
        match self {
            Self::Set(_) => None,
            Self::Boolean(_) => Some(self.to_f64().ln()),
            Self::Rational(weight) => weight.narrow()?.to_real().ln(),
            Self::Counting(weight) => weight.narrow()?.to_rational().to_real().ln(),
            _ => dispatch_on!(AnyWeight, self, weight => weight.ln()),
        }
    }

    /// Whether this is the semiring's zero.
    pub fn is_zero(&self) -> bool {
        dispatch_on!(AnyWeight, self, weight => weight.is_zero())
    }
}

impl fmt::Display for AnyWeight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        dispatch_on!(AnyWeight, self, weight => fmt::Display::fmt(weight, f))
    }
}

/// How weights cross an interface that speaks in doubles.
pub(super) trait Double: Named {
    /// The weight for `value`, or why there is none.
    fn convert(value: f64) -> Result<Self, &'static str>;

    fn to_double(weight: &Wide<Self>) -> f64;

    #[inline]
    fn from_double(value: f64) -> Result<Self> {
        Self::convert(value).and_then(|weight| weight.defect().map_or(Ok(weight), Err)).map_err(
            |why| {
                let message = format!("{value} is not a {} weight: {why}", Self::NAME);
                Error::new(ErrorKind::InvalidWeight, message)
            },
        )
    }
}

macro_rules! floats {
    ($($weight:ident),+) => {$(
        impl Double for $weight {
            fn convert(value: f64) -> Result<Self, &'static str> {
                Ok(Self(value))
            }

            fn to_double(weight: &Wide<Self>) -> f64 {
                // Only a product can be out of range; a cost always narrows.
                let rounded = || weight.to_real().map_or(f64::NAN, |number| number.to_f64());
                weight.narrow().map_or_else(rounded, |weight| weight.0)
            }
        }
    )+};
}
floats!(Real, Viterbi, Log, Tropical);

impl Double for Boolean {
    fn convert(value: f64) -> Result<Self, &'static str> {
        if value.is_nan() { Err("it must be a number") } else { Ok(Self(value != 0.0)) }
    }

    fn to_double(weight: &Wide<Self>) -> f64 {
        f64::from(!weight.is_zero())
    }
}

impl Double for Rational {
    fn convert(value: f64) -> Result<Self, &'static str> {
        Self::from_f64(value).ok_or("it must be a finite number")
    }

    fn to_double(weight: &Wide<Self>) -> f64 {
        weight.narrow().map_or(f64::NAN, |weight| weight.to_real().to_f64())
    }
}

impl Double for Counting {
    fn convert(value: f64) -> Result<Self, &'static str> {
        let whole = (value.fract() == 0.0).then(|| format!("{value:.0}").parse().ok());
        whole.flatten().ok_or("it must be a whole number, 0 or more")
    }

    fn to_double(weight: &Wide<Self>) -> f64 {
        weight.narrow().map_or(f64::NAN, |weight| weight.to_rational().to_real().to_f64())
    }
}

impl Double for Set {
    fn convert(value: f64) -> Result<Self, &'static str> {
        let is_exact = value.fract() == 0.0 && (0.0..=(1u64 << 53) as f64).contains(&value);
        is_exact
            .then_some(Self(value as u64))
            .ok_or("it must be a whole number up to 2^53; use text for more")
    }

    fn to_double(weight: &Wide<Self>) -> f64 {
        weight.narrow().map_or(f64::NAN, |weight| weight.0 as f64)
    }
}
