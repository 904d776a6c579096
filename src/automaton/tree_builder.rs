//! Makes trees from the leaves up.

use std::sync::Arc;

use super::alphabet::Alphabet;
use super::ids::{NodeId, SymbolId};
use super::limits::{self, MAX_IDS};
use super::tree::Tree;
use crate::support::buckets::Buckets;
use crate::support::error::{Error, Result};
use crate::support::hash::{HashMap, HashSet};

/// A pool of nodes, from which any number of [`Tree`]s can be taken.
///
/// ```
/// let mut builder = wta::automaton::TreeBuilder::new();
/// let leaf = builder.node("a", &[])?;
/// let root = builder.node("f", &[leaf, leaf])?;
/// assert_eq!(builder.tree(root)?.to_string(), "f(a a)");
/// # Ok::<(), wta::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TreeBuilder {
    alphabet: Arc<Alphabet>,
    symbols: Vec<SymbolId>,
    children: Buckets<NodeId>,
}

impl TreeBuilder {
    /// A builder without nodes.
    pub fn new() -> Self {
        Self::over(Arc::default())
    }

    /// Adds a node above `children`, which are earlier nodes of this builder.
    pub fn node(&mut self, label: &str, children: &[NodeId]) -> Result<NodeId> {
        children.iter().try_for_each(|&child| self.check(child))?;
        if self.symbols.len().max(self.children.items().len() + children.len()) >= MAX_IDS {
            return Err(limits::exceeded(MAX_IDS, "nodes of a tree"));
        }
        let symbol = match self.alphabet.find(label, children.len()) {
            Some(symbol) => symbol,
            None => Arc::make_mut(&mut self.alphabet).insert(label, children.len())?,
        };
        Ok(self.push(symbol, children.iter().copied()))
    }

    /// The tree under `root`.
    pub fn tree(&self, root: NodeId) -> Result<Tree> {
        self.check(root)?;
        Ok(self.extract(root))
    }

    /// A builder whose nodes take their symbols from `alphabet`.
    pub(crate) fn over(alphabet: Arc<Alphabet>) -> Self {
        Self { alphabet, symbols: Vec::new(), children: Buckets::new() }
    }

    /// Adds a node unchecked: the symbol is of the builder's alphabet, and has that many children.
    #[inline]
    pub(crate) fn push(
        &mut self,
        symbol: SymbolId,
        children: impl IntoIterator<Item = NodeId>,
    ) -> NodeId {
        self.symbols.push(symbol);
        self.children.push(children);
        NodeId::at(self.symbols.len() - 1)
    }

    /// The tree whose root is the last node, above all the others.
    pub(crate) fn finish(self) -> Tree {
        debug_assert!(!self.symbols.is_empty());
        Tree { alphabet: self.alphabet, symbols: self.symbols, children: self.children }
    }

    /// The tree under `root`, a node of this builder, at a cost in proportion to that tree.
    pub(crate) fn extract(&self, root: NodeId) -> Tree {
        let mut nodes = vec![root];
        let mut seen = HashSet::default();
        let mut next = 0;
        while let Some(node) = nodes.get(next) {
            nodes.extend(self.children[node.index()].iter().filter(|&&child| seen.insert(child)));
            next += 1;
        }
        nodes.sort_unstable();
        let mut copy = Self::over(self.alphabet.clone());
        let mut copies: HashMap<NodeId, NodeId> = HashMap::default();
        for node in nodes {
            let children = self.children[node.index()].iter().map(|child| copies[child]);
            let new = copy.push(self.symbols[node.index()], children);
            copies.insert(node, new);
        }
        copy.finish()
    }

    fn check(&self, node: NodeId) -> Result<()> {
        match self.symbols.len() {
            count if node.index() < count => Ok(()),
            count => Err(Error::invalid_argument(format!(
                "there is no node {}: the builder has {count}",
                node.0
            ))),
        }
    }
}

impl Default for TreeBuilder {
    fn default() -> Self {
        Self::new()
    }
}
