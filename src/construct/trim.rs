//! Removes the states that no accepting run uses.

use crate::automaton::{Automaton, Draft, Graph, Row, StateId};
use crate::semiring::Semiring;
use crate::support::error::Result;

impl<W: Semiring> Automaton<W> {
    /// The automaton without the states that no accepting run uses. The other states keep their
    /// names and their order, and transitions their tags. Takes linear time.
    #[must_use]
    pub fn trim(&self) -> Self {
        self.trim_with_map().0
    }

    /// [`trim`](Self::trim), and for each old state the new one or `NONE`.
    pub(crate) fn trim_with_map(&self) -> (Self, Vec<StateId>) {
        let useful = useful_states(self.graph());
        if useful.iter().all(|&is_useful| is_useful) {
            return (self.clone(), self.states().collect());
        }
        self.restrict(&useful, |_| true).expect("a part of an automaton is within the limits")
    }

    /// The automaton of the `kept` states and of the transitions among them that pass `keep`, and
    /// for each old state the new one or `NONE`.
    pub(crate) fn restrict(
        &self,
        kept: &[bool],
        keep: impl Fn(Row) -> bool,
    ) -> Result<(Self, Vec<StateId>)> {
        let graph = self.graph();
        let is_kept = |state: &StateId| kept[state.index()];
        let mut draft = Draft::new(graph.alphabet.clone(), 0);
        let map: Vec<StateId> =
            kept.iter().map(|&kept| if kept { draft.add_state() } else { StateId::NONE }).collect();
        draft.state_names =
            graph.state_names.select(graph.states().filter(is_kept).map(StateId::index)).into();
        for row in graph.rows.iter() {
            if is_kept(&row.target) && row.children.iter().all(is_kept) && keep(row) {
                let children = row.children.iter().map(|child| map[child.index()]);
                let (weight, tag) = (self.weights().get(row.id).clone(), graph.rows.tag(row.id));
                draft.push_tagged(row.symbol, children, map[row.target.index()], weight, tag);
            }
        }
        let finals = self.final_states().iter().copied().filter(is_kept);
        draft.finals = finals.map(|q| (map[q.index()], self.final_weight(q).clone())).collect();
        Ok((draft.finish_distinct()?, map))
    }
}

/// For each state, whether some tree has a run into it.
fn accessible_states(graph: &Graph) -> Vec<bool> {
    let mut marks = Marks::new(graph);
    let reach = |row: Row, marks: &mut Marks| {
        if !marks.has(row.target) && row.children.iter().all(|&child| marks.has(child)) {
            marks.set(row.target);
        }
    };
    if !marks.sweep(graph, false, reach) {
        let mut missing: Vec<u16> =
            graph.rows.iter().map(|row| row.children.len() as u16).collect();
        while let Some(state) = marks.pending.pop() {
            for occurrence in graph.occurrences(state) {
                missing[occurrence.transition.index()] -= 1;
                if missing[occurrence.transition.index()] == 0 {
                    marks.set(graph.target(occurrence.transition));
                }
            }
        }
    }
    marks.marked
}

/// For each state, whether some accepting run uses it.
pub(crate) fn useful_states(graph: &Graph) -> Vec<bool> {
    let accessible = accessible_states(graph);
    let mut marks = Marks::new(graph);
    graph.final_states.iter().filter(|q| accessible[q.index()]).for_each(|&q| marks.set(q));
    let descend = |row: Row, marks: &mut Marks| {
        if marks.has(row.target) && row.children.iter().all(|child| accessible[child.index()]) {
            row.children.iter().for_each(|&child| marks.set(child));
        }
    };
    if !marks.sweep(graph, true, descend) {
        while let Some(state) = marks.pending.pop() {
            graph.incoming(state).iter().for_each(|&id| descend(graph.row(id), &mut marks));
        }
    }
    marks.marked
}

/// A growing set of states, with those whose consequences are not drawn yet.
struct Marks {
    marked: Vec<bool>,
    pending: Vec<StateId>,
}

impl Marks {
    fn new(graph: &Graph) -> Self {
        Self { marked: vec![false; graph.state_count], pending: Vec::new() }
    }

    #[inline]
    fn has(&self, state: StateId) -> bool {
        self.marked[state.index()]
    }

    #[inline]
    fn set(&mut self, state: StateId) {
        if !std::mem::replace(&mut self.marked[state.index()], true) {
            self.pending.push(state);
        }
    }

    /// Applies `rule` to all transitions a few times, forwards and backwards in turn, and returns
    /// whether that reached the fixed point. Most automata are stored in some order that makes it
    /// so, and then no index is needed.
    fn sweep(&mut self, graph: &Graph, backwards: bool, rule: impl Fn(Row, &mut Self)) -> bool {
        const SWEEPS: usize = 4;
        for sweep in 0..SWEEPS {
            let before = self.pending.len();
            let mut completes = |row| {
                rule(row, self);
                self.pending.len() == graph.state_count
            };
            let is_complete = match backwards == (sweep % 2 == 0) {
                true => graph.rows.iter().rev().any(&mut completes),
                false => graph.rows.iter().any(&mut completes),
            };
            if is_complete || self.pending.len() == before {
                return true;
            }
        }
        false
    }
}
