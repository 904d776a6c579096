//! An automaton whose final weights are transitions too.

use crate::automaton::{Automaton, Graph, StateId, TransitionId};
use crate::semiring::Semiring;

/// Each final weight acts as an ε-transition into one more state, the *root*. These are numbered
/// after the real transitions, in the order of the final states.
pub(super) struct Rooted<W>(Automaton<W>);

impl<W: Semiring> Rooted<W> {
    pub(super) fn new(automaton: &Automaton<W>) -> Self {
        Self(automaton.clone())
    }

    /// The real states and transitions.
    #[inline]
    pub(super) fn graph(&self) -> &Graph {
        self.0.graph()
    }

    #[inline]
    pub(super) fn root(&self) -> StateId {
        StateId::at(self.0.state_count())
    }

    pub(super) fn transitions(&self) -> impl Iterator<Item = TransitionId> + use<W> {
        (0..self.0.transition_count() + self.0.final_states().len()).map(TransitionId::at)
    }

    pub(super) fn incoming(&self, state: StateId) -> Vec<TransitionId> {
        match state == self.root() {
            true => self.transitions().skip(self.0.transition_count()).collect(),
            false => self.graph().incoming(state).to_vec(),
        }
    }

    #[inline]
    pub(super) fn children(&self, id: TransitionId) -> &[StateId] {
        self.accepted(id).map_or_else(|| self.graph().children(id), std::slice::from_ref)
    }

    #[inline]
    pub(super) fn target(&self, id: TransitionId) -> StateId {
        self.graph().rows.targets.get(id.index()).copied().unwrap_or(self.root())
    }

    #[inline]
    pub(super) fn weight(&self, id: TransitionId) -> &W {
        match self.accepted(id) {
            Some(&state) => self.0.final_weight(state),
            None => self.0.weights().get(id),
        }
    }

    /// The state whose final weight `id` stands for, if it is no real transition.
    #[inline]
    fn accepted(&self, id: TransitionId) -> Option<&StateId> {
        self.0.final_states().get(id.index().checked_sub(self.0.transition_count())?)
    }
}
