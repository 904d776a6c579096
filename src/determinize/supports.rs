//! Numbers for sets of states.

use hashbrown::HashTable;

use crate::automaton::limits::{self, MAX_IDS};
use crate::automaton::{Graph, StateId, TransitionId};
use crate::support::buckets::Buckets;
use crate::support::error::Result;
use crate::support::hash::hash_of;

/// Distinct sets of states, each sorted, numbered from 0 as they are first seen.
pub(super) struct Supports {
    sets: Buckets<StateId>,
    table: HashTable<u32>,
    /// Scratch space, all false between calls.
    is_target: Vec<bool>,
    targets: Vec<StateId>,
}

impl Supports {
    pub(super) fn new(state_count: usize) -> Self {
        let (table, targets) = Default::default();
        Self { sets: Buckets::new(), table, is_target: vec![false; state_count], targets }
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
    pub(super) fn number(&mut self, states: &[StateId]) -> Result<u32> {
        let Self { sets, table, .. } = self;
        let hash = hash_of(states);
        if let Some(&number) = table.find(hash, |&number| &sets[number as usize] == states) {
            return Ok(number);
        }
        if sets.items().len() + states.len() > MAX_IDS {
            return Err(limits::exceeded(MAX_IDS, "states in all subsets together"));
        }
        let number = sets.len() as u32;
        sets.push(states.iter().copied());
        table.insert_unique(hash, number, |&number| hash_of(&sets[number as usize]));
        Ok(number)
    }

    /// The number of the set of the targets of `transitions`.
    pub(super) fn of_targets(
        &mut self,
        graph: &Graph,
        transitions: &[TransitionId],
    ) -> Result<u32> {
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
        self.sets.bytes() + 8 * self.table.capacity()
    }
}
