//! Automata and trees: how they are built, stored and inspected.

mod alphabet;
mod builder;
mod draft;
mod duplicates;
mod graph;
mod ids;
mod indexes;
mod label;
mod left_sides;
pub mod limits;
mod names;
mod smallest;
mod tree;
mod tree_builder;
mod weighted;

pub use alphabet::Alphabet;
pub use builder::Builder;
pub(crate) use draft::Draft;
pub(crate) use graph::{Graph, NO_TAG, Row, Rows};
pub use ids::{NodeId, StateId, SymbolId, TransitionId};
pub(crate) use indexes::Occurrence;
pub(crate) use label::{push_label, push_quoted};
pub(crate) use left_sides::LeftSides;
pub(crate) use names::Names;
pub(crate) use smallest::{SmallestContexts, SmallestTrees};
pub use tree::Tree;
pub(crate) use tree::Visit;
pub use tree_builder::TreeBuilder;
pub use weighted::{Automaton, Transition};
