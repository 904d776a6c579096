//! The immutable weighted automaton.

use std::sync::Arc;

use super::alphabet::Alphabet;
use super::draft::{Draft, Weights};
use super::graph::{Graph, Row};
use super::ids::{StateId, SymbolId, TransitionId};
use crate::semiring::{Boolean, Semiring};
use crate::support::error::{Error, ErrorKind, Result};

/// A bottom-up weighted tree automaton with final weights and optional ε-transitions.
///
/// It is immutable, so threads may share it, and a clone costs nothing. Make one with a
/// [`Builder`](super::Builder), or read one from a file. No transition has the weight zero, and no
/// two have the same symbol, children and target.
#[derive(Clone, Debug)]
pub struct Automaton<W> {
    graph: Arc<Graph>,
    weights: Arc<Weights<W>>,
    final_weights: Arc<Vec<W>>,
}

/// One transition of an [`Automaton`]: `symbol(children) → target`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Transition<'a, W> {
    /// Its number in the automaton.
    pub id: TransitionId,
    /// `None` for an ε-transition, whose one child is the state that it leaves.
    pub symbol: Option<SymbolId>,
    /// The states of the subtrees.
    pub children: &'a [StateId],
    /// The state that it enters.
    pub target: StateId,
    /// Its weight, which is not zero.
    pub weight: &'a W,
    /// The id that the caller gave it.
    pub tag: Option<u64>,
}

impl<W> Clone for Transition<'_, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<W> Copy for Transition<'_, W> {}

impl<W: Semiring> Automaton<W> {
    /// The symbols, which may include some that no transition has.
    pub fn alphabet(&self) -> &Alphabet {
        &self.graph.alphabet
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.graph.state_count
    }

    /// The number of transitions, ε-transitions included.
    pub fn transition_count(&self) -> usize {
        self.graph.transition_count()
    }

    /// The number of ε-transitions.
    pub fn epsilon_count(&self) -> usize {
        self.graph.epsilon_count
    }

