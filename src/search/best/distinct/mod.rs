//! Tells whether a state has had a run with the same tree, or the same yield.

mod trees;
mod yields;

use crate::Result;
use crate::automaton::{Graph, StateId, SymbolId, TransitionId};
use crate::construct::EMPTY_WORD;
use crate::search::nodes::{Nodes, Record};
use crate::support::meter::Meter;
use trees::TreeSet;
use yields::YieldSet;

/// Decides which runs a state keeps.
pub(super) enum Filter {
    Runs,
    Trees(TreeSet),
    Yields(YieldSet),
}

impl Filter {
    pub(super) fn trees() -> Self {
        Self::Trees(TreeSet::default())
    }

    pub(super) fn yields(graph: &Graph) -> Self {
        Self::Yields(YieldSet::new(graph.alphabet.find(EMPTY_WORD, 0)))
    }

    /// Whether `record` is new to `state`. The records that pass are the nodes, in order.
    #[inline]
    pub(super) fn admits(
        &mut self,
        record: Record,
        state: StateId,
        nodes: &Nodes,
        graph: &Graph,
        meter: &Meter,
    ) -> Result<bool> {
        let (id, children) = nodes.read(record);
        match self {
            Self::Runs => Ok(true),
            Self::Trees(set) => Ok(set.insert(symbol(graph, id), children, state, nodes)),
            Self::Yields(set) => set.insert(symbol(graph, id), children, state, nodes, meter),
        }
    }

    /// Whether `state` is known at little cost to have the like of `record`.
    #[inline]
    pub(super) fn rejects(
        &self,
        record: Record,
        state: StateId,
        nodes: &Nodes,
        graph: &Graph,
    ) -> bool {
        let (id, children) = nodes.read(record);
        matches!(self, Self::Trees(set) if set.has(symbol(graph, id), children, state, nodes))
    }

    /// Asks for the memory that a record above `node` will need.
    #[inline]
    pub(super) fn prefetch(&self, node: u32) {
        if let Self::Trees(set) = self {
            set.prefetch(node);
        }
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Runs => 0,
            Self::Trees(set) => set.bytes(),
            Self::Yields(set) => set.bytes(),
        }
    }
}

/// A final weight, like an ε-transition, adds nothing to the tree.
#[inline]
fn symbol(graph: &Graph, id: TransitionId) -> SymbolId {
    graph.rows.symbols.get(id.index()).copied().unwrap_or(SymbolId::EPSILON)
}
