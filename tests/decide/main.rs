//! Constructions, decisions and linear reduction.

#[path = "../common/mod.rs"]
mod common;

#[cfg(feature = "cli")]
mod command_line;
mod constructions;
mod conversions;
mod equivalence;
mod forests;
mod linear;
mod papers;
mod properties;
mod samples;
mod twins;
