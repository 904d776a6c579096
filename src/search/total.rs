//! Sums over all trees: the total, inside and outside weights, and posteriors.

use super::inside::{Inside, OPERATION, product};
use super::summable::{Summable, account};
use crate::automaton::Automaton;
use crate::construct::useful_states;
use crate::semiring::{Closed, Semifield, Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Error, Options, Result};

impl<W: Summable> Automaton<W> {
    /// The sum of the weights of all trees.
    ///
    /// Takes linear time without cycles. Cycles are solved for each strongly connected component:
    /// by a fixed point if ⊕ is idempotent, by Newton's method for sums of doubles, and by
    /// elimination for exact weights. A total on the very edge of divergence has six digits or more.
    ///
    /// # Errors
    /// [`Diverges`](crate::ErrorKind::Diverges), with the states at fault, if the magnitudes of the runs'
    /// weights have no sum. [`Unsupported`](crate::ErrorKind::Unsupported) if the weights are exact and the
    /// total is not found to be a fraction.
    pub fn total(&self, options: &Options) -> Result<Wide<W>> {
        Ok(Sums::new(self, options)?.total())
    }

    /// For each state, the sum over all runs into it; zero for a useless state. See
    /// [`total`](Self::total) for the cost and the errors.
    pub fn inside(&self, options: &Options) -> Result<Vec<Wide<W>>> {
        let sums = Sums::new(self, options)?;
        Ok(sums.of_input(&sums.inside.values))
    }

    /// For each state, the sum over all ways to complete a run into it to an accepting one, with
    /// the final weight; zero for a useless state.
    ///
    /// # Errors
    /// Those of [`total`](Self::total). The outside weights of a critical grammar diverge although
    /// its total does not.
    pub fn outside(&self, options: &Options) -> Result<Vec<Wide<W>>> {
        let sums = Sums::new(self, options)?;
        Ok(sums.of_input(&sums.outside()?))
    }
}

impl<W: Summable + Semifield> Automaton<W> {
    /// For each transition, the sum over its uses in accepting runs, divided by the total.
    ///
    /// Under `real`, `log` and `rational` that is the expected number of uses, and in a forest the
    /// transition's probability. Under `viterbi` and `tropical` it compares the best run through
    /// the transition with the best of all.
    ///
    /// # Errors
    /// Those of [`outside`](Self::outside), and if signed weights cancel to a total of zero.
    pub fn posteriors(&self, options: &Options) -> Result<Vec<Wide<W>>> {
        let sums = Sums::new(self, options)?;
        let total = sums.total();
        if total.is_zero() && sums.automaton.state_count() > 0 {
            return Err(Error::invalid_argument("there are no posteriors: the total is zero"));
        }
        let (inside, outside) =
            (sums.of_input(&sums.inside.values), sums.of_input(&sums.outside()?));
        sums.meter.more_bytes(self.transition_count() * size_of::<Wide<W>>())?;
        let posteriors = self.graph().rows.iter().map(|row| {
            let above = outside[row.target.index()].times_weight(self.weights().get(row.id));
            let uses = product(above, row.children, &inside);
            let posterior = if uses.is_zero() { uses } else { uses.divide(&total) };
            sums.meter.work(1)?;
            account(&posterior, &sums.meter).map(|()| posterior)
        });
        posteriors.collect()
    }
}

/// The useful part of an automaton, with its inside weights.
pub(super) struct Sums<W> {
    pub(super) automaton: Automaton<W>,
    pub(super) inside: Inside<W>,
    /// The inside weights of the magnitudes, if signs and cycles meet.
    magnitudes: Option<Inside<W>>,
    is_useful: Vec<bool>,
    meter: Meter,
}

impl<W: Summable> Sums<W> {
    pub(super) fn new(input: &Automaton<W>, options: &Options) -> Result<Self> {
        let meter = Meter::new(options, OPERATION)?;
        let is_useful = useful_states(input.graph());
        let automaton = match is_useful.contains(&false) {
            true => input.restrict(&is_useful, |_| true)?.0,
            false => input.clone(),
        };
        meter.bytes(automaton.bytes_beyond(input))?;
        let (graph, weights) = (automaton.graph(), automaton.weights());
        // A series that converges only because its terms cancel has no sum of its own.
        let magnitudes = (automaton.is_signed() && !graph.is_acyclic())
            .then(|| Inside::new(graph, &|id| Wide::new(weights.get(id).magnitude()), &meter))
            .transpose()?;
        let inside = Inside::new(graph, &|id| Wide::new(weights.get(id).clone()), &meter)?;
        Ok(Self { automaton, inside, magnitudes, is_useful, meter })
    }

    pub(super) fn total(&self) -> Wide<W> {
        self.automaton.final_states().iter().fold(Wide::zero(), |sum, &state| {
            let inside = &self.inside.values[state.index()];
            sum.plus_cancelling(&inside.times_weight(self.automaton.final_weight(state)))
        })
    }

    pub(super) fn outside(&self) -> Result<Vec<Wide<W>>> {
        if let Some(magnitudes) = &self.magnitudes {
            magnitudes.outside(&self.automaton, Closed::magnitude, &self.meter)?;
        }
        self.inside.outside(&self.automaton, W::clone, &self.meter)
    }

    /// Spreads the values of the useful states over the states of the input.
    fn of_input(&self, values: &[Wide<W>]) -> Vec<Wide<W>> {
        let mut values = values.iter().cloned();
        let spread = self.is_useful.iter().map(|&useful| useful.then(|| values.next()).flatten());
        spread.map(|value| value.unwrap_or_else(Wide::zero)).collect()
    }
}
