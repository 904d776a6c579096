//! The smallest tree and the smallest context of each state: the parts of a witness.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::graph::Graph;
use super::ids::{NodeId, StateId, TransitionId};
use super::indexes::Occurrence;
use super::tree_builder::TreeBuilder;
use crate::support::error::Result;
use crate::support::hash::HashMap;
use crate::support::meter::Meter;

/// States by size, for Dijkstra's algorithm. Sizes can be exponential, so they are doubles.
struct Agenda {
    sizes: Vec<f64>,
    /// The states that wait under each size: few sizes have many states. A key is the bits of the
    /// size, which have the order of the values.
    waiting: BTreeMap<u64, Vec<StateId>>,
    /// The least size, and those of its states that are not settled yet, in descending order.
    due: (u64, Vec<StateId>),
}

impl Agenda {
    fn new(states: usize) -> Self {
        Self { sizes: vec![f64::INFINITY; states], waiting: BTreeMap::new(), due: (0, Vec::new()) }
    }

    /// Whether `size` is the best so far for `state`.
    #[inline]
    fn offer(&mut self, state: StateId, size: f64) -> bool {
        let size = size.min(f64::MAX);
        let is_better = size < self.sizes[state.index()];
        if is_better {
            self.sizes[state.index()] = size;
            self.waiting.entry(size.to_bits()).or_default().push(state);
        }
        is_better
    }

    fn settle(&mut self) -> Option<StateId> {
        loop {
            let (size, states) = &mut self.due;
            match states.pop() {
                Some(state) if self.sizes[state.index()].to_bits() == *size => return Some(state),
                Some(_) => {}
                None => {
                    self.due = self.waiting.pop_first()?;
                    self.due.1.sort_unstable_by_key(|&state| Reverse(state));
                }
            }
        }
    }
}

/// For each accessible state, a tree with the fewest nodes that has a run into it.
pub(crate) struct SmallestTrees<'a> {
    graph: &'a Graph,
    /// The last transition of that run, or `NONE`.
    pub(crate) last: Vec<TransitionId>,
    /// The accessible states, each after the children of its last transition.
    pub(crate) order: Vec<StateId>,
    /// The number of nodes, or infinity.
    pub(crate) sizes: Vec<f64>,
    /// The trees made so far, all in one builder.
    nodes: HashMap<StateId, NodeId>,
}

impl<'a> SmallestTrees<'a> {
    /// Knuth's generalization of Dijkstra's algorithm, in O(m log n).
    pub(crate) fn new(graph: &'a Graph, meter: &Meter) -> Result<Self> {
        let mut agenda = Agenda::new(graph.state_count);
        let mut last = vec![TransitionId::NONE; graph.state_count];
        let mut missing: Vec<u16> =
            graph.rows.iter().map(|row| row.children.len() as u16).collect();
        for row in graph.rows.iter().filter(|row| row.children.is_empty()) {
            if agenda.offer(row.target, 1.0) {
                last[row.target.index()] = row.id;
            }
        }
        let mut order = Vec::new();
        while let Some(state) = agenda.settle() {
            order.push(state);
            meter.work(1 + graph.occurrences(state).len())?;
            for &Occurrence { transition, .. } in graph.occurrences(state) {
                missing[transition.index()] -= 1;
                if missing[transition.index()] == 0 {
                    let target = graph.target(transition);
                    if agenda.offer(target, size_through(graph, transition, &agenda.sizes)) {
                        last[target.index()] = transition;
                    }
                }
            }
        }
        Ok(Self { graph, last, order, sizes: agenda.sizes, nodes: HashMap::default() })
    }

    /// The tree of the accessible `state`. Every call passes the same `builder`, which is over the
    /// graph's alphabet or an extension of it.
    pub(crate) fn tree(&mut self, state: StateId, builder: &mut TreeBuilder) -> NodeId {
        let mut pending = vec![state];
        while let Some(&top) = pending.last() {
            let row = self.graph.row(self.last[top.index()]);
            let waiting = pending.len();
            if !self.nodes.contains_key(&top) {
                pending
                    .extend(row.children.iter().filter(|&child| !self.nodes.contains_key(child)));
                if pending.len() > waiting {
                    continue;
                }
                let node = match row.is_epsilon() {
                    true => self.nodes[&row.children[0]],
                    false => builder.push(row.symbol, row.children.iter().map(|q| self.nodes[q])),
                };
                self.nodes.insert(top, node);
            }
            pending.pop();
        }
        self.nodes[&state]
    }

    /// The tree that ends in `transition`, with the smallest trees below it.
    pub(crate) fn tree_through(
        &mut self,
        transition: TransitionId,
        builder: &mut TreeBuilder,
    ) -> NodeId {
        match self.graph.children(transition).first() {
            None => builder.push(self.graph.symbol(transition), []),
            Some(&first) => {
                let first = self.tree(first, builder);
                self.wrap(first, Occurrence { transition, position: 0 }, builder)
            }
        }
    }

    /// The tree that has `node` at `hole`, and the smallest trees at the other children.
    pub(crate) fn wrap(
        &mut self,
        node: NodeId,
        hole: Occurrence,
        builder: &mut TreeBuilder,
    ) -> NodeId {
        let row = self.graph.row(hole.transition);
        if row.is_epsilon() {
            return node;
        }
        let children: Vec<NodeId> = (0..)
            .zip(row.children)
            .map(
                |(position, &child)| {
                    if position == hole.position { node } else { self.tree(child, builder) }
                },
            )
            .collect();
        builder.push(row.symbol, children)
    }
}

fn size_through(graph: &Graph, transition: TransitionId, sizes: &[f64]) -> f64 {
    let row = graph.row(transition);
    row.children.iter().map(|child| sizes[child.index()]).sum::<f64>()
        + f64::from(!row.is_epsilon())
}

/// For each useful state, a context with the fewest nodes that leads from it into a final state.
pub(crate) struct SmallestContexts<'a> {
    graph: &'a Graph,
    /// The first step up. A final state has none, nor has a useless one.
    steps: Vec<Option<Occurrence>>,
}

impl<'a> SmallestContexts<'a> {
    pub(crate) fn new(trees: &SmallestTrees<'a>, meter: &Meter) -> Result<Self> {
        let graph = trees.graph;
        let mut agenda = Agenda::new(graph.state_count);
        let mut steps = vec![None; graph.state_count];
        for &state in &graph.final_states {
            agenda.offer(state, 0.0);
        }
        while let Some(state) = agenda.settle() {
            meter.work(1 + graph.incoming(state).len())?;
            for &transition in graph.incoming(state) {
                let children = graph.children(transition);
                if children.iter().any(|child| trees.sizes[child.index()].is_infinite()) {
                    continue;
                }
                let whole = size_through(graph, transition, &trees.sizes);
                for (position, &child) in (0..).zip(children) {
                    let size = agenda.sizes[state.index()] + (whole - trees.sizes[child.index()]);
                    if agenda.offer(child, size) {
                        steps[child.index()] = Some(Occurrence { transition, position });
                    }
                }
            }
        }
        Ok(Self { graph, steps })
    }

    /// The steps from the useful `state` up to a final state. Fold them with [`SmallestTrees::wrap`].
    pub(crate) fn path(&self, state: StateId) -> impl Iterator<Item = Occurrence> {
        let next = |step: &Occurrence| self.steps[self.graph.target(step.transition).index()];
        std::iter::successors(self.steps[state.index()], next)
    }
}
