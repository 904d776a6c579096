//! Finds transitions that repeat an earlier one, without a hash table of them all.

use std::ops::ControlFlow;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::graph::{Row, Rows};
use super::ids::TransitionId;
use crate::support::hash::mix;

/// Whether two transitions have the same symbol and children.
pub(super) fn has_shared_left_side(rows: &Rows) -> bool {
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

/// Hashing a batch first leaves a loop so short that its cache misses overlap.
const BATCH: usize = 256;
