//! The semiring trait, and one small trait for each further law.

use std::cmp::Ordering;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

use super::float::Float;
use crate::support::error::Error;

/// A set of weights with a sum ⊕ and a product ⊗.
///
/// ⊕ is associative and commutative with the neutral element zero. ⊗ is associative with the neutral
/// element one, distributes over ⊕, and has zero as its absorbing element. A run multiplies in
/// postorder: the children from left to right, then the transition, and last the final weight.
///
/// `Eq` and `Hash` are exact, also for floating-point weights.
pub trait Semiring: Clone + Eq + Hash + Debug + Send + Sync + 'static {
    /// How a weight is held in a double, if it is. This one constant gives a semiring its tolerance
    /// and the extended range of [`Wide`](super::Wide).
    const FLOAT: Option<Float<Self>> = None;

    /// Whether one is the only weight besides zero, so that transitions need store none.
    const UNWEIGHTED: bool = false;

    /// Whether arithmetic never rounds, so that the tolerance plays no part.
    const EXACT: bool = Self::FLOAT.is_none();

    /// The neutral element of ⊕: the weight of a tree that is not accepted.
    fn zero() -> Self;

    /// The neutral element of ⊗.
    fn one() -> Self;

    /// `self` ⊕ `other`.
    #[must_use]
    fn plus(&self, other: &Self) -> Self;

    /// `self` ⊗ `other`.
    #[must_use]
    fn times(&self, other: &Self) -> Self;

    /// Whether this is zero.
    #[inline]
    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }

    /// Whether this is one.
    #[inline]
    fn is_one(&self) -> bool {
        *self == Self::one()
    }

    /// Why this value, such as a NaN, is no element of the semiring; `None` if it is one.
    #[inline]
    fn defect(&self) -> Option<&'static str> {
        None
    }

    /// Whether this is a number below zero, which can cancel others in a sum. A cost never is.
    #[inline]
    fn is_negative(&self) -> bool {
        false
    }

    /// The memory that this weight owns on the heap, for the byte budget.
    #[inline]
    fn heap_bytes(&self) -> usize {
        0
    }

    /// Whether two weights are equal within [`tolerance`](crate::Options::tolerance).
    #[inline]
    fn is_close(&self, other: &Self, tolerance: f64) -> bool {
        match Self::FLOAT {
            Some(float) => float.is_close(self, other, tolerance),
            None => self == other,
        }
    }

    /// A place on a line for a non-zero weight, rising with its magnitude (falling with a cost).
    /// Weights that are close lie at most about twice the tolerance apart. Exact weights lie at 0.
    #[doc(hidden)]
    #[inline]
    fn coordinate(&self) -> f64 {
        Self::FLOAT.map_or(0.0, |float| float.coordinate(self))
    }
}

/// ⊗ is commutative.
pub trait Commutative: Semiring {}

/// Every weight but zero has an inverse under a commutative ⊗.
pub trait Semifield: Commutative {
    /// `self` ⊗ `divisor`⁻¹. The divisor is not zero.
    #[must_use]
    fn divide(&self, divisor: &Self) -> Self;
}

/// A semifield in which every weight also has an inverse under ⊕.
pub trait Field: Semifield {
    /// The weight that sums with `self` to zero.
    #[must_use]
    fn negate(&self) -> Self;

    /// `self` ⊕ −`other`.
    #[must_use]
    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negate())
    }
}

/// `a` ⊕ `a` = `a`.
pub trait Idempotent: Semiring {
    /// The natural order: whether `self` ⊕ `other` = `other`.
    #[inline]
    fn is_below(&self, other: &Self) -> bool {
        self.plus(other) == *other
    }
}

/// Weights are better or worse, and ⊗ by a weight that is not negative keeps their order.
pub trait Ordered: Commutative {
    /// `Greater` if `self` is the better weight: the higher probability, or the lower cost.
    fn compare(&self, other: &Self) -> Ordering;
}

/// ⊕ picks the better of its operands.
pub trait Extremal: Idempotent + Ordered {}

/// The powers of a weight can be summed, which is what a cycle weighs.
pub trait Closed: Semiring {
    /// one ⊕ `self` ⊕ `self`² ⊕ …, or `None` if that sum has no limit.
    fn star(&self) -> Option<Self>;

    /// The absolute value. Signed cycles count as convergent only if their absolute values are.
    #[must_use]
    #[inline]
    fn magnitude(&self) -> Self {
        self.clone()
    }
}

/// The semiring has a factorization for determinization to use by default.
pub trait Factorizable: Semiring {
    /// Takes a common factor out of `weights` and returns it, so that each former weight is the
    /// factor ⊗ its new value. There is at least one weight, and none is zero.
    ///
    /// It should be *maximal*: multiples of one vector leave the same weights behind. The default
    /// is the trivial factorization, the only one that is sound when ⊗ is not commutative.
    fn factorize(weights: &mut [Self]) -> Self {
        let _ = weights;
        Self::one()
    }
}

/// The semiring has a name and a text form, so that files can hold its weights.
///
/// The text has no white space, and parses back to the same weight exactly.
pub trait Named: Semiring + Display + FromStr<Err = Error> {
    /// The name in files and on the command line.
    const NAME: &'static str;
}
