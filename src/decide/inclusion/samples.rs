//! The trees that the searches have found, and share.

use super::sets::{SetId, Sets};
use super::subsets::Subsets;
use crate::automaton::limits::{self, MAX_IDS};
use crate::automaton::{
    Graph, NodeId, SmallestContexts, SmallestTrees, StateId, SymbolId, Tree, TreeBuilder,
};
use crate::reduce::IndexedMoves;
use crate::support::buckets::Buckets;
use crate::support::error::Result;
use crate::support::hash::HashSet;
use crate::support::meter::Meter;

/// The number of a sample.
pub(super) type SampleId = u32;

/// A tree with one state that it reaches in the first automaton, and all that it does in the second.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub(super) state: StateId,
    pub(super) set: SetId,
    label: u32,
    /// The number of nodes, as far as it can be counted.
    pub(super) size: u32,
    /// Whether no other sample of its state has a subset of its set.
    pub(super) is_minimal: bool,
}

/// The two automata, with the labels of the first one's alphabet.
#[derive(Clone, Copy)]
pub(super) struct Operands<'a> {
    pub(super) graphs: [&'a Graph; 2],
    pub(super) first: &'a IndexedMoves,
    pub(super) second: &'a IndexedMoves,
}

/// For each state of the first automaton, an antichain of samples.
///
/// Of two trees of one state, the one that reaches fewer states of the second automaton is rejected
/// in every context in which the other is, so only the minimal sets are kept.
pub(super) struct Samples<'a> {
    pub(super) operands: Operands<'a>,
    pub(super) subsets: Subsets<'a>,
    meter: &'a Meter,
    is_final: [Vec<bool>; 2],
    samples: Vec<Sample>,
    subtrees: Buckets<SampleId>,
    /// The minimal samples of each state, by the size of their sets.
    antichains: Vec<Vec<SampleId>>,
    offered: HashSet<(StateId, SetId)>,
    /// A sample that is part of a counterexample.
    rejected: Option<SampleId>,
    /// The steps of all searches so far. They take turns by it, not by the clock.
    work: usize,
    left_side: Vec<u32>,
}

