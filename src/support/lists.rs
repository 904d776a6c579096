//! Growing lists by key, in one flat array.

use std::ops::Index;

/// For each key, a list that can be appended to at any time.
///
/// A list has room for the next power of two of its length. When that is full it moves to the end
/// of the array, so the array is at most four times as long as all lists together.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lists<T> {
    /// The start and length of each list.
    spans: Vec<(usize, usize)>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    #[inline]
    pub(crate) fn push(&mut self, key: usize, item: T) {
        if key >= self.spans.len() {
            self.spans.resize(key + 1, (0, 0));
        }
        let (start, length) = &mut self.spans[key];
        if *length == 0 || length.is_power_of_two() {
            let end = self.items.len();
            if *length == 0 || *start + *length < end {
                self.items.extend_from_within(*start..*start + *length);
                *start = end;
            }
            self.items.resize(*start + (2 * *length).max(1), item);
        }
        self.items[*start + *length] = item;
        *length += 1;
    }

    /// The memory in use, for the byte budget.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.spans[..]) + size_of_val(&self.items[..])
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    /// The list of `key`, which is empty if nothing was pushed to it.
    #[inline]
    fn index(&self, key: usize) -> &[T] {
        self.spans.get(key).map_or(&[], |&(start, length)| &self.items[start..start + length])
    }
}
