//! Reading and writing: every format, what editors do to text, limits, and damaged input.

#[path = "../common/mod.rs"]
mod common;

mod binary;
#[cfg(feature = "cli")]
mod command_line;
mod corpus;
mod exercise;
mod foreign;
mod helpers;
mod limits;
mod mutations;
mod round_trips;
mod rtg;
mod spellings;
mod trees;
