//! Computes the greatest simulation between two systems of moves.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cover::Cover;
use super::matrix::{BitMatrix, Columns};
use super::order::{Level, WeightOrder};
use crate::automaton::StateId;
use crate::reduce::moves::Moves;
use crate::reduce::patterns::{IndexedMoves, Member, Use};
use crate::support::buckets::Buckets;
use crate::support::error::Result;
use crate::support::meter::Meter;

/// Looking up the moves of one state costs about as much as testing this many candidates.
const LOOKUP_COST: usize = 32;

/// For each state of `lower`, the states of `upper` that simulate it. The two may be the same, and
/// they number their labels alike. The memory is added to the meter's total before it is allocated.
///
/// A move *covers* another with its label if its weight is at least as high and its successors
/// simulate the other's. A row starts as the states that have all of its owner's labels. Whenever it
/// has shrunk, only the moves that have its state as a successor are looked at again, and each cuts
/// its owner's row down to the owners of the moves that still cover it. The smallest rows go first:
/// they are the cheapest to follow, and they cut the most.
pub(crate) fn greatest_simulation(
    lower: &IndexedMoves,
    upper: &IndexedMoves,
    order: &WeightOrder,
    meter: &Meter,
) -> Result<BitMatrix> {
    let (rows, columns) = (lower.moves.state_count(), upper.moves.state_count());
    meter.more_bytes(BitMatrix::bytes_for(rows, columns))?;
    let moves = lower.moves.len() + upper.moves.len();
    meter.more_bytes(24 * moves + 8 * lower.moves.label_count() + 64 * rows)?;
    let mut cover = Cover::new(columns);
    let rows = Rows {
        matrix: first_rows(&lower.moves, &upper.moves, order, &mut cover, meter)?,
        least_count: usize::from(std::ptr::eq(lower, upper)),
        agenda: BinaryHeap::new(),
        is_pending: vec![true; rows],
        clock: 0,
        shrunk_at: vec![0; rows],
    };
    let mut refinement = Refinement {
        lower,
        upper,
        order,
        meter,
        rows,
        checked_at: vec![0; lower.pattern_count()],
        candidates: Vec::new(),
        matches: Vec::new(),
        cover,
    };
    refinement.run()?;
    Ok(refinement.rows.matrix)
}

/// The relation that looks one step ahead: at labels, and at the weights of moves without successors.
fn first_rows(
    lower: &Moves,
    upper: &Moves,
    order: &WeightOrder,
    cover: &mut Cover,
    meter: &Meter,
) -> Result<BitMatrix> {
    let by_label = |moves: &Moves| {
        Buckets::sort(lower.label_count(), moves.ids().map(|id| (moves.label(id) as usize, id)))
    };
    let mut matrix = BitMatrix::new(lower.state_count(), upper.state_count());
    let mut is_assigned = vec![false; lower.state_count()];
    for (below, above) in by_label(lower).iter().zip(by_label(upper).iter()) {
        let Some(&first) = below.first() else { continue };
        let weighs = lower.successors(first).is_empty();
        let entry = |moves: &Moves, id: u32| {
            (if weighs { order.level(moves.source(id)) } else { 0 }, moves.owner(id))
        };
        cover.lower.extend(below.iter().map(|&id| entry(lower, id)));
        cover.lower.dedup();
        cover.upper.extend(above.iter().map(|&id| entry(upper, id)));
        cover.sweep(order, meter, |owner, kept| {
            if std::mem::replace(&mut is_assigned[owner.index()], true) {
                matrix.intersect(owner, kept);
            } else {
                matrix.assign(owner, kept);
            }
            meter.work(1 + matrix.span(owner))
        })?;
    }
    (0..upper.state_count()).for_each(|column| cover.kept.insert(StateId::at(column)));
    for row in (0..lower.state_count()).filter(|&row| !is_assigned[row]).map(StateId::at) {
        matrix.assign(row, &cover.kept);
        meter.work(matrix.span(row))?;
    }
    Ok(matrix)
}

/// The matrix, and the rows that have shrunk since their consequences were drawn.
struct Rows {
    matrix: BitMatrix,
    /// A row of this size is final: within one automaton, each state simulates itself.
    least_count: usize,
    /// The pending states by the size of their rows, among entries that are out of date.
    agenda: BinaryHeap<Reverse<(u32, StateId)>>,
    is_pending: Vec<bool>,
    /// Counts the states taken from the agenda.
    clock: u64,
    shrunk_at: Vec<u64>,
}

impl Rows {
    /// The pending state with the smallest row.
    fn take(&mut self) -> Option<StateId> {
        self.clock += 1;
        let mut states = std::iter::from_fn(|| self.agenda.pop()).map(|Reverse((_, state))| state);
        states.find(|state| std::mem::take(&mut self.is_pending[state.index()]))
    }

    fn rebuild_agenda(&mut self) {
        let states = (0..self.is_pending.len()).map(StateId::at);
        let pending = states.filter(|state| self.is_pending[state.index()]);
        self.agenda = pending.map(|q| Reverse((self.matrix.count(q) as u32, q))).collect();
    }

    /// The number of states that a move could still take from its owner's row.
    #[inline]
    fn in_doubt(&self, member: &Member) -> usize {
        self.matrix.count(member.owner) - self.least_count
    }

