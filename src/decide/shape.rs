//! Properties of the transitions as they stand: determinism, both ways, and completeness.

use std::fmt;

use crate::automaton::{Automaton, Graph, StateId, SymbolId, TransitionId, push_label};
use crate::construct::{missing_left_side, push_left_side, push_rule};
use crate::semiring::Semiring;
use crate::support::meter::Meter;
use crate::{Options, Result};

/// Why an automaton is not deterministic.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conflict {
    /// Two transitions that compete, or one ε-transition, or none if the states are at fault.
    pub transitions: Vec<TransitionId>,
    /// The states that a run can choose between.
    pub states: Vec<StateId>,
    text: String,
}

impl Conflict {
    fn between(graph: &Graph, transitions: &[TransitionId], states: Vec<StateId>) -> Self {
        let mut text = String::new();
        for row in transitions.iter().map(|&id| graph.row(id)) {
            text.extend((!text.is_empty()).then_some('\n'));
            push_rule(&mut text, graph, row);
        }
        Self { transitions: transitions.to_vec(), states, text }
    }

    fn epsilon(graph: &Graph) -> Option<Self> {
        let row = graph.rows.iter().find(|row| row.is_epsilon())?;
        Some(Self::between(graph, &[row.id], vec![row.children[0], row.target]))
    }
}

impl fmt::Display for Conflict {
    /// Writes the transitions as rules, one a line, or the two initial states.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// A left side that has no transition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Gap {
    /// Its symbol.
    pub symbol: SymbolId,
    /// Its states.
    pub children: Vec<StateId>,
    text: String,
}

impl fmt::Display for Gap {
    /// Writes the left side as `f(p q)`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl<W: Semiring> Automaton<W> {
    /// `None` if the automaton [is deterministic](Self::is_deterministic); else an ε-transition, or
    /// two transitions with one left side. Takes O(m log m).
    pub fn check_deterministic(&self) -> Option<Conflict> {
        bottom_up_conflict(self.graph())
    }

    /// `None` if the [top-down view](Self::top_down) has at most one initial state, no ε-transition,
    /// and at most one rule for each state and symbol; else what breaks that. Takes linear time.
    pub fn check_top_down_deterministic(&self) -> Option<Conflict> {
        top_down_conflict(self.graph())
    }

    /// `None` if every symbol of the alphabet has a transition from every tuple of states; else the
    /// first left side without one. ε-transitions do not count. Takes O(m log m).
    pub fn check_complete(&self, options: &Options) -> Result<Option<Gap>> {
        let graph = self.graph();
        let meter = Meter::new(options, "the completeness test")?;
        Ok(missing_left_side(graph, &graph.alphabet, &meter)?.map(|(symbol, children)| {
            let mut text = String::new();
            push_left_side(&mut text, graph, symbol, &children);
            Gap { symbol, children, text }
        }))
    }
}

fn bottom_up_conflict(graph: &Graph) -> Option<Conflict> {
    if graph.is_deterministic() {
        return None;
    }
    Conflict::epsilon(graph).or_else(|| {
        let left_side = |id: TransitionId| (graph.symbol(id), graph.children(id));
        let firsts = [None].into_iter().chain(graph.states().map(Some));
        let mut neighbours = firsts.flat_map(|first| graph.starting_with(first).windows(2));
        let pair = neighbours.find(|pair| left_side(pair[0]) == left_side(pair[1]))?;
        Some(Conflict::between(graph, pair, pair.iter().map(|&id| graph.target(id)).collect()))
    })
}

fn top_down_conflict(graph: &Graph) -> Option<Conflict> {
    if let [first, second, ..] = graph.final_states[..] {
        let mut text = String::from("initial states:");
        for state in [first, second] {
            text.push(' ');
            push_label(&mut text, &graph.state_label(state));
        }
        return Some(Conflict { transitions: Vec::new(), states: vec![first, second], text });
    }
    Conflict::epsilon(graph).or_else(|| {
        let mut latest: Vec<Option<TransitionId>> = vec![None; graph.alphabet.len()];
        graph.states().flat_map(|parent| graph.incoming(parent)).find_map(|&id| {
            let earlier = latest[graph.symbol(id).index()].replace(id);
            let earlier = earlier.filter(|&earlier| graph.target(earlier) == graph.target(id))?;
            let mut children = graph.children(earlier).iter().zip(graph.children(id));
            let (&p, &q) = children.find(|(p, q)| p != q)?;
            Some(Conflict::between(graph, &[earlier, id], vec![p, q]))
        })
    })
}
