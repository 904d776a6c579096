//! Semirings, automata, ε-removal, determinization, minimization and deterministic equivalence.

#[path = "../common/mod.rs"]
mod common;

mod weighing;
