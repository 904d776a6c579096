//! Weighted tree automata: determinize, minimize, compare, shrink and search grammars and forests.

mod support;

pub mod semiring;

pub mod automaton;

pub mod construct;

pub mod search;

pub mod determinize;

pub mod minimize;

pub mod reduce;

pub mod decide;

pub mod format;

pub mod any;

mod capi;

pub use any::{AnyAutomaton, AnyWeight, SemiringKind};
pub use automaton::{Automaton, Builder, StateId, SymbolId, TransitionId, Tree};
pub use support::error::{Error, ErrorKind, Resource, Result};
pub use support::options::{Cancellation, Options, Progress};
