//! Questions about trees: their weights, sums over them, and the best of them.

mod best;
mod count;
mod equations;
mod inside;
mod nodes;
mod normalize;
mod print;
mod prune;
mod run;
mod sample;
mod summable;
mod total;
mod trees;
mod weight;

pub use best::Distinct;
pub use count::Count;
pub use normalize::Potential;
pub use print::TreeStyle;
pub use run::Run;
pub use summable::Summable;
pub use trees::{Trees, WeightedTree};
pub use weight::Weigher;
