//! What the sums over all trees need to know about a semiring.

use crate::semiring::{
    Boolean, Closed, Commutative, Counting, Log, Rational, Real, Scale, Semiring, Set, Tropical,
    Viterbi, Wide,
};
use crate::support::meter::Meter;
use crate::{Automaton, Error, ErrorKind, Result};

/// A semiring whose sums over infinitely many trees can be sought. Every built-in semiring is one.
///
/// An empty `impl` will do for a semiring of your own. It then has totals on any automaton if ⊕ is
/// idempotent or the weights are [doubles](Semiring::FLOAT), and otherwise wherever no transition
/// has two children on a cycle with its target.
pub trait Summable: Closed + Commutative {
    /// The weight as a fraction, if the semiring is one of exact numbers under + and ×.
    fn to_fraction(&self) -> Option<Rational> {
        None
    }

    /// The inverse of [`to_fraction`](Self::to_fraction).
    fn from_fraction(fraction: &Rational) -> Option<Self> {
        let _ = fraction;
        None
    }
}

impl Summable for Boolean {}
impl Summable for Real {}
impl Summable for Log {}
impl Summable for Viterbi {}
impl Summable for Tropical {}
impl Summable for Set {}

impl Summable for Rational {
    fn to_fraction(&self) -> Option<Rational> {
        Some(self.clone())
    }

    fn from_fraction(fraction: &Rational) -> Option<Self> {
        Some(fraction.clone())
    }
}

impl Summable for Counting {
    fn to_fraction(&self) -> Option<Rational> {
        Some(self.to_rational())
    }

    fn from_fraction(fraction: &Rational) -> Option<Self> {
        Self::from_rational(fraction)
    }
}

/// The weight as a plain number: a cost `c` as e^−c, and `true` as 1.
pub(super) fn to_number<W: Summable>(weight: &Wide<W>) -> Result<Wide<Real>> {
    let number = match W::UNWEIGHTED {
        true => Some(Wide::new(Real(f64::from(!weight.is_zero())))),
        false => weight.to_real().or_else(|| Some(weight.narrow()?.to_fraction()?.to_real())),
    };
    number.ok_or_else(not_numbers)
}

/// The weight as a cost: the negative logarithm of its magnitude.
pub(super) fn to_cost<W: Summable>(weight: &W) -> Result<f64> {
    let weight = Wide::new(weight.clone());
    let ln = weight.ln().or_else(|| to_number(&weight).ok()?.ln());
    ln.map(|ln| 0.0 - ln).ok_or_else(not_numbers)
}

/// Fails if an accepting run has a negative factor, which `operation` cannot take.
pub(super) fn refuse_negative<W: Semiring>(
    automaton: &Automaton<W>,
    operation: &str,
) -> Result<()> {
    if !automaton.is_signed() {
        return Ok(());
    }
    let useful = automaton.trim();
    let negative = useful.transitions().find(|transition| transition.weight.is_negative());
    let is_negative = |&state: &_| useful.final_weight(state).is_negative();
    let state = negative.map(|transition| transition.target);
    let Some(state) = state.or_else(|| useful.states().find(is_negative)) else { return Ok(()) };
    Err(Error::new(ErrorKind::Unsupported, format!("{operation} cannot take negative weights"))
        .with_note("if they are costs, use tropical or log")
        .with_states([useful.graph().state_label(state)]))
}

pub(super) fn not_numbers() -> Error {
    Error::new(ErrorKind::Unsupported, "this needs a semiring whose weights are numbers")
}

/// Accounts for a weight that is kept. Weights can square at each level of a tree, which soon
/// exhausts the memory for an exact one, and even the range of a [`Wide`] double.
#[inline]
pub(super) fn account<W: Semiring>(weight: &Wide<W>, meter: &Meter) -> Result<()> {
    /// Beyond this an exponent is no longer a whole number exactly.
    const MAX_EXPONENT: f64 = (1u64 << 53) as f64;
    let limit = match W::FLOAT.map(|float| float.scale) {
        Some(Scale::Linear) => MAX_EXPONENT,
        Some(Scale::Cost) => f64::MAX,
        None => return account_bytes(weight.heap_bytes(), meter),
    };
    if weight.is_zero() || weight.coordinate().abs() <= limit { Ok(()) } else { Err(overflow()) }
}

fn account_bytes(bytes: usize, meter: &Meter) -> Result<()> {
    if bytes == 0 {
        return Ok(());
    }
    // The next product may be twice as long, and needs as much again to work in.
    meter.more_bytes(if bytes > 1 << 20 { 4 * bytes } else { bytes })?;
    meter.work(bytes)
}

#[cold]
pub(super) fn overflow() -> Error {
    Error::new(ErrorKind::OutOfRange, "the logarithm of a weight is beyond the range of a double")
}
