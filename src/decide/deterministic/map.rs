//! A map from the states of one deterministic automaton to those of another.

use crate::automaton::{Automaton, LeftSides, Row, StateId, TransitionId};
use crate::semiring::{Semifield, Semiring, Wide};
use crate::support::parallel;
use crate::support::prefetch::prefetch;

/// Where a tree ends up in the host, and its weight there divided by its weight in the source.
pub(super) type Image<W> = (StateId, Wide<W>);

pub(super) struct Map<'a, W> {
    pub(super) source: &'a Automaton<W>,
    pub(super) host: &'a Automaton<W>,
    /// The host's transitions.
    pub(super) table: LeftSides<'a>,
    /// For each state of the source, the image of one of its trees, if the host has a run on that.
    pub(super) images: Vec<Option<Image<W>>>,
}

impl<W: Semifield> Map<'_, W> {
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
