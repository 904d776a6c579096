//! Numbers the one-step contexts: a symbol with a hole, and a state at each other child.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::automaton::{Graph, Occurrence, Row};
use crate::support::error::Result;
use crate::support::hash::mix;
use crate::support::meter::Meter;

/// The number of the context around each child of each transition, in order, and how many there are.
pub(super) fn number_contexts(graph: &Graph, meter: &Meter) -> Result<(Vec<u32>, u32)> {
    let rows = &graph.rows;
    let mut numbers: Vec<u32> = Vec::with_capacity(rows.children.len());
    let mut firsts: HashTable<Occurrence> = HashTable::with_capacity(rows.children.len());
    let rehash = |first: &Occurrence| {
        let row = rows.row(first.transition);
        hash_around(row, hash_of_row(row), first.position as usize)
    };
    for row in rows.iter() {
        let whole = hash_of_row(row);
        for hole in 0..row.children.len() {
            meter.work(row.children.len())?;
            let is_same = |first: &Occurrence| {
                first.position as usize == hole && {
                    let other = rows.row(first.transition);
                    other.symbol == row.symbol
                        && other.children[..hole] == row.children[..hole]
                        && other.children[hole + 1..] == row.children[hole + 1..]
                }
            };
            let count = firsts.len() as u32;
            numbers.push(match firsts.entry(hash_around(row, whole, hole), is_same, rehash) {
                Entry::Occupied(first) => {
                    numbers[rows.starts[first.get().transition.index()] as usize + hole]
                }
                Entry::Vacant(slot) => {
                    slot.insert(Occurrence { transition: row.id, position: hole as u32 });
                    count
                }
            });
        }
    }
    Ok((numbers, firsts.len() as u32))
}

/// A sum of one term for each child, so that a hole can be taken out in constant time.
fn hash_of_row(row: Row) -> u64 {
    let terms = (0..row.children.len()).map(|position| term(row, position));
    terms.fold(u64::from(row.symbol.0), u64::wrapping_add)
}

fn hash_around(row: Row, whole: u64, hole: usize) -> u64 {
    mix(whole.wrapping_sub(term(row, hole)), hole as u64)
}

fn term(row: Row, position: usize) -> u64 {
    mix(position as u64, u64::from(row.children[position].0))
}
