//! Finds transitions that repeat an earlier one, without a hash table of them all.

use std::ops::ControlFlow;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::alphabet::Alphabet;
use super::graph::{Row, Rows};
use super::ids::TransitionId;
use crate::support::hash::mix;
use crate::support::prefetch::prefetch;

/// Finding the places of a batch first leaves a loop so short that its cache misses overlap.
const BATCH: usize = 256;

/// Whether two transitions have the same symbol and children.
pub(super) fn has_shared_left_side(rows: &Rows, alphabet: &Alphabet, state_count: usize) -> bool {
    if let Some(bits) = BitPerLeftSide::new(alphabet, state_count, 32 * rows.len() as u64) {
        return bits.has_clash(rows);
    }
    let same = |a: Row, b: Row| (a.symbol, a.children) == (b.symbol, b.children);
    find_repeats(rows, |row| row.left_side_hash(), same, |_, _| ControlFlow::Break(())).is_break()
}

/// Each transition that is parallel to an earlier one, with the first of those, in ascending order.
pub(super) fn parallel_transitions(rows: &Rows) -> Vec<(TransitionId, TransitionId)> {
    let hash = |row: Row| mix(row.left_side_hash(), u64::from(row.target.0));
    let same =
        |a: Row, b: Row| (a.symbol, a.target, a.children) == (b.symbol, b.target, b.children);
    let mut repeats = Vec::new();
    let _ = find_repeats(rows, hash, same, |repeat, first| {
        repeats.push((repeat, first));
        ControlFlow::Continue(())
    });
    repeats
}

/// Calls `found` with each row that is the `same` as an earlier one, and with the first of those.
///
/// A bitmap of the hashes, small enough for the cache, clears most rows. Only the few whose bit is
/// hit twice go into a table and are compared.
fn find_repeats(
    rows: &Rows,
    hash: impl Fn(Row) -> u64,
    same: impl Fn(Row, Row) -> bool,
    mut found: impl FnMut(TransitionId, TransitionId) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let words = rows.len() / 4 + 1;
    // Two bits of one word stand for a row: one cache miss, and few false alarms.
    let place = |hash: u64| {
        (
            (((hash >> 32) * words as u64) >> 32) as usize,
            1u64 << (hash & 63) | 1 << (hash >> 6 & 63),
        )
    };
    let mut bitmap = vec![0u64; words];
    let mut suspects = Vec::new();
    let mut batch = Vec::with_capacity(BATCH);
    for start in (0..rows.len()).step_by(BATCH) {
        batch.extend(rows.range(start..rows.len().min(start + BATCH)).map(&hash));
        for hash in batch.drain(..) {
            let (word, bits) = place(hash);
            if bitmap[word] & bits == bits {
                suspects.push(hash);
            }
            bitmap[word] |= bits;
        }
    }
    if suspects.is_empty() {
        return ControlFlow::Continue(());
    }

    let words = suspects.len() + 1;
    let place = |hash: u64| {
        (
            (((hash >> 32) * words as u64) >> 32) as usize,
            1u64 << (hash >> 12 & 63) | 1 << (hash >> 18 & 63),
        )
    };
    bitmap = vec![0; words];
    suspects.into_iter().map(place).for_each(|(word, bits)| bitmap[word] |= bits);
    let mut seen: HashTable<(u64, TransitionId)> = HashTable::new();
    for row in rows.iter() {
        let hash = hash(row);
        let (word, bits) = place(hash);
        if bitmap[word] & bits == bits {
            let matches = |&(other, id): &(u64, _)| other == hash && same(rows.row(id), row);
            match seen.entry(hash, matches, |&(hash, _)| hash) {
                Entry::Occupied(first) => found(row.id, first.get().1)?,
                Entry::Vacant(slot) => drop(slot.insert((hash, row.id))),
            }
        }
    }
    ControlFlow::Continue(())
}

/// With few states or low ranks, every possible left side can have a bit of its own. That needs no
/// hash and no second pass, and neighbouring transitions tend to have neighbouring bits.
struct BitPerLeftSide {
    states: u64,
    /// Where the bits of ε start, and then those of each symbol.
    offsets: Vec<u64>,
    words: Vec<u64>,
}

impl BitPerLeftSide {
    /// All bits clear, or `None` if they would be more than `max_bits`.
    fn new(alphabet: &Alphabet, state_count: usize, max_bits: u64) -> Option<Self> {
        let states = state_count as u64;
        let (mut offsets, mut bits) = (vec![0], states);
        for symbol in alphabet.symbols() {
            offsets.push(bits);
            bits = bits.saturating_add(states.saturating_pow(alphabet.rank(symbol) as u32));
            if bits > max_bits {
                return None;
            }
        }
        (bits <= max_bits).then(|| Self {
            states,
            offsets,
            words: vec![0; bits.div_ceil(64) as usize],
        })
    }

    /// Sets the bit of each row, until one is set already.
    fn has_clash(self, rows: &Rows) -> bool {
        let Self { states, offsets, mut words } = self;
        let mut places = [0; BATCH];
        (0..rows.len()).step_by(BATCH).any(|start| {
            let batch = start..rows.len().min(start + BATCH);
            for (place, row) in places.iter_mut().zip(rows.range(batch.clone())) {
                let within = match *row.children {
                    [only] => u64::from(only.0),
                    [left, right] => u64::from(left.0) * states + u64::from(right.0),
                    _ => {
                        row.children.iter().fold(0, |sum, child| sum * states + u64::from(child.0))
                    }
                };
                *place = offsets[row.symbol.0.wrapping_add(1) as usize] + within;
                prefetch(&words, (*place / 64) as usize);
            }
            let mut clashes = 0;
            for place in &places[..batch.len()] {
                let (word, bit) = (&mut words[(place / 64) as usize], 1 << (place % 64));
                clashes |= *word & bit;
                *word |= bit;
            }
            clashes != 0
        })
    }
}
