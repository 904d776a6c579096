//! The operations that keep every tree's weight and change the automaton's form.

use super::reduce::erase;
use super::{AnyAutomaton, AnyWeight};
use crate::determinize::Factorization;
use crate::minimize::StateMap;
use crate::{Options, Result};

impl AnyAutomaton {
    /// See [`Automaton::trim`](crate::Automaton::trim).
    #[must_use]
    pub fn trim(&self) -> Self {
        dispatch!(self, a => a.trim().into())
    }

    /// See [`Automaton::remove_epsilon`](crate::Automaton::remove_epsilon).
    pub fn remove_epsilon(&self, options: &Options) -> Result<Self> {
        Ok(dispatch!(self, a => a.remove_epsilon(options)?.into()))
    }

    /// See [`Automaton::determinize`](crate::Automaton::determinize).
    pub fn determinize(&self, options: &Options) -> Result<Self> {
        self.determinize_by(Factorization::Maximal, options)
    }

    /// See [`Automaton::determinize_by`](crate::Automaton::determinize_by).
    pub fn determinize_by(&self, factorization: Factorization, options: &Options) -> Result<Self> {
        Ok(dispatch!(self, a => a.determinize_by(factorization, options)?.into()))
    }

    /// See [`Automaton::minimize`](crate::Automaton::minimize). Over `set`, which cannot divide, this
    /// determinizes and then [takes weights as labels](crate::Automaton::minimize_labelled).
    pub fn minimize(&self, options: &Options) -> Result<Self> {
        if let Self::Set(automaton) = self {
            let options = options.start();
            return Ok(automaton.determinize(&options)?.minimize_labelled(&options)?.0.into());
        }
        Ok(dispatch!(ordered, "minimization", self, a => a.minimize(options)?.into()))
    }

    /// See [`Automaton::minimize_with_map`](crate::Automaton::minimize_with_map).
    pub fn minimize_with_map(&self, options: &Options) -> Result<(Self, StateMap)> {
        if let Self::Set(automaton) = self {
            return automaton.minimize_labelled(options).map(erase);
        }
        dispatch!(ordered, "minimization", self, a => a.minimize_with_map(options).map(erase))
    }

    /// See [`Automaton::signs_of_life`](crate::Automaton::signs_of_life).
    pub fn signs_of_life(&self, options: &Options) -> Result<Vec<AnyWeight>> {
        Ok(dispatch!(semifield, "pushing", self, a => {
            a.signs_of_life(options)?.into_iter().map(Into::into).collect()
        }))
    }

    /// See [`Automaton::push`](crate::Automaton::push).
    pub fn push(&self, potentials: &[AnyWeight]) -> Result<Self> {
        Ok(dispatch!(semifield, "pushing", self, a => {
            let typed = potentials.iter().cloned().map(TryInto::try_into);
            a.push(&typed.collect::<Result<Vec<_>>>()?)?.into()
        }))
    }
}
