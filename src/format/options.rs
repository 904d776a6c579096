//! What a caller sets for reading and for writing.

use std::path::PathBuf;

use super::Format;
use crate::Options;

/// How to read a file. By default everything is detected, on one thread.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    pub(super) format: Option<Format>,
    /// The name of the semiring that [`AnyAutomaton`](crate::AnyAutomaton) is to read.
    pub(crate) semiring: Option<&'static str>,
    pub(super) encoding: Option<String>,
    pub(super) lexicon: Option<PathBuf>,
    pub(super) forest: Option<usize>,
    pub(crate) options: Options,
}

impl ReadOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads this format, whatever the content looks like.
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Decodes text from this encoding, such as `GBK`, `EUC-JP` or `Latin-1`, unless it begins with
    /// a byte-order mark. UTF-8 and UTF-16 need no naming. Reading fails if the name is unknown.
    pub fn encoding(mut self, name: impl Into<String>) -> Self {
        self.encoding = Some(name.into());
        self
    }

    /// Takes the lexicon of a Berkeley grammar from this file, not from the one beside the grammar.
    pub fn lexicon(mut self, path: impl Into<PathBuf>) -> Self {
        self.lexicon = Some(path.into());
        self
    }

    /// Reads only this forest of a file that holds many, counting from 1.
    pub fn forest(mut self, number: usize) -> Self {
        self.forest = Some(number);
        self
    }

    /// Takes the threads, timeout, cancellation and progress of `options`. What is read is an
    /// operation's input, so the budget of states and bytes does not apply.
    pub fn options(mut self, options: &Options) -> Self {
        self.options = options.clone();
        self
    }

    /// The options for an operation that is part of reading.
    pub(super) fn unbounded(&self) -> Options {
        self.options.clone().max_states(usize::MAX).max_bytes(usize::MAX)
    }

    /// These options for a stream, which stays open for as long as its caller takes over each item.
    pub(crate) fn without_timeout(&self) -> Self {
        let mut copy = self.clone();
        copy.options.timeout = None;
        copy
    }
}

/// How to write a file. By default a path's extension decides, and else it is plain RTG.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct WriteOptions {
    pub(super) format: Option<Format>,
    pub(super) gzip: Option<bool>,
    pub(super) options: Options,
}

impl WriteOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes this format, whatever the extension.
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Packs the output or not, whether or not the path ends in `.gz`.
    pub fn gzip(mut self, gzip: bool) -> Self {
        self.gzip = Some(gzip);
        self
    }

    /// Takes the threads, timeout, cancellation and progress of `options`.
    pub fn options(mut self, options: &Options) -> Self {
        self.options = options.clone();
        self
    }
}
