//! Semirings, automata, ε-removal, determinization, minimization and deterministic equivalence.

#[path = "../common/mod.rs"]
mod common;

mod budgets;
mod building;
#[cfg(feature = "cli")]
mod command_line;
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