    /// All states, in ascending order.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<W> {
        self.graph.states()
    }

    /// The name that the state was given, if any.
    pub fn state_name(&self, state: StateId) -> Option<&str> {
        Some(self.graph.state_names.get(state.index())).filter(|name| !name.is_empty())
    }

    /// The state with this name. It takes time linear in the number of states.
    pub fn find_state(&self, name: &str) -> Option<StateId> {
        self.states().find(|&state| self.state_name(state) == Some(name))
    }

    /// The states whose final weight is not zero, in ascending order.
    pub fn final_states(&self) -> &[StateId] {
        &self.graph.final_states
    }

    /// The final weight of a state.
    ///
    /// # Panics
    /// If the state is not of this automaton.
    #[inline]
    pub fn final_weight(&self, state: StateId) -> &W {
        &self.final_weights[state.index()]
    }

    /// All transitions, in the order in which they were added.
    pub fn transitions(&self) -> impl ExactSizeIterator<Item = Transition<'_, W>> + Clone {
        (0..self.transition_count()).map(|index| self.transition(TransitionId::at(index)))
    }

    /// One transition.
    ///
    /// # Panics
    /// If the transition is not of this automaton.
    #[inline]
    pub fn transition(&self, id: TransitionId) -> Transition<'_, W> {
        let row = self.graph.row(id);
        Transition {
            id,
            symbol: (!row.is_epsilon()).then_some(row.symbol),
            children: row.children,
            target: row.target,
            weight: self.weights.get(id),
            tag: self.graph.rows.tag(id),
        }
    }

    /// Whether there is no ε-transition, and no two transitions have the same symbol and children.
    pub fn is_deterministic(&self) -> bool {
        self.graph.is_deterministic()
    }

    /// Whether no state lies on a cycle, useless states included.
    pub fn is_acyclic(&self) -> bool {
        self.graph.is_acyclic()
    }

    /// The automaton with `map` applied to every transition weight and final weight. The states
    /// keep their ids, and a transition that gets the weight zero is dropped.
    ///
    /// # Errors
    /// The first error of `map`, or [`ErrorKind::InvalidWeight`] if it returns a NaN or the like.
    pub fn map_weights<V: Semiring>(&self, map: impl Fn(&W) -> Result<V>) -> Result<Automaton<V>> {
        let checked = |weight: &W| map(weight).and_then(check_weight);
        self.reweigh(
            |row| checked(self.weights.get(row.id)),
            |state| checked(self.final_weight(state)),
        )
    }

    /// The automaton with new weights for the transitions and the final states. Where none of them
    /// is zero, it shares its graph and indexes with this one.
    pub(crate) fn reweigh<V: Semiring>(
        &self,
        mut transition: impl FnMut(Row) -> Result<V>,
        mut final_state: impl FnMut(StateId) -> Result<V>,
    ) -> Result<Automaton<V>> {
        let mut weights = Vec::with_capacity(self.transition_count());
        for row in self.graph.rows.iter() {
            weights.push(transition(row)?);
        }
        let finals = self.final_states().iter().map(|&state| Ok((state, final_state(state)?)));
        let finals: Vec<(StateId, V)> = finals.collect::<Result<_>>()?;
        if weights.iter().chain(finals.iter().map(|(_, weight)| weight)).any(V::is_zero) {
            let mut draft = Draft { finals, ..Draft::like(&self.graph) };
            for (row, weight) in self.graph.rows.iter().zip(weights) {
                let (children, tag) = (row.children.iter().copied(), self.graph.rows.tag(row.id));
                draft.push_tagged(row.symbol, children, row.target, weight, tag);
            }
            return draft.finish_distinct();
        }
        let mut final_weights = vec![V::zero(); self.state_count()];
        finals.into_iter().for_each(|(state, weight)| final_weights[state.index()] = weight);
        Ok(Automaton::from_parts(self.graph.clone(), weights.into(), final_weights))
    }

    /// The same states and transitions without weights, sharing the graph and its indexes.
    pub(crate) fn unweighted(&self) -> Automaton<Boolean> {
        let final_weights = self.graph.finality().into_iter().map(Boolean).collect();
        Automaton::from_parts(self.graph.clone(), Vec::new().into(), final_weights)
    }

    pub(super) fn from_parts(graph: Arc<Graph>, weights: Weights<W>, finals: Vec<W>) -> Self {
        Self { graph, weights: Arc::new(weights), final_weights: Arc::new(finals) }
    }

    #[inline]
    pub(crate) fn graph(&self) -> &Graph {
        &self.graph
    }

    #[inline]
    pub(crate) fn weights(&self) -> &Weights<W> {
        &self.weights
    }

    /// Whether some weight is negative, so that runs can cancel.
    pub(crate) fn is_signed(&self) -> bool {
        let finals = self.final_states().iter().map(|&state| self.final_weight(state));
        self.weights.stored().iter().chain(finals).any(W::is_negative)
    }

    /// The memory in use without the indexes, for the byte budget.
    pub(crate) fn bytes(&self) -> usize {
        self.graph.rows.bytes() + self.weights.bytes() + size_of_val(&self.final_weights[..])
    }

    /// What this automaton adds to the byte budget of an operation on `input`: nothing if it is
    /// that input.
    pub(crate) fn bytes_beyond(&self, input: &Self) -> usize {
        if Arc::ptr_eq(&self.weights, &input.weights) { 0 } else { self.bytes() }
    }
}

/// Passes on a weight that is an element of its semiring.
#[inline]
pub(super) fn check_weight<W: Semiring>(weight: W) -> Result<W> {
    match weight.defect() {
        None => Ok(weight),
        Some(reason) => {
            Err(Error::new(ErrorKind::InvalidWeight, format!("{weight:?} is no weight: {reason}")))
        }
    }
}
