//! Reading and writing in the semiring that the caller or the file names.

mod forests;

use std::fmt;
use std::io::{Read, Write};
use std::path::Path;
use std::str::FromStr;

pub use forests::Forests;

use super::{AnyAutomaton, SemiringKind};
use crate::automaton::NO_TAG;
use crate::format::{Format, Input, ReadOptions, WriteOptions};
use crate::{Error, Result};

impl ReadOptions {
    /// Makes [`AnyAutomaton`] take the file's numbers as weights of this semiring, without
    /// converting them. By default it is the one that the file names, else `real`, or `boolean` for
    /// Timbuk.
    pub fn semiring(mut self, semiring: SemiringKind) -> Self {
        self.semiring = Some(semiring.name());
        self
    }
}

impl AnyAutomaton {
    /// Reads the file at `path`, in the [semiring of the options](ReadOptions::semiring).
    pub fn read_file(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        read(Input::open(path.as_ref(), options)?, options)
    }

    /// Reads a stream to its end.
    pub fn read(mut reader: impl Read, options: &ReadOptions) -> Result<Self> {
        read(Input::new(Box::new(&mut reader), None, options)?, options)
    }

    /// Reads the content of a file from memory.
    pub fn from_bytes(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        Self::read(bytes, options)
    }

    /// Writes the file at `path`, which a failure leaves as it was.
    pub fn write_file(&self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<()> {
        dispatch!(self, a => a.write_file(path.as_ref(), options))
    }

    /// Writes to a stream and flushes it.
    pub fn write(&self, mut writer: impl Write, options: &WriteOptions) -> Result<()> {
        dispatch!(self, a => a.write(&mut writer as &mut dyn Write, options))
    }

    /// The content of a file, in memory.
    pub fn to_bytes(&self, options: &WriteOptions) -> Result<Vec<u8>> {
        dispatch!(self, a => a.to_bytes(options))
    }

    /// Whether a transition has a tag, which [some formats](Format::holds_tags) leave out.
    pub fn has_tags(&self) -> bool {
        self.graph().rows.tags.iter().any(|&tag| tag != NO_TAG)
    }
}

fn read(input: Input, options: &ReadOptions) -> Result<AnyAutomaton> {
    with_semiring!(semiring_of(&input, options)?, W => input.read::<W>().map(Into::into))
}

fn semiring_of(input: &Input, options: &ReadOptions) -> Result<SemiringKind> {
    let default = match input.format() {
        Format::Timbuk => SemiringKind::Boolean,
        _ => SemiringKind::Real,
    };
    options.semiring.map_or_else(|| Ok(input.semiring()?.unwrap_or(default)), str::parse)
}

impl FromStr for AnyAutomaton {
    type Err = Error;

    /// Reads any text format.
    fn from_str(text: &str) -> Result<Self> {
        Self::from_bytes(text.as_bytes(), &ReadOptions::new())
    }
}

impl fmt::Display for AnyAutomaton {
    /// Writes RTG.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        dispatch!(self, a => fmt::Display::fmt(a, f))
    }
}
