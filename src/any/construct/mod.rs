//! Constructions on automata of any built-in semiring.

mod convert;

use std::borrow::Borrow;

use super::{AnyAutomaton, AnyWeight, SemiringKind};
use crate::automaton::{Alphabet, Automaton, StateId, TransitionId, Tree};
use crate::semiring::{Boolean, Wide};
use crate::{Options, Result};

impl AnyAutomaton {
    /// [`Automaton::from_trees`]. Every weight is of `semiring`.
    pub fn from_trees<T: Borrow<Tree>>(
        semiring: SemiringKind,
        trees: impl IntoIterator<Item = (T, AnyWeight)>,
        options: &Options,
    ) -> Result<Self> {
        Self::try_from_trees(semiring, trees.into_iter().map(Ok), options)
    }

    /// [`Automaton::try_from_trees`]. Every weight is of `semiring`.
    pub fn try_from_trees<T: Borrow<Tree>>(
        semiring: SemiringKind,
        trees: impl IntoIterator<Item = Result<(T, AnyWeight)>>,
        options: &Options,
    ) -> Result<Self> {
        let trees = trees.into_iter();
        with_semiring!(semiring, W => {
            let typed = |(tree, weight)| Ok((tree, Wide::<W>::try_from(weight)?.store()?));
            Ok(Automaton::try_from_trees(trees.map(|entry| entry.and_then(typed)), options)?.into())
        })
    }

    /// [`Automaton::union`]. Both are of one semiring.
    pub fn union(&self, other: &Self, options: &Options) -> Result<Self> {
        dispatch_pair!(all, "union", self, other, a, b => Ok(a.union(b, options)?.into()))
    }

    /// [`Automaton::union_product`]. Both are of one semiring.
    pub fn union_product(&self, other: &Self, options: &Options) -> Result<Self> {
        dispatch_pair!(all, "union", self, other, a, b => Ok(a.union_product(b, options)?.into()))
    }

    /// [`Automaton::intersect`]. Both are of one semiring, or one is `boolean`: then the result has
    /// the other's semiring, and its weights on the trees that both accept. Where ⊕ is not
    /// idempotent the `boolean` one is determinized for that, or each of its runs would count.
    pub fn intersect(&self, other: &Self, options: &Options) -> Result<Self> {
        let options = &options.start();
        let (first, second) =
            (self.as_filter_for(other, options)?, other.as_filter_for(self, options)?);
        dispatch_pair!(all, "intersection", &first, &second, a, b => Ok(a.intersect(b, options)?.into()))
    }

    /// A `boolean` automaton in the semiring of `weighted`, with the weight one on each of its trees.
    /// Any other stays as it is.
    fn as_filter_for(&self, weighted: &Self, options: &Options) -> Result<Self> {
        use SemiringKind::{Boolean, Set, Tropical, Viterbi};
        match (self, weighted.semiring()) {
            (Self::Boolean(_), semiring @ (Boolean | Viterbi | Tropical | Set)) => {
                self.to_semiring(semiring)
            }
            (Self::Boolean(filter), semiring) => {
                Self::from(filter.determinize(options)?).to_semiring(semiring)
            }
            _ => Ok(self.clone()),
        }
    }

    /// [`Automaton::difference`]. The semirings may differ; the result has this one's.
    pub fn difference(&self, other: &Self, options: &Options) -> Result<Self> {
        let options = &options.start();
        let removed = other.typed_support(options)?;
        dispatch!(self, a => Ok(a.difference(&removed, options)?.into()))
    }

    /// [`Automaton::scale`], by a weight of this automaton's semiring.
    pub fn scale(&self, factor: &AnyWeight) -> Result<Self> {
        dispatch!(self, a => Ok(a.scale(&Wide::store(&factor.clone().try_into()?)?)?.into()))
    }

    /// [`Automaton::relabel`].
    pub fn relabel(&self, mut rename: impl FnMut(&str, usize) -> Option<String>) -> Result<Self> {
        let rename: &mut dyn FnMut(&str, usize) -> Option<String> = &mut rename;
        dispatch!(self, a => Ok(a.relabel(rename)?.into()))
    }

    /// [`Automaton::support`]: a `boolean` automaton.
    pub fn support(&self, options: &Options) -> Result<Self> {
        Ok(self.typed_support(options)?.into())
    }

    fn typed_support(&self, options: &Options) -> Result<Automaton<Boolean>> {
        dispatch!(self, a => a.support(options))
    }

    /// [`Automaton::complete`].
    pub fn complete(&self, alphabet: &Alphabet, options: &Options) -> Result<Self> {
        dispatch!(self, a => Ok(a.complete(alphabet, options)?.into()))
    }

    /// [`Automaton::complement`]: a `boolean` automaton.
    pub fn complement(&self, alphabet: &Alphabet, options: &Options) -> Result<Self> {
        let options = &options.start();
        Ok(self.typed_support(options)?.complement(alphabet, options)?.into())
    }

    /// The automaton of the derivation trees of [`Automaton::to_grammar`]: a string weighs what it does
    /// here, and each inner label is a nonterminal.
    pub fn to_derivations(&self, options: &Options) -> Result<Self> {
        dispatch!(self, a => Ok(a.to_grammar(options)?.to_automaton().into()))
    }

    /// The [rules](crate::construct::TopDown::rules) of `parent` in the top-down view, or `None` if
    /// there is no such state. The initial weights of that view are the final weights.
    pub fn rules(&self, parent: StateId) -> Option<&[TransitionId]> {
        (parent.index() < self.state_count()).then(|| self.graph().incoming(parent))
    }

    /// The top-down view as text: a line `initial STATE # WEIGHT` for each initial state, and then for
    /// each state its rules, `STATE -> SYMBOL(CHILDREN) # WEIGHT`.
    pub fn top_down(&self) -> impl std::fmt::Display {
        std::fmt::from_fn(move |f| dispatch!(self, a => std::fmt::Display::fmt(&a.top_down(), f)))
    }
}
