//! The states of the determinized automaton, found again by closeness.

use std::mem::take;
use std::ops::Range;

use crate::automaton::StateId;
use crate::automaton::limits::{self, MAX_IDS};
use crate::semiring::Semiring;
use crate::support::error::Result;
use crate::support::hash::{hash_of, mix};
use crate::support::prefetch::prefetch;

/// A cell of the projection is this many times as wide as two close subsets can be apart, so few
/// lookups need a second cell.
const CELL_WIDTH: f64 = 32.0;

/// The most requests that wait at a time.
pub(super) const BATCH: usize = 32;

/// What a lookup needs of a subset, so that it touches nothing else but the weights.
#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    support: u32,
    start: u32,
    subset: StateId,
}

const VACANT: Entry = Entry { hash: 0, support: 0, start: 0, subset: StateId::NONE };

/// A subset that waits for its number.
struct Request {
    /// The transition that enters it.
    transition: usize,
    support: u32,
    /// Its part of [`Subsets::requested`].
    weights: Range<usize>,
    hash: u32,
    neighbour: Option<u32>,
}

/// Weights on supports, numbered from 0 as they are first seen.
///
/// Rounded weights are filed under their support and the cell that one projection of them falls
/// in. A lookup probes every cell that a close subset could be in, so no cell border parts two.
/// Lookups go in batches, so that they wait for memory together.
pub(super) struct Subsets<W> {
    supports: Vec<u32>,
    /// Where each subset's weights start, and one more entry for the end.
    starts: Vec<u32>,
    weights: Vec<W>,
    /// The first subset of each support, or `NONE`. Many supports have no other, and need no hashing.
    firsts: Vec<StateId>,
    /// The other subsets. Open addressing with linear probing, at most two thirds full.
    table: Vec<Entry>,
    hashed: usize,
    requests: Vec<Request>,
    requested: Vec<W>,
    tolerance: f64,
    heap_bytes: usize,
}

impl<W: Semiring> Subsets<W> {
    pub(super) fn new(tolerance: f64) -> Self {
        let (supports, weights, firsts, requests, requested) = Default::default();
        let (starts, table) = (vec![0], vec![VACANT; 4 * BATCH]);
        Self {
            supports,
            starts,
            weights,
            firsts,
            table,
            hashed: 0,
            requests,
            requested,
            tolerance,
            heap_bytes: 0,
        }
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

    /// Sets the last of `targets` to a subset of `support` whose weights are close to `weights`, which
    /// is added if there is none. That may wait until [`answer`](Self::answer) is called.
    #[inline]
    pub(super) fn request(&mut self, support: u32, weights: &[W], targets: &mut [StateId]) {
        let transition = targets.len() - 1;
        if support as usize >= self.firsts.len() {
            self.firsts.resize(support as usize + 1, StateId::NONE);
        }
        targets[transition] = match self.firsts[support as usize] {
            StateId::NONE => {
                self.firsts[support as usize] = StateId::at(self.len());
                self.add(support, weights)
            }
            first if self.are_close(self.starts[first.index()], weights) => first,
            _ => {
                let (hash, neighbour) = self.hashes(support, weights);
                prefetch(&self.table, self.home(hash));
                let start = self.requested.len();
                self.requested.extend_from_slice(weights);
                let weights = start..self.requested.len();
                return self.requests.push(Request {
                    transition,
                    support,
                    weights,
                    hash,
                    neighbour,
                });
            }
        };
    }

    /// Answers the waiting requests. Call it after every [`BATCH`] requests, or sooner.
    pub(super) fn answer(&mut self, targets: &mut [StateId]) -> Result<()> {
        let (mut requests, mut requested) = (take(&mut self.requests), take(&mut self.requested));
        if self.weights.len() + requested.len() > MAX_IDS {
            return Err(limits::exceeded(MAX_IDS, "states in all subsets together"));
        }
        if self.is_crowded(requests.len()) {
            self.grow();
        }
        for request in &requests {
            let (place, _) = self.probe(request.hash, |_| true);
            prefetch(&self.weights, self.table[place].start as usize);
        }
        for request in requests.drain(..) {
            targets[request.transition] =
                self.number(&request, &requested[request.weights.clone()]);
        }
        requested.clear();
        (self.requests, self.requested) = (requests, requested);
        Ok(())
    }

    #[inline]
    fn number(
        &mut self,
        &Request { support, hash, neighbour, .. }: &Request,
        weights: &[W],
    ) -> StateId {
        let is_close =
            |entry: &Entry| entry.support == support && self.are_close(entry.start, weights);
        let (place, found) = self.probe(hash, is_close);
        if let Some(subset) = found.or_else(|| self.probe(neighbour?, is_close).1) {
            return subset;
        }
        let (start, subset) = (self.weights.len() as u32, self.add(support, weights));
        self.table[place] = Entry { hash, support, start, subset };
        self.hashed += 1;
        subset
    }

    /// Whether the stored weights from `start` on are close to `weights`.
    #[inline]
    fn are_close(&self, start: u32, weights: &[W]) -> bool {
        self.weights[start as usize..]
            .iter()
            .zip(weights)
            .all(|(a, b)| a.is_close(b, self.tolerance))
    }

    #[inline]
    fn add(&mut self, support: u32, weights: &[W]) -> StateId {
        let subset = StateId::at(self.len());
        self.weights.extend_from_slice(weights);
        self.heap_bytes += weights.iter().map(W::heap_bytes).sum::<usize>();
        self.supports.push(support);
        self.starts.push(self.weights.len() as u32);
        subset
    }

    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.table.len() as u64) >> 32) as usize
    }

    /// The place and subset of the first entry under `hash` that `matches`, or else the vacant place
    /// for a new one.
    #[inline]
    fn probe(&self, hash: u32, matches: impl Fn(&Entry) -> bool) -> (usize, Option<StateId>) {
        let mut place = self.home(hash);
        loop {
            match &self.table[place] {
                Entry { subset: StateId::NONE, .. } => return (place, None),
                entry if entry.hash == hash && matches(entry) => {
                    return (place, Some(entry.subset));
                }
                _ => place = (place + 1) & (self.table.len() - 1),
            }
        }
    }

    #[inline]
    fn is_crowded(&self, more: usize) -> bool {
        3 * (self.hashed + more) > 2 * self.table.len()
    }

    fn grow(&mut self) {
        let larger = vec![VACANT; 2 * self.table.len()];
        for entry in std::mem::replace(&mut self.table, larger) {
            if entry.subset != StateId::NONE {
                let (place, _) = self.probe(entry.hash, |_| false);
                self.table[place] = entry;
            }
        }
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
        let table = size_of_val(&self.table[..]) * if self.is_crowded(2 * BATCH) { 3 } else { 1 };
        8 * self.len()
            + 4 * self.firsts.len()
            + size_of_val(&self.weights[..])
            + table
            + self.heap_bytes
    }
}
