//! The greatest simulation as a value that callers can read.

use std::fmt;

use super::matrix::BitMatrix;
use crate::automaton::StateId;
use crate::reduce::Direction;

/// The greatest simulation of an automaton: a preorder ⪯ on its states.
///
/// [`Automaton::simulation`](crate::Automaton::simulation) defines it.
#[derive(Clone)]
pub struct Simulation {
    pub(super) direction: Direction,
    pub(super) matrix: BitMatrix,
}

impl Simulation {
    /// Whether it looks at the trees below a state or at the contexts above.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// The number of states of the automaton.
    pub fn state_count(&self) -> usize {
        self.matrix.row_count()
    }

    /// Whether `lower` ⪯ `upper`: `upper` simulates `lower`. False for a state that does not exist.
    pub fn contains(&self, lower: StateId, upper: StateId) -> bool {
        lower.max(upper).index() < self.state_count() && self.matrix.contains(lower, upper)
    }

    /// The states that simulate `state`, itself included, in ascending order. There are none for a
    /// state that does not exist.
    pub fn above(&self, state: StateId) -> impl Iterator<Item = StateId> {
        let row = (state.index() < self.state_count()).then(|| self.matrix.members(state));
        row.into_iter().flatten()
    }

    /// Every `(lower, upper)` of the relation in ascending order, each state with itself included.
    pub fn pairs(&self) -> impl Iterator<Item = (StateId, StateId)> {
        let states = (0..self.state_count()).map(StateId::at);
        states.flat_map(|lower| self.matrix.members(lower).map(move |upper| (lower, upper)))
    }

    /// The number of [`pairs`](Self::pairs).
    pub fn pair_count(&self) -> usize {
        (0..self.state_count()).map(|state| self.matrix.count(StateId::at(state))).sum()
    }
}

impl fmt::Debug for Simulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulation")
            .field("direction", &self.direction)
            .field("states", &self.state_count())
            .field("pairs", &self.pair_count())
            .finish()
    }
}
