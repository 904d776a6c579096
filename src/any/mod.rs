//! Automata whose semiring is chosen at run time.
//!
//! This is the only place that dispatches on the semiring. The C API and the command line are thin
//! layers over it. An operation whose laws the semiring lacks fails with
//! [`Unsupported`](crate::ErrorKind::Unsupported).

#[macro_use]
mod dispatch;

mod automaton;
mod builder;
mod construct;
mod decide;
mod io;
mod kind;
mod minimize;
mod reduce;
mod search;
mod weight;

pub use automaton::AnyAutomaton;
pub use builder::{AnyBuilder, TransitionArrays};
pub use decide::{AnyDifference, Evidence, Property};
pub use io::Forests;
pub use kind::SemiringKind;
pub use search::{AnyTrees, AnyWeigher};
pub use weight::AnyWeight;
