//! Sets of states, each stored once.

use hashbrown::HashTable;

use crate::automaton::StateId;
use crate::support::buckets::Buckets;
use crate::support::hash::hash_of;

/// The number of a set in its [`Sets`].
pub(super) type SetId = u32;

/// Sorted lists of states in one array. A set costs memory for its members only, so the search also
/// suits large automata that are nearly deterministic.
pub(super) struct Sets {
    members: Buckets<StateId>,
    /// Each set with its states taken modulo 256, which settles most comparisons.
    sketches: Vec<[u64; 4]>,
    table: HashTable<SetId>,
}

impl Sets {
    pub(super) fn new() -> Self {
        Self { members: Buckets::new(), sketches: Vec::new(), table: HashTable::new() }
    }

    /// The set of `states`, which are in strictly ascending order.
    pub(super) fn intern(&mut self, states: &[StateId]) -> SetId {
        let Self { members, sketches, table } = self;
        let is_same = |&id: &SetId| &members[id as usize] == states;
        let entry = table.entry(hash_of(states), is_same, |&id| hash_of(&members[id as usize]));
        let insert = || {
            let mut sketch = [0; 4];
            states.iter().for_each(|state| sketch[state.index() / 64 % 4] |= 1 << (state.0 % 64));
            sketches.push(sketch);
            members.push(states.iter().copied());
            sketches.len() as SetId - 1
        };
        *entry.or_insert_with(insert).get()
    }

    #[inline]
    pub(super) fn members(&self, set: SetId) -> &[StateId] {
        &self.members[set as usize]
    }

    #[inline]
    pub(super) fn contains(&self, set: SetId, state: StateId) -> bool {
        self.sketches[set as usize][state.index() / 64 % 4] >> (state.0 % 64) & 1 == 1
            && self.members(set).binary_search(&state).is_ok()
    }

    /// Whether `set` has none of `states`.
    #[inline]
    pub(super) fn avoids(&self, set: SetId, states: &[StateId]) -> bool {
        !states.iter().any(|&state| self.contains(set, state))
    }

    #[inline]
    pub(super) fn is_subset(&self, small: SetId, large: SetId) -> bool {
        let sketches = self.sketches[small as usize].iter().zip(&self.sketches[large as usize]);
        if sketches.fold(0, |extra, (small, large)| extra | small & !large) != 0 {
            return false;
        }
        let mut rest = self.members(large).iter();
        self.members(small).iter().all(|state| rest.find(|&other| other >= state) == Some(state))
    }

    /// The number of members of all sets together.
    pub(super) fn member_count(&self) -> usize {
        self.members.items().len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.members.bytes() + size_of_val(&self.sketches[..]) + 5 * self.table.capacity()
    }
}
