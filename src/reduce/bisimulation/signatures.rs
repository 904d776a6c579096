//! What tells states apart in a bisimulation: the weight that each label leads into each tuple of
//! blocks.

use crate::automaton::StateId;
use crate::minimize::{Partition, Signatures, Touched, group_weights};
use crate::reduce::moves::Moves;
use crate::semiring::{Semiring, Wide};
use crate::support::buckets::Buckets;
use crate::support::error::Result;
use crate::support::hash::{HashMap, hash_of};
use crate::support::meter::Meter;

/// The signature of a state whose sums are as they were when its block was last stable.
const UNCHANGED: u64 = 0;

/// The signatures of a bisimulation.
///
/// A *group* is the moves of one state with one label. After a split, only the groups that lead into
/// a new block are summed again. They are summed whole: taking the moved part off the old sum needs
/// a subtraction that most semirings lack, and that would round small weights away.
pub(super) struct Sums<'a, W> {
    moves: &'a Moves,
    users: &'a Buckets<u32>,
    weight: &'a dyn Fn(u32) -> Wide<W>,
    tolerance: f64,
    meter: Meter,
    /// For each move, the first of its group.
    group_of: Vec<u32>,
    is_listed: Vec<bool>,
    /// The blocks from this number on are new since the last update.
    first_new_block: u32,
    signatures: Vec<u64>,
    /// The states that have changed in this round. Each has a range of `keys`, which holds a label
    /// and its blocks for each of the sums in its range of `sums`.
    changed: Vec<Change>,
    keys: Vec<u32>,
    sums: Vec<Wide<W>>,
    heap_bytes: usize,
    /// Scratch space.
    groups: Vec<u32>,
    order: Vec<u32>,
}

/// A state with its ranges of keys and sums.
#[derive(Clone, Copy)]
struct Change {
    hash: u64,
    state: StateId,
    block: u32,
    keys: (usize, usize),
    sums: (usize, usize),
}

impl<'a, W: Semiring> Sums<'a, W> {
    pub(super) fn new(
        moves: &'a Moves,
        users: &'a Buckets<u32>,
        weight: &'a dyn Fn(u32) -> Wide<W>,
        meter: &Meter,
    ) -> Result<Self> {
        meter.more_bytes(9 * moves.len() + 8 * moves.state_count())?;
        let mut group_of = Vec::with_capacity(moves.len());
        while group_of.len() < moves.len() {
            let group = moves.group_from(group_of.len() as u32);
            group_of.resize(group.end as usize, group.start);
        }
        Ok(Self {
            moves,
            users,
            weight,
            tolerance: meter.options().merge_tolerance()?,
            meter: Meter::new(&meter.options(), "bisimulation")?,
            group_of,
            is_listed: vec![false; moves.len()],
            first_new_block: 0,
            signatures: vec![UNCHANGED; moves.state_count()],
            changed: Vec::new(),
            keys: Vec::new(),
            sums: Vec::new(),
            heap_bytes: 0,
            groups: Vec::new(),
            order: Vec::new(),
        })
    }

    /// The groups that have a moved successor and an owner that is not alone, in ascending order.
    fn affected_groups(
        &mut self,
        partition: &Partition,
        moved: &[(StateId, u32)],
        groups: &mut Vec<u32>,
    ) -> Result<()> {
        for (state, _) in moved {
            self.meter.work(1 + self.users[state.index()].len())?;
            for &id in &self.users[state.index()] {
                let group = self.group_of[id as usize];
                if !std::mem::replace(&mut self.is_listed[group as usize], true) {
                    groups.push(group);
                }
            }
        }
        groups.sort_unstable();
        groups.retain(|&group| {
            self.is_listed[group as usize] = false;
            partition.members(partition.block_of(self.moves.owner(group))).len() > 1
        });
        Ok(())
    }

    /// Appends the keys and sums of a group, unless none of its weight goes into a new block.
    fn sum_group(&mut self, partition: &Partition, group: u32) -> Result<()> {
        let moves = self.moves;
        let blocks = |id: u32| moves.successors(id).iter().map(|&state| partition.block_of(state));
        self.order.clear();
        self.order.extend(moves.group_from(group));
        self.order.sort_unstable_by(|&a, &b| blocks(a).cmp(blocks(b)));
        let before = (self.keys.len(), self.sums.len(), self.heap_bytes);
        let mut is_new = self.first_new_block == 0;
        for same in self.order.chunk_by(|&a, &b| blocks(a).eq(blocks(b))) {
            let mut sum = (self.weight)(same[0]);
            for &id in &same[1..] {
                sum = sum.plus_cancelling(&(self.weight)(id));
                self.meter.work(1 + sum.heap_bytes())?;
            }
            self.meter.work(4 + sum.heap_bytes())?;
            if !sum.is_zero() {
                is_new |= blocks(same[0]).any(|block| block >= self.first_new_block);
                self.keys.push(moves.label(group));
                self.keys.extend(blocks(same[0]));
                self.heap_bytes += sum.heap_bytes();
                self.sums.extend((!W::UNWEIGHTED).then_some(sum));
            }
        }
        if !is_new {
            self.keys.truncate(before.0);
            self.sums.truncate(before.1);
            self.heap_bytes = before.2;
        }
        Ok(())
    }

