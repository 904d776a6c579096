//! Where the states of an automaton went.

use crate::automaton::StateId;

/// For each state of an automaton, the state of its minimized or reduced form that stands for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StateMap(pub(crate) Vec<StateId>);

impl StateMap {
    /// The number of old states.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there were no states.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The new state for `old`, or `None` if that was removed or never existed.
    pub fn get(&self, old: StateId) -> Option<StateId> {
        self.0.get(old.index()).copied().filter(|&new| new != StateId::NONE)
    }

    /// The new state for each old state, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<StateId>> {
        (0..self.len()).map(|old| self.get(StateId::at(old)))
    }

    /// This map followed by `next`.
    pub(crate) fn then(&self, next: &Self) -> Self {
        Self(self.0.iter().map(|&state| next.get(state).unwrap_or(StateId::NONE)).collect())
    }
}
