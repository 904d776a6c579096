//! Looks for a difference among a few likely trees.

use crate::automaton::{
    Automaton, SmallestContexts, SmallestTrees, TransitionId, Tree, TreeBuilder,
};
use crate::decide::Difference;
use crate::search::{Distinct, Summable};
use crate::semiring::{Closed, Factorizable, Ordered, Semiring};
use crate::support::meter::Meter;
use crate::{Options, Result};

/// The search ends after about this many nodes of each automaton's small trees.
const MAX_NODES: usize = 200_000;
/// The number of best runs to try.
const BEST_RUNS: usize = 32;

/// Finds trees of an automaton that are worth trying first.
pub(super) type Favourites<W> = fn(&Automaton<W>, &Options) -> Vec<Tree>;

/// The trees of the best runs, or none if a cycle improves without end.
pub(super) fn best_trees<W: Summable + Ordered + Factorizable>(
    automaton: &Automaton<W>,
    options: &Options,
) -> Vec<Tree> {
    let runs = automaton.best(Distinct::Runs, options).into_iter().flatten();
    runs.take(BEST_RUNS).map_while(|run| Some(run.ok()?.tree)).collect()
}

/// Weighs the favourite trees of two trim automata, and the smallest tree through each transition
/// as far as the effort goes.
pub(super) fn difference<W: Closed>(
    operands: [&Automaton<W>; 2],
    favourites: Favourites<W>,
    options: &Options,
) -> Result<Option<Difference<W>>> {
    let tolerance = options.compare_tolerance()?;
    let meter = Meter::new(options, "the equivalence test")?;
    let mut weighers = [operands[0].weigher(options)?, operands[1].weigher(options)?];
    let mut judge = |tree: Tree| -> Result<Option<Difference<W>>> {
        let [first, second] = weighers.each_mut().map(|weigher| weigher.weight(&tree, options));
        let (first, second) = (first?, second?);
        // The tolerance is for each transition, and what is close to it is left to a better test.
        let allowance = tolerance * tree.size().min(1000) as f64;
        Ok((!first.is_close(&second, allowance)).then_some(Difference { tree, first, second }))
    };
    for automaton in operands {
        let graph = automaton.graph();
        let mut trees = SmallestTrees::new(graph, &meter)?;
        let contexts = SmallestContexts::new(&trees, &meter)?;
        let mut builder = TreeBuilder::over(graph.alphabet.clone());
        let small = (0..graph.transition_count()).map(TransitionId::at).map(|transition| {
            let below = trees.tree_through(transition, &mut builder);
            let path = contexts.path(graph.target(transition));
            let root = path.fold(below, |node, step| trees.wrap(node, step, &mut builder));
            builder.extract(root)
        });
        let mut nodes = 0;
        for tree in favourites(automaton, options).into_iter().chain(small) {
            nodes += tree.nodes().len();
            if let Some(difference) = judge(tree)? {
                return Ok(Some(difference));
            }
            if nodes > MAX_NODES {
                break;
            }
        }
    }
    Ok(None)
}