    /// Gives equal signatures to the changed states with the same block and keys, and close sums.
    fn number_changes(&mut self) -> Result<()> {
        let keys = |change: &Change| (change.block, &self.keys[change.keys.0..change.keys.1]);
        self.changed.sort_unstable_by_key(|change| (change.hash, change.state));
        let mut next = UNCHANGED + 1;
        for same_hash in self.changed.chunk_by_mut(|a, b| a.hash == b.hash) {
            if same_hash.iter().any(|change| keys(change) != keys(&same_hash[0])) {
                same_hash.sort_by_key(keys);
            }
            for alike in same_hash.chunk_by(|a, b| keys(a) == keys(b)) {
                self.meter.work(alike.len() * keys(&alike[0]).1.len())?;
                let parts = parts_by_sums(alike, &self.sums, self.tolerance);
                for (place, change) in alike.iter().enumerate() {
                    let part = parts.get(place).copied().unwrap_or(0);
                    self.signatures[change.state.index()] = next + u64::from(part);
                }
                next += alike.len() as u64;
            }
        }
        Ok(())
    }
}

/// For states with the same keys, a number below their count that is equal where all sums are close.
/// It is empty if all of them agree.
fn parts_by_sums<W: Semiring>(alike: &[Change], sums: &[Wide<W>], tolerance: f64) -> Vec<u32> {
    let mut parts = Vec::new();
    for offset in 0..alike[0].sums.1 - alike[0].sums.0 {
        let column = alike.iter().map(|change| &sums[change.sums.0 + offset]);
        let first = &sums[alike[0].sums.0 + offset];
        if column.clone().skip(1).all(|sum| sum.is_close(first, tolerance / 2.0)) {
            continue;
        }
        parts.resize(alike.len(), 0);
        let groups = group_weights(&column.cloned().collect::<Vec<_>>(), tolerance);
        let mut numbers = HashMap::default();
        for (part, group) in parts.iter_mut().zip(groups) {
            let next = numbers.len() as u32;
            *part = *numbers.entry((*part, group)).or_insert(next);
        }
        if numbers.len() == alike.len() {
            break;
        }
    }
    parts
}

impl<W: Semiring> Signatures for Sums<'_, W> {
    fn update(
        &mut self,
        partition: &Partition,
        moved: Option<&[(StateId, u32)]>,
        touched: &mut Touched,
    ) -> Result<()> {
        self.changed.drain(..).for_each(|change| self.signatures[change.state.index()] = UNCHANGED);
        self.keys.clear();
        self.sums.clear();
        self.heap_bytes = 0;
        let (moves, mut groups) = (self.moves, std::mem::take(&mut self.groups));
        groups.clear();
        match moved {
            Some(moved) => self.affected_groups(partition, moved, &mut groups)?,
            None => groups.extend(moves.ids().filter(|&id| self.group_of[id as usize] == id)),
        }
        for own in groups.chunk_by(|&a, &b| moves.owner(a) == moves.owner(b)) {
            let (first_key, first_sum) = (self.keys.len(), self.sums.len());
            own.iter().try_for_each(|&group| self.sum_group(partition, group))?;
            if self.keys.len() > first_key {
                let state = moves.owner(own[0]);
                let block = partition.block_of(state);
                let hash = hash_of(&(block, &self.keys[first_key..]));
                let (keys, sums) = ((first_key, self.keys.len()), (first_sum, self.sums.len()));
                self.changed.push(Change { hash, state, block, keys, sums });
                touched.insert(state);
            }
            let lists = size_of_val(&self.keys[..]) + size_of_val(&self.sums[..]);
            self.meter.bytes(lists + self.heap_bytes + 2 * size_of_val(&self.changed[..]))?;
        }
        self.groups = groups;
        self.first_new_block = partition.block_count() as u32;
        self.number_changes()
    }

    #[inline]
    fn signature(&self, state: StateId) -> u64 {
        self.signatures[state.index()]
    }
}
