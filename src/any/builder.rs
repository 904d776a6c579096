//! Builds an automaton over any built-in semiring, one transition at a time or from whole arrays.

use super::weight::Double;
use super::{AnyAutomaton, AnyWeight, SemiringKind};
use crate::automaton::limits::{self, MAX_IDS};
use crate::automaton::{Alphabet, Builder, NO_TAG, StateId, SymbolId};
use crate::semiring::Wide;
use crate::{Error, Result};

any_enum! {
    /// A [`Builder`] over one of the built-in semirings. A call that fails leaves it as it was.
    ///
    /// ```
    /// use wta::any::{AnyBuilder, TransitionArrays};
    /// use wta::{AnyWeight, SemiringKind::Viterbi};
    ///
    /// let mut builder = AnyBuilder::new(Viterbi);
    /// let symbols = [builder.symbol("a", 0)?, builder.symbol("f", 2)?];
    /// let q = builder.add_states(1)?;
    /// builder.add_transitions(TransitionArrays::new(&symbols, &[q, q], &[q, q]).weights(&[0.6, 0.4]))?;
    /// builder.add_final(q, AnyWeight::from_f64(Viterbi, 1.0)?)?;
    /// assert_eq!(builder.build()?.transition_count(), 2);
    /// # Ok::<(), wta::Error>(())
    /// ```
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub enum AnyBuilder(Builder)
}

impl AnyBuilder {
    /// A builder with no symbols and no states.
    pub fn new(semiring: SemiringKind) -> Self {
        with_semiring!(semiring, W => Builder::<W>::new().into())
    }

    /// The symbols so far.
    pub fn alphabet(&self) -> &Alphabet {
        dispatch_on!(AnyBuilder, self, builder => builder.alphabet())
    }

    /// The number of states so far.
    pub fn state_count(&self) -> usize {
        dispatch_on!(AnyBuilder, self, builder => builder.state_count())
    }

    /// The symbol with this name and rank, added if it is new.
    pub fn symbol(&mut self, name: &str, rank: usize) -> Result<SymbolId> {
        dispatch_on!(AnyBuilder, self, builder => builder.symbol(name, rank))
    }

    /// The state with this name, added if it is new. The name is not empty.
    pub fn state(&mut self, name: &str) -> Result<StateId> {
        dispatch_on!(AnyBuilder, self, builder => builder.state(name))
    }

    /// Adds `count` states without names, and returns the first. The others follow it in number.
    pub fn add_states(&mut self, count: usize) -> Result<StateId> {
        dispatch_on!(AnyBuilder, self, builder => builder.add_states(count))
    }

    /// Adds the transition `symbol(children) → target`, or without a symbol an ε-transition from its
    /// one child. The `tag` is the caller's own id, which a best run hands back.
    pub fn add_transition(
        &mut self,
        symbol: Option<SymbolId>,
        children: &[StateId],
        target: StateId,
        weight: AnyWeight,
        tag: Option<u64>,
    ) -> Result<()> {
        dispatch_on!(AnyBuilder, self, builder => {
            builder.add(symbol, children, target, Wide::try_from(weight).and_then(store)?, tag)
        })
    }

    /// Adds all the transitions, or on an error none. The error names the first one at fault.
    pub fn add_transitions(&mut self, transitions: TransitionArrays) -> Result<()> {
        transitions.check_lengths()?;
        dispatch_on!(AnyBuilder, self, builder => transitions.add_to(builder))
    }

    /// Adds `weight` to the final weight of `state`, which starts at zero.
    pub fn add_final(&mut self, state: StateId, weight: AnyWeight) -> Result<()> {
        dispatch_on!(AnyBuilder, self, builder => {
            builder.add_final(state, Wide::try_from(weight).and_then(store)?)
        })
    }

    /// The automaton, as [`Builder::build`] makes it.
    pub fn build(self) -> Result<AnyAutomaton> {
        dispatch_on!(AnyBuilder, self, builder => builder.build().map(Into::into))
    }
}

fn store<W: Double>(weight: Wide<W>) -> Result<W> {
    weight.store()
}

/// Transitions as parallel arrays, for [`AnyBuilder::add_transitions`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct TransitionArrays<'a> {
    symbols: &'a [SymbolId],
    children: &'a [StateId],
    targets: &'a [StateId],
    weights: WeightArray<'a>,
    tags: Option<&'a [u64]>,
}

#[derive(Clone, Copy, Debug)]
enum WeightArray<'a> {
    Ones,
    Doubles(&'a [f64]),
    Texts(&'a [&'a str]),
}