    /// Cuts a row down to the `kept` states.
    fn cut(&mut self, row: StateId, kept: &Columns, meter: &Meter) -> Result<()> {
        meter.work(self.matrix.span(row))?;
        if self.matrix.intersect(row, kept) {
            self.shrunk_at[row.index()] = self.clock;
            self.is_pending[row.index()] = true;
            self.agenda.push(Reverse((self.matrix.count(row) as u32, row)));
            if self.agenda.len() > 3 * self.is_pending.len() {
                self.rebuild_agenda();
            }
        }
        Ok(())
    }
}

struct Refinement<'a> {
    lower: &'a IndexedMoves,
    upper: &'a IndexedMoves,
    order: &'a WeightOrder<'a>,
    meter: &'a Meter,
    rows: Rows,
    /// The clock at which each lower pattern was last checked.
    checked_at: Vec<u64>,
    /// The upper patterns that fit the lower one under way at one position, each with its next
    /// successor; and those that fit at all positions.
    candidates: Vec<(StateId, u32)>,
    matches: Vec<u32>,
    cover: Cover,
}

impl Refinement<'_> {
    fn run(&mut self) -> Result<()> {
        self.rows.rebuild_agenda();
        while let Some(state) = self.rows.take() {
            for uses in self.lower.uses(state).chunk_by(|a, b| a.slot() == b.slot()) {
                self.check(state, uses)?;
            }
        }
        Ok(())
    }

    /// Checks the patterns that have `state` as a successor, all at one position of one label.
    fn check(&mut self, state: StateId, uses: &[Use]) -> Result<()> {
        let mut has_candidates = false;
        for place in uses {
            if self.checked_at[place.pattern as usize] > self.rows.shrunk_at[state.index()] {
                continue;
            }
            self.checked_at[place.pattern as usize] = self.rows.clock;
            let members = self.lower.members(place.pattern);
            self.meter.work(members.len())?;
            let in_doubt: usize = members.iter().map(|member| self.rows.in_doubt(member)).sum();
            if in_doubt == 0 {
                continue;
            }

            // Covering moves can be sought from their successors or from their owners.
            if !has_candidates && self.rows.matrix.count(state) <= in_doubt * uses.len() {
                self.find_candidates(state, place)?;
                has_candidates = true;
            }
            if has_candidates && self.candidates.len() <= LOOKUP_COST * in_doubt {
                self.find_matches(place)?;
                self.cut_to_matches(members)?;
            } else {
                members.iter().try_for_each(|member| self.cut_by_lookup(member))?;
            }
        }
        Ok(())
    }

    fn find_candidates(&mut self, state: StateId, place: &Use) -> Result<()> {
        let matrix = &self.rows.matrix;
        self.candidates.clear();
        for above in matrix.members(state) {
            let others = self.upper.uses_at(above, place.slot()).iter();
            self.candidates.extend(others.map(|other| (other.next, other.pattern)));
        }
        self.meter.work(matrix.span(state) + matrix.count(state) + self.candidates.len())
    }

    fn find_matches(&mut self, place: &Use) -> Result<()> {
        let (matrix, upper) = (&self.rows.matrix, self.upper);
        // Collecting without a branch keeps an unpredictable test cheap.
        self.matches.resize(self.candidates.len(), 0);
        let mut count = 0;
        for &(next, pattern) in &self.candidates {
            self.matches[count] = pattern;
            count += usize::from(matrix.contains(place.next, next));
        }
        self.matches.truncate(count);
        let successors = self.lower.successors(place.pattern);
        if successors.len() > 2 {
            self.matches.retain(|&other| matrix.contains_each(successors, upper.successors(other)));
        }
        self.meter.work(self.candidates.len() + count * successors.len())
    }

    /// Cuts the row of each member's owner down to the owners of the matches that weigh enough.
    fn cut_to_matches(&mut self, members: &[Member]) -> Result<()> {
        let Self { lower, upper, order, meter, rows, cover, .. } = self;
        let entry = |moves: &Moves, member: &Member| {
            let is_weighted = !order.is_unweighted();
            (if is_weighted { level(order, moves, member.id) } else { 0 }, member.owner)
        };
        let doubtful = members.iter().filter(|member| rows.in_doubt(member) > 0);
        cover.lower.extend(doubtful.map(|member| entry(&lower.moves, member)));
        for &pattern in &self.matches {
            let others = upper.members(pattern).iter();
            cover.upper.extend(others.map(|other| entry(&upper.moves, other)));
        }
        cover.sweep(order, meter, |owner, kept| rows.cut(owner, kept, meter))
    }

    /// Cuts the row of a move's owner down to the states that have a covering move.
    fn cut_by_lookup(&mut self, member: &Member) -> Result<()> {
        if self.rows.in_doubt(member) == 0 {
            return Ok(());
        }
        let (lower, upper, matrix) = (&self.lower.moves, &self.upper.moves, &self.rows.matrix);
        let own_level = level(self.order, lower, member.id);
        let covers = |other: u32| {
            matrix.contains_each(lower.successors(member.id), upper.successors(other))
                && self.order.holds(own_level, level(self.order, upper, other))
        };
        self.cover.kept.clear();
        for above in matrix.members(member.owner) {
            let mut others = upper.labelled(above, lower.label(member.id));
            self.meter.work(1 + others.len())?;
            if self.rows.least_count == 1 && above == member.owner || others.any(covers) {
                self.cover.kept.insert(above);
            }
        }
        self.rows.cut(member.owner, &self.cover.kept, self.meter)
    }
}

#[inline]
fn level(order: &WeightOrder, moves: &Moves, id: u32) -> Level {
    order.level(moves.source(id))
}
