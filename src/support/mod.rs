//! What every layer stands on: errors, budgets, hashing, counting sort and threads.

pub(crate) mod buckets;
pub(crate) mod components;
pub(crate) mod error;
pub(crate) mod hash;
pub(crate) mod lists;
pub(crate) mod meter;
pub(crate) mod options;
pub(crate) mod parallel;
pub(crate) mod prefetch;
