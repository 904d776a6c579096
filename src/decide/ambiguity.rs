//! Ambiguity: whether a tree has two accepting runs.

use std::fmt;

use crate::automaton::{
    Automaton, Graph, Occurrence, SmallestContexts, StateId, TransitionId, Tree,
};
use crate::construct::{Product, RunId, Runs};
use crate::determinize::{Detours, Square};
use crate::semiring::{Boolean, Semiring};
use crate::support::buckets::Buckets;
use crate::support::meter::Meter;
use crate::{Options, Result};

/// A tree with two accepting runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The tree.
    pub tree: Tree,
    /// The runs: trees of the same shape, whose labels are the names of states. An ε-transition into
    /// `q` is one more node, `ε:q`.
    pub runs: [Tree; 2],
}

impl fmt::Display for Ambiguity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, second] = &self.runs;
        write!(f, "{}\nrun: {}\nrun: {}", self.tree.summary(), first.summary(), second.summary())
    }
}

impl<W: Semiring> Automaton<W> {
    /// `None` if no tree has two accepting runs; else such a tree.
    ///
    /// Runs that differ only in their ε-transitions are two, and weights play no part. The test builds
    /// the square of the automaton, in O(m² log n), and stops at the first sign of ambiguity.
    pub fn check_unambiguous(&self, options: &Options) -> Result<Option<Ambiguity>> {
        check(&self.unweighted(), options)
    }
}

fn check(automaton: &Automaton<Boolean>, options: &Options) -> Result<Option<Ambiguity>> {
    let meter = Meter::new(options, "the ambiguity test")?;
    if automaton.is_deterministic() {
        return Ok(None);
    }
    let automaton = automaton.with_all_states_named()?.trim();
    let graph = automaton.graph();
    let mut runs = Runs::new(graph, &meter)?;
    let found = match epsilon_paths(&mut runs, &meter)? {
        None => split_runs(&mut runs, &meter)?,
        found => found,
    };
    let Some((pair, joint)) = found else { return Ok(None) };
    let contexts = SmallestContexts::new(&runs.trees, &meter)?;
    let [first, second] =
        pair.map(|run| runs.extend(run, joint.into_iter().flat_map(|state| contexts.path(state))));
    Ok(Some(Ambiguity {
        tree: runs.tree(first)?,
        runs: [runs.states(first, StateId::NONE)?, runs.states(second, StateId::NONE)?],
    }))
}

/// Two runs on one tree, and the state in which both end unless they end in two final states.
type Pair = ([RunId; 2], Option<StateId>);

/// Two runs that end in different final states, or that read a symbol with different transitions.
fn split_runs(runs: &mut Runs, meter: &Meter) -> Result<Option<Pair>> {
    let graph = runs.graph;
    let is_final = graph.finality();
    let ends_apart = |&[p, q]: &[StateId; 2]| p != q && is_final[p.index()] && is_final[q.index()];
    // The pairs and rows that were looked at. The square grows only until it holds a witness.
    let mut seen = (0, 0);
    let square = Square::new(graph, meter, &mut |product: &Product| {
        let (pairs, rows) = std::mem::replace(&mut seen, (product.pairs.len(), product.rows.len()));
        product.pairs[pairs..].iter().any(ends_apart)
            || product.rows.range(rows..product.rows.len()).any(|row| {
                let ([a, b], [p, q]) =
                    (product.origins[row.id.index()], product.pairs[row.target.index()]);
                a != b && p == q && !row.is_epsilon()
            })
    })?;
    let splits = Detours::new(square.graph(), meter, &mut |row| Ok(square.is_split(row)))?;
    let is_witness = |&state: &StateId| {
        ends_apart(&square.pairs[state.index()]) || square.is_diagonal(state) && splits.has(state)
    };
    let Some(state) = square.graph().states().find(is_witness) else { return Ok(None) };
    let mut pairs = Runs::new(square.graph(), meter)?;
    let run = splits.run(state, &mut pairs);
    let joint = square.is_diagonal(state).then_some(square.pairs[state.index()][0]);
    Ok(Some((square.project(&pairs, run, runs)?, joint)))
}

/// Two runs that differ in the ε-path between two states.
fn epsilon_paths(runs: &mut Runs, meter: &Meter) -> Result<Option<Pair>> {
    let graph: &Graph = runs.graph;
    let epsilons = graph.rows.iter().filter(|row| row.is_epsilon());
    let leaving = epsilons.clone().map(|row| (row.children[0].index(), row.id));
    let leaving = Buckets::sort(graph.state_count, leaving);
    let mut is_entered = vec![false; graph.state_count];
    epsilons.for_each(|row| is_entered[row.target.index()] = true);
    // The search that last reached each state, and by which transition.
    let mut visits = vec![(StateId::NONE, TransitionId::NONE); graph.state_count];
    // A search covers those from the states that it reaches, so the first sources come first.
    let sources = graph.states().filter(|state| !is_entered[state.index()]);
    for source in sources.chain(graph.states()) {
        if visits[source.index()].0 != StateId::NONE {
            continue;
        }
        visits[source.index()].0 = source;
        let mut pending = vec![source];
        while let Some(state) = pending.pop() {
            meter.work(1 + leaving[state.index()].len())?;
            for &transition in &leaving[state.index()] {
                let target = graph.target(transition);
                if visits[target.index()].0 != source {
                    visits[target.index()] = (source, transition);
                    pending.push(target);
                    continue;
                }
                let last =
                    |state: StateId| Some(visits[state.index()].1).filter(|_| state != source);
                let pair = [last(target), Some(transition)].map(|end| {
                    let path = std::iter::successors(end, |&id| last(graph.children(id)[0]));
                    let path: Vec<_> =
                        path.map(|transition| Occurrence { transition, position: 0 }).collect();
                    runs.extend(runs.smallest(source), path.into_iter().rev())
                });
                return Ok(Some((pair, Some(target))));
            }
        }
    }
    Ok(None)
}
