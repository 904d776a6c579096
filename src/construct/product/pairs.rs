//! The states of a product, found by their components.

use crate::automaton::StateId;
use crate::support::hash::HashMap;

/// Up to this many possible pairs are looked up in a matrix, whose untouched pages cost nothing.
const MATRIX_CELLS: usize = 1 << 22;

/// A map from pairs of states to the states of the product.
pub(super) enum PairTable {
    /// One more than the number of each pair's state, or zero.
    Matrix {
        width: usize,
        cells: Vec<u32>,
    },
    Hashed(HashMap<u64, StateId>),
}

impl PairTable {
    /// A table for automata with these numbers of states, which at first takes at most `bytes`.
    pub(super) fn new([height, width]: [usize; 2], bytes: usize) -> Self {
        match height.saturating_mul(width) {
            cells if cells <= MATRIX_CELLS.min(bytes / 4) => {
                Self::Matrix { width, cells: vec![0; cells] }
            }
            _ => Self::Hashed(HashMap::default()),
        }
    }

    /// The state of `pair`, or `NONE`, which is above every state.
    #[inline]
    pub(super) fn get(&self, pair: [StateId; 2]) -> StateId {
        match self {
            Self::Matrix { width, cells } => {
                StateId(cells[pair[0].index() * width + pair[1].index()].wrapping_sub(1))
            }
            Self::Hashed(map) => map.get(&key(pair)).copied().unwrap_or(StateId::NONE),
        }
    }

    pub(super) fn insert(&mut self, pair: [StateId; 2], state: StateId) {
        match self {
            Self::Matrix { width, cells } => {
                cells[pair[0].index() * *width + pair[1].index()] = state.0 + 1;
            }
            Self::Hashed(map) => drop(map.insert(key(pair), state)),
        }
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Matrix { cells, .. } => size_of_val(&cells[..]),
            Self::Hashed(map) => 20 * map.capacity(),
        }
    }
}

#[inline]
fn key([first, second]: [StateId; 2]) -> u64 {
    u64::from(first.0) << 32 | u64::from(second.0)
}

/// For each state of one operand, a linked list of the product's states that have it.
pub(super) struct Partners {
    /// The newest state and the length of each list.
    heads: Vec<(StateId, u32)>,
    next: Vec<StateId>,
}

impl Partners {
    pub(super) fn new(states: usize) -> Self {
        Self { heads: vec![(StateId::NONE, 0); states], next: Vec::new() }
    }

    /// Lists `state`, which is above all listed so far, under its `component`.
    #[inline]
    pub(super) fn add(&mut self, component: StateId, state: StateId) {
        let (head, length) = &mut self.heads[component.index()];
        self.next.resize(state.index(), StateId::NONE);
        self.next.push(std::mem::replace(head, state));
        *length += 1;
    }

    /// The first state of a list, or `NONE`, and its length.
    #[inline]
    pub(super) fn head(&self, component: StateId) -> (StateId, usize) {
        let (head, length) = self.heads[component.index()];
        (head, length as usize)
    }

    #[inline]
    pub(super) fn next(&self, state: StateId) -> StateId {
        self.next[state.index()]
    }
}
