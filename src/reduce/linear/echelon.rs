//! A growing subspace of the vectors over the states, by sparse Gaussian elimination.
//!
//! Vectors meet only where they share states, so the work stays within the blocks that the
//! automaton has, such as the annotations of one span. With doubles, no decision compares the weights
//! of two states, so rescaling a state changes nothing.

use std::collections::BinaryHeap;

use super::samples::Samples;
use super::vector::{Accumulator, Precision, Sum, Vector, bytes, divide};
use crate::Result;
use crate::automaton::StateId;
use crate::semiring::{Field, Semiring, Wide};
use crate::support::meter::Meter;

/// A pivot gives way to one that is larger by this many powers of two.
const PIVOT_MARGIN: f64 = 2.0;
/// A vector is followed if it leaves a share that is larger by this many powers of two.
const SHARE_MARGIN: f64 = 0.5;
/// So many new pivots of one state are worth following. That keeps the basis polynomial.
const MAX_EXCHANGES: u8 = 32;
/// A weight that is this many powers of two below the terms that cancel it is swamped.
const SWAMP_MARGIN: f64 = 8.0;

/// What a vector was to the subspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    /// It was in it.
    Spanned,
    /// It was in it, but some of its weights are too small beside the basis for that to say much.
    Swamped,
    /// It extends the subspace, or has much more of a direction than the basis did. Without the
    /// second kind, a direction that rounding put into the basis would hide a true one.
    Basic,
}

/// One state as a column of the matrix.
#[derive(Clone)]
struct Column<W> {
    /// When it first appeared, from 1. A row has no column that is newer than its pivot.
    age: u32,
    /// The order of magnitude in which it first appeared: the unit of its weights.
    unit: f64,
    /// The greatest order of magnitude that it has had in a vector of length one.
    top: f64,
    /// The row whose pivot it is, divided by that and without it.
    row: Option<Vector<W>>,
    /// The order of magnitude of that pivot in a vector of length one.
    height: f64,
    /// The greatest share of its own weight that elimination has left of a vector here.
    share: f64,
    exchanges: u8,
    /// Scratch space: what is left of the vector here, and the order of magnitude that it had.
    rest: Sum<W>,
    own: f64,
}

/// A basis in row echelon form.
pub(super) struct Echelon<W> {
    columns: Vec<Column<W>>,
    /// The columns that have appeared, oldest first.
    order: Vec<StateId>,
    /// The ages of the columns in which something is left of the vector.
    pending: BinaryHeap<u32>,
    precision: Precision,
    /// Kept for doubles, if the reduced form is wanted.
    samples: Option<Samples<W>>,
    pub(super) rank: usize,
    pub(super) bytes: usize,
    /// The steps taken so far.
    pub(super) work: usize,
}

impl<W: Field> Echelon<W> {
    /// The memory that each state takes before there is a row.
    pub(super) const STATE_BYTES: usize = size_of::<Column<W>>() + size_of::<Sum<W>>();

    /// An empty subspace. Only if it `is_for_reducing` is the reduced form checked.
    pub(super) fn new(states: usize, precision: Precision, is_for_reducing: bool) -> Self {
        const NONE: f64 = f64::NEG_INFINITY;
        let (row, rest) = (None, Sum::new());
        let column = Column {
            age: 0,
            unit: 0.0,
            top: NONE,
            row,
            height: 0.0,
            share: NONE,
            exchanges: 0,
            rest,
            own: NONE,
        };
        Self {
            columns: vec![column; states],
            order: Vec::new(),
            pending: BinaryHeap::new(),
            precision,
            samples: (is_for_reducing && !W::EXACT).then(Samples::new),
            rank: 0,
            bytes: states * Self::STATE_BYTES,
            work: 0,
        }
    }

    /// Adds `vector` to the subspace.
    pub(super) fn insert(&mut self, vector: &Vector<W>, meter: &Meter) -> Result<Standing> {
        let standing = self.eliminate(vector, meter)?;
        if let Some(samples) = &mut self.samples {
            self.bytes -= samples.bytes;
            samples.offer(vector, standing == Standing::Basic);
            self.bytes += samples.bytes;
        }
        Ok(standing)
    }

    /// Subtracts rows from `vector`, newest column first, until what is left starts in a column that
    /// has no row, or is nothing. With doubles, a much larger pivot takes the place of a row's own:
    /// this is partial pivoting for rows that come one at a time.
    fn eliminate(&mut self, vector: &Vector<W>, meter: &Meter) -> Result<Standing> {
        let mut length = self.load(vector);
        let mut standing = Standing::Spanned;
        while let Some(age) = self.pending.pop() {
            let state = self.order[age as usize - 1].index();
            let column = &self.columns[state];
            if !W::EXACT && column.own.is_finite() && column.rest.peak > column.own + SWAMP_MARGIN {
                standing = standing.max(Standing::Swamped);
            }
            let (pivot, own) = (self.significant(state).cloned(), column.own);
            self.clear(state);
            let Some(pivot) = pivot else { continue };
            let height = pivot.coordinate() - length;
            let share = (pivot.coordinate() - own).min(0.0);
            let Some(row) = self.columns[state].row.take() else {
                self.columns[state].share = share;
                self.store(state, &pivot, height);
                self.rank += 1;
                while let Some(age) = self.pending.pop() {
                    self.clear(self.order[age as usize - 1].index());
                }
                return Ok(Standing::Basic);
            };
            let former = self.columns[state].height;
            let is_exchanged = !W::EXACT && height > former + PIVOT_MARGIN;
            if is_exchanged {
                // What is left from here on is the former row, less a share of the new one.
                self.store(state, &pivot, height);
                self.bytes -= bytes(&row);
                length = pivot.coordinate() - former;
            }
            // Where two automata nearly agree, the share is how much they differ on this tree.
            let column = &mut self.columns[state];
            if is_exchanged || !W::EXACT && share > column.share + SHARE_MARGIN {
                column.share = column.share.max(share);
                column.exchanges = column.exchanges.saturating_add(1);
                let is_followed = column.exchanges <= MAX_EXCHANGES;
                standing =
                    standing.max(if is_followed { Standing::Basic } else { Standing::Swamped });
            }
            let factor = pivot.negate();
            for (state, weight) in &row {
                meter.work(1 + weight.heap_bytes() + factor.heap_bytes())?;
                self.add(*state, &weight.times(&factor));
            }
            self.work += 2 + row.len();
            if !is_exchanged {
                self.columns[state].row = Some(row);
            }
        }
        Ok(standing)
    }

