//! Cycle-unambiguity.

use std::fmt;

use super::square::{Detours, Square};
use crate::automaton::{Automaton, Graph, Tree};
use crate::construct::{Context, HOLE, Runs, component_numbers, cyclic_steps, path_between};
use crate::semiring::{Boolean, Semiring};
use crate::support::meter::Meter;
use crate::{Options, Result};

/// Two runs that lead from a state through one context back to that state.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AmbiguousCycle {
    /// The name of the state.
    pub state: String,
    /// The context.
    pub context: Context,
    /// The runs: trees of the context's shape, whose labels are the names of states.
    pub runs: [Tree; 2],
}

impl fmt::Display for AmbiguousCycle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\nstate: {}", self.context.as_tree().summary(), self.state)?;
        write!(f, "run: {}\nrun: {}", self.runs[0].summary(), self.runs[1].summary())
    }
}

impl<W: Semiring> Automaton<W> {
    /// `None` if no context has two runs from a state back to that state; else such a context.
    ///
    /// This is Section 5.4 of Büchse, May and Vogler, *Determinization of Weighted Tree Automata
    /// using Factorizations*, for the trim automaton without ε-transitions. Where the paper tries all
    /// small contexts, this looks for a cycle of the square, in O(m² log n). Weights play no part.
    pub fn check_cycle_unambiguous(&self, options: &Options) -> Result<Option<AmbiguousCycle>> {
        check(&self.unweighted(), &options.start())
    }
}

fn check(automaton: &Automaton<Boolean>, options: &Options) -> Result<Option<AmbiguousCycle>> {
    let automaton = automaton.with_all_states_named()?.remove_epsilon(options)?;
    if automaton.is_deterministic() || automaton.is_acyclic() {
        return Ok(None);
    }
    let meter = Meter::new(&options.holding(automaton.bytes()), "the cycle-unambiguity test")?;
    let square = Square::new(automaton.graph(), &meter, &mut |_| false)?;
    ambiguous_cycle(automaton.graph(), &square, &meter)
}

/// Finds a cycle of the square through a diagonal state on which, or beside which, the runs split.
pub(super) fn ambiguous_cycle(
    graph: &Graph,
    square: &Square,
    meter: &Meter,
) -> Result<Option<AmbiguousCycle>> {
    let pairs = square.graph();
    let components = component_numbers(pairs);
    let mut diagonals = vec![None; pairs.components().len()];
    for state in pairs.states().rev().filter(|&state| square.is_diagonal(state)) {
        diagonals[components[state.index()] as usize] = Some(state);
    }
    let splits = Detours::new(pairs, meter, &mut |row| Ok(square.is_split(row)))?;
    for (row, position) in cyclic_steps(pairs, &components) {
        meter.work(row.children.len())?;
        let Some(home) = diagonals[components[row.target.index()] as usize] else { continue };
        let beside = splits.beside(row, position);
        if beside.is_none() && !square.is_split(row) {
            continue;
        }
        let mut runs = Runs::new(pairs, meter)?;
        let below = runs.extend(HOLE, path_between(pairs, home, row.children[position as usize]));
        let mut given = vec![(position, below)];
        given.extend(beside.map(|(place, child)| (place, splits.run(child, &mut runs))));
        let step = runs.through(row.id, &given);
        let cycle = runs.extend(step, path_between(pairs, row.target, home));

        let mut own = Runs::new(graph, meter)?;
        let [first, second] = square.project(&runs, cycle, &mut own)?;
        let state = square.pairs[home.index()][0];
        return Ok(Some(AmbiguousCycle {
            state: graph.state_label(state).into(),
            context: own.context(first)?,
            runs: [own.states(first, state)?, own.states(second, state)?],
        }));
    }
    Ok(None)
}
