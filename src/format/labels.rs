//! Numbers the labels of a file in the order of their first appearance.
//!
//! Most labels fit eight bytes. Such a label is its own key, so that looking it up takes one probe
//! of one table and never touches its text.

use crate::automaton::Names;
use crate::automaton::limits::{self, MAX_IDS};
use crate::support::error::Result;
use crate::support::hash::{hash_of, mix};
use crate::support::prefetch::{AHEAD, prefetch};

/// The bytes of a short label, padded with zeros. Any other key has a low byte that UTF-8 lacks.
pub(super) type Key = u64;

/// The low byte of a long label's key. Above it is a hash, or in a [`Batch`] a number.
const LONG: u8 = 0xff;

/// Holds a place in a [`Batch`] for something that is no label. Its number is [`NO_LABEL`].
pub(super) const PLACEHOLDER: Key = 0xfe;
pub(super) const NO_LABEL: u32 = u32::MAX;

const VACANT: Key = 0;

#[inline]
fn key_of(label: &str) -> Key {
    match label.as_bytes() {
        bytes if (1..=8).contains(&bytes.len()) && !bytes.contains(&0) => {
            bytes.iter().rev().fold(0, |key, &byte| key << 8 | u64::from(byte))
        }
        _ => hash_of(label) << 8 | u64::from(LONG),
    }
}

/// Labels that one thread has cut from the text, for another to number.
#[derive(Default)]
pub(super) struct Batch {
    pub(super) keys: Vec<Key>,
    long_labels: Names,
    long_keys: Vec<Key>,
}

impl Batch {
    /// What stands for `label` in [`keys`](Self::keys).
    pub(super) fn key(&mut self, label: &str) -> Result<Key> {
        let (key, number) = (key_of(label), self.long_keys.len());
        if key as u8 != LONG {
            return Ok(key);
        }
        self.long_labels.set(number, label)?;
        self.long_keys.push(key);
        Ok((number as u64) << 8 | u64::from(LONG))
    }

    /// The key in the table, and the label if it is long.
    #[inline(always)]
    fn resolve(&self, key: Key) -> (Key, &str) {
        match (key as u8, (key >> 8) as usize) {
            (LONG, number) => (self.long_keys[number], self.long_labels.get(number)),
            _ => (key, ""),
        }
    }
}

#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
struct Slot {
    key: Key,
    number: u32,
}

/// A set of labels, each with its number.
pub(super) struct Labels {
    /// Open addressing with linear probing. The length is a power of two.
    slots: Vec<Slot>,
    names: Names,
}

impl Labels {
    /// Below this many slots the table is kept sparse, as a second probe costs more than the room.
    const SMALL: usize = 1 << 15;

    pub(super) fn new() -> Self {
        let mut labels = Self { slots: vec![Slot::default(); 64], names: Names::default() };
        labels.place(Slot { key: PLACEHOLDER, number: NO_LABEL });
        labels
    }

    pub(super) fn len(&self) -> usize {
        self.names.len()
    }

    pub(super) fn name(&self, number: u32) -> &str {
        self.names.get(number as usize)
    }

    pub(super) fn into_names(self) -> Names {
        self.names
    }

    #[inline]
    pub(super) fn find(&self, label: &str) -> Option<u32> {
        let key = key_of(label);
        self.probe(key, |number| key as u8 != LONG || self.name(number) == label)
    }

    /// The number of `label`, which is added if it is new.
    #[inline]
    pub(super) fn number(&mut self, label: &str) -> Result<u32> {
        self.find(label).map_or_else(|| self.add(key_of(label), label), Ok)
    }

    /// A new number that no label leads to. Its name is empty.
    pub(super) fn anonymous(&mut self) -> Result<u32> {
        self.push_name("")
    }

    /// Replaces `numbers` with the number of each key of `batch`.
    pub(super) fn number_all(&mut self, batch: &Batch, numbers: &mut Vec<u32>) -> Result<()> {
        numbers.resize(batch.keys.len(), 0);
        let mut next = 0;
        loop {
            next += match self.slots.len() > Self::SMALL {
                true => self.number_known::<true>(batch, &batch.keys[next..], &mut numbers[next..]),
                false => {
                    self.number_known::<false>(batch, &batch.keys[next..], &mut numbers[next..])
                }
            };
            let Some(&key) = batch.keys.get(next) else { return Ok(()) };
            let (key, long_label) = batch.resolve(key);
            numbers[next] = self.add(key, long_label)?;
            next += 1;
        }
    }

    /// Numbers `keys` up to the first that is new, and returns how many those are. The table does
    /// not change meanwhile, so the loop keeps it in registers.
    #[inline(always)]
    fn number_known<const PREFETCH: bool>(
        &self,
        batch: &Batch,
        keys: &[Key],
        numbers: &mut [u32],
    ) -> usize {
        for (index, (&key, number)) in keys.iter().zip(numbers).enumerate() {
            if PREFETCH && let Some(&later) = keys.get(index + 2 * AHEAD) {
                prefetch(&self.slots, self.home(batch.resolve(later).0));
            }
            let found = match key as u8 {
                LONG => self.find_long(batch.resolve(key)),
                _ => self.probe(key, |_| true),
            };
            let Some(found) = found else { return index };
            *number = found;
        }
        keys.len()
    }

    #[inline(never)]
    fn find_long(&self, (key, label): (Key, &str)) -> Option<u32> {
        self.probe(key, |number| self.name(number) == label)
    }

    #[inline]
    fn home(&self, key: Key) -> usize {
        mix(0, key) as usize & (self.slots.len() - 1)
    }

    #[inline(always)]
    fn probe(&self, key: Key, matches: impl Fn(u32) -> bool) -> Option<u32> {
        let mut place = self.home(key);
        loop {
            let Slot { key: found, number } = self.slots[place];
            if found == key && matches(number) {
                return Some(number);
            } else if found == VACANT {
                return None;
            }
            place = (place + 1) & (self.slots.len() - 1);
        }
    }

    #[inline(never)]
    fn add(&mut self, key: Key, long_label: &str) -> Result<u32> {
        let bytes = key.to_le_bytes();
        let number = self.push_name(match key as u8 {
            LONG => long_label,
            _ => str::from_utf8(&bytes[..8 - key.leading_zeros() as usize / 8])
                .expect("a short key is the bytes of a label"),
        })?;
        let room = if self.slots.len() < Self::SMALL { 16 } else { 2 };
        if self.len() * room > self.slots.len() {
            let larger = vec![Slot::default(); self.slots.len() * 2];
            let old = std::mem::replace(&mut self.slots, larger);
            old.into_iter().filter(|slot| { slot.key } != VACANT).for_each(|slot| self.place(slot));
        }
        self.place(Slot { key, number });
        Ok(number)
    }

    #[inline]
    fn place(&mut self, slot: Slot) {
        let mut place = self.home(slot.key);
        while { self.slots[place].key } != VACANT {
            place = (place + 1) & (self.slots.len() - 1);
        }
        self.slots[place] = slot;
    }

    fn push_name(&mut self, name: &str) -> Result<u32> {
        let number = self.len();
        if number == MAX_IDS {
            return Err(limits::exceeded(MAX_IDS, "labels"));
        }
        self.names.set(number, name)?;
        Ok(number as u32)
    }
}
