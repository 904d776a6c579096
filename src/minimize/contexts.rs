//! Signatures for a deterministic automaton: where each one-step context leads a state.

use std::ops::Range;

use super::partition::{Partition, Signatures, Touched};
use crate::automaton::{Graph, Row, StateId, TransitionId};
use crate::support::error::Result;
use crate::support::hash::mix;
use crate::support::meter::Meter;
use crate::support::parallel;
use crate::support::prefetch::{AHEAD, prefetch};

/// Numbers that must agree, besides symbols and finality. An empty slice is all zeros.
#[derive(Clone, Copy)]
pub(crate) struct Labels<'a> {
    pub(super) transitions: &'a [u32],
    pub(super) states: &'a [u32],
}

impl Labels<'_> {
    pub(crate) const NONE: Self = Self { transitions: &[], states: &[] };

    #[inline]
    fn of_transition(&self, id: TransitionId) -> u32 {
        self.transitions.get(id.index()).copied().unwrap_or(0)
    }

    /// Whether two transitions have one label. Without labels, `other` is not looked up.
    #[inline]
    pub(super) fn agree(&self, id: TransitionId, other: impl Fn() -> TransitionId) -> bool {
        self.transitions.is_empty() || self.of_transition(id) == self.of_transition(other())
    }

    #[inline]
    pub(super) fn of_state(&self, state: StateId) -> u32 {
        self.states.get(state.index()).copied().unwrap_or(0)
    }
}

/// A one-step context is a symbol with a hole, and states at its other children. The signature of a
/// state is the sum, over the contexts that it fits, of a hash of the context, the transition's
/// label and the block of its target.
///
/// When a target moves, one term of the sum is replaced, so a state with a million contexts costs
/// no more than one with a single. Equal sets give equal sums, so no block is split wrongly; that
/// none is left whole by a collision is for the caller to confirm.
pub(super) struct ContextHashes<'a> {
    terms: Terms<'a>,
    meter: &'a Meter,
    sums: Vec<u64>,
    /// For each thread, what a pass adds to the sums; all 0 between passes.
    changes: Vec<Vec<u64>>,
    scans: usize,
}

/// Scanning all targets for the moved ones costs a fraction of building an index, and reads the
/// transitions in order. So the first rounds scan, as do those in which many states moved.
const SCANS: usize = 16;
const BATCH: usize = 4096;

impl<'a> ContextHashes<'a> {
    pub(super) fn new(graph: &'a Graph, labels: Labels<'a>, seed: u64, meter: &'a Meter) -> Self {
        let mut sums: Vec<u64> =
            graph.states().map(|q| mix(seed, u64::from(labels.of_state(q)))).collect();
        graph.final_states.iter().for_each(|state| sums[state.index()] ^= mix(seed, u64::MAX));
        let terms = Terms { graph, labels, seed, moves: vec![[0; 2]; graph.state_count] };
        // A thread's sums must be cheap beside its share of the transitions.
        let threads = graph.transition_count() / (16 * graph.state_count + BATCH);
        let changes = vec![vec![0; graph.state_count]; threads.clamp(1, meter.threads())];
        Self { terms, meter, sums, changes, scans: 0 }
    }

    /// Has `job` add to the sums for every range of transitions, and touches the states whose sum
    /// changed. Where states are few, threads share the ranges, each with sums of its own.
    fn pass(
        &mut self,
        touched: &mut Touched,
        job: impl Fn(&Terms, Range<usize>, &mut [u64]) + Sync,
    ) -> Result<()> {
        let (terms, graph) = (&self.terms, self.terms.graph);
        let (count, threads) = (graph.transition_count(), self.changes.len());
        parallel::map(threads, self.changes.iter_mut().enumerate().collect(), &|(
            share,
            changes,
        )| {
            job(terms, count * share / threads..count * (share + 1) / threads, changes);
        });
        for changes in &mut self.changes {
            for (state, change) in graph.states().zip(changes).filter(|(_, change)| **change != 0) {
                self.sums[state.index()] =
                    self.sums[state.index()].wrapping_add(std::mem::take(change));
                touched.insert(state);
            }
        }
        self.meter.work(count)
    }
}

