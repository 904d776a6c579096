//! The children of all transitions in one trie, which binarizes a grammar of any rank.

use crate::Result;
use crate::automaton::{Graph, StateId};
use crate::support::buckets::Buckets;
use crate::support::hash::HashMap;
use crate::support::meter::Meter;

/// The sequences of states that the children of some transition begin with. A sequence of one state
/// has the number of that state, and the longer ones follow.
pub(super) struct Prefixes {
    state_count: usize,
    /// Each longer prefix as a shorter one and one more state.
    parts: Vec<(u32, StateId)>,
    /// For each transition, the prefix that is all of its children; any number for a leaf.
    pub(super) of_transition: Vec<u32>,
    /// For each prefix, the states that can follow, with the prefixes that this makes.
    pub(super) extensions: Buckets<(StateId, u32)>,
    /// For each prefix, the targets of the transitions that have just those children.
    pub(super) targets: Buckets<StateId>,
}

impl Prefixes {
    pub(super) fn new(graph: &Graph, meter: &Meter) -> Result<Self> {
        let state_count = graph.state_count;
        meter.more_bytes(8 * graph.transition_count() + 16 * state_count)?;
        let (mut numbers, mut parts) = (HashMap::default(), Vec::new());
        let mut of_transition = Vec::with_capacity(graph.transition_count());
        for row in graph.rows.iter() {
            let before = parts.len();
            let first = row.children.first().map_or(0, |first| first.0);
            of_transition.push(row.children.iter().skip(1).fold(first, |prefix, &next| {
                *numbers.entry((prefix, next)).or_insert_with(|| {
                    parts.push((prefix, next));
                    (state_count + parts.len() - 1) as u32
                })
            }));
            meter.work(1 + row.children.len())?;
            meter.more_bytes(48 * (parts.len() - before))?;
        }
        let count = state_count + parts.len();
        let longer = (state_count as u32..).zip(&parts);
        let extensions = longer.map(|(longer, &(prefix, next))| (prefix as usize, (next, longer)));
        let inner = graph.rows.iter().filter(|row| !row.children.is_empty());
        let targets = inner.map(|row| (of_transition[row.id.index()] as usize, row.target));
        let (extensions, targets) =
            (Buckets::sort(count, extensions), Buckets::sort(count, targets));
        Ok(Self { state_count, parts, of_transition, extensions, targets })
    }

    pub(super) fn len(&self) -> usize {
        self.state_count + self.parts.len()
    }

    /// All but the last state of `prefix`, and that one; `None` if it is a single state.
    #[inline]
    pub(super) fn split(&self, prefix: u32) -> Option<(u32, StateId)> {
        (prefix as usize).checked_sub(self.state_count).map(|longer| self.parts[longer])
    }
}
