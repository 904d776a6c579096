//! Automata whose semiring is chosen at run time.
//!
//! This is the only place that dispatches on the semiring. The C API and the command line are thin
//! layers over it. An operation whose laws the semiring lacks fails with
//! [`Unsupported`](crate::ErrorKind::Unsupported).

#[macro_use]
mod dispatch;

mod automaton;
mod kind;
mod weight;

mod builder;

mod construct;

mod decide;

mod io;

mod minimize;

mod reduce;

mod search;

pub use automaton::AnyAutomaton;
pub use kind::SemiringKind;
pub use weight::AnyWeight;

pub use builder::*;

pub use decide::*;

pub use io::*;

pub use reduce::*;

pub use search::*;
