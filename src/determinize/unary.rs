//! Finds the unary transitions out of a support. They have no siblings, and so need no join.

use super::join::Match;
use crate::automaton::{Graph, StateId, SymbolId, TransitionId};
use crate::support::buckets::Buckets;
use crate::support::error::Result;

/// A unary transition out of a support.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    pub(super) symbol: SymbolId,
    pub(super) target: StateId,
    pub(super) id: TransitionId,
    /// The place of its child in the support.
    pub(super) place: u32,
}

/// The unary transitions of a graph without ε-transitions, by child.
pub(super) struct Unary {
    by_child: Buckets<(SymbolId, StateId, TransitionId)>,
    /// The rest is scratch space.
    edges: Vec<Edge>,
    transitions: Vec<TransitionId>,
}

impl Unary {
    pub(super) fn new(graph: &Graph) -> Self {
        let unary = graph.rows.iter().filter(|row| row.children.len() == 1);
        let edges = unary.map(|row| (row.children[0].index(), (row.symbol, row.target, row.id)));
        let by_child = Buckets::sort(graph.state_count, edges);
        Self { by_child, edges: Vec::new(), transitions: Vec::new() }
    }

    /// Finds the edges out of the support that has these `states`.
    pub(super) fn leave(&mut self, states: &[StateId]) {
        self.edges.clear();
        for (place, state) in (0..).zip(states) {
            let edge = |&(symbol, target, id)| Edge { symbol, target, id, place };
            self.edges.extend(self.by_child[state.index()].iter().map(edge));
        }
        self.edges.sort_unstable_by_key(|edge| {
            u128::from(edge.symbol.0) << 64
                | u128::from(edge.target.0) << 32
                | u128::from(edge.id.0)
        });
    }

    /// The edges that were found last: for each symbol those that have it, sorted by target.
    pub(super) fn edges(&self) -> impl Iterator<Item = &[Edge]> {
        self.edges.chunk_by(|a, b| a.symbol == b.symbol)
    }

    /// Calls `visit` with the same edges as matches, given the `support` that they leave.
    pub(super) fn matches(
        &mut self,
        support: u32,
        mut visit: impl FnMut(Match) -> Result<()>,
    ) -> Result<()> {
        let Self { edges, transitions, .. } = self;
        edges.chunk_by(|a, b| a.symbol == b.symbol).try_for_each(|edges| {
            transitions.clear();
            transitions.extend(edges.iter().map(|edge| edge.id));
            visit(Match { symbol: edges[0].symbol, supports: &[support], transitions })
        })
    }

    /// The memory in use, for the byte budget.
    pub(super) fn bytes(&self) -> usize {
        self.by_child.bytes() + size_of::<Edge>() * self.edges.capacity()
    }
}
