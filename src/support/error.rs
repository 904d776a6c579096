//! The one error type.

use std::fmt;
use std::path::{Path, PathBuf};

/// The result of every fallible call in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, for a program to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// Input is not valid in its format or encoding.
    Syntax,
    /// A weight is not an element of its semiring.
    InvalidWeight,
    /// An argument breaks the rules of the call.
    InvalidArgument,
    /// Two operands are over different semirings.
    SemiringMismatch,
    /// The semiring lacks a law that the operation needs, or a format cannot hold the automaton.
    Unsupported,
    /// A sum has no limit, or a cycle improves without end.
    Diverges,
    /// A weight of the result is too large or too small for the semiring to store.
    OutOfRange,
    /// Input or a result is past one of the library's fixed limits.
    Limit,
    /// A limit in the [`Options`](crate::Options) was reached.
    Budget(Resource),
    /// The call was stopped through its [`Cancellation`](crate::Cancellation).
    Cancelled,
}

/// The part of a budget that ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Resource {
    /// [`Options::max_states`](crate::Options::max_states).
    States,
    /// [`Options::max_bytes`](crate::Options::max_bytes).
    Bytes,
    /// [`Options::timeout`](crate::Options::timeout).
    Time,
}

/// A failure: its kind, a message, and the place in a file or the states at fault.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    file: Option<PathBuf>,
    line: Option<u64>,
    column: Option<u64>,
    states: Vec<String>,
    io_kind: Option<std::io::ErrorKind>,
}

/// A message lists this many states and counts the rest.
const STATES_SHOWN: usize = 8;

impl Error {
    /// An error with no place. The message starts in lower case and has no full stop.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            file: None,
            line: None,
            column: None,
            states: Vec::new(),
            io_kind: None,
        }))
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause in words, without the place. `Display` gives both.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file at fault.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The line at fault, from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The column at fault, in characters from 1.
    pub fn column(&self) -> Option<u64> {
        self.0.column
    }

    /// The names of the states at fault.
    pub fn states(&self) -> &[String] {
        &self.0.states
    }

    /// The operating system's reason for an [`ErrorKind::Io`].
    pub fn io_kind(&self) -> Option<std::io::ErrorKind> {
        self.0.io_kind
    }

    /// Names the file, unless the error names one already.
    #[must_use]
    pub fn in_file(mut self, file: impl Into<PathBuf>) -> Self {
        self.0.file.get_or_insert_with(|| file.into());
        self
    }

    /// Sets the line.
    #[must_use]
    pub fn at_line(mut self, line: u64) -> Self {
        self.0.line = Some(line);
        self
    }

    /// Sets the column.
    #[must_use]
    pub fn at_column(mut self, column: u64) -> Self {
        self.0.column = Some(column);
        self
    }

    /// Appends a further clause to the message: an explanation, or what to try.
    #[must_use]
    pub fn with_note(mut self, note: impl AsRef<str>) -> Self {
        self.0.message.push_str("; ");
        self.0.message.push_str(note.as_ref());
        self
    }

    /// Records the states at fault, which `Display` lists after the message.
    #[must_use]
    pub(crate) fn with_states(mut self, states: impl IntoIterator<Item: Into<String>>) -> Self {
        self.0.states = states.into_iter().map(Into::into).collect();
        self
    }

    pub(crate) fn invalid_argument(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidArgument, message)
    }

    /// Whether the budget ran out, as opposed to any other failure.
    pub(crate) fn is_budget(&self) -> bool {
        matches!(self.kind(), ErrorKind::Budget(_))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, file, line, column, states, .. } = &*self.0;
        match (file, line, column) {
            (Some(file), Some(line), Some(column)) => {
                write!(f, "{}:{line}:{column}: ", file.display())?
            }
            (Some(file), Some(line), None) => write!(f, "{}:{line}: ", file.display())?,
            (Some(file), None, _) => write!(f, "{}: ", file.display())?,
            (None, Some(line), Some(column)) => write!(f, "line {line}, column {column}: ")?,
            (None, Some(line), None) => write!(f, "line {line}: ")?,
            (None, None, Some(column)) => write!(f, "column {column}: ")?,
            (None, None, None) => {}
        }
        f.write_str(message)?;
        if states.is_empty() {
            return Ok(());
        }
        let (shown, rest) = states.split_at(states.len().min(STATES_SHOWN));
        let plural = if states.len() > 1 { "s" } else { "" };
        write!(f, " (state{plural} {}", shown.join(", "))?;
        if !rest.is_empty() {
            write!(f, " and {} more", rest.len())?;
        }
        f.write_str(")")
    }
}

impl std::error::Error for Error {}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        // A reader or writer of ours can only report through `io::Error`; unwrap what it said.
        error.downcast::<Self>().unwrap_or_else(|error| {
            let mut wrapped = Self::new(ErrorKind::Io, error.to_string());
            wrapped.0.io_kind = Some(error.kind());
            wrapped
        })
    }
}

/// The start of `text`, short enough to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
