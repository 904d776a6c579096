//! Hashing with fixed seeds, so that equal input gives equal output.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::FixedState;

/// A map whose order of iteration is the same in every run.
pub(crate) type HashMap<K, V> = hashbrown::HashMap<K, V, FixedState>;

/// A set whose order of iteration is the same in every run.
pub(crate) type HashSet<K> = hashbrown::HashSet<K, FixedState>;

/// The hash of any value, for a `hashbrown::HashTable`.
#[inline]
pub(crate) fn hash_of<T: Hash + ?Sized>(value: &T) -> u64 {
    FixedState::default().hash_one(value)
}

/// Folds `word` into the running hash `state`.
#[inline]
pub(crate) fn mix(state: u64, word: u64) -> u64 {
    let product =
        u128::from(state ^ 0x243f_6a88_85a3_08d3) * u128::from(word ^ 0x9e37_79b9_7f4a_7c15);
    (product >> 64) as u64 ^ product as u64
}

/// A hash for a `hashbrown::HashTable`, from the 32 bits of one that an entry has room for.
#[inline]
pub(crate) fn spread(half: u32) -> u64 {
    u64::from(half).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
