//! Simulation, bisimulation, reduction and inclusion.

#[path = "../common/mod.rs"]
mod common;

mod bisimulation;
#[cfg(feature = "cli")]
mod command_line;
mod corpus;
mod draw;
mod inclusion;
mod naive;
mod reduction;
mod residue;
mod simulation;
mod slides;
