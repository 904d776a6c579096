//! Determinization, and the tests that tell whether it ends.

mod twins;

pub use twins::*;
