//! The built-in semirings as values.

use std::fmt;
use std::str::FromStr;

use crate::semiring::Named;
use crate::support::error::{Error, ErrorKind, Result, excerpt};

/// One of the built-in [semirings](crate::semiring).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SemiringKind {
    /// Unweighted.
    Boolean,
    /// Signed doubles under + and ×.
    Real,
    /// Negative log probabilities, summed.
    Log,
    /// Probabilities under max and ×.
    Viterbi,
    /// Costs under min and +.
    Tropical,
    /// Exact fractions.
    Rational,
    /// Natural numbers.
    Counting,
    /// Subsets of 64 elements.
    Set,
}

impl SemiringKind {
    /// Every built-in semiring.
    pub const ALL: &[Self] = &[
        Self::Boolean,
        Self::Real,
        Self::Log,
        Self::Viterbi,
        Self::Tropical,
        Self::Rational,
        Self::Counting,
        Self::Set,
    ];

    /// The name in files and on the command line.
    pub fn name(self) -> &'static str {
        with_semiring!(self, W => W::NAME)
    }

    /// Fails unless `other` is this semiring.
    pub(crate) fn expect(self, other: Self) -> Result<()> {
        if self == other { Ok(()) } else { Err(self.mismatch(other)) }
    }

    pub(super) fn mismatch(self, other: Self) -> Error {
        Error::new(ErrorKind::SemiringMismatch, format!("the semirings differ: {self} and {other}"))
            .with_note("convert one to the other")
    }

    /// The error for an `operation` that has a `need` which only the semirings `fit` meet.
    pub(super) fn lacks(self, need: &str, operation: &str, fit: &[Self]) -> Error {
        let message = format!("{operation} needs {need}, which the {self} semiring lacks");
        Error::new(ErrorKind::Unsupported, message).with_note(format!("use {}", list(fit)))
    }
}

fn list(kinds: &[SemiringKind]) -> String {
    let names: Vec<&str> = kinds.iter().map(|kind| kind.name()).collect();
    match names.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => names.concat(),
    }
}

impl fmt::Display for SemiringKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for SemiringKind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name().eq_ignore_ascii_case(name)).ok_or_else(
            || {
                Error::invalid_argument(format!("there is no semiring `{}`", excerpt(name)))
                    .with_note(format!("use {}", list(Self::ALL)))
            },
        )
    }
}
