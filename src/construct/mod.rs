//! Constructions: automata from automata, from trees and from grammars.

mod closure;
mod complete;
mod context;
mod epsilon;
mod grammar;
mod intersect;
mod parse;
mod product;
mod relabel;
mod runs;
mod scale;
mod subtract;
mod support;
mod top_down;
mod tree_list;
mod trim;
mod tuples;
mod union;
mod union_product;

pub(crate) use closure::EpsilonClosure;
pub(crate) use complete::missing_left_side;
pub use context::Context;
pub use grammar::{EMPTY_WORD, Grammar, GrammarBuilder, GrammarSymbol, Production};
pub(crate) use product::Product;
pub(crate) use runs::{HOLE, RunId, Runs, component_numbers, cyclic_steps, path_between};
pub use support::Support;
pub(crate) use support::distinct_elements;
pub use top_down::TopDown;
pub(crate) use top_down::{push_left_side, push_rule};
pub(crate) use trim::useful_states;
pub(crate) use union_product::SideBySide;
