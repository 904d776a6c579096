//! The twins property, under which determinization over an extremal semiring ends.

mod cycles;
mod ratios;
mod square;

use std::fmt;

pub use cycles::AmbiguousCycle;
use ratios::{Finding, Ratios};
pub(crate) use square::{Detours, Square};

use crate::automaton::{Automaton, Tree};
use crate::construct::Context;
use crate::semiring::{Closed, Factorizable, Semifield, Semiring, Wide, is_idempotent};
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Options, Result};

/// Two states that one tree reaches, and that weigh a cycle through one context differently.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Siblings<W> {
    /// The names of the states.
    pub states: [String; 2],
    /// A tree that has a run into each.
    pub tree: Tree,
    /// A context that leads from each back to itself.
    pub context: Context,
    /// What the context weighs from each state to itself. Neither is zero.
    pub weights: [Wide<W>; 2],
}

impl<W: Semiring + fmt::Display> fmt::Display for Siblings<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { states: [p, q], weights: [x, y], .. } = self;
        writeln!(f, "{}\nstates: {p} {q}", self.tree.summary())?;
        write!(f, "context: {}\nweights: {x} {y}", self.context.as_tree().summary())
    }
}

impl<W: Semifield + Closed + Factorizable> Automaton<W> {
    /// `None` if any two states that one tree reaches give the same weight to each context that leads
    /// from both back to themselves; else two that do not.
    ///
    /// This is the twins property of Büchse, May and Vogler, *Determinization of Weighted Tree
    /// Automata using Factorizations*, for the trim automaton without ε-transitions. Their Theorem
    /// 5.17 decides it for [cycle-unambiguous](Self::check_cycle_unambiguous) automata by trying all
    /// small contexts; this compares the two runs of each cycle of the square, in O(m² log n).
    /// Doubles differ for sure from twice the tolerance on.
    ///
    /// # Errors
    /// [`Unsupported`](ErrorKind::Unsupported) if the automaton is not cycle-unambiguous or its runs
    /// cancel, and the square proves neither answer.
    pub fn check_twins(&self, options: &Options) -> Result<Option<Siblings<W>>> {
        check(self, &options.start())
    }
}

fn check<W: Closed + Factorizable>(
    automaton: &Automaton<W>,
    options: &Options,
) -> Result<Option<Siblings<W>>> {
    let tolerance = options.compare_tolerance()?;
    if W::UNWEIGHTED || automaton.is_deterministic() || automaton.is_acyclic() {
        return Ok(None);
    }
    let automaton = automaton.with_all_states_named()?.remove_epsilon(options)?;
    if automaton.is_deterministic() || automaton.is_acyclic() {
        return Ok(None);
    }
    let meter = Meter::new(&options.holding(2 * automaton.bytes()), "the twins test")?;
    let square = Square::new(automaton.graph(), &meter, &mut |_| false)?;
    let are_runs_equal = match Ratios::examine(&automaton, &square, tolerance, &meter)? {
        Finding::Unequal(siblings) => return Ok(Some(*siblings)),
        Finding::Equal => true,
        Finding::Unclear => false,
    };
    // Where equal runs add up to no more than one of them, their number does not matter.
    if are_runs_equal && is_idempotent::<W>() {
        return Ok(None);
    }
    let unknown = |why: &str| {
        Error::new(ErrorKind::Unsupported, format!("the twins property cannot be decided: {why}"))
    };
    match cycles::ambiguous_cycle(automaton.graph(), &square, &meter)? {
        Some(cycle) => {
            Err(unknown("the automaton is not cycle-unambiguous").with_states([cycle.state]))
        }
        None if are_runs_equal => Ok(None),
        None => Err(unknown("the runs into two siblings cancel")),
    }
}

/// Why the determinization of `automaton` may not end: a clause, and the names of two states.
pub(crate) fn explain<W: Closed + Factorizable>(
    automaton: &Automaton<W>,
    options: &Options,
) -> Option<(String, Vec<String>)> {
    let Siblings { states, tree, context, .. } = check(automaton, &options.start()).ok()??;
    let short = |tree: &Tree| match tree.size() {
        ..=30 => format!("`{tree}`"),
        size => format!("of {size} nodes"),
    };
    let clause = format!(
        "the twins property fails: the tree {} reaches two states that weigh the cycle {} differently",
        short(&tree),
        short(context.as_tree())
    );
    Some((clause, states.into()))
}
