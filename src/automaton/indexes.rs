//! Ways to find transitions, each built on first use.

use std::sync::OnceLock;

use super::duplicates::has_shared_left_side;
use super::graph::Graph;
use super::ids::{StateId, SymbolId, TransitionId};
use crate::support::buckets::Buckets;
use crate::support::components::strong_components;

/// A place where a state is a child.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Occurrence {
    pub(crate) transition: TransitionId,
    pub(crate) position: u32,
}

#[derive(Debug, Default)]
pub(super) struct Indexes {
    by_target: OnceLock<Buckets<TransitionId>>,
    by_child: OnceLock<Buckets<Occurrence>>,
    by_left_side: OnceLock<Buckets<TransitionId>>,
    leaves_by_symbol: OnceLock<Buckets<TransitionId>>,
    components: OnceLock<Buckets<u32>>,
    pub(super) has_shared_left_side: OnceLock<bool>,
}

impl Graph {
    /// The transitions into `state`, in ascending order.
    #[inline]
    pub(crate) fn incoming(&self, state: StateId) -> &[TransitionId] {
        let index = self.indexes.by_target.get_or_init(|| {
            let targets = self.rows.targets.iter().enumerate();
            Buckets::sort(
                self.state_count,
                targets.map(|(id, to)| (to.index(), TransitionId::at(id))),
            )
        });
        &index[state.index()]
    }

    /// The places where `state` is a child, in ascending order.
    #[inline]
    pub(crate) fn occurrences(&self, state: StateId) -> &[Occurrence] {
        let index = self.indexes.by_child.get_or_init(|| {
            let occurrences = self.rows.iter().flat_map(|row| {
                (0..).zip(row.children).map(move |(position, child)| {
                    (child.index(), Occurrence { transition: row.id, position })
                })
            });
            Buckets::sort(self.state_count, occurrences)
        });
        &index[state.index()]
    }

    /// The transitions whose first child is `first`, or with `None` those without children, sorted
    /// by symbol, children and target.
    #[inline]
    pub(crate) fn starting_with(&self, first: Option<StateId>) -> &[TransitionId] {
        let key = |first: Option<StateId>| first.map_or(self.state_count, StateId::index);
        let index = self.indexes.by_left_side.get_or_init(|| {
            let rows = self.rows.iter().map(|row| (key(row.children.first().copied()), row.id));
            let mut index = Buckets::sort(self.state_count + 1, rows);
            let mut sorted = Vec::new();
            for key in 0..index.len() {
                let bucket = index.bucket_mut(key);
                if bucket.len() > 1 {
                    sorted.extend(bucket.iter().map(|&id| self.row(id)));
                    sorted.sort_unstable_by_key(|row| (row.symbol, row.children, row.target));
                    bucket.iter_mut().zip(sorted.drain(..)).for_each(|(id, row)| *id = row.id);
                }
            }
            index
        });
        &index[key(first)]
    }

    /// The part of [`starting_with`](Self::starting_with) that has `symbol`.
    #[inline]
    pub(crate) fn with_symbol(&self, symbol: SymbolId, first: Option<StateId>) -> &[TransitionId] {
        if first.is_none() {
            return self.leaves(symbol);
        }
        let all = self.starting_with(first);
        let rest = &all[all.partition_point(|&id| self.symbol(id) < symbol)..];
        &rest[..rest.partition_point(|&id| self.symbol(id) == symbol)]
    }

    /// The transitions with exactly this left side, sorted by target.
    #[inline]
    pub(crate) fn with_left_side(&self, symbol: SymbolId, children: &[StateId]) -> &[TransitionId] {
        if children.is_empty() {
            return self.leaves(symbol);
        }
        let left_side = |id: TransitionId| (self.symbol(id), self.children(id));
        let all = self.starting_with(children.first().copied());
        let rest = &all[all.partition_point(|&id| left_side(id) < (symbol, children))..];
        &rest[..rest.iter().take_while(|&&id| left_side(id) == (symbol, children)).count()]
    }

    /// The transitions with `symbol` and no children, sorted by target. A lexicon has too many leaves
    /// to search among.
    #[inline]
    fn leaves(&self, symbol: SymbolId) -> &[TransitionId] {
        let index = self.indexes.leaves_by_symbol.get_or_init(|| {
            let leaves = self.starting_with(None).iter().map(|&id| (self.symbol(id).index(), id));
            Buckets::sort(self.alphabet.len(), leaves)
        });
        if symbol.index() < index.len() { &index[symbol.index()] } else { &[] }
    }

    /// The strongly connected components of the states, by number, bottom-up: each comes after
    /// those of its states' children.
    pub(crate) fn components(&self) -> &Buckets<u32> {
        self.indexes.components.get_or_init(|| {
            let edges = self.rows.iter().flat_map(|row| {
                row.children.iter().map(move |child| (row.target.index(), child.0))
            });
            strong_components(&Buckets::sort(self.state_count, edges))
        })
    }

    /// Whether a run can pass through a state of `component` twice on one path.
    pub(crate) fn is_cyclic(&self, component: &[u32]) -> bool {
        let &[only] = component else { return true };
        let only = StateId(only);
        self.incoming(only).iter().any(|&id| self.children(id).contains(&only))
    }

    pub(crate) fn is_acyclic(&self) -> bool {
        !self.rows.iter().any(|row| row.children.contains(&row.target))
            && self.components().len() == self.state_count
    }

    pub(crate) fn is_deterministic(&self) -> bool {
        let look = || has_shared_left_side(&self.rows, &self.alphabet, self.state_count);
        self.epsilon_count == 0 && !self.indexes.has_shared_left_side.get_or_init(look)
    }
}
