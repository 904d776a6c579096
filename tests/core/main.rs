//! Semirings, automata, ε-removal, determinization, minimization and deterministic equivalence.

#[path = "../common/mod.rs"]
mod common;

mod budgets;
mod building;
#[cfg(feature = "cli")]
mod commands;
mod determinization;
mod equivalence;
#[cfg(feature = "cli")]
mod forests;
#[cfg(all(unix, feature = "cli"))]
mod manual;
mod minimization;
mod papers;
mod planted;
mod semirings;
mod weighing;
mod wide;

use wta::semiring::{Named, Rational, Semiring};
use wta::{Automaton, Tree};

/// The automaton of some RTG text.
fn rtg<W: Named>(text: &str) -> Automaton<W> {
    text.parse().unwrap()
}

fn tree(text: &str) -> Tree {
    text.parse().unwrap()
}

/// The same automaton with `make` applied to each fraction as a double.
fn rounded<W: Semiring>(exact: &Automaton<Rational>, make: fn(f64) -> W) -> Automaton<W> {
    exact.map_weights(|weight| Ok(make(weight.to_real().to_f64()))).unwrap()
}
