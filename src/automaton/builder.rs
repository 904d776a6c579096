//! The checked way to make an automaton.

use std::sync::Arc;

use hashbrown::HashTable;

use super::alphabet::Alphabet;
use super::draft::Draft;
use super::graph::NO_TAG;
use super::ids::{StateId, SymbolId};
use super::limits::{self, MAX_IDS};
use super::names::Names;
use super::weighted::{Automaton, check_weight};
use crate::semiring::Semiring;
use crate::support::error::{Error, Result, excerpt};
use crate::support::hash::hash_of;

/// Collects states and transitions, checks them, and freezes into an [`Automaton`].
///
/// A weight of zero is no transition, and parallel transitions add up. A call that fails leaves the
/// builder as it was.
///
/// ```
/// use wta::{Builder, semiring::Real};
///
/// let mut builder = Builder::new();
/// let (leaf, pair) = (builder.symbol("a", 0)?, builder.symbol("f", 2)?);
/// let q = builder.state("q")?;
/// builder.add_transition(leaf, &[], q, Real(0.6))?;
/// builder.add_transition(pair, &[q, q], q, Real(0.4))?;
/// builder.add_final(q, Real(1.0))?;
/// assert_eq!(builder.build()?.transition_count(), 2);
/// # Ok::<(), wta::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Builder<W> {
    pub(crate) draft: Draft<W>,
    alphabet: Alphabet,
    names: Names,
    named_states: HashTable<StateId>,
}

impl<W: Semiring> Builder<W> {
    /// A builder with no symbols and no states.
    pub fn new() -> Self {
        Self::with_alphabet(Alphabet::new())
    }

    /// A builder that starts with these symbols, under the same ids.
    pub fn with_alphabet(alphabet: Alphabet) -> Self {
        let (names, named_states) = Default::default();
        Self { draft: Draft::new(Arc::default(), 0), alphabet, names, named_states }
    }

    /// The symbols so far.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of states so far.
    pub fn state_count(&self) -> usize {
        self.draft.state_count
    }

    /// The symbol with this name and rank, added if it is new.
    pub fn symbol(&mut self, name: &str, rank: usize) -> Result<SymbolId> {
        self.alphabet.insert(name, rank)
    }

    /// Adds a state without a name.
    pub fn add_state(&mut self) -> Result<StateId> {
        self.add_states(1)
    }

    /// Adds `count` states without names, and returns the first. The others follow it in number.
    pub fn add_states(&mut self, count: usize) -> Result<StateId> {
        let first = self.state_count();
        if count > MAX_IDS - first {
            return Err(limits::exceeded(MAX_IDS, "states"));
        }
        self.draft.state_count += count;
        Ok(StateId::at(first))
    }

    /// The state with this name, added if it is new. The name is not empty.
    pub fn state(&mut self, name: &str) -> Result<StateId> {
        if let Some(state) = self.find_state(name) {
            return Ok(state);
        }
        if name.is_empty() {
            return Err(Error::invalid_argument("the name of a state cannot be empty"));
        }
        if self.state_count() < MAX_IDS {
            self.names.set(self.state_count(), name)?;
        }
        let state = self.add_state()?;
        let rehash = |state: &StateId| hash_of(self.names.get(state.index()));
        self.named_states.insert_unique(hash_of(name), state, rehash);
        Ok(state)
    }

    /// The state with this name, if there is one.
    pub fn find_state(&self, name: &str) -> Option<StateId> {
        self.named_states
            .find(hash_of(name), |state| self.names.get(state.index()) == name)
            .copied()
    }

    /// Adds the transition `symbol(children) → target`.
    #[inline]
    pub fn add_transition(
        &mut self,
        symbol: SymbolId,
        children: &[StateId],
        target: StateId,
        weight: W,
    ) -> Result<()> {
        self.add(Some(symbol), children, target, weight, None)
    }

