//! The ways in: from a path, a stream, bytes or a string.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::collector::Collector;
use super::stream::{Source, Text, unpack};
use super::{
    Forest, Format, ReadOptions, alto, att, berkeley, binary, cfg, detect, rtg, timbuk, tree,
};
use crate::automaton::Automaton;
use crate::semiring::{Closed, Log, Named, Set, Tropical};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::meter::Meter;

impl<W: Named + Closed> Automaton<W> {
    /// Reads the file at `path` in any [`Format`], in time linear in its size.
    ///
    /// The numbers in the file are taken as weights of `W`, whichever semiring the file names. An
    /// unweighted `W` gets every transition that is not zero in the semiring of the file.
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
    content: Content<'a>,
    format: Format,
    /// The semiring that the file names, and the line on which it does.
    semiring: Option<(String, Option<u64>)>,
    path: Option<PathBuf>,
    options: ReadOptions,
    forests_taken: usize,
}

enum Content<'a> {
    Text(Text<'a>),
    Binary(binary::Reader<'a>),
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
            if options
                .format
                .map_or_else(|| binary::is_magic(&start), |format| format == Format::Binary)
            {
                let reader = binary::Reader::new(source, Meter::new(&options.options, "reading")?)?;
                let semiring = Some((reader.semiring().into(), None));
                return Ok((Content::Binary(reader), Format::Binary, semiring));
            }
            let mut text = Text::new(&start, source, options)?;
            let format = match options.format {
                Some(format) => format,
                None => detect::format(&mut text, path.and_then(Format::of_path))?,
            };
            let semiring = detect::semiring(&mut text)?.map(|(name, line)| (name, Some(line)));
            Ok((Content::Text(text), format, semiring))
        };
        let (content, format, semiring) = in_file(begin(), path)?;
        let (path, options) = (path.map(Into::into), options.clone());
        Ok(Self { content, format, semiring, path, options, forests_taken: 0 })
    }

    pub(crate) fn format(&self) -> Format {
        self.format
    }

    /// The semiring that the file names, if it does.
    pub(crate) fn semiring<K: FromStr<Err = Error>>(&self) -> Result<Option<K>> {
        let Some((name, line)) = &self.semiring else { return Ok(None) };
        let semiring =
            name.parse().map_err(|error| line.iter().copied().fold(error, Error::at_line));
        in_file(semiring.map(Some), self.path.as_deref())
    }

    /// Whether this is a series of forests, of which the options pick none.
    pub(crate) fn is_series(&self) -> bool {
        self.format == Format::Egret && self.options.forest.is_none()
    }

    /// The text of the next forest of a series.
    pub(crate) fn next_forest(&mut self) -> Result<Option<Forest>> {
        let Content::Text(text) = &mut self.content else { return Ok(None) };
        let forest = match Forest::take(text, self.forests_taken + 1, self.path.as_deref()) {
            Ok(None) if self.forests_taken == 0 => Err(text.ends_before("the first forest")),
            forest => forest,
        };
        self.forests_taken += usize::from(matches!(forest, Ok(Some(_))));
        in_file(forest, self.path.as_deref())
    }

    pub(crate) fn read<W: Named + Closed>(mut self) -> Result<Automaton<W>> {
        let named = self.semiring.as_ref().map(|(name, _)| name.to_ascii_lowercase());
        // Without weights, what counts is the zero of the file's own semiring: a cost of 0 is true.
        let automaton = match named.as_deref().filter(|_| W::UNWEIGHTED) {
            Some(Log::NAME | Tropical::NAME) => self.read_support::<Tropical, W>(),
            Some(Set::NAME) => self.read_support::<Set, W>(),
            _ => self.read_content(),
        };
        in_file(automaton, self.path.as_deref())
    }

    fn read_support<Own: Named + Closed, W: Named>(&mut self) -> Result<Automaton<W>> {
        self.read_content::<Own>()?.map_weights(|_| Ok(W::one()))
    }

    fn read_content<W: Named + Closed>(&mut self) -> Result<Automaton<W>> {
        if self.format == Format::Egret {
            return self.chosen_forest()?.read();
        } else if let Some(number @ (0 | 2..)) = self.options.forest {
            return Err(no_such_forest(number, 1));
        }
        let (path, options) = (self.path.as_deref(), &self.options);
        let text = match &mut self.content {
            Content::Binary(reader) => return reader.read(),
            Content::Text(text) => text,
        };
        match self.format {
            Format::Rtg => rtg::read(text),
            Format::Timbuk => Collector::collect(&mut |automaton| timbuk::read(text, automaton)),
            Format::Cfg => cfg::read(text),
            Format::Berkeley => {
                Collector::collect(&mut |grammar| berkeley::read(text, path, options, grammar))
            }
            Format::Alto => Collector::collect(&mut |automaton| alto::read(text, automaton)),
            Format::Att => att::read(text, &options.unbounded()),
            Format::Trees => tree::read_automaton(text, &options.unbounded()),
            format => Err(Error::new(
                ErrorKind::Unsupported,
                format!("the {format} format can only be written"),
            )),
        }
    }

    /// The forest that the options pick, or else the only one.
    fn chosen_forest(&mut self) -> Result<Forest> {
        let wanted = self.options.forest.unwrap_or(1);
        while let Some(forest) = self.next_forest()? {
            if self.forests_taken != wanted {
                continue;
            } else if self.is_series() && self.next_forest()?.is_some() {
                let message = "the file holds several forests; pick one with the option `forest`";
                return Err(Error::invalid_argument(message));
            }
            return Ok(forest);
        }
        Err(no_such_forest(wanted, self.forests_taken))
    }
}

fn no_such_forest(number: usize, count: usize) -> Error {
    Error::invalid_argument(format!(
        "there is no forest {number}: they count from 1, and the file holds {count}"
    ))
}

pub(super) fn open_file(path: &Path) -> Result<File> {
    File::open(path).map_err(|error| Error::from(error).in_file(path))
}

/// Lets the error of `outcome` name the file, if there is one.
pub(super) fn in_file<T>(outcome: Result<T>, path: Option<&Path>) -> Result<T> {
    outcome.map_err(|error| path.into_iter().fold(error, Error::in_file))
}
