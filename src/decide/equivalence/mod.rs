//! Equivalence: picks the method that suits the semiring and the operands.

mod field;
mod probe;
mod rescaled;
mod semifield;
mod side_by_side;
mod unweighted;

use rescaled::is_rescaled;

use super::{Difference, deterministic};
use crate::automaton::Automaton;
use crate::semiring::{
    Boolean, Closed, Counting, Factorizable, Field, Log, Rational, Real, Semifield, Set, Tropical,
    Viterbi,
};
use crate::{Error, Options, Result};

/// A semiring whose automata can be tested for [equivalence](Automaton::equivalent).
///
/// `impl Comparable for MyWeight {}` is enough. A semiring with division does better with
/// [`Method::semifield`], and a field with `const METHOD: Method<Self> = Method::field();`.
pub trait Comparable: Closed + Factorizable {
    /// How to compare two automata.
    const METHOD: Method<Self> = Method::determinization();
}

type Compare<W> = fn([&Automaton<W>; 2], &Options) -> Result<Option<Difference<W>>>;
type Simplify<W> = fn(&Automaton<W>, &Options) -> Result<Automaton<W>>;

/// A way to test equivalence, for [`Comparable::METHOD`].
#[derive(Debug)]
pub struct Method<W> {
    compare: Compare<W>,
    /// Removes the states that only cancel each other.
    pub(super) simplify: Option<Simplify<W>>,
    /// Whether a run may weigh zero although none of its transitions does.
    pub(super) has_zero_divisors: bool,
}

impl<W: Closed + Factorizable> Method<W> {
    /// Determinizes both automata and runs them side by side. It suits any semiring, and ends for
    /// acyclic automata and for finite semirings.
    pub const fn determinization() -> Self {
        Self { has_zero_divisors: true, ..Self::by(side_by_side::compare) }
    }

    /// Compares deterministic automata in O(m log n). Others it determinizes, unless a cheap test
    /// settles the question.
    pub const fn semifield() -> Self
    where
        W: Semifield,
    {
        Self::by(semifield::compare)
    }

    /// Compares deterministic automata in O(m log n), and others in polynomial time.
    pub const fn field() -> Self
    where
        W: Field,
    {
        Self { simplify: Some(Automaton::reduce_linear), ..Self::by(field::compare) }
    }

    const fn by(compare: Compare<W>) -> Self {
        Self { compare, simplify: None, has_zero_divisors: false }
    }
}

macro_rules! comparable {
    ($($semiring:ident => $method:expr,)+) => {$(
        impl Comparable for $semiring {
            const METHOD: Method<Self> = $method;
        }
    )+};
}

comparable! {
    Boolean => Method::by(unweighted::compare),
    Real => Method::field(),
    Log => Method::by(field::compare_costs),
    Viterbi => Method::by(semifield::compare_extremal),
    Tropical => Method::by(semifield::compare_extremal),
    Rational => Method::field(),
    Counting => Method::by(field::compare_counts),
    Set => Method { has_zero_divisors: true, ..Method::by(unweighted::compare_sets) },
}

impl<W: Comparable> Automaton<W> {
    /// `None` if every tree weighs the same in both automata; else a tree that does not.
    ///
    /// | operands | method | cost |
    /// |---|---|---|
    /// | both deterministic | pushing and refinement | O(m log n) |
    /// | `real`, `log`, `rational`, `counting` | a basis of the state vectors | polynomial |
    /// | `boolean`, `set` | two inclusions, for each element | exponential at worst |
    /// | `viterbi`, `tropical` | cheap tests, then determinization | may not end |
    ///
    /// Doubles are compared within the [tolerance](Options::tolerance), which is relative: the
    /// lightest tree counts as much as the heaviest. Automata that differ only by the order of their
    /// transitions and by a factor for each state are recognized by the names of the states.
    ///
    /// # Errors
    /// [`Budget`](crate::ErrorKind::Budget) if the answer is not known within the budget. For
    /// nondeterministic `viterbi` and `tropical` automata no method can always know it.
    pub fn equivalent(&self, other: &Self, options: &Options) -> Result<Option<Difference<W>>> {
        options.compare_tolerance()?;
        (W::METHOD.compare)([self, other], &options.start())
    }
}

/// Decides for deterministic `operands`, and for two that differ only by a factor for each state.
/// Others go to the `general` method, trim and without ε-transitions, with the budget that is left.
fn shortcuts_then<W: Semifield + Closed + Factorizable>(
    general: impl FnOnce([&Automaton<W>; 2], &Options) -> Result<Option<Difference<W>>>,
    operands: [&Automaton<W>; 2],
    options: &Options,
) -> Result<Option<Difference<W>>> {
    if are_deterministic(operands) {
        return deterministic::difference(operands[0], operands[1], options);
    }
    let first = operands[0].remove_epsilon(options)?;
    let options = &options.holding(first.bytes_beyond(operands[0]));
    let second = operands[1].remove_epsilon(options)?;
    let options = &options.holding(second.bytes_beyond(operands[1]));
    if is_rescaled([&first, &second], options)? {
        return Ok(None);
    }
    general([&first, &second], options)
}

fn are_deterministic<W: Closed>(operands: [&Automaton<W>; 2]) -> bool {
    operands.iter().all(|automaton| automaton.is_deterministic())
}

/// Says that running out of budget is neither a yes nor a no.
fn unknown(error: Error) -> Error {
    match error.is_budget() {
        true => error.with_note("so it is not known whether the automata are equivalent"),
        false => error,
    }
}
