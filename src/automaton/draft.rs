//! An automaton under construction by code that knows its ids are right.

use std::sync::Arc;

use super::alphabet::Alphabet;
use super::duplicates::{has_shared_left_side, parallel_transitions};
use super::graph::{Graph, NO_TAG, Rows};
use super::ids::{StateId, SymbolId, TransitionId};
use super::indexes::Indexes;
use super::limits::{self, MAX_IDS};
use super::names::Names;
use super::weighted::Automaton;
use crate::semiring::{Semiring, Wide};
use crate::support::error::{Error, ErrorKind, Result};

/// The weights of the transitions, none of them zero. An unweighted semiring stores none.
#[derive(Clone, Debug)]
pub(crate) struct Weights<W> {
    each: Vec<W>,
    one: W,
    heap_bytes: usize,
}

impl<W: Semiring> Weights<W> {
    #[inline]
    pub(crate) fn get(&self, id: TransitionId) -> &W {
        if W::UNWEIGHTED { &self.one } else { &self.each[id.index()] }
    }

    #[inline]
    pub(crate) fn push(&mut self, weight: W) {
        if !W::UNWEIGHTED {
            self.heap_bytes += weight.heap_bytes();
            self.each.push(weight);
        }
    }

    /// The stored weights: one for each transition, or none at all for an unweighted semiring.
    pub(crate) fn stored(&self) -> &[W] {
        &self.each
    }

    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.each[..]) + self.heap_bytes
    }
}

impl<W: Semiring> From<Vec<W>> for Weights<W> {
    fn from(each: Vec<W>) -> Self {
        let each = if W::UNWEIGHTED { Vec::new() } else { each };
        Self { heap_bytes: each.iter().map(W::heap_bytes).sum(), each, one: W::one() }
    }
}

/// The parts of an automaton, unchecked. [`Builder`](super::Builder) is the checked way in.
#[derive(Clone, Debug)]
pub(crate) struct Draft<W> {
    pub(crate) alphabet: Arc<Alphabet>,
    pub(crate) state_count: usize,
    pub(crate) state_names: Arc<Names>,
    pub(crate) rows: Rows,
    pub(crate) weights: Weights<W>,
    /// In any order; several weights of one state add up.
    pub(crate) finals: Vec<(StateId, W)>,
}

impl<W: Semiring> Draft<W> {
    /// A draft with `state_count` nameless states and no transitions.
    pub(crate) fn new(alphabet: Arc<Alphabet>, state_count: usize) -> Self {
        Self {
            alphabet,
            state_count,
            state_names: Arc::default(),
            rows: Rows::default(),
            weights: Vec::new().into(),
            finals: Vec::new(),
        }
    }

    /// A draft with the alphabet and the states of `graph`, and no transitions or final weights.
    pub(crate) fn like(graph: &Graph) -> Self {
        let state_names = graph.state_names.clone();
        Self { state_names, ..Self::new(graph.alphabet.clone(), graph.state_count) }
    }

    #[inline]
    pub(crate) fn add_state(&mut self) -> StateId {
        self.state_count += 1;
        StateId::at(self.state_count - 1)
    }

    /// Appends a transition unless its weight is zero.
    #[inline]
    pub(crate) fn push(
        &mut self,
        symbol: SymbolId,
        children: impl IntoIterator<Item = StateId>,
        target: StateId,
        weight: W,
    ) {
        self.push_tagged(symbol, children, target, weight, None);
    }

    /// Appends a transition with the caller's id, unless its weight is zero.
    #[inline]
    pub(crate) fn push_tagged(
        &mut self,
        symbol: SymbolId,
        children: impl IntoIterator<Item = StateId>,
        target: StateId,
        weight: W,
        tag: Option<u64>,
    ) {
        if !weight.is_zero() {
            self.rows.push(symbol, children, target);
            self.rows.tag_last(tag);
            self.weights.push(weight);
        }
    }

