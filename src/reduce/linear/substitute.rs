//! Replaces states by linear combinations of others.

use super::vector::{Precision, Sum, Vector, bytes};
use crate::Result;
use crate::automaton::limits::{self, MAX_IDS};
use crate::automaton::{Automaton, Draft, Graph, Row, StateId, TransitionId};
use crate::semiring::{Field, Semiring, Wide};
use crate::support::meter::Meter;

/// Each state that is no pivot of a subspace, as a combination of those that are.
pub(super) struct Substitution<'a, W> {
    /// `None` for a pivot.
    combinations: Vec<Option<Vector<W>>>,
    precision: Precision,
    meter: &'a Meter,
    bytes: usize,
}

impl<'a, W: Field> Substitution<'a, W> {
    /// Reads the combinations of the first `states` states off the columns of a reduced basis.
    pub(super) fn new(
        reduced: Vec<Option<Vector<W>>>,
        states: usize,
        precision: Precision,
        meter: &'a Meter,
    ) -> Self {
        let mut combinations: Vec<_> =
            reduced[..states].iter().map(|row| row.is_none().then(Vec::new)).collect();
        for (pivot, row) in (0..).map(StateId).zip(reduced.into_iter().take(states)) {
            for (state, weight) in row.into_iter().flatten() {
                combinations[state.index()].get_or_insert_default().push((pivot, weight));
            }
        }
        let bytes = combinations.iter().flatten().map(bytes).sum();
        Self { combinations, precision, meter, bytes }
    }

    /// Whether every state is a pivot, so that nothing changes.
    pub(super) fn is_trivial(&self) -> bool {
        self.combinations.iter().all(Option::is_none)
    }

    fn is_pivot(&self, state: StateId) -> bool {
        self.combinations[state.index()].is_none()
    }

    /// For the space of the trees. A tree's weight in a state that is no pivot follows from its
    /// weights in the pivots, so the parents of that state read those instead.
    pub(super) fn in_children(&self, automaton: &Automaton<Wide<W>>) -> Result<Automaton<Wide<W>>> {
        let mut current = self.filter(automaton, |row| self.is_pivot(row.target))?;
        // One child at a time, with the sums taken in between: all at once would multiply out.
        let next = |row: Row| row.children.iter().position(|&child| !self.is_pivot(child));
        while current.graph().rows.iter().any(|row| next(row).is_some()) {
            current = self.expand(&current, &next)?;
        }
        let mut sums = vec![Sum::new(); automaton.state_count()];
        for &state in automaton.final_states() {
            for (pivot, weight) in self.replace(state, automaton.final_weight(state)) {
                sums[pivot.index()].add(&weight);
            }
        }
        let (rows, weights) = (current.graph().rows.clone(), current.weights().clone());
        let mut draft = Draft { rows, weights, ..Draft::like(current.graph()) };
        let finals = automaton.states().zip(sums);
        draft.finals =
            finals.filter_map(|(q, sum)| Some((q, sum.finish(self.precision)?))).collect();
        draft.finish_distinct()
    }

    /// For the space of the contexts. What a context makes of a state that is no pivot follows from
    /// what it makes of the pivots, so the transitions into that state enter those instead.
    pub(super) fn in_targets(&self, automaton: &Automaton<Wide<W>>) -> Result<Automaton<Wide<W>>> {
        let kept = self.filter(automaton, |row| row.children.iter().all(|&q| self.is_pivot(q)))?;
        self.expand(&kept, &|row| Some(row.children.len()))
    }

    /// The automaton of the transitions that pass `keep`.
    fn filter(
        &self,
        automaton: &Automaton<Wide<W>>,
        keep: impl Fn(Row) -> bool,
    ) -> Result<Automaton<Wide<W>>> {
        Ok(automaton.restrict(&vec![true; automaton.state_count()], keep)?.0)
    }

    /// `weight` on `state`, as weights on pivots.
    fn replace<'b>(
        &'b self,
        state: StateId,
        weight: &'b Wide<W>,
    ) -> impl Iterator<Item = (StateId, Wide<W>)> + 'b {
        let combination = self.combinations[state.index()].iter().flatten();
        let own = self.is_pivot(state).then(|| (state, weight.clone()));
        own.into_iter().chain(combination.map(|(pivot, share)| (*pivot, weight.times(share))))
    }

    /// Replaces in each transition the state at `place`, where the target comes after the children.
    /// Only pivots keep their final weights.
    fn expand(
        &self,
        automaton: &Automaton<Wide<W>>,
        place: &dyn Fn(Row) -> Option<usize>,
    ) -> Result<Automaton<Wide<W>>> {
        let graph: &Graph = automaton.graph();
        let mut terms = Draft::like(graph);
        let mut states = Vec::new();
        for row in graph.rows.iter() {
            states.clear();
            states.extend(row.children.iter().chain([&row.target]));
            let (rank, place) = (row.children.len(), place(row).unwrap_or(row.children.len()));
            for (pivot, weight) in self.replace(states[place], automaton.weights().get(row.id)) {
                self.meter.work(8 + rank + weight.heap_bytes())?;
                states[place] = pivot;
                terms.push(row.symbol, states[..rank].iter().copied(), states[rank], weight);
            }
            self.meter.bytes(self.bytes + automaton.bytes() + 2 * terms.bytes())?;
            if terms.rows.len().max(terms.rows.children.len()) > MAX_IDS {
                return Err(limits::exceeded(MAX_IDS, "transitions, or children of them all"));
            }
        }
        let key = |&id: &TransitionId| {
            let row = terms.rows.row(id);
            (row.target, row.symbol, row.children)
        };
        let mut order: Vec<TransitionId> = (0..terms.rows.len()).map(TransitionId::at).collect();
        order.sort_by_key(key);
        let mut draft = Draft::like(graph);
        for parallel in order.chunk_by(|a, b| key(a) == key(b)) {
            let weights = parallel.iter().map(|&id| terms.weights.get(id));
            self.meter.work(weights.clone().map(|weight| 8 + weight.heap_bytes()).sum())?;
            if let Some(weight) = Sum::of(weights.cloned()).finish(self.precision) {
                let (target, symbol, children) = key(&parallel[0]);
                draft.push(symbol, children.iter().copied(), target, weight);
            }
        }
        let finals = graph.final_states.iter().filter(|&&state| self.is_pivot(state));
        draft.finals = finals.map(|&q| (q, automaton.final_weight(q).clone())).collect();
        draft.finish_distinct()
    }
}
