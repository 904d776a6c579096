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
            Self::Trees(set) => Ok(set.insert(symbol(graph, id), children, state, nodes, graph)),
            Self::Yields(set) => set.insert(symbol(graph, id), children, state, nodes, meter),
        }
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Runs => 0,
            Self::Trees(set) => {
                size_of_val(&set.entries[..]) + 12 * (set.table.capacity() + set.others.capacity())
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

/// A tree is named by the first node that has it.
///
/// Most trees have one parent and one state, and were made a moment ago. Those are found next to
/// the tree, and only the others in hash tables, where a look-up misses the cache.
#[derive(Default)]
pub(super) struct TreeSet {
    entries: Vec<TreeEntry>,
    /// Half of a hash, and the tree.
    table: HashTable<(u32, u32)>,
    /// Each state that has a tree without being its first.
    others: HashSet<(u32, StateId)>,
}

struct TreeEntry {
    tree: u32,
    state: StateId,
    /// The first tree that has this one as its newest child, or `NONE`.
    parent: u32,
}

impl TreeSet {
    #[inline]
    fn insert(
        &mut self,
        symbol: SymbolId,
        children: &[u32],
        state: StateId,
        nodes: &Nodes,
        graph: &Graph,
    ) -> bool {
        let node = self.entries.len() as u32;
        let tree = match symbol {
            SymbolId::EPSILON => self.entries[children[0] as usize].tree,
            _ => self.name(symbol, children, nodes, graph),
        };
        let is_new = tree == node
            || self.entries[tree as usize].state != state && self.others.insert((tree, state));
        self.entries.extend(is_new.then_some(TreeEntry { tree, state, parent: NONE }));
        is_new
    }

    /// The tree with this symbol above the trees of `children`: the next node if it is new.
    #[inline]
    fn name(&mut self, symbol: SymbolId, children: &[u32], nodes: &Nodes, graph: &Graph) -> u32 {
        let Self { entries, table, .. } = self;
        let next = entries.len() as u32;
        let newest = children.iter().map(|&child| entries[child as usize].tree as usize).max();
        if let Some(newest) = newest.filter(|&newest| entries[newest].parent == NONE) {
            entries[newest].parent = next;
            return next;
        }
        let tree = |&node: &u32| entries[node as usize].tree;
        let matches = |other: u32| {
            let (id, below) = nodes.get(other);
            graph.symbol(id) == symbol && below.iter().map(tree).eq(children.iter().map(tree))
        };
        if let Some(parent) = newest.map(|newest| entries[newest].parent).filter(|&p| matches(p)) {
            return parent;
        }
        let hash = children.iter().fold(mix(0, symbol.0.into()), |all, c| mix(all, tree(c).into()));
        let half = hash as u32;
        let spread = |half: u32| u64::from(half).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let is_same = |&(other_half, other): &(u32, u32)| other_half == half && matches(other);
        table
            .entry(spread(half), is_same, |&(half, _)| spread(half))
            .or_insert((half, next))
            .get()
            .1
    }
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
