//! The index through which a product joins the transitions of two automata.

use crate::automaton::{Graph, Row, StateId, SymbolId, TransitionId};
use crate::support::buckets::Buckets;

/// A place where a state is a child.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub(super) symbol: SymbolId,
    position: u32,
    /// The first of the other children, or `NONE`.
    pub(super) sibling: StateId,
    pub(super) transition: TransitionId,
}

impl Entry {
    /// The fields as one number, which compares without branches.
    #[inline]
    fn order(&self) -> u128 {
        let fields = [self.symbol.0, self.position, self.sibling.0, self.transition.0];
        fields.into_iter().fold(0, |order, field| order << 32 | u128::from(field))
    }
}

/// The entries of one state that have one symbol and position.
#[derive(Clone, Copy)]
pub(super) struct Group {
    pub(super) key: (SymbolId, u32),
    start: u32,
    end: u32,
}

/// One operand's transitions by child, under the symbols of the first operand.
pub(super) struct Index {
    /// By state; and in one more bucket the transitions without children.
    entries: Buckets<Entry>,
    groups: Buckets<Group>,
}

impl Index {
    /// Indexes the ε-transitions of `graph`, and those whose symbol has a translation.
    pub(super) fn new(graph: &Graph, translation: &[Option<SymbolId>]) -> Self {
        let translate = |row: &Row| match row.is_epsilon() {
            true => Some(SymbolId::EPSILON),
            false => translation[row.symbol.index()],
        };
        let rows = graph.rows.iter().filter_map(|row| Some((row, translate(&row)?)));
        let entries = rows.flat_map(|(row, symbol)| {
            (0..row.children.len().max(1)).map(move |position| {
                let state = row.children.get(position).map_or(graph.state_count, |q| q.index());
                let sibling = row.children.get(usize::from(position == 0));
                let sibling = sibling.copied().unwrap_or(StateId::NONE);
                (state, Entry { symbol, position: position as u32, sibling, transition: row.id })
            })
        });
        let mut entries = Buckets::sort(graph.state_count + 1, entries);
        let mut groups = Buckets::new();
        let mut end = 0;
        for state in 0..entries.len() {
            let bucket = entries.bucket_mut(state);
            bucket.sort_unstable_by_key(Entry::order);
            let key = |entry: &Entry| (entry.symbol, entry.position);
            groups.push(bucket.chunk_by(|a, b| key(a) == key(b)).map(|run| {
                let start = end;
                end += run.len() as u32;
                Group { key: key(&run[0]), start, end }
            }));
        }
        Self { entries, groups }
    }

    /// The groups of `state`, by key. That of the ε-transitions is last.
    #[inline]
    pub(super) fn groups(&self, state: StateId) -> &[Group] {
        &self.groups[state.index()]
    }

    /// The groups of the transitions without children, by key.
    pub(super) fn leaves(&self) -> &[Group] {
        &self.groups[self.groups.len() - 1]
    }

    #[inline]
    pub(super) fn entries(&self, group: &Group) -> &[Entry] {
        &self.entries.items()[group.start as usize..group.end as usize]
    }

    /// The ε-transitions that leave `state`.
    #[inline]
    pub(super) fn epsilons(&self, state: StateId) -> &[Entry] {
        let last = self.groups(state).last().filter(|group| group.key.0 == SymbolId::EPSILON);
        last.map_or(&[], |group| self.entries(group))
    }

    pub(super) fn bytes(&self) -> usize {
        self.entries.bytes() + self.groups.bytes()
    }
}
