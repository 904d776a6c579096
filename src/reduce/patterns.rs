//! Finds moves from their successors.

use super::moves::Moves;
use crate::automaton::StateId;
use crate::support::buckets::Buckets;
use crate::support::error::Result;
use crate::support::meter::Meter;

/// A place where a state is a successor in a pattern.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Use {
    pub(crate) label: u32,
    pub(crate) position: u32,
    /// The successor at [`next_position`](Self::next_position). With it, a pattern of up to two
    /// successors can be tested without looking it up.
    pub(crate) next: StateId,
    pub(crate) pattern: u32,
}

impl Use {
    #[inline]
    pub(crate) fn slot(&self) -> (u32, u32) {
        (self.label, self.position)
    }

    /// The position after `position` among `count` successors, in a circle.
    #[inline]
    pub(crate) fn next_position(position: usize, count: usize) -> usize {
        if position + 1 < count { position + 1 } else { 0 }
    }
}

/// A move of a pattern.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Member {
    pub(crate) id: u32,
    pub(crate) owner: StateId,
}

/// Moves with an index of their *patterns*: the classes of those with one label and the same
/// successors, of which there is at least one. The more nondeterministic an automaton is, the more
/// moves share the work on a pattern.
pub(crate) struct IndexedMoves {
    pub(crate) moves: Moves,
    members: Buckets<Member>,
    uses: Buckets<Use>,
}

impl IndexedMoves {
    /// Builds the index, and adds its memory to the meter's total.
    pub(crate) fn new(moves: Moves, meter: &Meter) -> Result<Self> {
        let uses_bytes = size_of::<Use>() * moves.successor_count();
        meter.more_bytes(uses_bytes + 16 * moves.len() + 8 * moves.state_count())?;
        let firsts = moves.ids().filter_map(|id| Some((moves.successors(id).first()?.index(), id)));
        let mut by_first = Buckets::sort(moves.state_count(), firsts);
        let mut members = Buckets::new();
        let key = |&id: &u32| (moves.label(id), moves.successors(id));
        for first in 0..by_first.len() {
            let ids = by_first.bucket_mut(first);
            meter.work(1 + 8 * ids.len())?;
            ids.sort_unstable_by_key(|id| (key(id), *id));
            for same in ids.chunk_by(|a, b| key(a) == key(b)) {
                members.push(same.iter().map(|&id| Member { id, owner: moves.owner(id) }));
            }
        }

        let places = (0..).zip(members.iter()).flat_map(|(pattern, same): (u32, &[Member])| {
            let (label, successors) = key(&same[0].id);
            successors.iter().enumerate().map(move |(position, state)| {
                let next = successors[Use::next_position(position, successors.len())];
                (state.index(), Use { label, position: position as u32, next, pattern })
            })
        });
        let mut uses = Buckets::sort(moves.state_count(), places);
        for state in 0..uses.len() {
            let own = uses.bucket_mut(state);
            meter.work(1 + 4 * own.len())?;
            own.sort_unstable_by_key(|place| (place.slot(), place.pattern));
        }
        Ok(Self { moves, members, uses })
    }

    pub(super) fn pattern_count(&self) -> usize {
        self.members.len()
    }

    /// The moves of a pattern.
    #[inline]
    pub(crate) fn members(&self, pattern: u32) -> &[Member] {
        &self.members[pattern as usize]
    }

    /// The successors of a pattern.
    #[inline]
    pub(crate) fn successors(&self, pattern: u32) -> &[StateId] {
        self.moves.successors(self.members(pattern)[0].id)
    }

    /// The places where `state` is a successor, sorted by label and position.
    #[inline]
    pub(crate) fn uses(&self, state: StateId) -> &[Use] {
        &self.uses[state.index()]
    }

    /// The part of [`uses`](Self::uses) with a label and a position.
    #[inline]
    pub(crate) fn uses_at(&self, state: StateId, slot: (u32, u32)) -> &[Use] {
        let all = self.uses(state);
        let rest = &all[all.partition_point(|place| place.slot() < slot)..];
        &rest[..rest.partition_point(|place| place.slot() == slot)]
    }
}
