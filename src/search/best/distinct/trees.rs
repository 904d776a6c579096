//! The trees that each state has had.

use hashbrown::HashTable;

use crate::automaton::{StateId, SymbolId};
use crate::search::nodes::{NONE, Nodes};
use crate::support::hash::{HashSet, mix, spread};
use crate::support::prefetch::prefetch;

/// Numbers the trees of the nodes, and knows the states that have each.
///
/// The time goes into cache misses, so a tree keeps in one place what most questions need: its first
/// children, its first states and its first parent. Only the rest is in hash tables.
#[derive(Default)]
pub(in crate::search) struct TreeSet {
    of_node: Vec<u32>,
    trees: Vec<TreeEntry>,
    /// Half of a hash, and the tree.
    table: HashTable<(u32, u32)>,
    other_states: HashSet<(u32, StateId)>,
}

struct TreeEntry {
    head: Head,
    /// The first node that has the tree.
    node: u32,
    /// The first tree that has this one as its newest child, or `NONE`.
    parent: u32,
    states: [StateId; 7],
}

/// A symbol, and the trees of its first two children or `NONE`.
type Head = (SymbolId, [u32; 2]);

impl TreeSet {
    /// Whether `state` has the tree with this symbol above the trees of the nodes `children`.
    #[inline]
    pub(super) fn has(
        &self,
        symbol: SymbolId,
        children: &[u32],
        state: StateId,
        nodes: &Nodes,
    ) -> bool {
        self.find(symbol, children, nodes).is_some_and(|tree| {
            let states = &self.trees[tree as usize].states;
            states.contains(&state)
                || states.last() != Some(&StateId::NONE)
                    && self.other_states.contains(&(tree, state))
        })
    }

    /// Gives `state` that tree, as the next node, unless it has it already.
    #[inline]
    pub(super) fn insert(
        &mut self,
        symbol: SymbolId,
        children: &[u32],
        state: StateId,
        nodes: &Nodes,
    ) -> bool {
        let tree = self.find(symbol, children, nodes).unwrap_or_else(|| self.add(symbol, children));
        let mut states = self.trees[tree as usize].states.iter_mut();
        let is_new = match states.find(|known| [state, StateId::NONE].contains(known)) {
            Some(known) => std::mem::replace(known, state) != state,
            None => self.other_states.insert((tree, state)),
        };
        self.of_node.extend(is_new.then_some(tree));
        is_new
    }

    #[inline]
    pub(super) fn prefetch(&self, node: u32) {
        prefetch(&self.of_node, node as usize);
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        let tables = self.table.capacity() + self.other_states.capacity();
        4 * self.of_node.len() + size_of_val(&self.trees[..]) + 12 * tables
    }

    /// The tree with this symbol above the trees of the nodes `children`.
    #[inline]
    fn find(&self, symbol: SymbolId, children: &[u32], nodes: &Nodes) -> Option<u32> {
        let head = self.head(symbol, children);
        if symbol == SymbolId::EPSILON {
            return Some(head.1[0]);
        }
        let matches = |tree: u32| {
            let known = &self.trees[tree as usize];
            let has_rest = || self.trees_of(nodes.get(known.node).1).eq(self.trees_of(children));
            known.head == head && (children.len() <= 2 || has_rest())
        };
        match self.trees_of(children).max().map(|newest| self.trees[newest as usize].parent) {
            Some(NONE) => None,
            Some(parent) if matches(parent) => Some(parent),
            _ => {
                let half = self.half_hash(symbol, children);
                let is_same = |&(other, tree): &(u32, u32)| other == half && matches(tree);
                self.table.find(spread(half), is_same).map(|&(_, tree)| tree)
            }
        }
    }

    /// Adds the tree of the next node.
    fn add(&mut self, symbol: SymbolId, children: &[u32]) -> u32 {
        let (tree, node) = (self.trees.len() as u32, self.of_node.len() as u32);
        match self.trees_of(children).max().map(|newest| &mut self.trees[newest as usize].parent) {
            Some(parent @ &mut NONE) => *parent = tree,
            _ => {
                let half = self.half_hash(symbol, children);
                self.table.insert_unique(spread(half), (half, tree), |&(half, _)| spread(half));
            }
        }
        let head = self.head(symbol, children);
        self.trees.push(TreeEntry { head, node, parent: NONE, states: [StateId::NONE; _] });
        tree
    }

    #[inline]
    fn trees_of(&self, nodes: &[u32]) -> impl Iterator<Item = u32> {
        nodes.iter().map(|&node| self.of_node[node as usize])
    }

    #[inline]
    fn head(&self, symbol: SymbolId, children: &[u32]) -> Head {
        let mut trees = self.trees_of(children);
        (symbol, [trees.next().unwrap_or(NONE), trees.next().unwrap_or(NONE)])
    }

    #[inline]
    fn half_hash(&self, symbol: SymbolId, children: &[u32]) -> u32 {
        self.trees_of(children).fold(mix(0, symbol.0.into()), |all, one| mix(all, one.into()))
            as u32
    }
}
