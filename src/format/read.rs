//! The ways in: from a path, a stream, bytes or a string.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::collector::Collector;
use super::stream::{Source, Text, unpack};
use super::{Format, ReadOptions, detect, rtg, timbuk};
use crate::automaton::Automaton;
use crate::semiring::{Closed, Named};
use crate::support::error::{Error, ErrorKind, Result};

impl<W: Named + Closed> Automaton<W> {
    /// Reads the file at `path` in any [`Format`], in time linear in its size.
    ///
    /// The numbers in the file are taken as weights of `W`, whichever semiring the file names.
    ///
    /// # Errors
    /// They name the file, and the line and column where there is one.
    pub fn read_file(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        Input::open(path.as_ref(), options)?.read()
    }

    /// Reads a stream to its end, as [`read_file`](Self::read_file) does a file. It needs no buffer.
    pub fn read(mut reader: impl Read, options: &ReadOptions) -> Result<Self> {
        Input::new(Box::new(&mut reader), None, options)?.read()
    }

    /// Reads the content of a file from memory.
    pub fn from_bytes(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        Self::read(bytes, options)
    }
}

impl<W: Named> FromStr for Automaton<W> {
    type Err = Error;

    /// Reads RTG.
    fn from_str(text: &str) -> Result<Self> {
        rtg::read(&mut Text::new(&[], Box::new(text.as_bytes()), &ReadOptions::new())?)
    }
}

/// A file whose format is known, and whose weights can still be read in any semiring.
pub(crate) struct Input<'a> {
    text: Text<'a>,
    format: Format,
    /// The semiring that the file names, and the line on which it does.
    semiring: Option<(String, u64)>,
    path: Option<PathBuf>,
}

impl<'a> Input<'a> {
    pub(crate) fn open(path: &Path, options: &ReadOptions) -> Result<Self> {
        Self::new(Box::new(open_file(path)?), Some(path), options)
    }

    pub(crate) fn new(
        source: Source<'a>,
        path: Option<&Path>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let begin = || {
            let (start, source) = unpack(source)?;
            let mut text = Text::new(&start, source, options)?;
            let format = match options.format {
                Some(format) => format,
                None => detect::format(&mut text, path.and_then(Format::of_path))?,
            };
            let semiring = detect::semiring(&mut text)?;
            Ok(Self { text, format, semiring, path: path.map(Into::into) })
        };
        in_file(begin(), path)
    }

    pub(crate) fn format(&self) -> Format {
        self.format
    }

    /// The semiring that the file names, if it does.
    pub(crate) fn semiring<K: FromStr<Err = Error>>(&self) -> Result<Option<K>> {
        let parse = |(name, line): &(String, u64)| {
            name.parse().map_err(|error: Error| error.at_line(*line))
        };
        in_file(self.semiring.as_ref().map(parse).transpose(), self.path.as_deref())
    }

    pub(crate) fn read<W: Named + Closed>(mut self) -> Result<Automaton<W>> {
        let text = &mut self.text;
        let automaton = match self.format {
            Format::Rtg => rtg::read(text),
            Format::Timbuk => Collector::collect(&mut |automaton| timbuk::read(text, automaton)),
            format => Err(Error::new(
                ErrorKind::Unsupported,
                format!("the {format} format cannot be read"),
            )),
        };
        in_file(automaton, self.path.as_deref())
    }
}

pub(super) fn open_file(path: &Path) -> Result<File> {
    File::open(path).map_err(|error| Error::from(error).in_file(path))
}

/// Lets the error of `outcome` name the file, if there is one.
pub(super) fn in_file<T>(outcome: Result<T>, path: Option<&Path>) -> Result<T> {
    outcome.map_err(|error| path.into_iter().fold(error, Error::in_file))
}
