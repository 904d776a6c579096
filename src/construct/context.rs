//! Trees with a hole.

use std::fmt;

use crate::Result;
use crate::automaton::{NodeId, Tree, TreeBuilder};

/// A tree in which one leaf is a hole for another tree. The hole prints as `□`.
#[derive(Clone, Debug)]
pub struct Context {
    tree: Tree,
}

impl Context {
    /// The context whose hole is the first node of `tree`.
    pub(super) fn new(tree: Tree) -> Self {
        Self { tree }
    }

    /// The context as a tree. The label of its [`hole`](Self::hole) is `□`, with as many `'` after
    /// it as make it differ from the automaton's leaves.
    pub fn as_tree(&self) -> &Tree {
        &self.tree
    }

    /// The node of [`as_tree`](Self::as_tree) that is the hole.
    pub fn hole(&self) -> NodeId {
        NodeId::at(0)
    }

    /// The tree that has `filling` in place of the hole.
    ///
    /// # Errors
    /// If that has more stored nodes than the [limit](crate::automaton::limits).
    pub fn fill(&self, filling: &Tree) -> Result<Tree> {
        self.fill_repeatedly(filling, 1)
    }

    /// The tree that has `count` copies of this context, one in the hole of the other, above `filling`.
    pub fn fill_repeatedly(&self, filling: &Tree, count: usize) -> Result<Tree> {
        let mut builder = TreeBuilder::new();
        let mut copy = |tree: &Tree, mut copies: Vec<NodeId>| -> Result<NodeId> {
            for node in tree.nodes().skip(copies.len()) {
                let children: Vec<_> =
                    tree.children(node).iter().map(|c| copies[c.index()]).collect();
                copies.push(builder.node(tree.label(node), &children)?);
            }
            Ok(copies[tree.root().index()])
        };
        let filling = copy(filling, Vec::new())?;
        let root = (0..count).try_fold(filling, |below, _| copy(&self.tree, vec![below]))?;
        builder.tree(root)
    }
}

impl fmt::Display for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.tree, f)
    }
}
