//! Questions about trees: their weights, sums over them, and the best of them.

mod equations;
mod normalize;
mod prune;
mod summable;
mod total;
mod weight;

pub use normalize::Potential;
pub use summable::Summable;
pub use weight::Weigher;