    /// Adds a transition that carries the caller's own id, which a best run hands back. Any tag but
    /// `u64::MAX` will do. Of parallel transitions the one that ⊕ picks keeps its tag, or else
    /// the first.
    #[inline]
    pub fn add_tagged_transition(
        &mut self,
        symbol: SymbolId,
        children: &[StateId],
        target: StateId,
        weight: W,
        tag: u64,
    ) -> Result<()> {
        self.add(Some(symbol), children, target, weight, Some(tag))
    }

    /// Adds an ε-transition: a tree that is in the state `from` is also in `to`.
    pub fn add_epsilon(&mut self, from: StateId, to: StateId, weight: W) -> Result<()> {
        self.add(None, &[from], to, weight, None)
    }

    /// Adds an ε-transition that carries the caller's own id.
    pub fn add_tagged_epsilon(
        &mut self,
        from: StateId,
        to: StateId,
        weight: W,
        tag: u64,
    ) -> Result<()> {
        self.add(None, &[from], to, weight, Some(tag))
    }

    /// Adds `weight` to the final weight of `state`, which starts at zero.
    pub fn add_final(&mut self, state: StateId, weight: W) -> Result<()> {
        self.check_state(state)?;
        self.draft.finals.push((state, check_weight(weight)?));
        Ok(())
    }

    /// The automaton. States and symbols keep their ids, and transitions their order.
    ///
    /// # Errors
    /// If parallel transitions add up to more than a double holds.
    pub fn build(self) -> Result<Automaton<W>> {
        Draft { alphabet: self.alphabet.into(), state_names: self.names.into(), ..self.draft }
            .finish()
    }

    /// Adds a transition, or without a symbol an ε-transition.
    #[inline]
    pub(crate) fn add(
        &mut self,
        symbol: Option<SymbolId>,
        children: &[StateId],
        target: StateId,
        weight: W,
        tag: Option<u64>,
    ) -> Result<()> {
        self.check_transition(symbol, children, target, tag)?;
        let (symbol, weight) = (symbol.unwrap_or(SymbolId::EPSILON), check_weight(weight)?);
        self.draft.push_tagged(symbol, children.iter().copied(), target, weight, tag);
        Ok(())
    }

    /// Checks everything about a transition but its weight.
    #[inline]
    pub(crate) fn check_transition(
        &self,
        symbol: Option<SymbolId>,
        children: &[StateId],
        target: StateId,
        tag: Option<u64>,
    ) -> Result<()> {
        let rank = match symbol {
            None => Some(1),
            Some(symbol) => {
                (symbol.index() < self.alphabet.len()).then(|| self.alphabet.rank(symbol))
            }
        };
        if rank != Some(children.len()) {
            return Err(self.wrong_symbol(symbol, rank, children.len()));
        }
        if tag == Some(NO_TAG) {
            return Err(Error::invalid_argument(format!("the tag {NO_TAG} is reserved")));
        }
        if self.draft.rows.len().max(self.draft.rows.children.len() + children.len()) >= MAX_IDS {
            return Err(limits::exceeded(MAX_IDS, "transitions, or children of them all"));
        }
        children.iter().chain([&target]).try_for_each(|&state| self.check_state(state))
    }

    #[cold]
    fn wrong_symbol(&self, symbol: Option<SymbolId>, rank: Option<usize>, given: usize) -> Error {
        Error::invalid_argument(match (symbol, rank) {
            (None, _) => format!("an ε-transition has one child, not {given}"),
            (Some(symbol), None) => {
                format!("there is no symbol {}: the builder has {}", symbol.0, self.alphabet.len())
            }
            (Some(symbol), Some(rank)) => {
                let name = excerpt(self.alphabet.name(symbol));
                format!("the symbol `{name}` has rank {rank}, but {given} children were given")
            }
        })
    }

    #[inline]
    fn check_state(&self, state: StateId) -> Result<()> {
        if state.index() < self.state_count() {
            return Ok(());
        }
        let count = self.state_count();
        Err(Error::invalid_argument(format!(
            "there is no state {}: the builder has {count}",
            state.0
        )))
    }
}

impl<W: Semiring> Default for Builder<W> {
    fn default() -> Self {
        Self::new()
    }
}
