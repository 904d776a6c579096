//! Computes the greatest simulation between two systems of moves.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::matrix::{BitMatrix, Columns};
use super::order::WeightOrder;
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
    meter.more_bytes(16 * moves + 8 * lower.moves.label_count() + 64 * rows)?;
    let mut refinement = Refinement {
        lower,
        upper,
        order,
        meter,
        matrix: first_rows(&lower.moves, &upper.moves, order, meter)?,
        least_count: usize::from(std::ptr::eq(lower, upper)),
        agenda: BinaryHeap::new(),
        is_pending: vec![true; rows],
        clock: 0,
        shrunk_at: vec![0; rows],
        checked_at: vec![0; lower.pattern_count()],
        candidates: Vec::new(),
        matches: Vec::new(),
        kept: Columns::new(columns),
    };
    refinement.run()?;
    Ok(refinement.matrix)
}

/// The relation that looks one step ahead: at labels, and at the weights of moves without successors.
fn first_rows(
    lower: &Moves,
    upper: &Moves,
    order: &WeightOrder,
    meter: &Meter,
) -> Result<BitMatrix> {
    let by_label = |moves: &Moves| {
        Buckets::sort(lower.label_count(), moves.ids().map(|id| (moves.label(id) as usize, id)))
    };
    let mut matrix = BitMatrix::new(lower.state_count(), upper.state_count());
    let mut is_assigned = vec![false; lower.state_count()];
    let mut kept = Columns::new(upper.state_count());
    for (below, above) in by_label(lower).iter().zip(by_label(upper).iter()) {
        for (place, own) in below.chunk_by(|&a, &b| lower.owner(a) == lower.owner(b)).enumerate() {
            let (owner, source) = (lower.owner(own[0]), lower.source(own[0]));
            let weighs = !order.is_unweighted() && lower.successors(own[0]).is_empty();
            if place == 0 || weighs {
                meter.work(above.len())?;
                kept.clear();
                for &id in above {
                    if !weighs || order.holds(source, upper.source(id)) {
                        kept.insert(upper.owner(id));
                    }
                }
            }
            if std::mem::replace(&mut is_assigned[owner.index()], true) {
                matrix.intersect(owner, &kept);
            } else {
                matrix.assign(owner, &kept);
            }
            meter.work(1 + matrix.span(owner))?;
        }
    }
    (0..upper.state_count()).for_each(|column| kept.insert(StateId::at(column)));
    for row in (0..lower.state_count()).filter(|&row| !is_assigned[row]).map(StateId::at) {
        matrix.assign(row, &kept);
        meter.work(matrix.span(row))?;
    }
    Ok(matrix)
}

struct Refinement<'a> {
    lower: &'a IndexedMoves,
    upper: &'a IndexedMoves,
    order: &'a WeightOrder<'a>,
    meter: &'a Meter,
    matrix: BitMatrix,
    /// A row of this size is final: within one automaton, each state simulates itself.
    least_count: usize,
    /// The pending states by the size of their rows, among entries that are out of date.
    agenda: BinaryHeap<Reverse<(u32, StateId)>>,
    is_pending: Vec<bool>,
    /// Counts the states taken from the agenda.
    clock: u64,
    shrunk_at: Vec<u64>,
    /// For each lower pattern.
    checked_at: Vec<u64>,
    /// The upper patterns that fit the lower one under way at one position, each with its next
    /// successor; and those that fit at all positions.
    candidates: Vec<(StateId, u32)>,
    matches: Vec<u32>,
    kept: Columns,
}

