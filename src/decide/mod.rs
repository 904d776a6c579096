//! Decision procedures. Every "no" comes with evidence.

mod difference;

mod deterministic;

mod inclusion;

pub use difference::Difference;

pub use inclusion::*;
