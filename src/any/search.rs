//! Weights of trees, sums over them, the best of them, and parsing.

use super::{AnyAutomaton, AnyWeight};
use crate::search::Potential;
use crate::semiring::Wide;
use crate::{Options, Result};

impl AnyAutomaton {
    /// The sum of the weights of all trees.
    pub fn total(&self, options: &Options) -> Result<AnyWeight> {
        dispatch!(self, a => a.total(options).map(Into::into))
    }

    /// For each state, the sum over all runs into it.
    pub fn inside(&self, options: &Options) -> Result<Vec<AnyWeight>> {
        dispatch!(self, a => a.inside(options).map(erase))
    }

    /// For each state, the sum over all ways to complete a run into it.
    pub fn outside(&self, options: &Options) -> Result<Vec<AnyWeight>> {
        dispatch!(self, a => a.outside(options).map(erase))
    }

    /// For each transition, its share of the total. Needs a semifield.
    pub fn posteriors(&self, options: &Options) -> Result<Vec<AnyWeight>> {
        dispatch!(semifield, "a posterior", self, a => a.posteriors(options).map(erase))
    }

    /// The potential of each state, ready for pushing. Needs a semifield.
    pub fn potentials(&self, potential: Potential, options: &Options) -> Result<Vec<AnyWeight>> {
        dispatch!(semifield, "pushing", self, a => a.potentials(potential, options).map(erase))
    }

    /// The equivalent automaton in which the transitions into each state sum to one. Needs a
    /// semifield.
    pub fn normalize(&self, options: &Options) -> Result<Self> {
        dispatch!(semifield, "normalization", self, a => a.normalize(options).map(Into::into))
    }

    /// [`normalize`](Self::normalize), with the final weights divided by the total.
    pub fn distribution(&self, options: &Options) -> Result<Self> {
        dispatch!(semifield, "normalization", self, a => a.distribution(options).map(Into::into))
    }

    /// The transitions on runs within `beam`, a cost, of the best run. Needs ordered weights.
    pub fn prune(&self, beam: f64, options: &Options) -> Result<Self> {
        dispatch!(ordered, "pruning", self, a => a.prune(beam, options).map(Into::into))
    }
}

fn erase<W>(weights: Vec<Wide<W>>) -> Vec<AnyWeight>
where
    AnyWeight: From<Wide<W>>,
{
    weights.into_iter().map(Into::into).collect()
}
