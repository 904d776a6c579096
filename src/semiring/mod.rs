//! Semirings: the weights of automata, and the laws that algorithms ask of them.
//!
//! | type | ⊕, ⊗ | laws besides [`Commutative`], [`Closed`] and [`Factorizable`] |
//! |---|---|---|
//! | [`Boolean`] | or, and | [`Semifield`], [`Extremal`] |
//! | [`Real`] | +, × | [`Field`], [`Ordered`] |
//! | [`Log`] | log-add, + | [`Semifield`], [`Ordered`] |
//! | [`Viterbi`] | max, × | [`Semifield`], [`Extremal`] |
//! | [`Tropical`] | min, + | [`Semifield`], [`Extremal`] |
//! | [`Rational`] | +, × | [`Field`], [`Ordered`] |
//! | [`Counting`] | +, × | [`Ordered`] |
//! | [`Set`] | ∪, ∩ | [`Idempotent`] |
//!
//! To add a semiring, implement [`Semiring`] and the laws that hold; `examples/languages.rs` does.

mod boolean;
mod counting;
pub(crate) mod dense;
mod float;
mod laws;
mod log;
mod rational;
mod real;
mod set;
mod tropical;
mod viterbi;
mod wide;

pub use boolean::Boolean;
pub use counting::Counting;
pub use float::Float;
pub(crate) use float::Scale;
pub use laws::{
    Closed, Commutative, Extremal, Factorizable, Field, Idempotent, Named, Ordered, Semifield,
    Semiring,
};
pub use log::Log;
pub use rational::Rational;
pub use real::Real;
pub use set::Set;
pub use tropical::Tropical;
pub use viterbi::Viterbi;
pub use wide::Wide;

use crate::support::error::{Error, ErrorKind, excerpt};

/// Whether w ⊕ w = w, for code that takes semirings with and without the law [`Idempotent`].
pub(crate) fn is_idempotent<W: Semiring>() -> bool {
    W::one().plus(&W::one()).is_one()
}

/// The error for a `text` that is no weight of `W`.
fn invalid_weight<W: Named>(text: &str, reason: &str) -> Error {
    let reason = if is_decimal_comma(text) { "write a decimal point, not a comma" } else { reason };
    let message = format!("`{}` is not a {} weight: {reason}", excerpt(text), W::NAME);
    Error::new(ErrorKind::InvalidWeight, message)
}

fn is_decimal_comma(text: &str) -> bool {
    text.contains(',') && text.replace(',', ".").parse::<f64>().is_ok()
}
