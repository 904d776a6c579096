//! Decision procedures. Each returns `None` for "yes", and for "no" evidence that can be checked.

mod ambiguity;
mod deterministic;
mod difference;
mod equivalence;
mod inclusion;
mod language;
mod shape;

pub use ambiguity::Ambiguity;
pub use difference::Difference;
pub use equivalence::{Comparable, Method};
pub use language::Pump;
pub use shape::{Conflict, Gap};
