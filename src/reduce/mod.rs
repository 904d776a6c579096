//! Shrinks nondeterministic automata without changing the weight of any tree.
//!
//! [`Automaton::reduce`](crate::Automaton::reduce) applies all that a semiring allows, and
//! [`Method`] lists the parts.

mod bisimulation;
mod contexts;
mod laws;
pub(crate) mod linear;
mod method;
mod moves;
mod patterns;
mod quotient;
mod reduction;
mod simulation;

pub use laws::{Laws, Reducible};
pub use method::{Direction, Method};
pub(crate) use moves::Moves;
pub(crate) use patterns::{IndexedMoves, Use};
pub use simulation::Simulation;
pub(crate) use simulation::{BitMatrix, WeightOrder, greatest_simulation};
