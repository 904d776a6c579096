//! The evidence that two automata are not equivalent.

use crate::automaton::{Automaton, Tree};
use crate::semiring::{Closed, Wide};
use crate::{Options, Result};

/// A tree that two automata weigh differently.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference<W> {
    /// The tree.
    pub tree: Tree,
    /// Its weight in the first automaton.
    pub first: Wide<W>,
    /// Its weight in the second.
    pub second: Wide<W>,
}

impl<W: Closed> Difference<W> {
    /// Weighs `tree` in both automata.
    pub(crate) fn at(tree: Tree, [a, b]: [&Automaton<W>; 2], options: &Options) -> Result<Self> {
        Ok(Self { first: a.weight(&tree, options)?, second: b.weight(&tree, options)?, tree })
    }
}
