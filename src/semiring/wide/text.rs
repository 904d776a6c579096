//! Decimal text for weights beyond the range of a double.

use std::f64::consts::LOG10_2;
use std::fmt;

use super::Wide;
use super::exponent::normalize;
use crate::semiring::Semiring;

/// log₁₀ 2 minus the double nearest to it. With it, an exponent of millions costs no digits.
const LOG10_2_ERROR: f64 = -2.803_728_127_785_170_4e-18;

impl<W: Semiring + fmt::Display> fmt::Display for Wide<W> {
    /// Writes the weight as `W` does if it fits, and else with 14 digits: `3.1e-4000`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (None, Some(float), true) = (self.narrow(), W::FLOAT, self.carry != 0.0) else {
            return fmt::Display::fmt(self.narrow().as_ref().unwrap_or(&self.value), f);
        };
        let (mantissa, binary) = normalize((float.get)(&self.value), self.carry);
        let log = binary * LOG10_2;
        let error = binary.mul_add(LOG10_2, -log) + binary * LOG10_2_ERROR;
        let fraction = (log - log.floor()) + error;
        let text = format!("{:.13e}", mantissa * 10f64.powf(fraction - fraction.floor()));
        let (digits, shift) = text.split_once('e').unwrap_or((&text, "0"));
        let exponent = log.floor() + fraction.floor() + shift.parse().unwrap_or(0.0);
        write!(f, "{}e{exponent}", digits.trim_end_matches('0').trim_end_matches('.'))
    }
}
