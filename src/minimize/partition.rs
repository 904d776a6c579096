//! Partition refinement: the engine behind minimization, equivalence and bisimulation.

use crate::automaton::StateId;
use crate::support::error::Result;
use crate::support::meter::Meter;

/// What tells the states of a block apart.
pub(crate) trait Signatures {
    /// Brings the signatures up to date after each state of `moved` has left the block beside it,
    /// and adds the states whose signature may have changed to `touched`, in any order and any
    /// number of times. The first call has no `moved`, and every state is touched already.
    fn update(
        &mut self,
        partition: &Partition,
        moved: Option<&[(StateId, u32)]>,
        touched: &mut Touched,
    ) -> Result<()>;

    /// The signature of a state. States of one block stay together exactly if theirs are equal; that
    /// of an untouched state is the same as for the other untouched states of its block.
    fn signature(&self, state: StateId) -> u64;
}

/// The states that a round of refinement looks at.
pub(crate) struct Touched {
    is_touched: Vec<bool>,
    states: Vec<StateId>,
}

impl Touched {
    #[inline]
    pub(crate) fn insert(&mut self, state: StateId) {
        if !std::mem::replace(&mut self.is_touched[state.index()], true) {
            self.states.push(state);
        }
    }
}

/// A range of [`Partition::states`]. Those from `touched` on are touched in this round.
#[derive(Clone, Copy, Debug)]
struct Block {
    start: u32,
    touched: u32,
    end: u32,
}

/// A partition of the states into numbered blocks, each a range of one array.
#[derive(Clone, Debug)]
pub(crate) struct Partition {
    states: Vec<StateId>,
    places: Vec<u32>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
}

impl Partition {
    /// The bytes that refinement needs for each state, at most.
    pub(crate) const BYTES_PER_STATE: usize = 72;

    /// All states in one block.
    pub(crate) fn new(state_count: usize) -> Self {
        let end = state_count as u32;
        Self {
            states: (0..state_count).map(StateId::at).collect(),
            places: (0..end).collect(),
            block_of: vec![0; state_count],
            blocks: Vec::from_iter((end > 0).then_some(Block { start: 0, touched: end, end })),
        }
    }

    pub(crate) fn block_count(&self) -> usize {
        self.blocks.len()
    }

    #[inline]
    pub(crate) fn block_of(&self, state: StateId) -> u32 {
        self.block_of[state.index()]
    }

    /// The states of a block, in no particular order.
    #[inline]
    pub(crate) fn members(&self, block: u32) -> &[StateId] {
        let Block { start, end, .. } = self.blocks[block as usize];
        &self.states[start as usize..end as usize]
    }

    /// For each state its block, with the blocks numbered in the order of their least states; and
    /// for each such number that least state.
    pub(crate) fn numbering(&self) -> (Vec<StateId>, Vec<StateId>) {
        let mut numbers = vec![StateId::NONE; self.blocks.len()];
        let mut least = Vec::with_capacity(self.blocks.len());
        let number_of = |(state, &block): (usize, &u32)| {
            if numbers[block as usize] == StateId::NONE {
                numbers[block as usize] = StateId::at(least.len());
                least.push(StateId::at(state));
            }
            numbers[block as usize]
        };
        (self.block_of.iter().enumerate().map(number_of).collect(), least)
    }

    /// Splits blocks until the states of each have one signature.
    ///
    /// Only touched states are looked at, and the largest part of a block keeps its number. So a
    /// state moves O(log n) times, and with it the work that `signatures` does for it.
    pub(crate) fn refine(&mut self, signatures: &mut impl Signatures, meter: &Meter) -> Result<()> {
        let is_touched = vec![true; self.states.len()];
        let mut touched = Touched { is_touched, states: self.states.clone() };
        let (mut blocks, mut moved, mut keyed) = (Vec::new(), Vec::new(), Vec::new());
        signatures.update(self, None, &mut touched)?;
        loop {
            self.gather(&mut touched, &mut blocks);
            for block in blocks.drain(..) {
                self.split(block, signatures, &mut keyed, &mut moved);
                meter.work(1 + keyed.len())?;
            }
            if moved.is_empty() || self.blocks.len() == self.states.len() {
                return Ok(());
            }
            signatures.update(self, Some(&moved), &mut touched)?;
            moved.clear();
        }
    }

    /// Moves the touched states to the ends of their blocks, and lists those blocks.
    fn gather(&mut self, touched: &mut Touched, blocks: &mut Vec<u32>) {
        // Looking at all states in order is faster than finding a good part of them one by one.
        if touched.states.len() > self.states.len() / 8 {
            touched.is_touched.fill(false);
            touched.states.clear();
            for (number, block) in (0..).zip(&mut self.blocks) {
                if block.end - block.start > 1 {
                    block.touched = block.start;
                    blocks.push(number);
                }
            }
        }
        for state in touched.states.drain(..) {
            touched.is_touched[state.index()] = false;
            let number = self.block_of[state.index()];
            let block = &mut self.blocks[number as usize];
            if block.end - block.start == 1 {
                continue;
            }
            if block.touched == block.end {
                blocks.push(number);
            }
            block.touched -= 1;
            let (from, to) = (self.places[state.index()], block.touched);
            let other = std::mem::replace(&mut self.states[to as usize], state);
            self.states[from as usize] = other;
            self.places[other.index()] = from;
            self.places[state.index()] = to;
        }
    }

    /// Splits a block by the signatures of its touched states. `keyed` is scratch space.
    fn split(
        &mut self,
        number: u32,
        signatures: &impl Signatures,
        keyed: &mut Vec<(u64, StateId)>,
        moved: &mut Vec<(StateId, u32)>,
    ) {
        let Block { start, touched, end } = self.blocks[number as usize];
        self.blocks[number as usize].touched = end;
        // The key 0 stands for the signature of the first state, which is untouched if any is.
        let base = signatures.signature(self.states[start as usize]);
        let states = &self.states[touched as usize..end as usize];
        keyed.clear();
        keyed.extend(states.iter().map(|&state| (signatures.signature(state) ^ base, state)));
        if keyed.iter().all(|&(key, _)| key == 0) {
            return;
        }
        keyed.sort_unstable_by_key(|&(key, _)| key);
        for (place, &(_, state)) in (touched..).zip(keyed.iter()) {
            self.states[place as usize] = state;
            self.places[state.index()] = place;
        }

        let unchanged = keyed.partition_point(|&(key, _)| key == 0);
        let others = keyed[unchanged..].chunk_by(|a, b| a.0 == b.0).map(|part| part.len() as u32);
        let sizes = std::iter::once(touched - start + unchanged as u32).chain(others);
        let mut largest = sizes.clone().max();
        let mut start = start;
        for size in sizes {
            let part = Block { start, touched: start + size, end: start + size };
            start += size;
            if largest.take_if(|largest| *largest == size).is_some() {
                self.blocks[number as usize] = part;
                continue;
            }
            for &state in &self.states[part.start as usize..part.end as usize] {
                self.block_of[state.index()] = self.blocks.len() as u32;
                moved.push((state, number));
            }
            self.blocks.push(part);
        }
    }
}
