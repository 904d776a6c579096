//! The yields that each state has had.

use hashbrown::HashTable;

use crate::Result;
use crate::automaton::{StateId, SymbolId};
use crate::search::nodes::{NONE, Nodes};
use crate::support::hash::mix;
use crate::support::meter::Meter;

/// Yields by a polynomial hash, which does not depend on how a string is bracketed.
pub(in crate::search) struct YieldSet {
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
    /// No yields so far. The leaf `empty` stands for no word.
    pub(super) fn new(empty: Option<SymbolId>) -> Self {
        Self { empty, entries: Vec::new(), table: HashTable::new() }
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + 20 * self.table.capacity()
    }

    /// Gives `state` the yield of a symbol above the nodes `children`, as the next node, unless it
    /// has that already.
    pub(super) fn insert(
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
