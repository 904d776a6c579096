//! The states of the determinized automaton, found again by closeness.

use std::ops::Range;

use hashbrown::HashTable;

use crate::automaton::StateId;
use crate::automaton::limits::{self, MAX_IDS};
use crate::semiring::Semiring;
use crate::support::error::Result;
use crate::support::hash::{hash_of, mix};

/// A cell of the projection is this many times as wide as two close subsets can be apart, so few
/// lookups need a second cell.
const CELL_WIDTH: f64 = 32.0;

/// What a lookup needs of a subset, so that it touches nothing else but the weights.
#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    support: u32,
    start: u32,
    subset: StateId,
}

/// Spreads a stored hash over the bits that the table looks at.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// Weights on supports, numbered from 0 as they are first seen.
///
/// Rounded weights are filed under their support and the cell that one projection of them falls
/// in. A lookup probes every cell that a close subset could be in, so no cell border parts two.
pub(super) struct Subsets<W> {
    supports: Vec<u32>,
    /// Where each subset's weights start, and one more entry for the end.
    starts: Vec<u32>,
    weights: Vec<W>,
    table: HashTable<Entry>,
    tolerance: f64,
    heap_bytes: usize,
}

impl<W: Semiring> Subsets<W> {
    pub(super) fn new(tolerance: f64) -> Self {
        let (supports, weights, table) = Default::default();
        Self { supports, starts: vec![0], weights, table, tolerance, heap_bytes: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.supports.len()
    }

    #[inline]
    pub(super) fn support(&self, subset: StateId) -> u32 {
        self.supports[subset.index()]
    }

    /// The weights of all subsets.
    #[inline]
    pub(super) fn weights(&self) -> &[W] {
        &self.weights
    }

    /// The subset's part of [`weights`](Self::weights).
    #[inline]
    pub(super) fn range(&self, subset: StateId) -> Range<usize> {
        self.starts[subset.index()] as usize..self.starts[subset.index() + 1] as usize
    }

    /// A subset of `support` whose weights are close to `weights`, added if there is none.
    #[inline]
    pub(super) fn number(&mut self, support: u32, weights: &[W]) -> Result<StateId> {
        let (hash, neighbour) = self.hashes(support, weights);
        let find = |hash: u32| {
            self.table.find(spread(hash), |entry| {
                let mut pairs = self.weights[entry.start as usize..].iter().zip(weights);
                (entry.hash, entry.support) == (hash, support) && pairs.all(|(a, b)| a.is_close(b, self.tolerance))
            })
        };
        if let Some(entry) = find(hash).or_else(|| find(neighbour?)) {
            return Ok(entry.subset);
        }
        if self.weights.len() + weights.len() > MAX_IDS {
            return Err(limits::exceeded(MAX_IDS, "states in all subsets together"));
        }
        let entry = Entry { hash, support, start: self.weights.len() as u32, subset: StateId::at(self.len()) };
        self.table.insert_unique(spread(hash), entry, |entry| spread(entry.hash));
        self.weights.extend_from_slice(weights);
        self.heap_bytes += weights.iter().map(W::heap_bytes).sum::<usize>();
        self.supports.push(support);
        self.starts.push(self.weights.len() as u32);
        Ok(entry.subset)
    }

    /// The hash to file the weights under, and that of the neighbouring cell if it is near.
    #[inline]
    fn hashes(&self, support: u32, weights: &[W]) -> (u32, Option<u32>) {
        if W::EXACT || self.tolerance < f64::EPSILON {
            return (hash_of(&(support, weights)) as u32, None);
        }
        // Uneven coefficients from 1/2 to 1 keep subsets apart that have the same weights in
        // another order. Close subsets then project at most `reach` apart.
        let coefficient = |place: usize| {
            0.5 + f64::from((place as u32).wrapping_mul(0x9e37_79b9) >> 8) / f64::from(1 << 25)
        };
        let terms =
            weights.iter().enumerate().map(|(place, w)| coefficient(place) * w.coordinate());
        let reach = 2.0 * self.tolerance * weights.len() as f64;
        // The offset puts the commonest projection, 0, in the middle of a cell.
        let place = terms.sum::<f64>() / (reach * CELL_WIDTH) + 0.5;
        if place.abs() >= 1.0 / f64::EPSILON {
            // Out here the doubles themselves are a cell or more apart.
            return (hash_of(&(support, place.to_bits())) as u32, None);
        }
        let cell = place as i64;
        let cell = cell - i64::from(cell as f64 > place);
        let neighbour = match (place - cell as f64) * CELL_WIDTH {
            ..1.0 => Some(cell - 1),
            offset if offset >= CELL_WIDTH - 1.0 => Some(cell + 1),
            _ => None,
        };
        let hash = |cell: i64| mix(mix(0, cell as u64), u64::from(support)) as u32;
        (hash(cell), neighbour.map(hash))
    }

    /// The memory in use, for the byte budget.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        // A table that is about to double is held three times over for a moment.
        let table = (size_of::<Entry>() + 4) * self.table.capacity().max(2 * self.len());
        8 * self.len() + size_of_val(&self.weights[..]) + table + self.heap_bytes
    }
}
