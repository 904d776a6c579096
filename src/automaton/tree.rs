//! Flat trees that share subtrees.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::alphabet::Alphabet;
use super::ids::{NodeId, SymbolId};
use super::label::push_label;
use crate::support::buckets::Buckets;
use crate::support::hash::{HashMap, hash_of, mix};

/// A tree of labels. It meets an automaton by the names of its symbols.
///
/// A node comes after its children, and the root is last. A node may be the child of many, so a
/// tree can be exponentially larger than its memory: look at [`size`](Self::size) before printing
/// one that an operation made. Nothing recurses on the depth. Trees are equal if they print alike.
#[derive(Clone)]
pub struct Tree {
    pub(super) alphabet: Arc<Alphabet>,
    pub(super) symbols: Vec<SymbolId>,
    pub(super) children: Buckets<NodeId>,
}

/// A step of [`Tree::visits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Visit {
    /// Before the node's children. `first` tells whether it has no sibling to its left.
    Enter { node: NodeId, first: bool },
    /// After the node's children.
    Leave(NodeId),
}

impl Tree {
    /// The root.
    pub fn root(&self) -> NodeId {
        NodeId::at(self.symbols.len() - 1)
    }

    /// The stored nodes, each after its children. A shared subtree is there once.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        (0..self.symbols.len()).map(NodeId::at)
    }

    /// The label of a node.
    ///
    /// # Panics
    /// If the node is not of this tree.
    #[inline]
    pub fn label(&self, node: NodeId) -> &str {
        self.alphabet.name(self.symbol(node))
    }

    /// The children of a node, from left to right.
    ///
    /// # Panics
    /// If the node is not of this tree.
    #[inline]
    pub fn children(&self, node: NodeId) -> &[NodeId] {
        &self.children[node.index()]
    }

    /// The number of nodes when written out, or `u64::MAX` if that is more.
    pub fn size(&self) -> u64 {
        self.fold(|_, sizes| sizes.iter().fold(1, |sum: u64, &size| sum.saturating_add(size)))
    }

    /// The number of nodes on the longest path from the root to a leaf.
    pub fn height(&self) -> usize {
        self.fold(|_, heights| 1 + heights.iter().max().unwrap_or(&0))
    }

    /// The labels of the leaves, from left to right: the tree's yield.
    pub fn leaves(&self) -> impl Iterator<Item = &str> {
        self.visits().filter_map(|visit| match visit {
            Visit::Leave(node) if self.children(node).is_empty() => Some(self.label(node)),
            _ => None,
        })
    }

    /// The alphabet that [`symbol`](Self::symbol) refers to.
    pub(crate) fn alphabet(&self) -> &Arc<Alphabet> {
        &self.alphabet
    }

    #[inline]
    pub(crate) fn symbol(&self, node: NodeId) -> SymbolId {
        self.symbols[node.index()]
    }

    /// The symbol of `alphabet` with the node's label and rank.
    #[inline]
    pub(crate) fn symbol_in(&self, node: NodeId, alphabet: &Arc<Alphabet>) -> Option<SymbolId> {
        if Arc::ptr_eq(&self.alphabet, alphabet) {
            return Some(self.symbol(node));
        }
        alphabet.find(self.label(node), self.children(node).len())
    }

    /// A depth-first walk of the tree as it is written out.
    pub(crate) fn visits(&self) -> impl Iterator<Item = Visit> {
        let mut pending = vec![Visit::Enter { node: self.root(), first: true }];
        std::iter::from_fn(move || {
            let visit = pending.pop()?;
            if let Visit::Enter { node, .. } = visit {
                pending.push(Visit::Leave(node));
                let children = self.children(node).iter().enumerate().rev();
                pending.extend(
                    children.map(|(place, &node)| Visit::Enter { node, first: place == 0 }),
                );
            }
            Some(visit)
        })
    }

    /// Computes a value for each stored node from those of its children, and returns the root's.
    fn fold<T: Copy>(&self, mut combine: impl FnMut(NodeId, &[T]) -> T) -> T {
        let mut values: Vec<T> = Vec::with_capacity(self.symbols.len());
        let mut below = Vec::new();
        for node in self.nodes() {
            below.clear();
            below.extend(self.children(node).iter().map(|child| values[child.index()]));
            values.push(combine(node, &below));
        }
        values[self.root().index()]
    }
}

impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        let mut numbers = HashMap::default();
        let [a, b] = [self, other].map(|tree| {
            tree.fold(|node, children: &[usize]| {
                let next = numbers.len();
                *numbers.entry((tree.label(node), children.to_vec())).or_insert(next)
            })
        });
        a == b
    }
}

impl Eq for Tree {}

impl Hash for Tree {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let hash =
            |node, children: &[u64]| children.iter().copied().fold(hash_of(self.label(node)), mix);
        state.write_u64(self.fold(hash));
    }
}

impl fmt::Display for Tree {
    /// Writes `S(NP(dogs) VP(bark))`, with labels in quotes where they need them.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const FLUSH_AT: usize = 1 << 12;
        let mut text = String::new();
        for visit in self.visits() {
            match visit {
                Visit::Enter { node, first } => {
                    text.extend((!first).then_some(' '));
                    push_label(&mut text, self.label(node));
                    text.extend(self.children(node).first().map(|_| '('));
                }
                Visit::Leave(node) => text.extend(self.children(node).first().map(|_| ')')),
            }
            if text.len() >= FLUSH_AT {
                f.write_str(&text)?;
                text.clear();
            }
        }
        f.write_str(&text)
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.size() {
            ..=10_000 => write!(f, "Tree({self})"),
            size => write!(f, "Tree({size} nodes under {})", self.label(self.root())),
        }
    }
}
