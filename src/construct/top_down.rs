//! An automaton read from the root down.

use std::fmt;

use crate::automaton::{Automaton, Graph, Row, StateId, SymbolId, Transition, push_label};
use crate::semiring::Semiring;

/// The top-down view of an [`Automaton`]: final weights are initial weights, and the transition
/// `symbol(children) → target` is the rule `target → symbol(children)`. Trees weigh the same.
#[derive(Debug)]
pub struct TopDown<'a, W>(&'a Automaton<W>);

impl<W: Semiring> Automaton<W> {
    /// The top-down view. It copies nothing.
    pub fn top_down(&self) -> TopDown<'_, W> {
        TopDown(self)
    }
}

impl<'a, W: Semiring> TopDown<'a, W> {
    /// The states whose initial weight is not zero, in ascending order, with that weight.
    pub fn initial_weights(&self) -> impl ExactSizeIterator<Item = (StateId, &'a W)> + use<'a, W> {
        let automaton = self.0;
        automaton.final_states().iter().map(move |&state| (state, automaton.final_weight(state)))
    }

    /// The rules that rewrite `parent`, in the order of their ids. The first call builds an index in
    /// linear time.
    ///
    /// # Panics
    /// If the state is not of this automaton.
    pub fn rules(
        &self,
        parent: StateId,
    ) -> impl ExactSizeIterator<Item = Transition<'a, W>> + use<'a, W> {
        let automaton = self.0;
        automaton.graph().incoming(parent).iter().map(move |&id| automaton.transition(id))
    }
}

impl<W: Semiring + fmt::Display> fmt::Display for TopDown<'_, W> {
    /// Writes a line `initial STATE # WEIGHT` for each initial state, and then for each state its
    /// rules, `STATE -> SYMBOL(CHILDREN) # WEIGHT`. An ε-rule has the symbol `ε`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let graph = self.0.graph();
        let mut line = String::new();
        for (state, weight) in self.initial_weights() {
            line.clear();
            push_label(&mut line, &graph.state_label(state));
            writeln!(f, "initial {line} # {weight}")?;
        }
        for rule in graph.states().flat_map(|parent| self.rules(parent)) {
            line.clear();
            push_rule(&mut line, graph, graph.row(rule.id));
            writeln!(f, "{line} # {}", rule.weight)?;
        }
        Ok(())
    }
}

/// Appends `q -> f(p r)`.
pub(crate) fn push_rule(text: &mut String, graph: &Graph, row: Row) {
    push_label(text, &graph.state_label(row.target));
    text.push_str(" -> ");
    push_left_side(text, graph, row.symbol, row.children);
}

/// Appends `f(p r)`.
pub(crate) fn push_left_side(
    text: &mut String,
    graph: &Graph,
    symbol: SymbolId,
    children: &[StateId],
) {
    push_label(text, if symbol == SymbolId::EPSILON { "ε" } else { graph.alphabet.name(symbol) });
    for (place, &child) in children.iter().enumerate() {
        text.push(if place == 0 { '(' } else { ' ' });
        push_label(text, &graph.state_label(child));
    }
    text.extend(children.first().map(|_| ')'));
}
