//! Constructions: automata from automata.

mod closure;

mod epsilon;

mod parse;

mod trim;

pub(crate) use closure::EpsilonClosure;
pub(crate) use trim::{accessible_states, useful_states};
