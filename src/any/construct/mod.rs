//! Constructions on automata of any built-in semiring.

mod convert;
