//! Tells whether a state has had a run with the same tree, or the same yield.

use hashbrown::HashTable;

use crate::Result;
use crate::automaton::{Graph, StateId, SymbolId, TransitionId};
use crate::construct::EMPTY_WORD;
use crate::search::nodes::{NONE, Nodes, Record};
use crate::support::hash::{HashSet, mix};
use crate::support::meter::Meter;

/// Decides which runs a state keeps.
pub(super) enum Filter {
    Runs,
    Trees(TreeSet),
    Yields(YieldSet),
}

impl Filter {
    pub(super) fn trees() -> Self {
        Self::Trees(TreeSet::default())
    }

    pub(super) fn yields(graph: &Graph) -> Self {
        Self::Yields(YieldSet { empty: graph.alphabet.find(EMPTY_WORD, 0), ..YieldSet::default() })
    }

    /// Whether `record` is new to `state`. The records that pass are the nodes, in order.
    #[inline]
    pub(super) fn admits(
        &mut self,
        record: Record,
        state: StateId,
        nodes: &Nodes,
        graph: &Graph,
        meter: &Meter,
    ) -> Result<bool> {
        let (id, children) = nodes.read(record);
        match self {
            Self::Runs => Ok(true),
            Self::Trees(set) => Ok(set.insert(symbol(graph, id), children, state, nodes)),
            Self::Yields(set) => set.insert(symbol(graph, id), children, state, nodes, meter),
        }
    }

    /// Whether `state` is known at little cost to have the like of `record`.
    #[inline]
    pub(super) fn rejects(
        &self,
        record: Record,
        state: StateId,
        nodes: &Nodes,
        graph: &Graph,
    ) -> bool {
        let (id, children) = nodes.read(record);
        matches!(self, Self::Trees(set) if set.has(symbol(graph, id), children, state, nodes))
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Runs => 0,
            Self::Trees(set) => {
                let tables = set.table.capacity() + set.other_states.capacity();
                4 * set.of_node.len() + size_of_val(&set.trees[..]) + 12 * tables
            }
            Self::Yields(set) => size_of_val(&set.entries[..]) + 20 * set.table.capacity(),
        }
    }
}

/// A final weight, like an ε-transition, adds nothing to the tree.
#[inline]
fn symbol(graph: &Graph, id: TransitionId) -> SymbolId {
    graph.rows.symbols.get(id.index()).copied().unwrap_or(SymbolId::EPSILON)
}

/// Numbers the trees of the nodes, and knows the states that have each.
///
/// The time goes into cache misses, so a tree keeps in one place what most questions need: its first
/// children, its first states and its first parent. Only the rest is in hash tables.
#[derive(Default)]
pub(super) struct TreeSet {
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
    #[inline]
    fn has(&self, symbol: SymbolId, children: &[u32], state: StateId, nodes: &Nodes) -> bool {
        self.find(symbol, children, nodes).is_some_and(|tree| {
            let states = &self.trees[tree as usize].states;
            states.contains(&state)
                || states.last() != Some(&StateId::NONE)
                    && self.other_states.contains(&(tree, state))
        })
    }

    #[inline]
    fn insert(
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

#[inline]
fn spread(half: u32) -> u64 {
    u64::from(half).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// Yields by a polynomial hash, which does not depend on how a string is bracketed.
#[derive(Default)]
pub(super) struct YieldSet {
    empty: Option<SymbolId>,
    entries: Vec<YieldEntry>,
    /// The hash of a state and a yield, and their node.
    table: HashTable<(u64, u32)>,
}

#[derive(Clone, Copy)]
struct YieldEntry {
    hash: u64,
    /// The base of the hash to the power of the length.
    power: u64,
    state: StateId,
    /// The lowest node under this one with the same yield, or `NONE` if that is empty.
    lowest: u32,
}

const PRIME: u64 = (1 << 61) - 1;
const BASE: u64 = 0x0a2f_9b6d_41c7_83e5;

impl YieldSet {
    fn insert(
        &mut self,
        symbol: SymbolId,
        children: &[u32],
        state: StateId,
        nodes: &Nodes,
        meter: &Meter,
    ) -> Result<bool> {
        let node = self.entries.len() as u32;
        let mut entry = YieldEntry { hash: 0, power: 1, state, lowest: NONE };
        if children.is_empty() && Some(symbol) != self.empty {
            entry = YieldEntry { hash: u64::from(symbol.0) + 1, power: BASE, state, lowest: node };
        }
        for part in children.iter().map(|&child| self.entries[child as usize]) {
            if part.lowest != NONE {
                entry.hash = multiply_add(entry.hash, part.power, part.hash);
                entry.power = multiply_add(entry.power, part.power, 0);
                entry.lowest = if entry.lowest == NONE { part.lowest } else { node };
            }
        }
        let key = mix(entry.hash, state.0.into());
        for &(other_key, other) in self.table.iter_hash(key) {
            let known = self.entries[other as usize];
            // The hash of one word is that word.
            if (other_key, known.state, known.hash, known.power)
                == (key, state, entry.hash, entry.power)
                && (children.is_empty() || self.has_yield(other, children, nodes, meter)?)
            {
                return Ok(false);
            }
        }
        self.table.insert_unique(key, (key, node), |&(key, _)| key);
        self.entries.push(entry);
        Ok(true)
    }

    /// Whether the yield of `node` is that of `parts` in a row. Shared nodes are passed over whole.
    fn has_yield(&self, node: u32, parts: &[u32], nodes: &Nodes, meter: &Meter) -> Result<bool> {
        let lowest = |&node: &u32| Some(self.entries[node as usize].lowest).filter(|&n| n != NONE);
        let mut a: Vec<u32> = lowest(&node).into_iter().collect();
        let mut b: Vec<u32> = parts.iter().filter_map(lowest).collect();
        while let (Some(&x), Some(&y)) = (a.last(), b.last()) {
            meter.work(4)?;
            let (larger, side) =
                if nodes.size(x) < nodes.size(y) { (y, &mut b) } else { (x, &mut a) };
            let below = nodes.get(larger).1;
            if x != y && !below.is_empty() {
                side.pop();
                side.extend(below.iter().filter_map(lowest));
            } else if self.entries[x as usize].hash == self.entries[y as usize].hash {
                a.pop();
                b.pop();
            } else {
                return Ok(false);
            }
        }
        Ok(a.is_empty() && b.is_empty())
    }
}

/// `a` × `b` + `c` modulo [`PRIME`].
#[inline]
fn multiply_add(a: u64, b: u64, c: u64) -> u64 {
    let wide = u128::from(a) * u128::from(b) + u128::from(c);
    ((wide >> 61) as u64 + (wide as u64 & PRIME)) % PRIME
}
