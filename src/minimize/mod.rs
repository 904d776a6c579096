//! Pushing and minimization.

mod partition;
mod push;
mod state_map;

pub(crate) use partition::{Partition, Signatures, Touched};
pub use state_map::StateMap;
