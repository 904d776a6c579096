//! The lazy list of trees that a search or a sampler gives.

use std::fmt::{self, Display, Write as _};
use std::io::Write;
use std::iter::FusedIterator;

use super::nodes::{Nodes, tree_of};
use super::print::{MAX_PRINTED, Printer, TreeStyle};
use super::run::Run;
use crate::automaton::{Graph, Tree};
use crate::construct::EMPTY_WORD;
use crate::semiring::{Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Options, Result};

/// One result of [`best`](crate::Automaton::best) or [`sample`](crate::Automaton::sample).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WeightedTree<Weight> {
    /// The tree.
    pub tree: Tree,
    /// The weight of the run, the tree or the yield, whichever was asked for.
    pub weight: Weight,
    /// The run that was listed or drawn, or the best run of the tree or yield. `None` for the best
    /// trees of a nondeterministic automaton whose ⊕ adds, where no one run has the weight.
    pub run: Option<Run>,
}

impl<Weight> WeightedTree<Weight> {
    /// The yield: the tree's leaves from left to right, without [`EMPTY_WORD`].
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.tree.leaves().filter(|&leaf| leaf != EMPTY_WORD)
    }

    pub(crate) fn map_weight<V>(self, map: impl FnOnce(Weight) -> V) -> WeightedTree<V> {
        WeightedTree { tree: self.tree, weight: map(self.weight), run: self.run }
    }
}

/// What finds the trees of a [`Trees`].
pub(super) trait Source<W>: Send + Sync {
    /// The node and the weight of the next tree.
    fn advance(&mut self, meter: &Meter) -> Result<Option<(u32, Wide<W>)>>;

    /// The nodes, and the graph that their transitions are of.
    fn nodes(&self) -> (&Nodes, &Graph);
}

/// What the nodes of a [`Source`] stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// Runs of the caller's automaton, which later results share.
    Runs,
    /// Trees, which later results share.
    Sums,
    /// A run of the caller's automaton, which the next result replaces.
    Samples,
}

/// A lazy list of weighted trees, which keeps its automaton alive.
///
/// The timeout and the cancellation switch apply to each call. The byte budget applies to all that
/// the list holds. An error is the last item.
pub struct Trees<W> {
    /// `None` once the list has ended.
    source: Option<Box<dyn Source<W>>>,
    kind: Kind,
    options: Options,
}

impl<W: Semiring> Trees<W> {
    pub(super) fn new(source: impl Source<W> + 'static, kind: Kind, options: &Options) -> Self {
        Self { source: Some(Box::new(source)), kind, options: options.clone() }
    }

    fn meter(&self) -> Result<Meter> {
        Meter::new(
            &self.options,
            if self.kind == Kind::Samples { "sampling" } else { "the search" },
        )
    }

    /// Writes up to `count` further trees as lines `TREE # WEIGHT`, and returns how many.
    ///
    /// This is several times as fast as printing the items: it makes no [`Tree`], and copies the
    /// text of shared subtrees. It needs no buffer around `out`.
    pub fn write(&mut self, count: usize, style: TreeStyle, out: &mut dyn Write) -> Result<usize>
    where
        W: Display,
    {
        const FLUSH_AT: usize = 1 << 16;
        const CACHE_BYTES: usize = 1 << 24;
        let Some(mut source) = self.source.take() else { return Ok(0) };
        let meter = self.meter()?;
        let cache = match self.kind {
            Kind::Samples => 0,
            _ => CACHE_BYTES.min(self.options.max_bytes / 8),
        };
        let mut printer = Printer::new(style, &source.nodes().1.alphabet, cache);
        let mut text = String::new();
        for written in 0..count {
            let found = source.advance(&meter);
            let Ok(Some((root, weight))) = found else {
                out.write_all(text.as_bytes())?;
                return found.map(|_| written);
            };
            let (nodes, graph) = source.nodes();
            let start = text.len();
            if nodes.size(root) > MAX_PRINTED {
                text += &style.format(&tree_of(&nodes.run(root, graph), graph));
            } else {
                let view = |node| {
                    let (transition, children) = nodes.get(node);
                    (graph.symbol(transition), children)
                };
                printer.print(root, view, &mut text);
            }
            writeln!(text, " # {weight}").expect("a string takes any text");
            meter.work((text.len() - start) / 16)?;
            if text.len() >= FLUSH_AT {
                out.write_all(text.as_bytes())?;
                text.clear();
            }
        }
        out.write_all(text.as_bytes())?;
        self.source = Some(source);
        Ok(count)
    }
}

impl<W: Semiring> Iterator for Trees<W> {
    type Item = Result<WeightedTree<Wide<W>>>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut source = self.source.take()?;
        let found = self.meter().and_then(|meter| source.advance(&meter)).transpose()?;
        Some(found.map(|(root, weight)| {
            let (nodes, graph) = source.nodes();
            let run = nodes.run(root, graph);
            let tree = tree_of(&run, graph);
            self.source = Some(source);
            WeightedTree { tree, weight, run: (self.kind != Kind::Sums).then_some(run) }
        }))
    }
}

impl<W: Semiring> FusedIterator for Trees<W> {}

impl<W> fmt::Debug for Trees<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trees").field("has_ended", &self.source.is_none()).finish_non_exhaustive()
    }
}
