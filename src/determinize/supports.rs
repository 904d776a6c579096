//! Numbers for sets of states.

use hashbrown::HashTable;

use crate::automaton::limits::{self, MAX_IDS};
use crate::automaton::{Graph, StateId, TransitionId};
use crate::support::buckets::Buckets;
use crate::support::error::Result;
use crate::support::hash::{hash_of, spread};

const UNSEEN: u32 = u32::MAX;

/// Distinct sets of states, each sorted, numbered from 0 as they are first seen.
pub(super) struct Supports {
    sets: Buckets<StateId>,
    /// The numbers of the sets of one state, by that state. They are most sets in a lattice.
    singles: Vec<u32>,
    /// The numbers of the others, each with its hash.
    table: HashTable<(u32, u32)>,
    /// Scratch space, all false between calls.
    is_target: Vec<bool>,
    targets: Vec<StateId>,
}

impl Supports {
    pub(super) fn new(state_count: usize) -> Self {
        let (table, targets) = Default::default();
        let (singles, is_target) = (vec![UNSEEN; state_count], vec![false; state_count]);
        Self { sets: Buckets::new(), singles, table, is_target, targets }
    }

    pub(super) fn len(&self) -> usize {
        self.sets.len()
    }

    #[inline]
    pub(super) fn states(&self, support: u32) -> &[StateId] {
        &self.sets[support as usize]
    }

    /// The place of `state` in a support that has it.
    #[inline]
    pub(super) fn place(&self, support: u32, state: StateId) -> u32 {
        self.states(support).partition_point(|&other| other < state) as u32
    }

    /// The number of the sorted set `states`.
    #[inline]
    pub(super) fn number(&mut self, states: &[StateId]) -> Result<u32> {
        let Self { sets, singles, table, .. } = self;
        let number = match states {
            [only] => &mut singles[only.index()],
            _ => {
                let hash = hash_of(states) as u32;
                let matches = |&(number, other): &(u32, u32)| {
                    other == hash && &sets[number as usize] == states
                };
                let entry = table.entry(spread(hash), matches, |&(_, hash)| spread(hash));
                &mut entry.or_insert((UNSEEN, hash)).into_mut().0
            }
        };
        if *number == UNSEEN {
            if sets.items().len() + states.len() > MAX_IDS {
                return Err(limits::exceeded(MAX_IDS, "states in all subsets together"));
            }
            *number = sets.len() as u32;
            sets.push(states.iter().copied());
        }
        Ok(*number)
    }

    /// The number of the set of the targets of `transitions`.
    pub(super) fn of_targets(
        &mut self,
        graph: &Graph,
        transitions: &[TransitionId],
    ) -> Result<u32> {
        if let &[only] = transitions {
            return self.number(&[graph.target(only)]);
        }
        let mut targets = std::mem::take(&mut self.targets);
        targets.clear();
        let is_new = |state: &StateId| !std::mem::replace(&mut self.is_target[state.index()], true);
        targets.extend(transitions.iter().map(|&id| graph.target(id)).filter(is_new));
        targets.iter().for_each(|state| self.is_target[state.index()] = false);
        targets.sort_unstable();
        let number = self.number(&targets);
        self.targets = targets;
        number
    }

    /// The memory in use, for the byte budget.
    pub(super) fn bytes(&self) -> usize {
        self.sets.bytes() + 14 * self.table.capacity()
    }
}
