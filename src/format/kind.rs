//! The formats as values.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::support::error::{Error, ErrorKind, Result, excerpt};

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Tiburon's regular tree grammars, and this library's own text format.
    Rtg,
    /// Unweighted automata, as libvata has them.
    Timbuk,
    /// Context-free grammars, read in Tiburon's form or NLTK's and written in Tiburon's.
    Cfg,
    /// The Berkeley parser's text grammars, each with a lexicon beside it. Only read.
    Berkeley,
    /// The Egret parser's packed forests, many to a file. Only read.
    Egret,
    /// Alto's tree automata.
    Alto,
    /// String acceptors in the AT&T text format of OpenFst, as unary trees.
    Att,
    /// This library's binary format.
    Binary,
    /// A Graphviz picture. Only written.
    Dot,
    /// A list of trees, such as a treebank in Penn brackets. Only read.
    Trees,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Rtg,
        Self::Timbuk,
        Self::Cfg,
        Self::Berkeley,
        Self::Egret,
        Self::Alto,
        Self::Att,
        Self::Binary,
        Self::Dot,
        Self::Trees,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rtg => "rtg",
            Self::Timbuk => "timbuk",
            Self::Cfg => "cfg",
            Self::Berkeley => "berkeley",
            Self::Egret => "egret",
            Self::Alto => "alto",
            Self::Att => "att",
            Self::Binary => "binary",
            Self::Dot => "dot",
            Self::Trees => "trees",
        }
    }

    /// The format that the extension of `path` stands for, before any `.gz`.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let path = path.as_ref();
        let path = if is_gzip(path) { Path::new(path.file_stem()?) } else { path };
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "rtg" | "wrtg" => Self::Rtg,
            "timbuk" | "tmb" => Self::Timbuk,
            "cfg" | "pcfg" | "wcfg" => Self::Cfg,
            "grammar" | "lexicon" => Self::Berkeley,
            "egret" | "forests" => Self::Egret,
            "auto" => Self::Alto,
            "att" => Self::Att,
            "wtb" => Self::Binary,
            "dot" | "gv" => Self::Dot,
            "trees" | "mrg" | "penn" | "ptb" => Self::Trees,
            _ => return None,
        })
    }

    /// Whether the format has a place for the tags of transitions. The others leave them out.
    pub fn holds_tags(self) -> bool {
        matches!(self, Self::Rtg | Self::Cfg | Self::Binary | Self::Dot)
    }

    /// The error for `something` that this format has no way to write.
    pub(super) fn cannot_hold(self, something: impl fmt::Display) -> Error {
        Error::new(ErrorKind::Unsupported, format!("the {self} format cannot hold {something}"))
    }

    /// The error for a symbol that this format has no way to write.
    pub(super) fn cannot_hold_symbol(self, name: &str, reason: &str) -> Error {
        self.cannot_hold(format_args!("the symbol `{}`, {reason}", excerpt(name)))
            .with_note("rtg and binary hold any symbol")
    }
}

/// Whether the name of a file says that it is packed.
pub(super) fn is_gzip(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let mut formats = Self::ALL.iter().copied();
        formats.find(|format| format.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
            Error::invalid_argument(format!("there is no format `{}`", excerpt(name)))
                .with_note(format!("use one of {}", names.join(", ")))
        })
    }
}
