//! The runs that a search has found, with their common parts shared.

use super::run::Run;
use crate::Result;
use crate::automaton::{Graph, NodeId, SymbolId, TransitionId, Tree, TreeBuilder, limits};
use crate::support::buckets::Buckets;
use crate::support::hash::HashMap;
use crate::support::prefetch::prefetch;

/// Marks "no node".
pub(super) const NONE: u32 = u32::MAX;

/// Where a transition and its children are written in [`Nodes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Record(u32);

impl Record {
    /// Marks "no record".
    pub(super) const NONE: Self = Self(NONE);
}

/// Records, each a transition above earlier nodes. A search writes one for every run that it
/// considers, and makes it a node, with the next number, if it keeps that run.
#[derive(Default)]
pub(super) struct Nodes {
    /// Each record is its transition, the number of its children, and those.
    words: Vec<u32>,
    /// The record of each node, and the transitions in its run, or `u32::MAX` if they are more.
    heads: Vec<(Record, u32)>,
}

impl Nodes {
    pub(super) fn len(&self) -> u32 {
        self.heads.len() as u32
    }

    pub(super) fn clear(&mut self) {
        self.words.clear();
        self.heads.clear();
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.words[..]) + size_of_val(&self.heads[..])
    }

    /// Fails in good time before the records outgrow their numbers.
    #[inline]
    pub(super) fn check_size(&self) -> Result<()> {
        match self.words.len() > limits::MAX_IDS {
            true => Err(limits::exceeded(limits::MAX_IDS / 4, "nodes in the trees of one search")),
            false => Ok(()),
        }
    }

    #[inline]
    pub(super) fn write(
        &mut self,
        transition: TransitionId,
        children: impl ExactSizeIterator<Item = u32>,
    ) -> Record {
        let record = Record(self.words.len() as u32);
        self.words.extend([transition.0, children.len() as u32]);
        self.words.extend(children);
        record
    }

    /// Writes a copy of `record` that has `child` at `position`.
    #[inline]
    pub(super) fn write_with(&mut self, record: Record, position: usize, child: u32) -> Record {
        let (from, to) = (record.0 as usize, self.words.len());
        for place in from..from + 2 + self.words[from + 1] as usize {
            self.words.push(self.words[place]);
        }
        self.words[to + 2 + position] = child;
        Record(to as u32)
    }

    /// Takes back the last record, which is no node.
    #[inline]
    pub(super) fn erase(&mut self, last: Record) {
        self.words.truncate(last.0 as usize);
    }

    #[inline]
    pub(super) fn read(&self, record: Record) -> (TransitionId, &[u32]) {
        let words = &self.words[record.0 as usize..];
        (TransitionId(words[0]), &words[2..2 + words[1] as usize])
    }

    /// Asks for the memory of a record and of a node.
    #[inline]
    pub(super) fn prefetch(&self, record: Record, node: u32) {
        prefetch(&self.words, record.0 as usize);
        prefetch(&self.heads, node as usize);
    }

    /// Makes a node of `record`.
    #[inline]
    pub(super) fn keep(&mut self, record: Record) -> u32 {
        let size = self.size_above(self.read(record).1.iter().copied());
        self.heads.push((record, size));
        self.len() - 1
    }

    #[inline]
    pub(super) fn record(&self, node: u32) -> Record {
        self.heads[node as usize].0
    }

    #[inline]
    pub(super) fn get(&self, node: u32) -> (TransitionId, &[u32]) {
        self.read(self.record(node))
    }

    #[inline]
    pub(super) fn size(&self, node: u32) -> u32 {
        self.heads[node as usize].1
    }

    /// The size of a node with these children.
    #[inline]
    pub(super) fn size_above(&self, children: impl Iterator<Item = u32>) -> u32 {
        children.fold(1, |size, child| size.saturating_add(self.size(child)))
    }

    /// A copy of the run under `root`, at a cost in proportion to its distinct nodes.
    pub(super) fn run(&self, root: u32, graph: &Graph) -> Run {
        /// A run this small is written out, which is quicker than to look for shared parts.
        const UNSHARED: u32 = 1 << 10;
        let shares = self.size(root) > UNSHARED;
        let capacity = self.size(root).min(UNSHARED) as usize;
        let (mut steps, mut below) = (Vec::with_capacity(capacity), Buckets::new());
        let mut copies = HashMap::default();
        let (mut path, mut done) = (vec![(root, 0)], Vec::new());
        while let Some((node, next)) = path.last_mut() {
            let (transition, children) = self.get(*node);
            if let Some(&child) = children.get(*next) {
                *next += 1;
                match copies.get(&child) {
                    Some(&copy) => done.push(copy),
                    None => path.push((child, 0)),
                }
                continue;
            }
            copies.extend(shares.then_some((*node, steps.len() as u32)));
            below.push(done.drain(done.len() - children.len()..));
            done.push(steps.len() as u32);
            steps.push((transition, graph.rows.tag(transition)));
            path.pop();
        }
        Run { steps, below, final_state: graph.target(self.get(root).0) }
    }
}

/// The tree of `run`.
pub(super) fn tree_of(run: &Run, graph: &Graph) -> Tree {
    let mut builder = TreeBuilder::over(graph.alphabet.clone());
    let mut nodes: Vec<NodeId> = Vec::with_capacity(run.steps.len());
    for (&(transition, _), below) in run.steps.iter().zip(run.below.iter()) {
        nodes.push(match graph.symbol(transition) {
            SymbolId::EPSILON => nodes[below[0] as usize],
            symbol => builder.push(symbol, below.iter().map(|&step| nodes[step as usize])),
        });
    }
    builder.finish()
}
