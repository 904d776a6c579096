//! Potentials from sums over all trees, and pushing by them.

use super::inside::product;
use super::summable::Summable;
use super::total::Sums;
use crate::automaton::Automaton;
use crate::semiring::{Semifield, Semiring, Wide};
use crate::{Error, ErrorKind, Options, Result};

/// A sum over all trees to [`push`](Automaton::push) by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Potential {
    /// The inverse of the inside weight (the forward weight). Weight moves to the root, and the
    /// transitions into each state sum to one.
    Inside,
    /// The outside weight (the backward weight). Weight moves to the leaves, and each state's
    /// outside weight becomes one.
    Outside,
}

impl<W: Summable + Semifield> Automaton<W> {
    /// The potential of each state, ready for [`push`](Self::push): a state whose sum is zero, such
    /// as a useless one, gets one. See [`total`](Self::total) for the cost and the errors.
    pub fn potentials(&self, potential: Potential, options: &Options) -> Result<Vec<Wide<W>>> {
        let sums = match potential {
            Potential::Inside => self.inside(options)?,
            Potential::Outside => self.outside(options)?,
        };
        let potentials = sums.into_iter().map(|sum| match potential {
            _ if sum.is_zero() => Wide::one(),
            Potential::Inside => Wide::one().divide(&sum),
            Potential::Outside => sum,
        });
        Ok(potentials.collect())
    }

    /// The equivalent trim automaton in which the transitions into each state sum to one. The final
    /// weights then sum to the total. Transitions keep their tags.
    ///
    /// # Errors
    /// Those of [`total`](Self::total); if signed weights cancel to an inside weight of zero; and
    /// [`OutOfRange`](ErrorKind::OutOfRange) if a double cannot hold a new weight. Where that is the
    /// total, use [`distribution`](Self::distribution).
    pub fn normalize(&self, options: &Options) -> Result<Self> {
        Sums::new(self, options)?.normalized(&Wide::one())
    }

    /// [`normalize`](Self::normalize), with the final weights divided by the total, so that all
    /// trees together weigh one.
    pub fn distribution(&self, options: &Options) -> Result<Self> {
        let sums = Sums::new(self, options)?;
        let total = sums.total();
        if total.is_zero() {
            return Err(Error::invalid_argument("there is no distribution: the total is zero"));
        }
        sums.normalized(&total)
    }
}

impl<W: Summable + Semifield> Sums<W> {
    fn normalized(&self, divisor: &Wide<W>) -> Result<Automaton<W>> {
        let (automaton, inside) = (&self.automaton, &self.inside.values);
        let cancelled = automaton.states().filter(|state| inside[state.index()].is_zero());
        let cancelled: Vec<_> = cancelled.map(|q| automaton.graph().state_label(q)).collect();
        if !cancelled.is_empty() {
            let message = "weights that cancel to zero cannot be scaled to sum to one";
            return Err(Error::invalid_argument(message).with_states(cancelled));
        }
        automaton.reweigh(
            |row| {
                let weight = Wide::new(automaton.weights().get(row.id).clone());
                let runs = product(weight, row.children, inside);
                runs.divide(&inside[row.target.index()]).store()
            },
            |state| {
                let runs = inside[state.index()].times_weight(automaton.final_weight(state));
                runs.divide(divisor).narrow().ok_or_else(|| {
                    let message = "a final weight of the result is beyond the range of a double";
                    Error::new(ErrorKind::OutOfRange, message)
                        .with_note("ask for the distribution, or convert to log or tropical first")
                })
            },
        )
    }
}
