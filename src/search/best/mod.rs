//! The best runs, trees and yields, lazily and exactly.

/// Derives the other comparisons of an agenda's entries from their `Ord`.
macro_rules! order_by_cmp {
    ($entry:ident) => {
        impl<W: Ordered> PartialOrd for $entry<W> {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl<W: Ordered> PartialEq for $entry<W> {
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }

        impl<W: Ordered> Eq for $entry<W> {}
    };
}

mod agenda;
mod blocks;
mod bounds;
mod candidate;
mod distinct;
mod first;
mod rooted;
mod runs;
mod sums;

use distinct::Filter;
use runs::RunSearch;
use sums::SumSearch;

use super::summable::{Summable, not_numbers, refuse_negative, to_cost, to_number};
use super::trees::{Kind, Trees};
use crate::automaton::Automaton;
use crate::semiring::{Factorizable, Log, Ordered, Wide, is_idempotent};
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Options, Result};

/// What makes two results the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Distinct {
    /// Every run counts, so a tree comes once for each of its runs.
    Runs,
    /// Each tree comes once, and weighs the ⊕ of its runs.
    #[default]
    Trees,
    /// Each string of words comes once, with its best tree. ⊕ must pick the better weight.
    Yields,
}

impl<W: Summable + Ordered + Factorizable> Automaton<W> {
    /// All runs, trees or yields, best first. Cycles and ε-transitions are allowed, and so are
    /// negative costs and weights above one. Equal weights come in a fixed order, as a rule the
    /// smaller run first, and however many there are they hold up nothing.
    ///
    /// Runs, and trees or yields where ⊕ picks or the automaton is deterministic, come from one
    /// lazy search. The first takes a pass over the automaton. Each further run takes
    /// O(d log k), where d is the depth at which it differs from an earlier one; distinct trees
    /// also pay for the duplicates that each state rejects.
    ///
    /// Where a tree weighs the sum of several runs, the problem is NP-hard. Subtrees are searched
    /// best first under a bound on every tree that contains them, so the results are exact, and
    /// the time depends on how tight that bound is.
    ///
    /// ```
    /// use wta::{Automaton, Options, search::Distinct, semiring::Real};
    ///
    /// let forest: Automaton<Real> = "s
    ///     s -> f(p) # 0.25
    ///     s -> f(q) # 0.25
    ///     s -> g(p) # 0.375
    ///     p -> a
    ///     q -> a".parse()?;
    /// let best = forest.best(Distinct::Trees, &Options::new())?.next().unwrap()?;
    /// assert_eq!(format!("{} # {}", best.tree, best.weight), "f(a) # 0.5");
    /// # Ok::<(), wta::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Diverges`](ErrorKind::Diverges) if a cycle improves without end, or if the sums of an
    /// ambiguous automaton have no bound. [`Unsupported`](ErrorKind::Unsupported) for a negative
    /// number on an accepting run, and for yields under a ⊕ that adds.
    pub fn best(&self, distinct: Distinct, options: &Options) -> Result<Trees<W>> {
        let meter = Meter::new(options, "the search")?;
        let picks = is_idempotent::<W>();
        if distinct == Distinct::Yields && !picks {
            let message = "distinct yields need a sum that picks the better weight";
            return Err(
                Error::new(ErrorKind::Unsupported, message).with_note("use viterbi or tropical")
            );
        }
        refuse_negative(self, "the search for the best")?;
        let filter = match distinct {
            Distinct::Yields => Filter::yields(self.graph()),
            Distinct::Trees if self.is_deterministic() => Filter::Runs,
            Distinct::Trees if picks => Filter::trees(),
            Distinct::Trees => return self.best_sums(options, &meter),
            Distinct::Runs => Filter::Runs,
        };
        Ok(Trees::new(RunSearch::new(self, filter, &meter)?, Kind::Runs, options))
    }

    fn best_sums(&self, options: &Options, meter: &Meter) -> Result<Trees<W>> {
        let plain = self.remove_epsilon(&meter.options())?;
        let by_runs = |automaton: &Self| {
            let held = automaton.bytes_beyond(self);
            let meter = Meter::new(&meter.options().holding(held), "the search")?;
            let search = RunSearch::new(automaton, Filter::Runs, &meter)?;
            Ok(Trees::new(search, Kind::Sums, &options.holding(held)))
        };
        if plain.is_deterministic() {
            return by_runs(&plain);
        }
        // Where the total diverges, endlessly many subtrees may have a bound above the best tree.
        if !plain.is_acyclic() && plain.has_divergent_total(meter)? {
            // Name a cycle that improves on its own, if there is one.
            RunSearch::new(&plain, Filter::Runs, &Meter::new(&meter.options(), "the search")?)?;
            if let Some(deterministic) = plain.determinize_if_small(meter)? {
                return by_runs(&deterministic);
            }
        }
        let options = options.holding(plain.bytes_beyond(self));
        if W::FLOAT.is_some() {
            let into = |weight: &W| to_number(&Wide::new(weight.clone()));
            let search = SumSearch::new(&plain, into, Wide::from_real, meter);
            search.map(|search| Trees::new(search, Kind::Sums, &options))
        } else {
            let into = |weight: &W| weight.to_fraction().map(Wide::new).ok_or_else(not_numbers);
            let back = |sum: Wide<_>| W::from_fraction(&sum.narrow()?).map(Wide::new);
            let search = SumSearch::new(&plain, into, back, meter);
            search.map(|search| Trees::new(search, Kind::Sums, &options))
        }
    }

    fn has_divergent_total(&self, meter: &Meter) -> Result<bool> {
        match self.map_weights(|weight| to_cost(weight).map(Log))?.total(&meter.options()) {
            Err(error) if error.kind() == ErrorKind::Diverges => Ok(true),
            total => total.map(|_| false),
        }
    }

    /// Where no tree has many runs, determinization tends to end soon.
    fn determinize_if_small(&self, meter: &Meter) -> Result<Option<Self>> {
        let options = meter.options();
        let states = options.max_states.min(1_000 + 16 * self.state_count());
        let bytes = options.max_bytes.min((1 << 24) + 16 * self.bytes());
        match self.determinize(&options.max_states(states).max_bytes(bytes)) {
            Ok(deterministic) => Ok(Some(deterministic)),
            Err(_) => meter.check().map(|()| None),
        }
    }
}

/// `weight`, unless rounding has put it above the `last` one, which it becomes. Equal products in
/// another order may differ in the last bit, and a list must not look unsorted for that.
fn no_better<W: Ordered>(weight: Wide<W>, last: &mut Option<Wide<W>>) -> Wide<W> {
    let lower = last.take().filter(|last| last.compare(&weight).is_lt());
    last.insert(lower.unwrap_or(weight)).clone()
}