    /// Puts `vector` into the scratch space, and returns the order of magnitude of its length.
    fn load(&mut self, vector: &Vector<W>) -> f64 {
        let known = vector.iter().map(|(state, weight)| (&self.columns[state.index()], weight));
        let known = known.filter(|(column, _)| column.age > 0);
        let length =
            known.map(|(column, weight)| weight.coordinate() - column.unit).reduce(f64::max);
        let length = length.unwrap_or(0.0);
        for (state, weight) in vector {
            let column = &mut self.columns[state.index()];
            column.own = weight.coordinate();
            column.top = column.top.max(column.own - length);
            if column.age == 0 {
                self.order.push(*state);
                (column.age, column.unit) = (self.order.len() as u32, column.own - length);
            }
            self.add(*state, weight);
        }
        length
    }

    #[inline]
    fn add(&mut self, state: StateId, term: &Wide<W>) {
        let column = &mut self.columns[state.index()];
        if column.rest.is_new() {
            self.pending.push(column.age);
        }
        column.rest.add(term);
    }

    #[inline]
    fn clear(&mut self, state: usize) {
        (self.columns[state].rest, self.columns[state].own) = (Sum::new(), f64::NEG_INFINITY);
    }

    /// What is left of the vector in a column, unless that is within the precision.
    #[inline]
    fn significant(&self, state: usize) -> Option<&Wide<W>> {
        let Column { rest, own, .. } = &self.columns[state];
        let is_slight = !W::EXACT && rest.value.coordinate() < own + self.precision.error;
        (!is_slight && !rest.is_noise(self.precision)).then_some(&rest.value)
    }

    /// Makes what is left of the vector the row of `state`.
    fn store(&mut self, state: usize, pivot: &Wide<W>, height: f64) {
        let states = self.pending.iter().map(|&age| self.order[age as usize - 1]);
        let mut row: Vector<W> = states
            .filter_map(|state| Some((state, self.significant(state.index())?.clone())))
            .collect();
        divide(&mut row, pivot);
        self.bytes += bytes(&row);
        (self.columns[state].row, self.columns[state].height) = (Some(row), height);
    }

    /// The reduced form, in which no row has the pivot of another: for each state that is a pivot,
    /// the rest of its row. So a vector of the subspace is the sum of these rows, each times the
    /// vector's weight at the pivot.
    pub(super) fn into_reduced(mut self, meter: &Meter) -> Result<Vec<Option<Vector<W>>>> {
        let states = self.columns.len();
        let mut reduced: Vec<Option<Vector<W>>> = vec![None; states];
        // For each state, the pivots whose rows have had it.
        let mut users: Vec<Vec<StateId>> = vec![Vec::new(); states];
        let mut sums = Accumulator::new(states, self.precision.coarse());
        let mut eliminate = |row: &Vector<W>, reduced: &[Option<Vector<W>>]| -> Result<Vector<W>> {
            for (state, weight) in row {
                let Some(other) = &reduced[state.index()] else {
                    sums.add(*state, weight);
                    continue;
                };
                let factor = weight.negate();
                for (state, weight) in other {
                    meter.work(1 + weight.heap_bytes() + factor.heap_bytes())?;
                    sums.add(*state, &weight.times(&factor));
                }
            }
            meter.work(row.len())?;
            Ok(sums.take())
        };
        for &own in &self.order {
            let Some(mut row) = self.columns[own.index()].row.take() else { continue };
            row.push((own, Wide::one()));
            let mut row = eliminate(&row, &reduced)?;
            // A small pivot would make the new weights large, and their sums cancel.
            let size = |place: usize| {
                let (state, weight) = &row[place];
                let bonus = if *state == own { PIVOT_MARGIN } else { 0.0 };
                weight.coordinate() - self.columns[state.index()].top + bonus
            };
            let Some(place) = (0..row.len()).max_by(|&a, &b| size(a).total_cmp(&size(b))) else {
                continue;
            };
            let (pivot, weight) = row.remove(place);
            divide(&mut row, &weight);
            meter.more_bytes(bytes(&row) + 4 * row.len())?;
            row.iter().for_each(|(state, _)| users[state.index()].push(pivot));
            let added: Vec<StateId> = row.iter().map(|&(state, _)| state).collect();
            reduced[pivot.index()] = Some(row);
            let mut affected = std::mem::take(&mut users[pivot.index()]);
            affected.sort_unstable();
            affected.dedup();
            for user in affected {
                let old = reduced[user.index()].take().unwrap_or_default();
                let new = eliminate(&old, &reduced)?;
                meter.more_bytes(bytes(&new).saturating_sub(bytes(&old)) + 4 * added.len())?;
                added.iter().for_each(|state| users[state.index()].push(user));
                reduced[user.index()] = Some(new);
            }
        }
        if let Some(samples) = &self.samples {
            samples.correct(&mut reduced, self.precision, meter)?;
        }
        Ok(reduced)
    }
}
