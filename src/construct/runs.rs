//! Runs as graphs of transitions: what evidence is made from.

use std::borrow::Cow;
use std::collections::VecDeque;

use super::context::Context;
use super::relabel::fresh_name;
use crate::Result;
use crate::automaton::{
    Graph, NodeId, Occurrence, Row, SmallestTrees, StateId, TransitionId, Tree, TreeBuilder,
};
use crate::support::buckets::Buckets;
use crate::support::meter::Meter;

/// A run in [`Runs`].
pub(crate) type RunId = u32;

/// The run that is just the hole of a context.
pub(crate) const HOLE: RunId = 0;

/// A pool of runs of one automaton that share their parts. A run comes after its children.
pub(crate) struct Runs<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) trees: SmallestTrees<'a>,
    transitions: Vec<TransitionId>,
    children: Buckets<RunId>,
    smallest: Vec<RunId>,
}

impl<'a> Runs<'a> {
    /// A pool with the run on the smallest tree of each accessible state.
    pub(crate) fn new(graph: &'a Graph, meter: &Meter) -> Result<Self> {
        let trees = SmallestTrees::new(graph, meter)?;
        let (mut transitions, mut children) = (vec![TransitionId::NONE], Buckets::new());
        children.push([]);
        let mut smallest = vec![HOLE; graph.state_count];
        for state in &trees.order {
            let last = trees.last[state.index()];
            children.push(graph.children(last).iter().map(|child| smallest[child.index()]));
            smallest[state.index()] = transitions.len() as RunId;
            transitions.push(last);
        }
        Ok(Self { graph, trees, transitions, children, smallest })
    }

    pub(crate) fn smallest(&self, state: StateId) -> RunId {
        self.smallest[state.index()]
    }

    /// The run that ends in `transition`, above the `given` runs at their positions and the smallest
    /// at the others.
    pub(crate) fn through(&mut self, transition: TransitionId, given: &[(u32, RunId)]) -> RunId {
        let children = (0..).zip(self.graph.children(transition)).map(|(position, child)| {
            let given = given.iter().find(|&&(place, _)| place == position);
            given.map_or(self.smallest[child.index()], |&(_, run)| run)
        });
        self.above(transition, &children.collect::<Vec<_>>())
    }

    /// The run that ends in `transition`, above `children`.
    pub(crate) fn above(&mut self, transition: TransitionId, children: &[RunId]) -> RunId {
        self.children.push(children.iter().copied());
        self.transitions.push(transition);
        self.transitions.len() as RunId - 1
    }

    /// `run` continued upwards along `path`.
    pub(crate) fn extend(
        &mut self,
        run: RunId,
        path: impl IntoIterator<Item = Occurrence>,
    ) -> RunId {
        path.into_iter()
            .fold(run, |run, step| self.through(step.transition, &[(step.position, run)]))
    }

    /// The parts of `run`, itself included, each after its children.
    fn parts(&self, run: RunId) -> Vec<RunId> {
        let mut is_part = vec![false; run as usize + 1];
        is_part[run as usize] = true;
        for part in (0..is_part.len()).rev() {
            if is_part[part] {
                self.children[part].iter().for_each(|&child| is_part[child as usize] = true);
            }
        }
        (0..=run).filter(|&part| is_part[part as usize]).collect()
    }

    /// Computes a value for each part of `run` from its transition, which the hole lacks, and the
    /// values of its children.
    pub(crate) fn fold<T: Copy + Default>(
        &self,
        run: RunId,
        mut combine: impl FnMut(Option<Row>, &[T]) -> Result<T>,
    ) -> Result<T> {
        let mut values = vec![T::default(); run as usize + 1];
        let mut below = Vec::new();
        for part in self.parts(run).into_iter().map(|part| part as usize) {
            below.clear();
            below.extend(self.children[part].iter().map(|&child| values[child as usize]));
            let row = (part != HOLE as usize).then(|| self.graph.row(self.transitions[part]));
            values[part] = combine(row, &below)?;
        }
        Ok(values[run as usize])
    }

    /// The tree that `run` is on.
    pub(crate) fn tree(&self, run: RunId) -> Result<Tree> {
        let alphabet = &self.graph.alphabet;
        let hole = fresh_name("□", |name| alphabet.find(name, 0).is_some());
        self.draw(run, &|row| match row {
            None => Some(hole.clone().into()),
            Some(row) => (!row.is_epsilon()).then(|| alphabet.name(row.symbol).into()),
        })
    }

    /// The context that `run`, which has the hole once, is on.
    pub(crate) fn context(&self, run: RunId) -> Result<Context> {
        self.tree(run).map(Context::new)
    }

    /// `run` as a tree of the names of its states, with `hole` in the hole. An ε-transition into `q`
    /// is one more node, `ε:q`.
    pub(crate) fn states(&self, run: RunId, hole: StateId) -> Result<Tree> {
        self.draw(run, &|row| {
            let name = self.graph.state_label(row.map_or(hole, |row| row.target));
            Some(if row.is_some_and(|row| row.is_epsilon()) {
                format!("ε:{name}").into()
            } else {
                name
            })
        })
    }

    /// `run` as a tree of labels. A part without a label gives way to its only child.
    fn draw(
        &self,
        run: RunId,
        label: &dyn Fn(Option<Row>) -> Option<Cow<'a, str>>,
    ) -> Result<Tree> {
        let mut builder = TreeBuilder::new();
        self.fold(run, |row, below: &[NodeId]| match label(row) {
            Some(label) => builder.node(&label, below),
            None => Ok(below[0]),
        })?;
        Ok(builder.finish())
    }
}

/// For each state, the number of its strongly connected component.
pub(crate) fn component_numbers(graph: &Graph) -> Vec<u32> {
    let mut numbers = vec![0; graph.state_count];
    for (number, component) in (0..).zip(graph.components().iter()) {
        component.iter().for_each(|&state| numbers[state as usize] = number);
    }
    numbers
}

/// The steps from a child to its parent that lie on a cycle, each as a transition and the child's
/// position. `components` are the [`component_numbers`].
pub(crate) fn cyclic_steps<'a>(
    graph: &'a Graph,
    components: &'a [u32],
) -> impl Iterator<Item = (Row<'a>, u32)> {
    graph.rows.iter().flat_map(move |row| {
        let is_inner =
            move |child: &StateId| components[child.index()] == components[row.target.index()];
        (0..)
            .zip(row.children)
            .filter(move |(_, child)| is_inner(child))
            .map(move |(at, _)| (row, at))
    })
}

/// The fewest steps up from the state `from` to the state `to`, which it reaches.
pub(crate) fn path_between(graph: &Graph, from: StateId, to: StateId) -> Vec<Occurrence> {
    let mut steps: Vec<Option<Occurrence>> = vec![None; graph.state_count];
    let mut queue = VecDeque::from([to]);
    while let Some(state) = queue.pop_front().filter(|&state| state != from) {
        for &transition in graph.incoming(state) {
            for (position, &child) in (0..).zip(graph.children(transition)) {
                if child != to && steps[child.index()].is_none() {
                    steps[child.index()] = Some(Occurrence { transition, position });
                    queue.push_back(child);
                }
            }
        }
    }
    let next = |step: &Occurrence| steps[graph.target(step.transition).index()];
    std::iter::successors(steps[from.index()], next).collect()
}
