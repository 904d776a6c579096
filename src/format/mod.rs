//! Automata and trees in files.
//!
//! Reading undoes gzip, decodes the text and detects the [`Format`] from the content. Writing to a
//! path replaces the file only once all is written. `docs/formats.md` describes each format.
//!
//! ```
//! use wta::format::{Format, ReadOptions, WriteOptions};
//! use wta::{Automaton, semiring::Real};
//!
//! let automaton: Automaton<Real> = "q\nq -> f(q q) # 0.4\nq -> a # 0.6".parse()?;
//! let bytes = automaton.to_bytes(&WriteOptions::new().format(Format::Rtg).gzip(true))?;
//! let copy = Automaton::<Real>::from_bytes(&bytes, &ReadOptions::new())?;
//! assert_eq!(copy.to_string(), automaton.to_string());
//! # Ok::<(), wta::Error>(())
//! ```

mod alto;
mod att;
mod berkeley;
mod binary;
mod cfg;
mod collector;
mod detect;
mod dot;
mod egret;
mod kind;
mod labels;
pub mod limits;
mod options;
mod read;
mod rtg;
mod scanner;
mod stream;
mod timbuk;
mod tree;
mod view;
mod write;

pub(crate) use egret::Forest;
pub use kind::Format;
pub use options::{ReadOptions, WriteOptions};
pub(crate) use read::Input;
pub use stream::OutputFile;
pub(crate) use stream::in_order;
pub use tree::Trees;
