//! The states of the determinized automaton, found again by closeness.

use std::ops::Range;

use hashbrown::HashTable;

use crate::automaton::StateId;
use crate::semiring::Semiring;
use crate::support::hash::{hash_of, mix};

/// A cell of the projection is this many times as wide as two close subsets can be apart, so few
/// lookups need a second cell.
const CELL_WIDTH: f64 = 32.0;

struct Subset {
    support: u32,
    length: u32,
    start: usize,
    hash: u64,
}

/// Weights on supports, numbered from 0 as they are first seen.
///
/// Rounded weights are filed under their support and the cell that one projection of them falls
/// in. A lookup probes every cell that a close subset could be in, so no cell border parts two.
pub(super) struct Subsets<W> {
    subsets: Vec<Subset>,
    weights: Vec<W>,
    table: HashTable<StateId>,
    tolerance: f64,
    heap_bytes: usize,
}

impl<W: Semiring> Subsets<W> {
    pub(super) fn new(tolerance: f64) -> Self {
        let (subsets, weights, table) = Default::default();
        Self { subsets, weights, table, tolerance, heap_bytes: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.subsets.len()
    }

    #[inline]
    pub(super) fn support(&self, subset: StateId) -> u32 {
        self.subsets[subset.index()].support
    }

    /// The weights of all subsets.
    #[inline]
    pub(super) fn weights(&self) -> &[W] {
        &self.weights
    }

    /// The subset's part of [`weights`](Self::weights).
    #[inline]
    pub(super) fn range(&self, subset: StateId) -> Range<usize> {
        let Subset { start, length, .. } = self.subsets[subset.index()];
        start..start + length as usize
    }

    /// A subset of `support` whose weights are close to `weights`, added if there is none.
    #[inline]
    pub(super) fn number(&mut self, support: u32, weights: &[W]) -> StateId {
        let (hash, neighbour) = self.hashes(support, weights);
        let is_close = |&subset: &StateId| {
            self.support(subset) == support
                && self.weights[self.range(subset)]
                    .iter()
                    .zip(weights)
                    .all(|(a, b)| a.is_close(b, self.tolerance))
        };
        let found =
            self.table.find(hash, is_close).or_else(|| self.table.find(neighbour?, is_close));
        if let Some(&subset) = found {
            return subset;
        }
        let subset = StateId::at(self.len());
        let (start, length) = (self.weights.len(), weights.len() as u32);
        self.subsets.push(Subset { support, length, start, hash });
        self.weights.extend_from_slice(weights);
        self.heap_bytes += weights.iter().map(W::heap_bytes).sum::<usize>();
        self.table.insert_unique(hash, subset, |subset| self.subsets[subset.index()].hash);
        subset
    }

    /// The hash to file the weights under, and that of the neighbouring cell if it is near.
    #[inline]
    fn hashes(&self, support: u32, weights: &[W]) -> (u64, Option<u64>) {
        if W::EXACT || self.tolerance < f64::EPSILON {
            return (hash_of(&(support, weights)), None);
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
        let cell = place.floor();
        let neighbour = match (place - cell) * CELL_WIDTH {
            ..1.0 => Some(cell - 1.0),
            offset if offset >= CELL_WIDTH - 1.0 => Some(cell + 1.0),
            _ => None,
        };
        let hash =
            |cell: f64| mix(mix(0, u64::from(support)), (cell + 0.0).to_bits().rotate_left(32));
        (hash(cell), neighbour.map(hash))
    }

    /// The memory in use, for the byte budget.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.subsets[..])
            + size_of_val(&self.weights[..])
            + 8 * self.table.capacity()
            + self.heap_bytes
    }
}
