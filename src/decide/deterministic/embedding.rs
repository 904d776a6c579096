//! Checks that one deterministic automaton gives each tree of another the same weight.

use std::sync::Arc;

use super::Judge;
use super::map::Map;
use super::separation::{Context, Separator};
use crate::automaton::{
    Alphabet, Automaton, NodeId, Row, SmallestContexts, SmallestTrees, TreeBuilder,
};
use crate::semiring::{Semifield, Semiring, Wide};
use crate::support::error::Result;
use crate::support::meter::Meter;

#[derive(PartialEq, Eq)]
pub(super) enum Outcome {
    /// The judge accepted a witness.
    Different,
    /// Every tree of the source has its weight in the host, which may accept more.
    Embedded,
    /// The two are the same but for the numbers and the scales of their states.
    Isomorphic,
}

/// Maps the trim `source` into the trim `host`, and offers `judge` a tree for each disagreement.
/// `alphabet` has the symbols of both, under the same ids.
pub(super) fn check<W: Semifield>(
    source: &Automaton<W>,
    host: &Automaton<W>,
    alphabet: &Arc<Alphabet>,
    tolerance: f64,
    judge: Judge,
    meter: &Meter,
) -> Result<Outcome> {
    let graph = source.graph();
    let (map, trees) = Map::new(source, host, alphabet.len(), meter)?;
    let disagrees = map.disagreements(tolerance, meter.threads());
    let images = &map.images;

    let builder = TreeBuilder::over(alphabet.clone());
    let mut witnesses =
        Witnesses { trees, contexts: None, host_trees: None, builder, judge, meter };
    let mut separator: Option<Separator<W>> = None;
    // If a state has no image, the first such has the smallest witness.
    let suspects = graph.rows.iter().filter(|row| disagrees[row.id.index()]);
    for row in map.unmatched.map(|id| graph.row(id)).into_iter().chain(suspects) {
        meter.work(8)?;
        let is_witness = match (&images[row.target.index()], map.image_through(row)) {
            (Some(known), Some(found)) if known.0 != found.0 => {
                let separator = match &mut separator {
                    Some(separator) => separator,
                    none => none.insert(Separator::new(host, tolerance, meter)?),
                };
                separator.separate(known, &found, meter, |context| {
                    witnesses.try_in_host(row, host, context)
                })?
            }
            _ => witnesses.try_in_source(row)?,
        };
        if is_witness {
            return Ok(Outcome::Different);
        }
    }
    for (state, image) in graph.states().zip(images) {
        let hosted = image
            .as_ref()
            .map_or_else(Wide::zero, |(q, ratio)| ratio.times_weight(host.final_weight(*q)));
        if !hosted.is_close(&Wide::new(source.final_weight(state).clone()), tolerance) {
            let tree = witnesses.trees.tree(state, &mut witnesses.builder);
            if witnesses.try_tree(tree)? {
                return Ok(Outcome::Different);
            }
        }
    }
    Ok(if map.is_onto() { Outcome::Isomorphic } else { Outcome::Embedded })
}

/// Builds the trees that a disagreement points to, and has them judged.
///
/// A transition disagrees with its target's smallest tree. The source gives the two the same future
/// up to a factor and the host does not, so in the right context one of them is a witness.
struct Witnesses<'a, 'j> {
    trees: SmallestTrees<'a>,
    contexts: Option<SmallestContexts<'a>>,
    host_trees: Option<SmallestTrees<'a>>,
    builder: TreeBuilder,
    judge: Judge<'j>,
    meter: &'a Meter,
}

impl<'a> Witnesses<'a, '_> {
    /// Tries both trees in a context that the source accepts.
    fn try_in_source(&mut self, row: Row) -> Result<bool> {
        let contexts = match &mut self.contexts {
            Some(contexts) => contexts,
            none => none.insert(SmallestContexts::new(&self.trees, self.meter)?),
        };
        let context: Context = contexts.path(row.target).collect();
        let [first, second] = self.subtrees(row).map(|subtree| {
            context
                .iter()
                .fold(subtree, |node, &hole| self.trees.wrap(node, hole, &mut self.builder))
        });
        Ok(self.try_tree(first)? || self.try_tree(second)?)
    }

    /// Tries both trees in a context of the host's transitions.
    fn try_in_host<W: Semiring>(
        &mut self,
        row: Row,
        host: &'a Automaton<W>,
        context: Context,
    ) -> Result<bool> {
        let subtrees = self.subtrees(row);
        let trees = match &mut self.host_trees {
            Some(trees) => trees,
            none => none.insert(SmallestTrees::new(host.graph(), self.meter)?),
        };
        let [first, second] = subtrees.map(|subtree| {
            context.iter().fold(subtree, |node, &hole| trees.wrap(node, hole, &mut self.builder))
        });
        Ok(self.try_tree(first)? || self.try_tree(second)?)
    }

    fn subtrees(&mut self, row: Row) -> [NodeId; 2] {
        [
            self.trees.tree_through(row.id, &mut self.builder),
            self.trees.tree(row.target, &mut self.builder),
        ]
    }

    fn try_tree(&mut self, root: NodeId) -> Result<bool> {
        (self.judge)(self.builder.extract(root))
    }
}
