//! The automaton over any built-in semiring, and what can be read off it.

use super::AnyWeight;
use super::weight::Double;
use crate::automaton::{Alphabet, Automaton, Graph, StateId, TransitionId, push_label};
use crate::semiring::Wide;

any_enum! {
    /// An [`Automaton`] over one of the built-in semirings.
    ///
    /// Its methods are those of the typed automaton, which documents them. `From` and `TryFrom`
    /// convert between the two.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub enum AnyAutomaton(Automaton)
}

impl AnyAutomaton {
    /// The symbols, which may include some that no transition has.
    pub fn alphabet(&self) -> &Alphabet {
        &self.graph().alphabet
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.graph().state_count
    }

    /// The number of transitions, ε-transitions included.
    pub fn transition_count(&self) -> usize {
        self.graph().transition_count()
    }

    /// The number of ε-transitions.
    pub fn epsilon_count(&self) -> usize {
        self.graph().epsilon_count
    }

    /// The name that the state was given, if any.
    pub fn state_name(&self, state: StateId) -> Option<&str> {
        dispatch!(self, a => a.state_name(state))
    }

    /// A state as one word of a listing: its name, in quotes where a label needs them, or `q` and its
    /// number if it has none.
    pub fn state_label(&self, state: StateId) -> String {
        let mut label = String::new();
        push_label(&mut label, &self.graph().state_label(state));
        label
    }

    /// The state with this name. It takes time linear in the number of states.
    pub fn find_state(&self, name: &str) -> Option<StateId> {
        dispatch!(self, a => a.find_state(name))
    }

    /// The states whose final weight is not zero, in ascending order.
    pub fn final_states(&self) -> &[StateId] {
        &self.graph().final_states
    }

    /// The final weight of a state, or `None` if there is no such state.
    pub fn final_weight(&self, state: StateId) -> Option<AnyWeight> {
        (state.index() < self.state_count())
            .then(|| dispatch!(self, a => Wide::new(a.final_weight(state).to_owned()).into()))
    }

    /// The weight of a transition, or `None` if there is no such transition.
    pub fn transition_weight(&self, id: TransitionId) -> Option<AnyWeight> {
        (id.index() < self.transition_count())
            .then(|| dispatch!(self, a => Wide::new(a.weights().get(id).to_owned()).into()))
    }

    /// The weights of the transitions in order, as [`AnyWeight::to_f64`] gives them.
    pub fn transition_weights(&self) -> Vec<f64> {
        let ids = (0..self.transition_count()).map(TransitionId::at);
        dispatch!(self, a => {
            ids.map(|id| Double::to_double(&Wide::new(a.weights().get(id).to_owned()))).collect()
        })
    }

    /// Whether there is no ε-transition, and no two transitions have the same symbol and children.
    pub fn is_deterministic(&self) -> bool {
        self.graph().is_deterministic()
    }

    /// Whether no state lies on a cycle, useless states included.
    pub fn is_acyclic(&self) -> bool {
        self.graph().is_acyclic()
    }

    pub(crate) fn graph(&self) -> &Graph {
        dispatch!(self, a => a.graph())
    }
}
