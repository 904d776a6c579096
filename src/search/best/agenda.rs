//! A priority queue for searches that queue far more than they take soon.

use std::collections::BinaryHeap;

/// A refill takes this share of the entries that wait, so each is looked at this often on average.
const SHARE: usize = 8;
const LEAST_REFILL: usize = 64;

/// Gives out the greatest entry first, in amortized O(log n).
///
/// One heap of all entries would miss the cache at most of its levels. Here most entries wait in no
/// order, and the best of them are sorted when their time comes.
pub(super) struct Agenda<T> {
    /// In ascending order.
    due: Vec<T>,
    /// The entries that came after the last refill, and are greater than the least of `due`.
    urgent: BinaryHeap<T>,
    /// None is greater than the least of `due`.
    later: Vec<T>,
}

impl<T: Ord> Agenda<T> {
    pub(super) fn new() -> Self {
        Self { due: Vec::new(), urgent: BinaryHeap::new(), later: Vec::new() }
    }

    #[inline]
    pub(super) fn push(&mut self, entry: T) {
        match self.due.first() {
            Some(least) if entry > *least => self.urgent.push(entry),
            _ => self.later.push(entry),
        }
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<T> {
        if self.due.is_empty() {
            self.refill();
        }
        if self.urgent.peek() > self.due.last() { self.urgent.pop() } else { self.due.pop() }
    }

    /// An entry that comes out after `steps` others or more, to prefetch by.
    #[inline]
    pub(super) fn upcoming(&self, steps: usize) -> Option<&T> {
        self.due.iter().nth_back(steps)
    }

    /// The memory in use, for the byte budget.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        size_of::<T>() * (self.due.capacity() + self.urgent.len() + self.later.len())
    }

    #[cold]
    fn refill(&mut self) {
        let staying = self.later.len().saturating_sub(LEAST_REFILL.max(self.later.len() / SHARE));
        if staying > 0 {
            self.later.select_nth_unstable(staying);
        }
        self.due.extend(self.later.drain(staying..));
        self.due.sort_unstable();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::hash::mix;

    #[test]
    fn it_agrees_with_a_heap() {
        let (mut agenda, mut heap) = (Agenda::new(), BinaryHeap::new());
        for step in 0..20_000 {
            let draw = mix(mix(0, step), 0);
            if draw % 5 < if step < 5_000 { 4 } else { 1 } {
                agenda.push(draw >> 55);
                heap.push(draw >> 55);
            } else {
                assert_eq!(agenda.pop(), heap.pop());
            }
        }
    }
}