impl<'a> TransitionArrays<'a> {
    /// The symbol of an ε-transition, which has one child.
    pub const EPSILON: SymbolId = SymbolId::EPSILON;
    /// The tag of a transition that has none.
    pub const NO_TAG: u64 = NO_TAG;

    /// Transitions of weight one without tags. Each takes as many of the `children` as its symbol's
    /// rank, in order.
    pub fn new(symbols: &'a [SymbolId], children: &'a [StateId], targets: &'a [StateId]) -> Self {
        Self { symbols, children, targets, weights: WeightArray::Ones, tags: None }
    }

    /// Gives each transition a weight, as [`AnyWeight::from_f64`] reads it.
    pub fn weights(self, weights: &'a [f64]) -> Self {
        Self { weights: WeightArray::Doubles(weights), ..self }
    }

    /// Gives each transition a weight, as [`AnyWeight::parse`] reads it.
    pub fn text_weights(self, weights: &'a [&'a str]) -> Self {
        Self { weights: WeightArray::Texts(weights), ..self }
    }

    /// Gives each transition the caller's own id.
    pub fn tags(self, tags: &'a [u64]) -> Self {
        Self { tags: Some(tags), ..self }
    }

    fn check_lengths(&self) -> Result<()> {
        let weights = match self.weights {
            WeightArray::Ones => None,
            WeightArray::Doubles(weights) => Some(weights.len()),
            WeightArray::Texts(weights) => Some(weights.len()),
        };
        let count = self.symbols.len();
        let tags = self.tags.map(<[u64]>::len);
        for (name, length) in
            [("targets", Some(self.targets.len())), ("weights", weights), ("tags", tags)]
        {
            if let Some(length) = length.filter(|&length| length != count) {
                let message = format!("there are {count} symbols but {length} {name}");
                return Err(Error::invalid_argument(message));
            }
        }
        Ok(())
    }

    /// Checks every transition before it adds the first.
    fn add_to<W: Double>(&self, builder: &mut Builder<W>) -> Result<()> {
        let (rows, count) = (&builder.draft.rows, self.symbols.len());
        if (rows.len() + count).max(rows.children.len() + self.children.len()) >= MAX_IDS {
            return Err(limits::exceeded(MAX_IDS, "transitions, or children of them all"));
        }
        let mut rest = self.children;
        for (index, (&symbol, &target)) in self.symbols.iter().zip(self.targets).enumerate() {
            let children = take_children(&mut rest, builder.alphabet(), symbol);
            let symbol = (symbol != Self::EPSILON).then_some(symbol);
            builder
                .check_transition(symbol, children, target, None)
                .and_then(|()| self.weight::<W>(index))
                .map_err(|error| at_transition(&error, index))?;
        }
        if !rest.is_empty() {
            let (given, needed) = (self.children.len(), self.children.len() - rest.len());
            let message = format!("the symbols have {needed} children, but {given} were given");
            return Err(Error::invalid_argument(message));
        }

        let rows = &mut builder.draft.rows;
        rows.symbols.reserve(count);
        rows.targets.reserve(count);
        rows.starts.reserve(count);
        rows.children.reserve(self.children.len());
        rows.tags.reserve(self.tags.map_or(0, <[u64]>::len));
        let mut rest = self.children;
        for (index, (&symbol, &target)) in self.symbols.iter().zip(self.targets).enumerate() {
            let children = take_children(&mut rest, builder.alphabet(), symbol).iter().copied();
            let tag = self.tags.map(|tags| tags[index]).filter(|&tag| tag != NO_TAG);
            builder.draft.push_tagged(symbol, children, target, self.weight(index)?, tag);
        }
        Ok(())
    }

    #[inline]
    fn weight<W: Double>(&self, index: usize) -> Result<W> {
        match self.weights {
            WeightArray::Ones => Ok(W::one()),
            WeightArray::Doubles(weights) => W::from_double(weights[index]),
            WeightArray::Texts(weights) => weights[index].parse(),
        }
    }
}

/// Splits off the children of `symbol`, or as many as there are: the check reports what is amiss.
#[inline]
fn take_children<'a>(
    rest: &mut &'a [StateId],
    alphabet: &Alphabet,
    symbol: SymbolId,
) -> &'a [StateId] {
    let rank = if symbol.index() < alphabet.len() { alphabet.rank(symbol) } else { 1 };
    let (children, after) = rest.split_at(rank.min(rest.len()));
    *rest = after;
    children
}

#[cold]
fn at_transition(error: &Error, index: usize) -> Error {
    Error::new(error.kind(), format!("transition {index}: {}", error.message()))
}
