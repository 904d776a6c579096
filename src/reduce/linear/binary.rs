//! Transitions cut down to at most two children.
//!
//! A basis of h vectors has hᵏ tuples for a symbol of rank k. Pairing the children from the left
//! makes that k·h², with a basis of its own for each prefix.

use crate::automaton::{Graph, NodeId, StateId, SymbolId, TransitionId, Tree, TreeBuilder};
use crate::support::buckets::Buckets;
use crate::support::hash::HashMap;

/// The symbol of a node that holds a prefix of its parent's children.
const PAIR: SymbolId = SymbolId::new(u32::MAX - 1);

/// A transition as one of its children sees it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Step {
    pub(super) symbol: SymbolId,
    /// Whether the other child is the left one.
    pub(super) is_right: bool,
    /// The other child, or `NONE`.
    pub(super) sibling: StateId,
    pub(super) target: StateId,
    /// The transition whose weight it has, or `NONE` for one.
    pub(super) origin: TransitionId,
}

/// The steps up from each state of the ε-free `graph` and from each prefix. Prefixes are numbered
/// after the states.
pub(super) fn steps(graph: &Graph) -> Buckets<Step> {
    let mut prefixes: HashMap<[StateId; 2], StateId> = HashMap::default();
    let mut steps: Vec<(usize, Step)> = Vec::with_capacity(graph.rows.children.len());
    let mut add = |symbol, [left, right]: [StateId; 2], target, origin| {
        steps
            .push((left.index(), Step { symbol, is_right: false, sibling: right, target, origin }));
        if right != StateId::NONE {
            steps.push((
                right.index(),
                Step { symbol, is_right: true, sibling: left, target, origin },
            ));
        }
    };
    for row in graph.rows.iter() {
        match *row.children {
            [] => {}
            [only] => add(row.symbol, [only, StateId::NONE], row.target, row.id),
            [first, ref middle @ .., last] => {
                let prefix = middle.iter().fold(first, |prefix, &child| {
                    let next = StateId::at(graph.state_count + prefixes.len());
                    *prefixes.entry([prefix, child]).or_insert_with(|| {
                        add(PAIR, [prefix, child], next, TransitionId::NONE);
                        next
                    })
                });
                add(row.symbol, [prefix, last], row.target, row.id);
            }
        }
    }
    Buckets::sort(graph.state_count + prefixes.len(), steps.iter().copied())
}

/// The tree that `paired` stands for. Its root is no prefix.
pub(super) fn unpair(paired: &Tree) -> Tree {
    let mut builder = TreeBuilder::over(paired.alphabet().clone());
    let mut copies = vec![NodeId::default(); paired.nodes().len()];
    let mut children = Vec::new();
    for node in paired.nodes().filter(|&node| paired.symbol(node) != PAIR) {
        let mut rest = paired.children(node);
        while let &[prefix, last] = rest
            && paired.symbol(prefix) == PAIR
        {
            children.push(last);
            rest = paired.children(prefix);
        }
        children.extend(rest.iter().rev());
        let below = children.drain(..).rev().map(|child| copies[child.index()]);
        copies[node.index()] = builder.push(paired.symbol(node), below);
    }
    builder.finish()
}