impl Signatures for ContextHashes<'_> {
    fn update(
        &mut self,
        partition: &Partition,
        moved: Option<&[(StateId, u32)]>,
        touched: &mut Touched,
    ) -> Result<()> {
        let graph = self.terms.graph;
        let Some(moved) = moved else {
            return self.pass(touched, |terms, range, sums| terms.add(range, partition, sums));
        };
        for &(state, old) in moved {
            self.terms.moves[state.index()] = [old, partition.block_of(state)];
        }
        if self.scans < SCANS || moved.len() > graph.state_count / 16 {
            self.scans += 1;
            let mut has_moved = vec![0u64; graph.state_count.div_ceil(64)];
            moved
                .iter()
                .for_each(|(state, _)| has_moved[state.index() / 64] |= 1 << (state.0 % 64));
            return self.pass(touched, |terms, range, sums| terms.scan(range, &has_moved, sums));
        }
        for &(state, _) in moved {
            let incoming = graph.incoming(state);
            self.terms.retarget(incoming, &mut self.sums);
            incoming
                .iter()
                .flat_map(|&id| graph.children(id))
                .for_each(|&child| touched.insert(child));
            self.meter.work(1 + incoming.len())?;
        }
        Ok(())
    }

    #[inline]
    fn signature(&self, state: StateId) -> u64 {
        self.sums[state.index()]
    }
}

/// What a transition adds to the signatures of its children.
struct Terms<'a> {
    graph: &'a Graph,
    labels: Labels<'a>,
    seed: u64,
    /// For a state that has just moved, the block that it left and the one that it is in.
    moves: Vec<[u32; 2]>,
}

impl Terms<'_> {
    /// Adds the terms of the transitions in `range`.
    fn add(&self, range: Range<usize>, partition: &Partition, sums: &mut [u64]) {
        let is_whole = partition.block_count() == 1;
        for row in self.graph.rows.range(range) {
            let block = if is_whole { 0 } else { u64::from(partition.block_of(row.target)) };
            self.apply(row, sums, |context| mix(context, block));
        }
    }

    /// Replaces the terms of those transitions in `range` whose targets have their bit set.
    fn scan(&self, range: Range<usize>, has_moved: &[u64], sums: &mut [u64]) {
        let mut found = [TransitionId::NONE; BATCH];
        let batches = self.graph.rows.targets[range.clone()].chunks(BATCH);
        for (start, targets) in range.step_by(BATCH).zip(batches) {
            // Collecting without a branch keeps an unpredictable test cheap.
            let mut count = 0;
            for (index, target) in (start..).zip(targets) {
                found[count % BATCH] = TransitionId::at(index);
                count += (has_moved[target.index() / 64] >> (target.0 % 64) & 1) as usize;
            }
            self.retarget(&found[..count], sums);
        }
    }

    /// Replaces the terms of transitions whose targets have moved.
    fn retarget(&self, transitions: &[TransitionId], sums: &mut [u64]) {
        let graph = self.graph;
        for (place, &id) in transitions.iter().enumerate() {
            if let Some(&ahead) = transitions.get(place + AHEAD) {
                prefetch(&self.moves, graph.target(ahead).index());
                prefetch(&graph.rows.symbols, ahead.index());
                prefetch(&graph.rows.starts, ahead.index());
            }
            if let Some(&ahead) = transitions.get(place + AHEAD / 2) {
                prefetch(&graph.rows.children, graph.rows.starts[ahead.index()] as usize);
            }
            let row = graph.row(id);
            let [old, new] = self.moves[row.target.index()].map(u64::from);
            self.apply(row, sums, |context| mix(context, new).wrapping_sub(mix(context, old)));
        }
    }

    /// Adds `change(context)` to the sum of each child, for the hash of its context.
    #[inline(always)]
    fn apply(&self, row: Row, sums: &mut [u64], change: impl Fn(u64) -> u64) {
        let child_hash =
            |position: u64, child: StateId| mix(self.seed, position << 32 | u64::from(child.0));
        let head = u64::from(row.symbol.0) << 32 | u64::from(self.labels.of_transition(row.id));
        let head = mix(!self.seed, head);
        let mut add = |child: StateId, context: u64| {
            sums[child.index()] = sums[child.index()].wrapping_add(change(context));
        };
        match *row.children {
            [only] => add(only, head),
            [left, right] => {
                add(left, head ^ child_hash(1, right));
                add(right, head ^ child_hash(0, left));
            }
            _ => {
                let children = (0..).zip(row.children);
                let whole =
                    children.clone().fold(head, |hash, (at, &child)| hash ^ child_hash(at, child));
                children.for_each(|(at, &child)| add(child, whole ^ child_hash(at, child)));
            }
        }
    }
}
