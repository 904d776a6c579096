//! The fixed limits of a file. Input past them fails with [`ErrorKind::Limit`](crate::ErrorKind).
//!
//! The [limits of an automaton](crate::automaton::limits) hold as well.

/// The most bytes in a line of text: 256 MiB.
pub const MAX_LINE_BYTES: usize = 256 << 20;

/// The most bytes in a row without a space, a bracket or a comma: 4 MiB.
pub const MAX_FIELD_BYTES: usize = 4 << 20;

/// What any gzip stream may unpack to: 64 MiB.
pub const FREE_UNPACKED_BYTES: u64 = 64 << 20;

/// How many times its own size a gzip stream may unpack to besides [`FREE_UNPACKED_BYTES`].
/// Grammars pack to a fifth or a tenth.
pub const MAX_UNPACKED_RATIO: u64 = 100;

/// The most nodes of a tree that [`Tree::summary`](crate::Tree::summary) writes out.
pub const MAX_PRINTED_NODES: u64 = 10_000_000;
