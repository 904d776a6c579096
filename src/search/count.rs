//! The number of runs, and of trees.

use std::fmt;

use super::best::Distinct;
use super::inside::Inside;
use crate::automaton::Automaton;
use crate::construct::Support;
use crate::semiring::{Boolean, Counting, Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Options, Result};

/// How many there are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Count {
    /// This many.
    Finite(Counting),
    /// There is no end to them.
    Infinite,
}

impl fmt::Display for Count {
    /// Writes the digits, or `infinite`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(number) => number.fmt(f),
            Self::Infinite => f.write_str("infinite"),
        }
    }
}

impl<W: Support> Automaton<W> {
    /// The number of accepting runs, or of the trees in the [`support`](Self::support).
    ///
    /// Runs take one pass. Trees are counted as the runs of the support once it is determinized,
    /// which can take exponential time; an infinite number is found without that.
    ///
    /// # Errors
    /// [`Unsupported`](ErrorKind::Unsupported) for [`Distinct::Yields`].
    pub fn count(&self, distinct: Distinct, options: &Options) -> Result<Count> {
        let options = options.start();
        match distinct {
            Distinct::Runs => count_runs(&self.unweighted().trim(), &options),
            Distinct::Trees => count_trees(&self.support(&options)?, &options),
            Distinct::Yields => Err(Error::new(ErrorKind::Unsupported, "yields cannot be counted")
                .with_note("count trees or runs")),
        }
    }
}

fn count_trees(support: &Automaton<Boolean>, options: &Options) -> Result<Count> {
    let plain = support.remove_epsilon(options)?;
    if plain.is_deterministic() || !plain.is_acyclic() {
        return count_runs(&plain, options);
    }
    let deterministic = plain.determinize(options)?;
    count_runs(&deterministic, &options.holding(deterministic.bytes()))
}

/// Every cycle of `automaton` is useful.
fn count_runs(automaton: &Automaton<Boolean>, options: &Options) -> Result<Count> {
    if !automaton.is_acyclic() {
        return Ok(Count::Infinite);
    }
    let meter = Meter::new(options, "counting")?;
    let runs = Inside::<Counting>::new(automaton.graph(), &|_| Wide::one(), &meter)?.values;
    let accepted = automaton.final_states().iter().map(|state| &runs[state.index()]);
    accepted.fold(Wide::zero(), |sum, runs| sum.plus(runs)).store().map(Count::Finite)
}
