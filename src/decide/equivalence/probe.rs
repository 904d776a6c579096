//! Looks for a difference among a few small trees.

use super::allowance;
use crate::automaton::{Automaton, SmallestContexts, SmallestTrees, TransitionId, TreeBuilder};
use crate::decide::Difference;
use crate::semiring::{Closed, Semiring};
use crate::support::meter::Meter;
use crate::{Options, Result};

/// The search ends after about this many nodes of each automaton's trees.
const MAX_NODES: usize = 200_000;

/// Weighs the smallest tree through each transition of two trim automata, as far as the effort goes.
pub(super) fn difference<W: Closed>(
    operands: [&Automaton<W>; 2],
    options: &Options,
) -> Result<Option<Difference<W>>> {
    let tolerance = options.compare_tolerance()?;
    let meter = Meter::new(options, "the equivalence test")?;
    let mut weighers = [operands[0].weigher(options)?, operands[1].weigher(options)?];
    for graph in operands.map(Automaton::graph) {
        let mut trees = SmallestTrees::new(graph, &meter)?;
        let contexts = SmallestContexts::new(&trees, &meter)?;
        let mut builder = TreeBuilder::over(graph.alphabet.clone());
        let mut nodes = 0;
        for transition in (0..graph.transition_count()).map(TransitionId::at) {
            let below = trees.tree_through(transition, &mut builder);
            let path = contexts.path(graph.target(transition));
            let root = path.fold(below, |node, step| trees.wrap(node, step, &mut builder));
            let tree = builder.extract(root);
            let [first, second] = weighers.each_mut().map(|weigher| weigher.weight(&tree, options));
            let (first, second) = (first?, second?);
            if !first.is_close(&second, allowance(tolerance, 1000.0 * tree.size() as f64)) {
                return Ok(Some(Difference { tree, first, second }));
            }
            nodes += tree.nodes().len();
            if nodes > MAX_NODES {
                break;
            }
        }
    }
    Ok(None)
}
