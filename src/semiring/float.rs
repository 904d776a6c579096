//! What the floating-point semirings share: closeness, factorization and text.

use std::fmt;

use super::invalid_weight;
use super::laws::{Named, Semifield};
use crate::support::error::Result;

/// A cycle this close to one counts as one: `0.1 + 0.2 + 0.7` is not a probability below 1, and
/// `0.3 - 0.1 - 0.2` is not a negative cost.
pub(super) const CYCLE_SLACK: f64 = 1e-13;

/// How the double of a weight relates to ⊗.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scale {
    /// ⊗ multiplies, and zero is 0.
    Linear,
    /// ⊗ adds, and zero is +∞.
    Cost,
}

/// How a semiring holds a weight in a double. See [`Semiring::FLOAT`](super::Semiring::FLOAT).
#[derive(Debug)]
pub struct Float<W> {
    pub(crate) scale: Scale,
    pub(crate) get: fn(&W) -> f64,
    pub(crate) make: fn(f64) -> W,
}

impl<W> Float<W> {
    /// Weights whose ⊗ multiplies the doubles, and whose zero is 0.
    pub const fn linear(get: fn(&W) -> f64, make: fn(f64) -> W) -> Self {
        Self { scale: Scale::Linear, get, make }
    }

    /// Weights whose ⊗ adds the doubles, and whose zero is +∞.
    pub const fn cost(get: fn(&W) -> f64, make: fn(f64) -> W) -> Self {
        Self { scale: Scale::Cost, get, make }
    }

    #[inline]
    pub(super) fn is_close(self, a: &W, b: &W, tolerance: f64) -> bool {
        let (a, b) = ((self.get)(a), (self.get)(b));
        let unit = match self.scale {
            Scale::Linear => a.abs().min(b.abs()),
            Scale::Cost => 1.0,
        };
        a == b || (a - b).abs() <= tolerance * unit
    }

    #[inline]
    pub(super) fn coordinate(self, weight: &W) -> f64 {
        let value = (self.get)(weight);
        match self.scale {
            // The bits of a double are a piecewise linear logarithm to the base 2.
            Scale::Linear => {
                (value.abs().to_bits() as i64 - 1f64.to_bits() as i64) as f64 * f64::EPSILON
            }
            Scale::Cost => -value,
        }
    }
}

impl<W> Clone for Float<W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<W> Copy for Float<W> {}

/// Divides `weights` by `factor`, and returns it.
#[inline]
pub(super) fn divide_all<W: Semifield>(weights: &mut [W], factor: W) -> W {
    for weight in weights {
        *weight = weight.divide(&factor);
    }
    factor
}

/// Parses a weight, and refuses a number that a double would turn into zero or infinity.
#[inline]
pub(super) fn parse<W: Named>(text: &str, make: fn(f64) -> W) -> Result<W> {
    let Ok(value) = fast_float2::parse::<f64, _>(text) else {
        return Err(invalid_weight::<W>(text, "expected a number such as 0.25 or 2.5e-1"));
    };
    let weight = make(value);
    if (value.is_infinite() || weight.is_zero()) && has_significant_digit(text) {
        let reason = "it is beyond the range of a double; the rational semiring can hold it";
        return Err(invalid_weight::<W>(text, reason));
    }
    match weight.defect() {
        Some(reason) => Err(invalid_weight::<W>(text, reason)),
        None => Ok(weight),
    }
}

fn has_significant_digit(text: &str) -> bool {
    text.bytes().take_while(|byte| !b"eE".contains(byte)).any(|byte| matches!(byte, b'1'..=b'9'))
}

/// Writes the shortest text that parses back to `value`.
pub(super) fn display(value: f64, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut buffer = ryu::Buffer::new();
    let text = buffer.format(value + 0.0);
    f.write_str(text.strip_suffix(".0").unwrap_or(text))
}

/// Why `cost` is no cost.
#[inline]
pub(super) fn cost_defect(cost: f64) -> Option<&'static str> {
    (cost.is_nan() || cost == f64::NEG_INFINITY).then_some("a cost cannot be NaN or −∞")
}

/// Implements exact equality, hashing and text for a tuple struct of one double.
macro_rules! float_weight {
    ($weight:ident, $name:literal) => {
        impl PartialEq for $weight {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.0 == other.0
            }
        }

        // No automaton holds a NaN: the builder refuses it.
        impl Eq for $weight {}

        impl std::hash::Hash for $weight {
            #[inline]
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                // Adding zero turns −0 into 0, which it equals.
                (self.0 + 0.0).to_bits().hash(state);
            }
        }

        impl std::fmt::Display for $weight {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                super::float::display(self.0, f)
            }
        }

        impl std::str::FromStr for $weight {
            type Err = crate::Error;

            #[inline]
            fn from_str(text: &str) -> crate::Result<Self> {
                super::float::parse(text, $weight)
            }
        }

        impl super::Named for $weight {
            const NAME: &'static str = $name;
        }

        impl super::Commutative for $weight {}
    };
}
pub(super) use float_weight;
