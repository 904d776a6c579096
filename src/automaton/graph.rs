//! An automaton without its weights.
//!
//! Whatever needs no weights works on a [`Graph`], and so is compiled once for all semirings.

use std::borrow::Cow;
use std::sync::Arc;

use super::alphabet::Alphabet;
use super::ids::{StateId, SymbolId, TransitionId};
use super::indexes::Indexes;
use super::names::Names;
use crate::support::hash::mix;
use crate::support::prefetch::AHEAD;

/// The tag of a transition that has none.
pub(crate) const NO_TAG: u64 = u64::MAX;

/// Transitions as parallel arrays. An ε-transition has [`SymbolId::EPSILON`] and one child.
#[derive(Clone, Debug)]
pub(crate) struct Rows {
    pub(crate) symbols: Vec<SymbolId>,
    pub(crate) targets: Vec<StateId>,
    /// Where each transition's children begin, and one more entry for the end.
    pub(crate) starts: Vec<u32>,
    pub(crate) children: Vec<StateId>,
    /// The caller's ids. It may be short, or empty: a transition past its end has none.
    pub(crate) tags: Vec<u64>,
}

impl Default for Rows {
    fn default() -> Self {
        let (symbols, targets, children, tags) = Default::default();
        Self { symbols, targets, starts: vec![0], children, tags }
    }
}

impl Rows {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.symbols.len()
    }

    #[inline]
    pub(crate) fn children(&self, id: TransitionId) -> &[StateId] {
        &self.children[self.starts[id.index()] as usize..self.starts[id.index() + 1] as usize]
    }

    #[inline]
    pub(crate) fn tag(&self, id: TransitionId) -> Option<u64> {
        self.tags.get(id.index()).copied().filter(|&tag| tag != NO_TAG)
    }

    #[inline]
    pub(crate) fn row(&self, id: TransitionId) -> Row<'_> {
        let (symbol, target) = (self.symbols[id.index()], self.targets[id.index()]);
        Row { id, symbol, children: self.children(id), target }
    }

    /// The target of a transition some way after `id`, to prefetch by.
    #[inline]
    pub(crate) fn target_ahead(&self, id: TransitionId) -> usize {
        self.targets.get(id.index() + AHEAD).map_or(0, |target| target.index())
    }

    /// All transitions in order. This is faster than looking each one up.
    #[inline]
    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        self.range(0..self.len())
    }

    /// The transitions with these numbers, in order.
    #[inline]
    pub(crate) fn range(
        &self,
        range: std::ops::Range<usize>,
    ) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        let heads = self.symbols[range.clone()].iter().zip(&self.targets[range.clone()]);
        let bounds =
            self.starts[range.clone()].iter().zip(&self.starts[range.start + 1..=range.end]);
        range.zip(heads.zip(bounds)).map(|(index, ((&symbol, &target), (&start, &end)))| Row {
            id: TransitionId::at(index),
            symbol,
            children: &self.children[start as usize..end as usize],
            target,
        })
    }

    #[inline]
    pub(crate) fn push(
        &mut self,
        symbol: SymbolId,
        children: impl IntoIterator<Item = StateId>,
        target: StateId,
    ) {
        self.symbols.push(symbol);
        self.targets.push(target);
        self.children.extend(children);
        self.starts.push(self.children.len() as u32);
    }

    /// Gives the last transition its tag.
    #[inline]
    pub(crate) fn tag_last(&mut self, tag: Option<u64>) {
        if let Some(tag) = tag {
            self.tags.resize(self.len() - 1, NO_TAG);
            self.tags.push(tag);
        }
    }

    /// The memory in use, for the byte budget.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        12 * self.len() + 4 * self.children.len() + 8 * self.tags.len()
    }
}

/// One transition without its weight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row<'a> {
    pub(crate) id: TransitionId,
    pub(crate) symbol: SymbolId,
    pub(crate) children: &'a [StateId],
    pub(crate) target: StateId,
}

impl Row<'_> {
    #[inline]
    pub(crate) fn is_epsilon(&self) -> bool {
        self.symbol == SymbolId::EPSILON
    }

    /// A hash of the symbol and the children.
    #[inline]
    pub(crate) fn left_side_hash(&self) -> u64 {
        left_side_hash(self.symbol, self.children.iter().copied())
    }
}

/// A hash of a symbol and its children.
#[inline]
pub(crate) fn left_side_hash(symbol: SymbolId, children: impl Iterator<Item = StateId>) -> u64 {
    children.fold(mix(0, u64::from(symbol.0)), |hash, child| mix(hash, u64::from(child.0)))
}

/// The states, transitions and final states of an automaton. No two transitions are parallel.
#[derive(Debug)]
pub(crate) struct Graph {
    pub(crate) alphabet: Arc<Alphabet>,
    pub(crate) state_count: usize,
    /// A state with an empty name, or past the end, has none.
    pub(crate) state_names: Arc<Names>,
    pub(crate) rows: Rows,
    /// In ascending order.
    pub(crate) final_states: Vec<StateId>,
    pub(crate) epsilon_count: usize,
    pub(super) indexes: Indexes,
}

impl Graph {
    #[inline]
    pub(crate) fn transition_count(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn states(
        &self,
    ) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone + use<> {
        (0..self.state_count).map(StateId::at)
    }

    #[inline]
    pub(crate) fn symbol(&self, id: TransitionId) -> SymbolId {
        self.rows.symbols[id.index()]
    }

    #[inline]
    pub(crate) fn children(&self, id: TransitionId) -> &[StateId] {
        self.rows.children(id)
    }

    #[inline]
    pub(crate) fn target(&self, id: TransitionId) -> StateId {
        self.rows.targets[id.index()]
    }

    #[inline]
    pub(crate) fn row(&self, id: TransitionId) -> Row<'_> {
        self.rows.row(id)
    }

    /// The state's name, or `q` and its number if it has none.
    pub(crate) fn state_label(&self, state: StateId) -> Cow<'_, str> {
        match self.state_names.get(state.index()) {
            "" => format!("q{}", state.0).into(),
            name => name.into(),
        }
    }

    /// For each state, whether it is final.
    pub(crate) fn finality(&self) -> Vec<bool> {
        let mut is_final = vec![false; self.state_count];
        self.final_states.iter().for_each(|state| is_final[state.index()] = true);
        is_final
    }
}
