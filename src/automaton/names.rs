//! A list of names in one buffer.

use super::limits::{self, MAX_LABEL_BYTES};
use crate::support::error::Result;

/// Strings by number, without a heap object for each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    text: String,
    ends: Vec<usize>,
}

impl Names {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// The name with this number, or the empty string past the end.
    #[inline]
    pub(crate) fn get(&self, number: usize) -> &str {
        let Some(&end) = self.ends.get(number) else { return "" };
        &self.text[number.checked_sub(1).map_or(0, |previous| self.ends[previous])..end]
    }

    /// Gives `number`, which is not below [`len`](Self::len), its name. Any before it stay empty.
    pub(crate) fn set(&mut self, number: usize, name: &str) -> Result<()> {
        if name.len() > MAX_LABEL_BYTES {
            return Err(limits::exceeded(MAX_LABEL_BYTES, "bytes in a label"));
        }
        self.set_unchecked(number, name);
        Ok(())
    }

    fn set_unchecked(&mut self, number: usize, name: &str) {
        self.ends.resize(number, self.text.len());
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    /// The names with the given numbers, numbered afresh in that order.
    pub(crate) fn select(&self, numbers: impl Iterator<Item = usize>) -> Self {
        let mut selected = Self::default();
        if self.len() > 0 {
            numbers.enumerate().for_each(|(new, old)| selected.set_unchecked(new, self.get(old)));
        }
        selected
    }
}
