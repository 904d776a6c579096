//! String acceptors in the AT&T text format, as OpenFst prints and compiles them.
//!
//! The string `a b c` is the tree `c(b(a))`: an arc that leaves the start state is a leaf. The empty
//! string is the leaf `<eps>`.

mod arcs;
mod trees;
mod write;

pub(super) use arcs::is_line;
pub(super) use write::write;

use super::collector::Collector;
use super::stream::Text;
use crate::automaton::Automaton;
use crate::semiring::{Closed, Named};
use crate::{Options, Result};

const EPSILON: &str = "<eps>";

pub(super) fn read<W: Named + Closed>(text: &mut Text, options: &Options) -> Result<Automaton<W>> {
    let (arcs, weights) = Collector::collect_parts(&mut |acceptor| arcs::read(text, acceptor))?;
    trees::from_arcs(arcs, weights, options)
}

/// Whether `label` is ε. In a file that `is_numeric`, having only numbers for labels, 0 is.
fn is_epsilon(label: &str, is_numeric: bool) -> bool {
    matches!(label, EPSILON | "<epsilon>") || is_numeric && label == "0"
}
