//! Emptiness and finiteness.

use std::fmt;

use super::Comparable;
use crate::automaton::{Automaton, Draft, Graph, Occurrence, SmallestContexts, StateId, Tree};
use crate::construct::{
    Context, HOLE, Runs, Support, component_numbers, cyclic_steps, path_between,
};
use crate::semiring::Semiring;
use crate::support::meter::Meter;
use crate::{Options, Result};

/// A tree that can be pumped: `context` over any number of `cycle`s over `subtree` is accepted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pump {
    /// The tree with one cycle.
    pub tree: Tree,
    /// What is above the cycles.
    pub context: Context,
    /// The part that repeats, which is more than a hole.
    pub cycle: Context,
    /// What is below the cycles.
    pub subtree: Tree,
}

impl fmt::Display for Pump {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\ncontext: {}", self.tree.summary(), self.context.as_tree().summary())?;
        write!(f, "cycle: {}\nsubtree: {}", self.cycle.as_tree().summary(), self.subtree.summary())
    }
}

impl<W: Comparable> Automaton<W> {
    /// `None` if every tree weighs zero; else a tree that does not.
    ///
    /// That is a smallest tree with an accepting run, in O(m log n). Only if its runs cancel, or their
    /// sets have nothing in common, does it take an [equivalence](Self::equivalent) test.
    pub fn check_empty(&self, options: &Options) -> Result<Option<Tree>> {
        let options = &options.start();
        let graph = self.graph();
        let runs = Runs::new(graph, &Meter::new(options, "the emptiness test")?)?;
        let size = |state: &&StateId| runs.trees.sizes[state.index()];
        let accessible = graph.final_states.iter().filter(|state| size(state).is_finite());
        let Some(&state) = accessible.min_by(|a, b| size(a).total_cmp(&size(b))) else {
            return Ok(None);
        };
        let tree = runs.tree(runs.smallest(state))?;
        if !W::METHOD.has_zero_divisors && !self.is_signed()
            || !self.weight(&tree, options)?.is_zero()
        {
            return Ok(Some(tree));
        }
        let nothing = Draft::new(graph.alphabet.clone(), 0).finish_deterministic()?;
        Ok(self.equivalent(&nothing, options)?.map(|difference| difference.tree))
    }
}

impl<W: Comparable + Support> Automaton<W> {
    /// `None` if finitely many trees have a weight other than zero; else a tree that can be pumped.
    ///
    /// Takes O(m log n). Where runs can cancel, infinitely many of the pumped trees are sure not to
    /// weigh zero; if that does not hold for the first cycle, the automaton is determinized.
    pub fn check_finite(&self, options: &Options) -> Result<Option<Pump>> {
        let options = &options.start();
        let mut automaton = self.trim();
        let mut simplify = W::METHOD.simplify;
        loop {
            let Some(pump) = find_pump(automaton.support(options)?.trim().graph(), options)? else {
                return Ok(None);
            };
            if !automaton.is_signed()
                || automaton.is_deterministic()
                || lasts(&automaton, &pump, options)?
            {
                return Ok(Some(pump));
            }
            // Runs may cancel on this cycle. Dropping the states that cancel is polynomial, so it comes
            // first; after determinization nothing cancels, and the loop ends.
            automaton = match simplify.take() {
                Some(simplify) => simplify(&automaton, options)?,
                None => automaton.determinize(options)?,
            };
        }
    }
}

/// Whether pumping gives weights other than zero without end, as far as two trees show it. The
/// weights obey a linear recurrence of an order up to the number of states, so one that comes later
/// than that and is not zero has others after it.
fn lasts<W: Comparable>(automaton: &Automaton<W>, pump: &Pump, options: &Options) -> Result<bool> {
    let (meter, mut weigher) =
        (Meter::new(options, "the finiteness test")?, automaton.weigher(options)?);
    let nodes = automaton.state_count().saturating_mul(pump.cycle.as_tree().nodes().len());
    meter.bytes(nodes.saturating_mul(64))?;
    for count in [automaton.state_count(), automaton.state_count() + 1] {
        let tree = pump.context.fill(&pump.cycle.fill_repeatedly(&pump.subtree, count)?)?;
        if !weigher.weight(&tree, options)?.is_zero() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A cycle of the trim `graph` that reads a symbol.
fn find_pump(graph: &Graph, options: &Options) -> Result<Option<Pump>> {
    let meter = Meter::new(options, "the finiteness test")?;
    let components = component_numbers(graph);
    let step = cyclic_steps(graph, &components).find(|(row, _)| !row.is_epsilon());
    let Some((row, position)) = step else { return Ok(None) };
    let state = row.children[position as usize];
    let mut cycle = vec![Occurrence { transition: row.id, position }];
    cycle.extend(path_between(graph, row.target, state));

    let mut runs = Runs::new(graph, &meter)?;
    let above: Vec<Occurrence> = SmallestContexts::new(&runs.trees, &meter)?.path(state).collect();
    let subtree = runs.smallest(state);
    let tree = runs.extend(subtree, cycle.iter().chain(&above).copied());
    let (context, cycle) = (runs.extend(HOLE, above), runs.extend(HOLE, cycle));
    Ok(Some(Pump {
        tree: runs.tree(tree)?,
        context: runs.context(context)?,
        cycle: runs.context(cycle)?,
        subtree: runs.tree(subtree)?,
    }))
}