impl Refinement<'_> {
    fn run(&mut self) -> Result<()> {
        self.rebuild_agenda();
        while let Some(Reverse((_, state))) = self.agenda.pop() {
            if std::mem::take(&mut self.is_pending[state.index()]) {
                self.clock += 1;
                for uses in self.lower.uses(state).chunk_by(|a, b| a.slot() == b.slot()) {
                    self.check(state, uses)?;
                }
            }
        }
        Ok(())
    }

    fn rebuild_agenda(&mut self) {
        let states = (0..self.is_pending.len()).map(StateId::at);
        let pending = states.filter(|state| self.is_pending[state.index()]);
        self.agenda = pending.map(|q| Reverse((self.matrix.count(q) as u32, q))).collect();
    }

    /// Checks the patterns that have `state` as a successor, all at one position of one label.
    fn check(&mut self, state: StateId, uses: &[Use]) -> Result<()> {
        let mut has_candidates = false;
        for place in uses {
            if self.checked_at[place.pattern as usize] > self.shrunk_at[state.index()] {
                continue;
            }
            self.checked_at[place.pattern as usize] = self.clock;
            let members = self.lower.members(place.pattern);
            self.meter.work(members.len())?;
            let in_doubt: usize = members.iter().map(|member| self.in_doubt(member)).sum();
            if in_doubt == 0 {
                continue;
            }

            // Covering moves can be sought from their successors or from their owners.
            if !has_candidates && self.matrix.count(state) <= in_doubt * uses.len() {
                self.find_candidates(state, place)?;
                has_candidates = true;
            }
            let by_successors = has_candidates && self.candidates.len() <= LOOKUP_COST * in_doubt;
            if by_successors {
                self.find_matches(place)?;
            }
            let mut is_kept_known = false;
            for member in members {
                if self.in_doubt(member) == 0 {
                    continue;
                }
                if !by_successors {
                    self.keep_covering_members(member.id)?;
                } else if !is_kept_known {
                    self.keep_matches(member.id)?;
                    is_kept_known = self.order.is_unweighted();
                }
                self.cut(member.owner)?;
            }
        }
        Ok(())
    }

    /// The number of states that a move could still take from its owner's row.
    #[inline]
    fn in_doubt(&self, member: &Member) -> usize {
        self.matrix.count(member.owner) - self.least_count
    }

    fn find_candidates(&mut self, state: StateId, place: &Use) -> Result<()> {
        self.candidates.clear();
        for above in self.matrix.members(state) {
            let others = self.upper.uses_at(above, place.slot()).iter();
            self.candidates.extend(others.map(|other| (other.next, other.pattern)));
        }
        self.meter.work(self.matrix.span(state) + self.matrix.count(state) + self.candidates.len())
    }

    fn find_matches(&mut self, place: &Use) -> Result<()> {
        // Collecting without a branch keeps an unpredictable test cheap.
        self.matches.resize(self.candidates.len(), 0);
        let mut count = 0;
        for &(next, pattern) in &self.candidates {
            self.matches[count] = pattern;
            count += usize::from(self.matrix.contains(place.next, next));
        }
        self.matches.truncate(count);
        let successors = self.lower.successors(place.pattern);
        if successors.len() > 2 {
            let (matrix, upper) = (&self.matrix, self.upper);
            self.matches.retain(|&other| matrix.contains_each(successors, upper.successors(other)));
        }
        self.meter.work(self.candidates.len() + count * successors.len())
    }

    /// Keeps the owners of the matching moves that weigh enough.
    fn keep_matches(&mut self, id: u32) -> Result<()> {
        let (source, upper) = (self.lower.moves.source(id), self.upper);
        let (is_unweighted, mut work) = (self.order.is_unweighted(), 0);
        self.kept.clear();
        for &pattern in &self.matches {
            work += upper.members(pattern).len();
            for other in upper.members(pattern) {
                if is_unweighted || self.order.holds(source, upper.moves.source(other.id)) {
                    self.kept.insert(other.owner);
                }
            }
        }
        self.meter.work(work)
    }

    /// Keeps the members of the owner's row that have a covering move.
    fn keep_covering_members(&mut self, id: u32) -> Result<()> {
        let (lower, upper) = (&self.lower.moves, &self.upper.moves);
        let covers = |other: u32| {
            self.matrix.contains_each(lower.successors(id), upper.successors(other))
                && self.order.holds(lower.source(id), upper.source(other))
        };
        self.kept.clear();
        for above in self.matrix.members(lower.owner(id)) {
            let mut others = upper.labelled(above, lower.label(id));
            self.meter.work(1 + others.len())?;
            if self.least_count == 1 && above == lower.owner(id) || others.any(covers) {
                self.kept.insert(above);
            }
        }
        Ok(())
    }

    /// Cuts a row down to the kept states.
    fn cut(&mut self, row: StateId) -> Result<()> {
        self.meter.work(self.matrix.span(row))?;
        if self.matrix.intersect(row, &self.kept) {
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