    /// The memory in use, for the byte budget.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        self.rows.bytes() + self.weights.bytes() + self.state_count * size_of::<W>()
    }

    /// Freezes the draft, and adds up parallel transitions.
    pub(crate) fn finish(mut self) -> Result<Automaton<W>> {
        self.check_size()?;
        if !has_shared_left_side(&self.rows, &self.alphabet, self.state_count) {
            return self.finish_deterministic();
        }
        let repeats = parallel_transitions(&self.rows);
        if repeats.is_empty() {
            return self.freeze(Some(true));
        }
        self.add_up(&repeats)?;
        self.freeze(None)
    }

    /// Freezes a draft that is known to have no parallel transitions.
    pub(crate) fn finish_distinct(self) -> Result<Automaton<W>> {
        self.freeze(None)
    }

    /// Freezes a draft in which no two transitions have the same left side.
    pub(crate) fn finish_deterministic(self) -> Result<Automaton<W>> {
        self.freeze(Some(false))
    }

    fn check_size(&self) -> Result<()> {
        self.check_growth(self.state_count)
    }

    /// Fails if the draft, with this many states, is past the limits.
    #[inline]
    pub(crate) fn check_growth(&self, state_count: usize) -> Result<()> {
        let counts = [
            (state_count, "states"),
            (self.rows.len(), "transitions"),
            (self.rows.children.len(), "children of all transitions together"),
        ];
        match counts.into_iter().find(|&(count, _)| count > MAX_IDS) {
            Some((_, things)) => Err(limits::exceeded(MAX_IDS, things)),
            None => Ok(()),
        }
    }

    /// Adds each repeat to the first of its kind, which keeps the tag of the operand that ⊕ picks,
    /// or else its own.
    fn add_up(&mut self, repeats: &[(TransitionId, TransitionId)]) -> Result<()> {
        let mut rows = std::mem::take(&mut self.rows);
        let mut weights = std::mem::replace(&mut self.weights, Vec::new().into()).each;
        weights.resize(rows.len(), W::one());
        for &(repeat, first) in repeats {
            let addend = std::mem::replace(&mut weights[repeat.index()], W::zero());
            let sum = add(&weights[first.index()], &addend)?;
            if sum == addend && sum != weights[first.index()] && !rows.tags.is_empty() {
                rows.tags.resize(rows.len(), NO_TAG);
                rows.tags[first.index()] = rows.tag(repeat).unwrap_or(NO_TAG);
            }
            weights[first.index()] = sum;
        }
        for (row, weight) in rows.iter().zip(weights) {
            let children = row.children.iter().copied();
            self.push_tagged(row.symbol, children, row.target, weight, rows.tag(row.id));
        }
        Ok(())
    }

    fn freeze(self, has_shared_left_side: Option<bool>) -> Result<Automaton<W>> {
        self.check_size()?;
        let Self { alphabet, state_count, state_names, mut rows, mut weights, finals } = self;
        let mut final_weights = Vec::new();
        final_weights.try_reserve_exact(state_count).map_err(|_| {
            Error::new(ErrorKind::Limit, format!("there is no memory for {state_count} states"))
        })?;
        final_weights.resize(state_count, W::zero());
        let mut final_states = Vec::new();
        for (state, weight) in finals {
            final_weights[state.index()] = add(&final_weights[state.index()], &weight)?;
            final_states.push(state);
        }
        final_states.sort_unstable();
        final_states.dedup();
        final_states.retain(|state| !final_weights[state.index()].is_zero());

        rows.symbols.shrink_to_fit();
        rows.targets.shrink_to_fit();
        rows.starts.shrink_to_fit();
        rows.children.shrink_to_fit();
        weights.each.shrink_to_fit();
        let epsilon_count = rows.symbols.iter().filter(|&&id| id == SymbolId::EPSILON).count();
        let mut indexes = Indexes::default();
        indexes.has_shared_left_side = has_shared_left_side.map(Into::into).unwrap_or_default();
        let graph = Graph {
            alphabet,
            state_count,
            state_names,
            rows,
            final_states,
            epsilon_count,
            indexes,
        };
        Ok(Automaton::from_parts(Arc::new(graph), weights, final_weights))
    }
}

fn add<W: Semiring>(a: &W, b: &W) -> Result<W> {
    if a.is_zero() {
        return Ok(b.clone());
    }
    Wide::new(a.clone()).plus_cancelling(&Wide::new(b.clone())).store()
}
