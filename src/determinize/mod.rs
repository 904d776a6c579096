//! Determinization, and the tests that tell whether it ends.
//!
//! The construction is that of Büchse, May and Vogler, *Determinization of Weighted Tree Automata
//! using Factorizations*. A state of the result is a *subset*: weights on some states of the input,
//! which are its *support*. Many subsets share a support, so the work has two levels. `join` and
//! `unary` find the transitions that apply to each tuple of supports, and `plan` records them.
//! `weighted` then runs each plan on every tuple of subsets with those supports, into `output`.

mod factorization;
mod join;
mod output;
mod plan;
mod subsets;
mod supports;
mod twins;
mod unary;
mod unweighted;
mod weighted;

pub use factorization::Factorization;
pub use twins::{AmbiguousCycle, Siblings};
pub(crate) use twins::{Detours, Square};

use std::time::Duration;

use crate::automaton::Automaton;
use crate::semiring::{Closed, Factorizable, Float, Scale, Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Options, Result};

/// Takes a common factor out of a subset's weights, and returns it.
type Factorize<'a, W> = &'a dyn Fn(&mut [W]) -> Result<W>;

impl<W: Closed + Factorizable> Automaton<W> {
    /// An equivalent trim automaton in which every tree has at most one run.
    ///
    /// It ends if the automaton is acyclic, if the semiring is finite, or if ⊕ is extremal and the
    /// automaton has the twins property; even then the result can be exponentially larger. Subsets
    /// whose weights agree within the tolerance become one state. An automaton that is
    /// deterministic already is only trimmed; any other loses its tags and the names of its states.
    ///
    /// # Errors
    /// [`Budget`](ErrorKind::Budget), with what to try instead; [`Diverges`](ErrorKind::Diverges)
    /// for ε-cycles without a sum.
    pub fn determinize(&self, options: &Options) -> Result<Self> {
        self.determinize_by(Factorization::Maximal, options)
    }

    /// [`determinize`](Self::determinize) with a choice of factorization.
    pub fn determinize_by(&self, factorization: Factorization, options: &Options) -> Result<Self> {
        self.determinize_unadvised(factorization, options)
            .map_err(|error| self.advise(error, options))
    }

    /// [`determinize`](Self::determinize) without the search for a reason when the budget runs out.
    pub(crate) fn try_determinize(&self, options: &Options) -> Result<Self> {
        self.determinize_unadvised(Factorization::Maximal, options)
    }

    fn determinize_unadvised(
        &self,
        factorization: Factorization,
        options: &Options,
    ) -> Result<Self> {
        let options = options.start();
        let input = self.remove_epsilon(&options)?;
        let is_maximal = factorization == Factorization::Maximal;
        if is_maximal && input.is_deterministic() {
            return Ok(input);
        }
        let options = options.holding(input.bytes_beyond(self));
        let in_plain_weights =
            || construct(&input, W::plus, &|weights| Ok(factorization.apply(weights)), &options);
        if const { !matches!(W::FLOAT, Some(Float { scale: Scale::Linear, .. })) } {
            return in_plain_weights();
        }
        // Plain doubles are the fastest, and do unless weights cancel or underflow.
        if is_maximal && !input.is_signed() {
            match in_plain_weights() {
                Err(error) if error.kind() == ErrorKind::OutOfRange => {}
                result => return result,
            }
        }
        input.determinize_in_wide_weights(&|weights| Ok(factorization.apply(weights)), &options)
    }

    /// [`determinize`](Self::determinize) with the caller's own factorization.
    ///
    /// `factorize` gets the weights of a subset in the order of their states, none of them zero.
    /// It changes them, and returns the factor such that each former weight is the factor ⊗ its new
    /// value. If ⊗ does not commute, the factor must be one.
    ///
    /// # Errors
    /// Also [`InvalidArgument`](ErrorKind::InvalidArgument) if `factorize` breaks that equation.
    pub fn determinize_with(
        &self,
        factorize: impl Fn(&mut [W]) -> W,
        options: &Options,
    ) -> Result<Self> {
        self.determinize_in_wide_weights(
            &|weights| factorization::apply_checked(&factorize, weights),
            options,
        )
        .map_err(|error| self.advise(error, options))
    }

    fn determinize_in_wide_weights(
        &self,
        factorize: Factorize<Wide<W>>,
        options: &Options,
    ) -> Result<Self> {
        let options = options.start();
        let input =
            self.remove_epsilon(&options)?.map_weights(|weight| Ok(Wide::new(weight.clone())))?;
        construct(&input, Wide::plus_cancelling, factorize, &options.holding(input.bytes()))?
            .map_weights(Wide::store)
    }

    /// Adds to an error of the budget why it may have come about, and what to try.
    fn advise(&self, error: Error, options: &Options) -> Error {
        /// What the search for a reason may take, after the caller's budget is gone.
        const PATIENCE: Duration = Duration::from_secs(1);
        if !error.is_budget() {
            return error;
        }
        let trimmed = self.trim();
        let instead = "`best`, `weight`, `total` and `reduce` need no determinization";
        if W::UNWEIGHTED {
            return error.with_note("try `reduce` first").with_note(instead);
        }
        if trimmed.is_acyclic() {
            let advice = "the result is finite but large: `prune` first, or loosen the tolerance";
            return error.with_note(advice).with_note(instead);
        }
        let mut brief =
            Options::new().timeout(PATIENCE).max_bytes(options.max_bytes.clamp(1 << 20, 1 << 28));
        brief.cancellation = options.cancellation.clone();
        match twins::explain(&trimmed, &brief) {
            Some((reason, states)) => error.with_note(reason).with_states(states),
            None => error.with_note("a cyclic automaton may have no deterministic equivalent"),
        }
        .with_note(format!("try its unweighted `support`, or do without: {instead}"))
    }
}

/// Determinizes a trim automaton without ε-transitions.
fn construct<W: Semiring>(
    input: &Automaton<W>,
    plus: impl Fn(&W, &W) -> W,
    factorize: Factorize<W>,
    options: &Options,
) -> Result<Automaton<W>> {
    let (meter, tolerance) = (Meter::new(options, "determinization")?, options.merge_tolerance()?);
    if const { W::UNWEIGHTED } {
        return unweighted::determinize(input.graph(), &meter)?.map_weights(|_| Ok(W::one()));
    }
    weighted::determinize(input, plus, factorize, tolerance, &meter)
}
