//! Wide weights as real numbers, through which the floating-point semirings convert.

use super::Wide;
use super::exponent::scale;
use crate::semiring::{Real, Scale, Semiring};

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
