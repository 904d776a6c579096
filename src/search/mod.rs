//! Questions about trees: their weights, sums over them, and the best of them.

mod weight;

pub use weight::Weigher;
