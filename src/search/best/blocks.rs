//! Groups the states that may share a tree, and the transitions that may share a node.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::Result;
use crate::automaton::{Graph, StateId, TransitionId};
use crate::support::buckets::Buckets;
use crate::support::hash::mix;
use crate::support::meter::Meter;

/// The finest partition of the states into *classes* whose quotient is deterministic.
///
/// All runs on a tree end in one class, and with transitions of one *block*: those with the same
/// symbol and the same classes of children. In a latent forest, a class is a node of the forest
/// without annotations.
pub(super) struct Blocks {
    /// The class of each state, named by one of its states.
    classes: Vec<StateId>,
    /// The transitions into each state, sorted by block.
    pub(super) incoming: Buckets<Member>,
    /// The places where each state is a child, sorted by block and position.
    pub(super) uses: Buckets<Member>,
}

/// A transition, and for a use of a state the position of that child.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Member {
    /// A block is named by its first transition.
    pub(super) block: TransitionId,
    pub(super) position: u32,
    pub(super) transition: TransitionId,
}

impl Member {
    #[inline]
    pub(super) fn place(&self) -> (TransitionId, u32) {
        (self.block, self.position)
    }
}

impl Blocks {
    /// Congruence closure of a graph without ε-transitions, in O(m log n) for a bounded rank.
    pub(super) fn new(graph: &Graph, meter: &Meter) -> Result<Self> {
        meter.more_bytes(Self::bytes(graph) + 40 * graph.transition_count())?;
        let mut classes: Vec<StateId> = graph.states().collect();
        // The states of a class form a ring.
        let mut next = classes.clone();
        let mut sizes = vec![1u32; graph.state_count];
        let mut table = HashTable::new();
        let mut pending: Vec<TransitionId> = graph.rows.iter().rev().map(|row| row.id).collect();
        let mut is_pending = vec![true; pending.len()];
        while let Some(id) = pending.pop() {
            is_pending[id.index()] = false;
            meter.work(8 + graph.children(id).len())?;
            let like = find_block(&mut table, id, &classes, graph);
            let mut pair = [id, like].map(|id| classes[graph.target(id).index()]);
            pair.sort_by_key(|class| sizes[class.index()]);
            let [smaller, larger] = pair;
            if smaller == larger {
                continue;
            }
            let mut state = smaller;
            while classes[state.index()] == smaller {
                classes[state.index()] = larger;
                let users = graph.occurrences(state).iter().map(|place| place.transition);
                pending.extend(
                    users.filter(|id| !std::mem::replace(&mut is_pending[id.index()], true)),
                );
                state = next[state.index()];
            }
            next.swap(smaller.index(), larger.index());
            sizes[larger.index()] += sizes[smaller.index()];
        }

        table.clear();
        let blocks = graph.rows.iter().map(|row| find_block(&mut table, row.id, &classes, graph));
        let blocks: Vec<TransitionId> = blocks.collect();
        let member = |transition: TransitionId, position| Member {
            block: blocks[transition.index()],
            position,
            transition,
        };
        let incoming = graph.rows.iter().map(|row| (row.target.index(), member(row.id, 0)));
        let uses = graph.rows.iter().flat_map(|row| {
            (0..).zip(row.children).map(move |(at, child)| (child.index(), member(row.id, at)))
        });
        let mut incoming = Buckets::sort(graph.state_count, incoming);
        let mut uses = Buckets::sort(graph.state_count, uses);
        for state in 0..graph.state_count {
            incoming.bucket_mut(state).sort_unstable();
            uses.bucket_mut(state).sort_unstable();
            meter.work(uses[state].len())?;
        }
        Ok(Self { classes, incoming, uses })
    }

    /// The memory of the blocks and of the indexes that they build.
    pub(super) fn bytes(graph: &Graph) -> usize {
        16 * graph.transition_count() + 20 * graph.rows.children.len() + 24 * graph.state_count
    }

    #[inline]
    pub(super) fn class(&self, state: StateId) -> usize {
        self.classes[state.index()].index()
    }

    /// The uses of `state` at one position of one block.
    #[inline]
    pub(super) fn uses_at(&self, state: StateId, place: (TransitionId, u32)) -> &[Member] {
        let all = &self.uses[state.index()];
        let rest = &all[all.partition_point(|member| member.place() < place)..];
        &rest[..rest.partition_point(|member| member.place() == place)]
    }
}

/// The transition in `table` that is in one block with `id`, which is added if there is none.
fn find_block(
    table: &mut HashTable<(u64, TransitionId)>,
    id: TransitionId,
    classes: &[StateId],
    graph: &Graph,
) -> TransitionId {
    let below = |id| graph.children(id).iter().map(|child: &StateId| classes[child.index()].0);
    let hash = below(id).fold(mix(0, graph.symbol(id).0.into()), |all, one| mix(all, one.into()));
    let matches = |&(other_hash, other): &(u64, TransitionId)| {
        other_hash == hash && graph.symbol(other) == graph.symbol(id) && below(other).eq(below(id))
    };
    match table.entry(hash, matches, |&(hash, _)| hash) {
        Entry::Occupied(entry) => entry.get().1,
        Entry::Vacant(slot) => slot.insert((hash, id)).get().1,
    }
}
