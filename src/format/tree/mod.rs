//! Trees as text: `S(NP(dogs) VP(bark))`, or in Penn brackets `(S (NP dogs) (VP bark))`.

mod list;
mod parser;
mod summary;

use std::str::FromStr;

pub use list::Trees;
pub(super) use list::read_automaton;
pub(super) use parser::{Step, walk_term};

use super::scanner::Scanner;
use crate::automaton::Tree;
use crate::support::error::{Error, Result};

impl FromStr for Tree {
    type Err = Error;

    /// Reads one tree in either syntax, in linear time and at any depth.
    ///
    /// ```
    /// let tree: wta::Tree = "(S (NP dogs) (VP bark))".parse()?;
    /// assert_eq!(tree, "S(NP(dogs) VP(bark))".parse()?);
    /// # Ok::<(), wta::Error>(())
    /// ```
    fn from_str(text: &str) -> Result<Self> {
        let mut line = Scanner::new(text, 1);
        let tree = parser::TreeParser::default().resume(&mut line)?;
        let tree = tree.ok_or_else(|| line.expected("`)`"))?;
        if line.is_done() { Ok(tree) } else { Err(line.expected("the end of the tree")) }
    }
}
