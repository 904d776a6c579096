//! Finds the one transition with a given symbol and children, for whole passes over an automaton.

use std::ops::Range;

use super::graph::{Row, Rows, left_side_hash};
use super::ids::{StateId, SymbolId, TransitionId};
use crate::support::hash::mix;
use crate::support::prefetch::prefetch;

/// Marks a key that is a hash. Any other key is the left side itself, and needs no comparing.
const HASHED: u64 = 1 << 63;
const BATCH: usize = 32;

#[derive(Clone, Copy)]
struct Slot {
    key: u64,
    id: TransitionId,
    target: StateId,
}

/// A hash table of transitions with distinct left sides.
///
/// A lookup mostly touches one cache line, and a batch of them asks for its lines together.
pub(crate) struct LeftSides<'a> {
    rows: &'a Rows,
    state_bits: u32,
    symbol_bits: u32,
    slots: Vec<Slot>,
}

impl<'a> LeftSides<'a> {
    /// The memory for each transition in the table.
    pub(crate) const BYTES_PER_ROW: usize = size_of::<Slot>() * 3 / 2;

    /// A table of the transitions `ids` of `rows`, for states and symbols below the given counts.
    pub(crate) fn new(rows: &'a Rows, ids: &[TransitionId], states: usize, symbols: usize) -> Self {
        let bits = |count: usize| count.next_power_of_two().ilog2();
        let vacant = Slot { key: 0, id: TransitionId::NONE, target: StateId::NONE };
        let slots = vec![vacant; ids.len() * 3 / 2 + 1];
        let mut table = Self { rows, state_bits: bits(states), symbol_bits: bits(symbols), slots };
        let mut keys = [0; BATCH];
        for batch in ids.chunks(BATCH) {
            for (key, &id) in keys.iter_mut().zip(batch) {
                *key = table.announce(rows.row(id), |state| state);
            }
            for (&key, &id) in keys.iter().zip(batch) {
                let place = table.probe(key, |_| false);
                table.slots[place] = Slot { key, id, target: rows.targets[id.index()] };
            }
        }
        table
    }

    /// The transition with this left side, and its target.
    #[inline]
    pub(crate) fn find(
        &self,
        symbol: SymbolId,
        children: impl ExactSizeIterator<Item = StateId> + Clone,
    ) -> Option<(TransitionId, StateId)> {
        self.find_by_key(self.key(symbol, children.clone()), symbol, children)
    }

    /// Looks up each transition in the `range` of `others`, with its children mapped by `image`, and
    /// calls `visit` with the result, until that returns `false`. Returns whether it never did.
    #[inline]
    pub(crate) fn find_all(
        &self,
        others: &Rows,
        range: Range<usize>,
        image: impl Fn(StateId) -> StateId + Copy,
        mut visit: impl FnMut(Row, Option<(TransitionId, StateId)>) -> bool,
    ) -> bool {
        let mut keys = [0; BATCH];
        range.clone().step_by(BATCH).all(|start| {
            let batch = others.range(start..range.end.min(start + BATCH));
            batch.clone().zip(&mut keys).for_each(|(row, key)| *key = self.announce(row, image));
            batch.zip(keys).all(|(row, key)| {
                visit(
                    row,
                    self.find_by_key(key, row.symbol, row.children.iter().map(|&q| image(q))),
                )
            })
        })
    }

    /// The key of a row, whose slot is then on its way into the cache.
    #[inline]
    pub(crate) fn announce(&self, row: Row, image: impl Fn(StateId) -> StateId) -> u64 {
        let key = self.key(row.symbol, row.children.iter().map(|&child| image(child)));
        prefetch(&self.slots, self.home(key));
        key
    }

    #[inline]
    fn key(&self, symbol: SymbolId, children: impl ExactSizeIterator<Item = StateId>) -> u64 {
        if self.symbol_bits + self.state_bits * children.len() as u32 >= 64 {
            return left_side_hash(symbol, children) | HASHED;
        }
        // The symbol fixes the rank, so no two left sides pack alike.
        let packed =
            children.fold(0, |packed, child| packed << self.state_bits | u64::from(child.0));
        packed << self.symbol_bits | u64::from(symbol.0)
    }

    #[inline]
    fn home(&self, key: u64) -> usize {
        ((u128::from(mix(mix(0, key), 0)) * self.slots.len() as u128) >> 64) as usize
    }

    /// The first place from the home of `key` on that is vacant, or has the key and `matches`.
    #[inline]
    fn probe(&self, key: u64, matches: impl Fn(TransitionId) -> bool) -> usize {
        let mut place = self.home(key);
        loop {
            let slot = self.slots[place];
            if slot.id == TransitionId::NONE || slot.key == key && matches(slot.id) {
                return place;
            }
            place = if place + 1 == self.slots.len() { 0 } else { place + 1 };
        }
    }

    #[inline]
    fn find_by_key(
        &self,
        key: u64,
        symbol: SymbolId,
        children: impl Iterator<Item = StateId> + Clone,
    ) -> Option<(TransitionId, StateId)> {
        let is_same =
            |row: Row| row.symbol == symbol && children.clone().eq(row.children.iter().copied());
        let slot =
            self.slots[self.probe(key, |id| key & HASHED == 0 || is_same(self.rows.row(id)))];
        (slot.id != TransitionId::NONE).then_some((slot.id, slot.target))
    }
}
