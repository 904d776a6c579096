//! The subset construction of the second automaton, one step at a time and on demand.

use hashbrown::HashTable;

use super::sets::{SetId, Sets};
use crate::automaton::StateId;
use crate::reduce::{IndexedMoves, Use};
use crate::support::buckets::Buckets;
use crate::support::hash::hash_of;

/// Finds the states that a tree reaches from those that its subtrees do, and remembers them.
pub(super) struct Subsets<'a> {
    automaton: &'a IndexedMoves,
    pub(super) sets: Sets,
    /// For each label without children, the states that it reaches.
    leaves: Buckets<StateId>,
    /// The steps taken: a label, the sets of the children, and last the set reached.
    steps: Buckets<u32>,
    table: HashTable<u32>,
    /// Scratch space.
    is_marked: Vec<bool>,
    fitting: Vec<u32>,
    reached: Vec<StateId>,
}

impl<'a> Subsets<'a> {
    pub(super) fn new(automaton: &'a IndexedMoves, label_count: usize) -> Self {
        let moves = &automaton.moves;
        let leaves = moves.ids().filter(|&id| moves.successors(id).is_empty());
        let leaves = leaves.map(|id| (moves.label(id) as usize, moves.owner(id)));
        Self {
            automaton,
            sets: Sets::new(),
            leaves: Buckets::sort(label_count, leaves),
            steps: Buckets::new(),
            table: HashTable::new(),
            is_marked: vec![false; moves.state_count()],
            fitting: Vec::new(),
            reached: Vec::new(),
        }
    }

    /// The set reached by a `left_side`, which is a label and a set for each child; and the work done.
    pub(super) fn step(&mut self, left_side: &[u32]) -> (SetId, usize) {
        let hash = hash_of(left_side);
        let parts = |steps: &'_ Buckets<u32>, step: u32| steps[step as usize].len() - 1;
        let is_same =
            |&step: &u32| self.steps[step as usize][..parts(&self.steps, step)] == *left_side;
        if let Some(&step) = self.table.find(hash, is_same) {
            return (self.steps[step as usize][left_side.len()], left_side.len());
        }
        let work = self.reach(left_side[0], &left_side[1..]);
        let set = self.sets.intern(&self.reached);
        self.steps.push(left_side.iter().copied().chain([set]));
        let rehash = |&step: &u32| hash_of(&self.steps[step as usize][..parts(&self.steps, step)]);
        self.table.insert_unique(hash, self.steps.len() as u32 - 1, rehash);
        (set, work + left_side.len())
    }

    /// Fills `reached`, starting from the smallest of the sets, and returns the work done.
    fn reach(&mut self, label: u32, children: &[SetId]) -> usize {
        let Self { automaton, sets, is_marked, fitting, reached, .. } = self;
        reached.clear();
        let size = |&position: &usize| sets.members(children[position]).len();
        let Some(lead) = (0..children.len()).min_by_key(size) else {
            reached.extend(&self.leaves[label as usize]);
            return reached.len();
        };
        let mark = |is_marked: &mut [bool], position: usize, value: bool| {
            let members = sets.members(children[position]);
            members.iter().for_each(|state| is_marked[state.index()] = value);
        };
        let next = Use::next_position(lead, children.len());
        let mut work = 4 * size(&lead) + size(&next);
        fitting.clear();
        mark(is_marked, next, true);
        for &state in sets.members(children[lead]) {
            let uses = automaton.uses_at(state, (label, lead as u32));
            work += uses.len();
            let fits = |place: &&Use| is_marked[place.next.index()];
            fitting.extend(uses.iter().filter(fits).map(|place| place.pattern));
        }
        mark(is_marked, next, false);
        for position in (0..children.len()).filter(|&other| other != lead && other != next) {
            work += size(&position) + fitting.len();
            mark(is_marked, position, true);
            fitting.retain(|&pattern| is_marked[automaton.successors(pattern)[position].index()]);
            mark(is_marked, position, false);
        }
        let members = fitting.iter().flat_map(|&pattern| automaton.members(pattern));
        let targets = members.map(|member| member.owner).inspect(|_| work += 1);
        reached.extend(targets.filter(|q| !std::mem::replace(&mut is_marked[q.index()], true)));
        reached.iter().for_each(|state| is_marked[state.index()] = false);
        reached.sort_unstable();
        work + 4 * reached.len()
    }

    /// The length of the longest array, which 32 bits must be able to index.
    pub(super) fn longest_array(&self) -> usize {
        self.sets.member_count().max(self.steps.items().len())
    }

    pub(super) fn bytes(&self) -> usize {
        self.sets.bytes() + self.leaves.bytes() + self.steps.bytes() + 5 * self.table.capacity()
    }
}