impl<'a> Samples<'a> {
    pub(super) fn new(operands: Operands<'a>, meter: &'a Meter) -> Self {
        let [first, _] = operands.graphs;
        Self {
            operands,
            subsets: Subsets::new(operands.second, first.alphabet.len()),
            meter,
            is_final: operands.graphs.map(Graph::finality),
            samples: Vec::new(),
            subtrees: Buckets::new(),
            antichains: vec![Vec::new(); first.state_count],
            offered: HashSet::default(),
            rejected: None,
            work: 0,
            left_side: Vec::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.samples.len()
    }

    #[inline]
    pub(super) fn get(&self, id: SampleId) -> Sample {
        self.samples[id as usize]
    }

    #[inline]
    pub(super) fn sets(&self) -> &Sets {
        &self.subsets.sets
    }

    /// The minimal samples of a state, those with the smallest sets first.
    #[inline]
    pub(super) fn antichain(&self, state: StateId) -> &[SampleId] {
        &self.antichains[state.index()]
    }

    pub(super) fn work(&self) -> usize {
        self.work
    }

    pub(super) fn has_counterexample(&self) -> bool {
        self.rejected.is_some()
    }

    /// Whether a search that may go on until `limit` must stop, for that or for a counterexample.
    #[inline]
    pub(super) fn must_stop(&self, limit: usize) -> bool {
        self.work >= limit || self.rejected.is_some()
    }

    #[inline]
    pub(super) fn spend(&mut self, work: usize) -> Result<()> {
        self.work = self.work.saturating_add(work);
        self.meter.work(work)
    }

    /// Holds the samples to the budget, with the `states` and `bytes` that the searches have besides.
    pub(super) fn account(&self, states: usize, bytes: usize) -> Result<()> {
        if self.subsets.longest_array().max(self.subtrees.items().len()) > MAX_IDS {
            return Err(limits::exceeded(MAX_IDS, "states in the subsets of an inclusion test"));
        }
        // A sample is also in an antichain and on the agenda of the upward search.
        let own = (size_of::<Sample>() + 24) * self.len()
            + self.subtrees.bytes()
            + 40 * self.antichains.len()
            + 10 * self.offered.capacity();
        self.meter.size(self.len() + states, own + self.subsets.bytes() + bytes)
    }

    /// Offers the tree with `label` above `subtrees` for each of the `states` that it reaches.
    pub(super) fn offer(
        &mut self,
        label: u32,
        subtrees: &[SampleId],
        states: impl IntoIterator<Item = StateId>,
    ) -> Result<()> {
        let below = subtrees.iter().map(|&subtree| self.samples[subtree as usize]);
        let size = below.clone().fold(1, |sum: u32, sample| sum.saturating_add(sample.size));
        self.left_side.clear();
        self.left_side.push(label);
        self.left_side.extend(below.map(|sample| sample.set));
        let (set, mut work) = self.subsets.step(&self.left_side);
        for state in states {
            work += 4;
            if self.offered.insert((state, set)) && self.make_room(state, set, &mut work) {
                if self.is_rejected(state, set) {
                    self.rejected.get_or_insert(self.samples.len() as SampleId);
                }
                self.samples.push(Sample { state, set, label, size, is_minimal: true });
                self.subtrees.push(subtrees.iter().copied());
            }
        }
        self.spend(work)
    }

    /// Whether a tree with this state and set is a counterexample, or part of one: the first
    /// automaton is trim, so it accepts some context around a tree that has no run in the second.
    fn is_rejected(&self, state: StateId, set: SetId) -> bool {
        let members = self.sets().members(set);
        let is_accepted = || members.iter().any(|other| self.is_final[1][other.index()]);
        members.is_empty() || self.is_final[0][state.index()] && !is_accepted()
    }

    /// Enters the next sample in the antichain of `state`, unless a subset of `set` is there, and
    /// returns whether it did.
    fn make_room(&mut self, state: StateId, set: SetId, work: &mut usize) -> bool {
        let Self { samples, antichains, subsets: Subsets { sets, .. }, .. } = self;
        let antichain = &mut antichains[state.index()];
        let size = sets.members(set).len();
        let size_of = |&id: &SampleId| sets.members(samples[id as usize].set).len();
        let smaller = antichain.partition_point(|id| size_of(id) < size);
        let larger = antichain.partition_point(|id| size_of(id) <= size);
        *work += 16 + 2 * (smaller + antichain.len() - larger);
        if antichain[..smaller].iter().any(|&id| sets.is_subset(samples[id as usize].set, set)) {
            return false;
        }
        let is_covered = |id: &mut SampleId| {
            let sample = &mut samples[*id as usize];
            sample.is_minimal = !sets.is_subset(set, sample.set);
            !sample.is_minimal
        };
        antichain.extract_if(larger.., is_covered).for_each(drop);
        antichain.insert(larger, samples.len() as SampleId);
        true
    }

    /// A tree that the first automaton accepts and the second does not, once a sample shows one.
    pub(super) fn counterexample(&self) -> Result<Option<Tree>> {
        let Some(rejected) = self.rejected else { return Ok(None) };
        let [graph, _] = self.operands.graphs;
        let mut builder = TreeBuilder::over(graph.alphabet.clone());
        // The node of each sample has its number.
        for (sample, subtrees) in self.samples.iter().zip(self.subtrees.iter()) {
            builder.push(SymbolId(sample.label), subtrees.iter().map(|&id| NodeId(id)));
        }
        let (mut root, state) = (NodeId(rejected), self.get(rejected).state);
        if !self.is_final[0][state.index()] {
            let mut trees = SmallestTrees::new(graph, self.meter)?;
            for step in SmallestContexts::new(&trees, self.meter)?.path(state) {
                root = trees.wrap(root, step, &mut builder);
            }
        }
        Ok(Some(builder.extract(root)))
    }
}
