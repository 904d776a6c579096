//! Sparse Gaussian elimination, with the star in place of division.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Matrix;
use crate::Result;
use crate::semiring::{Closed, Semiring, Wide};
use crate::support::hash::{HashMap, HashSet};
use crate::support::meter::Meter;

pub(super) enum Outcome<W> {
    Solved(Vec<Wide<W>>),
    /// The powers of the matrix have no sum. If it is irreducible, then `barely` tells whether its
    /// spectral radius is exactly one.
    Divergent {
        barely: bool,
    },
    /// The allowance of work is spent.
    Unfinished,
}

/// Solves `x = constants ⊕ matrix · x` with at most `allowance` products.
///
/// The next variable to go is always one that makes the fewest new entries (Markowitz's rule), so
/// chains and rings take linear time. A dense matrix takes cubic time.
pub(super) fn eliminate<W: Closed>(
    matrix: &Matrix<W>,
    constants: &[Wide<W>],
    mut allowance: usize,
    meter: &Meter,
) -> Result<Outcome<W>> {
    // An entry is in two hash tables, which may be half empty.
    let entry_bytes = 2 * (size_of::<(u32, Wide<W>)>() + 6);
    let meter = Meter::new(&meter.options(), "summing")?;
    let mut bytes = (matrix.items().len() + 4 * matrix.len()) * entry_bytes;
    meter.bytes(bytes)?;

    let mut values = constants.to_vec();
    let mut rows: Vec<HashMap<u32, Wide<W>>> =
        matrix.iter().map(|row| row.iter().cloned().collect()).collect();
    let mut users = vec![HashSet::<u32>::default(); rows.len()];
    for (user, row) in (0..).zip(matrix.iter()) {
        for (column, _) in row {
            users[*column as usize].insert(user);
        }
    }
    let mut agenda: BinaryHeap<_> =
        (0..rows.len()).map(|at| Reverse((rows[at].len() * users[at].len(), at))).collect();
    let mut eliminated = Vec::with_capacity(rows.len());
    while let Some(Reverse((expected, pivot))) = agenda.pop() {
        let cost = rows[pivot].len() * users[pivot].len();
        if cost > expected {
            agenda.push(Reverse((cost, pivot)));
            continue;
        }
        let Some(left) = allowance.checked_sub(cost) else { return Ok(Outcome::Unfinished) };
        allowance = left;

        let cycle = rows[pivot].remove(&(pivot as u32)).unwrap_or_else(Wide::zero);
        let Some(star) = cycle.star() else {
            return Ok(Outcome::Divergent { barely: agenda.is_empty() && cycle.is_one() });
        };
        let entries = std::mem::take(&mut rows[pivot]).into_iter();
        let row: Vec<_> = entries.map(|(column, entry)| (column, star.times(&entry))).collect();
        values[pivot] = star.times(&values[pivot]);
        for (column, _) in &row {
            users[*column as usize].remove(&(pivot as u32));
        }
        for user in std::mem::take(&mut users[pivot]) {
            let Some(factor) = rows[user as usize].remove(&(pivot as u32)) else { continue };
            values[user as usize] =
                values[user as usize].plus_cancelling(&factor.times(&values[pivot]));
            for (column, entry) in &row {
                let sum = rows[user as usize].entry(*column).or_insert_with(|| {
                    users[*column as usize].insert(user);
                    bytes += entry_bytes;
                    Wide::zero()
                });
                bytes -= sum.heap_bytes().min(bytes);
                *sum = sum.plus_cancelling(&factor.times(entry));
                bytes += sum.heap_bytes();
                meter.work(4 + sum.heap_bytes())?;
            }
            meter.bytes(bytes)?;
        }
        eliminated.push((pivot, row));
    }
    for (pivot, row) in eliminated.into_iter().rev() {
        for (column, entry) in row {
            values[pivot] = values[pivot].plus_cancelling(&entry.times(&values[column as usize]));
            meter.work(1 + values[pivot].heap_bytes())?;
        }
        meter.more_bytes(values[pivot].heap_bytes())?;
    }
    Ok(Outcome::Solved(values))
}
