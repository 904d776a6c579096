//! Weighted tree automata: determinize, minimize, compare, shrink and search grammars and forests.
//!
//! Make an [`Automaton`] with a [`Builder`], or [read one](mod@format). Every operation is a method of
//! it, and is there if the [semiring] of the weights obeys the laws that it needs. [`AnyAutomaton`]
//! has the same methods for a semiring that is chosen at run time. [`Options`] set the budget.
//!
//! ```
//! use wta::{Automaton, Options, search::Distinct, semiring::Real};
//!
//! // The tree f(a) has two runs, and weighs their sum.
//! let forest: Automaton<Real> = "s
//!     s -> f(p) # 0.25
//!     s -> f(q) # 0.25
//!     s -> g(p) # 0.375
//!     p -> a
//!     q -> a"
//!     .parse()?;
//! let options = Options::new().max_states(1_000_000);
//!
//! let minimal = forest.minimize(&options)?;
//! assert!(minimal.is_deterministic());
//! assert!(minimal.equivalent(&forest, &options)?.is_none());
//!
//! let best = minimal.best(Distinct::Trees, &options)?.next().unwrap()?;
//! assert_eq!(format!("{} # {}", best.tree, best.weight), "f(a) # 0.5");
//! # Ok::<(), wta::Error>(())
//! ```
//!
//! The modules hold the types that operations take and return. The manual is in the `docs` folder.

// The unit tests go without most of `capi`, and so without what only that uses.
#![cfg_attr(test, allow(dead_code, unused_imports, unused_macros))]

pub mod any;
pub mod automaton;
#[cfg(not(test))]
mod capi;
pub mod construct;
pub mod decide;
pub mod determinize;
pub mod format;
pub mod minimize;
pub mod reduce;
pub mod search;
pub mod semiring;
mod support;

pub use any::{AnyAutomaton, AnyWeight, SemiringKind};
pub use automaton::{Automaton, Builder, StateId, SymbolId, TransitionId, Tree};
pub use support::error::{Error, ErrorKind, Resource, Result};
pub use support::options::{Cancellation, Options, Progress};

/// The part of the C API that has unit tests. The rest exports every algorithm in every semiring,
/// and would have them all compiled a second time.
#[cfg(test)]
#[allow(unsafe_code, non_camel_case_types)]
mod capi {
    mod guard;
    mod handle;
    mod status;
}
