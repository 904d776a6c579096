//! The fixed limits of an automaton. Input past them fails with [`ErrorKind::Limit`].

use crate::support::error::{Error, ErrorKind};

/// The most states, symbols, transitions or tree nodes, and the most children of all transitions
/// together: 2³¹ − 1.
pub const MAX_IDS: usize = i32::MAX as usize;

/// The most children of one symbol.
pub const MAX_RANK: usize = 65_535;

/// The most bytes in the name of a symbol or state.
pub const MAX_LABEL_BYTES: usize = 65_535;

/// The error for more than `limit` of `things`.
#[cold]
pub(crate) fn exceeded(limit: usize, things: &str) -> Error {
    Error::new(ErrorKind::Limit, format!("more than the limit of {limit} {things}"))
}
