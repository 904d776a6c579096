//! The binary format, `.wtb`. `docs/formats.md` gives its layout.
//!
//! Nothing in a file is trusted. Arrays grow as their bytes arrive, so a count that claims too much
//! allocates nothing, and each thing that is counted takes at least one byte.

mod header;
mod read;
mod stream;
mod write;

pub(super) use read::Reader;
pub(super) use write::write;

use crate::support::error::{Error, ErrorKind};

/// As in PNG, a transfer as text would change it.
const MAGIC: &[u8; 8] = b"\x89WTB\r\n\x1a\n";
const VERSION: u32 = 1;

/// Whether a file that begins with `start` is meant to be in this format.
pub(super) fn is_magic(start: &[u8]) -> bool {
    start.starts_with(&MAGIC[..start.len().clamp(1, 4)])
}

#[cold]
fn damaged(what: &str) -> Error {
    Error::new(ErrorKind::Syntax, format!("the binary file is damaged: {what}"))
}
