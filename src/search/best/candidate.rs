//! What waits on the agenda of the search for runs.

use std::cmp::Ordering;

use crate::automaton::TransitionId;
use crate::search::nodes::Record;
use crate::semiring::{Ordered, Semiring, Wide};

/// A complete run without one part: the child at `position` of the record `base`.
#[derive(Clone)]
pub(super) struct Hole<W> {
    pub(super) weight: Wide<W>,
    pub(super) size: u32,
    pub(super) base: Record,
    pub(super) position: u32,
}

/// A run for some state's list, with the weight and the size of its best completion.
pub(super) struct Candidate<W> {
    pub(super) weight: Wide<W>,
    pub(super) size: u32,
    pub(super) origin: Origin,
}

pub(super) enum Origin {
    /// The transition above the first run of each child.
    Transition(TransitionId),
    /// The record `base` with the node `child` at `position`.
    Successor { base: Record, position: u16, child: u32 },
}

impl<W: Semiring> Hole<W> {
    /// The completion of the root, which adds nothing.
    pub(super) fn everything() -> Self {
        Self { weight: Wide::one(), size: 0, base: Record::NONE, position: 0 }
    }
}

impl<W: Ordered> Ord for Candidate<W> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.weight.compare(&other.weight).then_with(|| other.size.cmp(&self.size))
    }
}

order_by_cmp!(Candidate);
