//! The best trees, sums over all trees, sampling, pruning and parsing.

#[path = "../common/mod.rs"]
mod common;

mod best;
#[cfg(feature = "cli")]
mod command_line;
mod corpus;
mod hard_cases;
mod helpers;
mod naive;
mod parsing;
mod pruning;
mod sampling;
mod totals;
