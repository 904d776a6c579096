//! Constructions: automata from automata, from trees and from grammars.

mod closure;
mod epsilon;
mod grammar;
mod parse;
mod support;
mod tree_list;
mod trim;

pub(crate) use closure::EpsilonClosure;
pub use grammar::{EMPTY_WORD, Grammar, GrammarBuilder, GrammarSymbol, Production};
pub use support::Support;
pub(crate) use support::distinct_elements;
pub(crate) use trim::{accessible_states, useful_states};
