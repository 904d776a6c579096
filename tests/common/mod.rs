//! What the test suites share: random automata, brute force, shorthands, the corpus and the binary.

// Each suite uses a part of this.
#![allow(dead_code, unused_imports)]

pub mod brute;
#[cfg(feature = "cli")]
pub mod cli;
pub mod corpus;
pub mod random;
mod rng;
mod shorthand;

pub use brute::{Term, all_trees, assert_same_weights, naive_weight};
pub use random::{Rng, Shape, fraction};
pub use shorthand::{rounded, rtg, tree};
