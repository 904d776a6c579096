//! Short ways to write down an automaton or a tree.

use wta::semiring::{Named, Rational, Semiring};
use wta::{Automaton, Tree};

/// The automaton of some RTG text, in which a semicolon also ends a line.
#[track_caller]
pub fn rtg<W: Named>(text: &str) -> Automaton<W> {
    text.replace(';', "\n").parse().unwrap()
}

#[track_caller]
pub fn tree(text: &str) -> Tree {
    text.parse().unwrap()
}

/// The same automaton with `make` applied to each fraction as a double.
pub fn rounded<W: Semiring>(exact: &Automaton<Rational>, make: fn(f64) -> W) -> Automaton<W> {
    exact.map_weights(|weight| Ok(make(weight.to_real().to_f64()))).unwrap()
}
