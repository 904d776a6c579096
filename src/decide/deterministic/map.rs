//! A map from the states of one deterministic automaton to those of another.

use crate::automaton::{Automaton, LeftSides, Row, SmallestTrees, StateId, TransitionId};
use crate::semiring::{Semifield, Semiring, Wide};
use crate::support::error::Result;
use crate::support::meter::Meter;
use crate::support::parallel;
use crate::support::prefetch::{AHEAD, prefetch};

/// Where a tree ends up in the host, and its weight there divided by its weight in the source.
pub(super) type Image<W> = (StateId, Wide<W>);

pub(super) struct Map<'a, W> {
    source: &'a Automaton<W>,
    host: &'a Automaton<W>,
    /// The host's transitions.
    table: LeftSides<'a>,
    /// For each state of the source, the image of one of its trees, if the host has a run on that.
    pub(super) images: Vec<Option<Image<W>>>,
    /// The last transition of the smallest of those trees on which the host has no run.
    pub(super) unmatched: Option<TransitionId>,
}

impl<'a, W: Semifield> Map<'a, W> {
    /// Maps each state of `source` by its smallest tree. The two have `symbol_count` symbols
    /// together, under the same ids.
    pub(super) fn new(
        source: &'a Automaton<W>,
        host: &'a Automaton<W>,
        symbol_count: usize,
        meter: &Meter,
    ) -> Result<(Self, SmallestTrees<'a>)> {
        let graph = source.graph();
        let (trees, table) = parallel::join(
            if graph.transition_count() > 1 << 15 { meter.threads() } else { 1 },
            || SmallestTrees::new(graph, meter),
            || {
                let ids: Vec<_> = host.graph().rows.iter().map(|row| row.id).collect();
                LeftSides::new(&host.graph().rows, &ids, host.state_count(), symbol_count)
            },
        );
        let (trees, images) = (trees?, vec![None; graph.state_count]);
        let mut map = Self { source, host, table, images, unmatched: None };
        let mut rows = Vec::new();
        for states in trees.order.chunks(2 * AHEAD) {
            rows.extend(states.iter().map(|state| graph.row(trees.last[state.index()])));
            for &row in &rows {
                prefetch(source.weights().stored(), row.id.index());
                prefetch(&map.images, row.target.index());
                map.table.announce(row, |child| map.state(child));
            }
            for row in rows.drain(..) {
                let image = map.image_through(row);
                let heap_bytes = image.as_ref().map_or(0, |(_, ratio)| ratio.heap_bytes());
                meter.work(8 + heap_bytes)?;
                meter.more_bytes(heap_bytes)?;
                map.unmatched = map.unmatched.or(image.is_none().then_some(row.id));
                map.images[row.target.index()] = image;
            }
        }
        Ok((map, trees))
    }

    /// Whether the two have one size, and every state of the host is an image.
    pub(super) fn is_onto(&self) -> bool {
        let mut is_image = vec![false; self.host.state_count()];
        self.images.iter().flatten().for_each(|(state, _)| is_image[state.index()] = true);
        let size = |of: &Automaton<W>| (of.state_count(), of.transition_count());
        size(self.source) == size(self.host) && !is_image.contains(&false)
    }

    /// The image of the tree that ends in `row`, above the trees of its children.
    pub(super) fn image_through(&self, row: Row) -> Option<Image<W>> {
        let children = row.children.iter().map(|&child| self.state(child));
        self.image(row, self.table.find(row.symbol, children)?)
    }

    /// For each transition of the source, whether its image is not that of its target.
    pub(super) fn disagreements(&self, tolerance: f64, threads: usize) -> Vec<bool> {
        let rows = &self.source.graph().rows;
        let mut disagrees = vec![true; rows.len()];
        parallel::fill(threads, &mut disagrees, |start, disagrees| {
            self.table.find_all(
                rows,
                start..start + disagrees.len(),
                |child| self.state(child),
                |row, found| {
                    prefetch(&self.images, rows.target_ahead(row.id));
                    if let Some((state, ratio)) = found.and_then(|found| self.image(row, found))
                        && let Some((known_state, known_ratio)) = &self.images[row.target.index()]
                    {
                        disagrees[row.id.index() - start] =
                            state != *known_state || !ratio.is_close(known_ratio, tolerance);
                    }
                    true
                },
            )
        });
        disagrees
    }

    /// The host's state for `state`. Without one, any will do, as [`image`](Self::image) then fails.
    #[inline]
    fn state(&self, state: StateId) -> StateId {
        self.images[state.index()].as_ref().map_or(StateId::new(0), |&(image, _)| image)
    }

    /// The image of `row`, given the host's transition for it and that one's target.
    #[inline]
    fn image(&self, row: Row, (id, target): (TransitionId, StateId)) -> Option<Image<W>> {
        let mut ratio = Wide::new(self.host.weights().get(id).clone());
        for child in row.children {
            ratio = ratio.times(&self.images[child.index()].as_ref()?.1);
        }
        Some((target, ratio.divide(&Wide::new(self.source.weights().get(row.id).clone()))))
    }
}
