//! Shrinks nondeterministic automata.

mod linear;
