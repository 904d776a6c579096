//! `Wide<W>` obeys each law that `W` does.

use std::cmp::Ordering;

use super::{Unit, Wide};
use crate::semiring::{
    Closed, Commutative, Extremal, Factorizable, Field, Float, Idempotent, Ordered, Scale,
    Semifield, Semiring,
};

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
