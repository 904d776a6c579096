//! A relation between states as a matrix of bits whose rows only shrink.

use std::ops::Range;

use crate::automaton::StateId;

/// A set of columns that is cheap to fill and to empty when it is small.
pub(super) struct Columns {
    words: Vec<u64>,
    /// The words that are not zero.
    used: Vec<u32>,
}

impl Columns {
    pub(super) fn new(count: usize) -> Self {
        Self { words: vec![0; count.div_ceil(64)], used: Vec::new() }
    }

    #[inline]
    pub(super) fn insert(&mut self, column: StateId) {
        let word = &mut self.words[column.index() / 64];
        if *word == 0 {
            self.used.push(column.0 / 64);
        }
        *word |= 1 << (column.0 % 64);
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.used.drain(..).for_each(|word| self.words[word as usize] = 0);
    }
}

/// For each state, a set of states. All rows are empty at first.
///
/// Most rows of a large automaton have few members, so each knows the span of words that holds them.
/// The words outside are never written, and the system need not even provide their pages.
#[derive(Clone)]
pub(crate) struct BitMatrix {
    row_words: usize,
    words: Vec<u64>,
    spans: Vec<Range<u32>>,
    counts: Vec<u32>,
}

impl BitMatrix {
    /// The memory of a matrix of this size.
    pub(crate) fn bytes_for(rows: usize, columns: usize) -> usize {
        rows.saturating_mul(8 * columns.div_ceil(64) + 12)
    }

    pub(super) fn new(rows: usize, columns: usize) -> Self {
        let row_words = columns.div_ceil(64);
        let words = vec![0; rows * row_words];
        Self { row_words, words, spans: vec![0..0; rows], counts: vec![0; rows] }
    }

    pub(crate) fn bytes(&self) -> usize {
        Self::bytes_for(self.row_count(), 64 * self.row_words)
    }

    pub(super) fn row_count(&self) -> usize {
        self.counts.len()
    }

    #[inline]
    pub(crate) fn contains(&self, row: StateId, column: StateId) -> bool {
        self.words[row.index() * self.row_words + column.index() / 64] >> (column.0 % 64) & 1 == 1
    }

    /// Whether each of `rows` contains the column at its position.
    #[inline]
    pub(crate) fn contains_each(&self, rows: &[StateId], columns: &[StateId]) -> bool {
        rows.iter().zip(columns).all(|(&row, &column)| self.contains(row, column))
    }

    /// The number of members of a row.
    #[inline]
    pub(super) fn count(&self, row: StateId) -> usize {
        self.counts[row.index()] as usize
    }

    /// The number of words that a pass over a row reads.
    #[inline]
    pub(super) fn span(&self, row: StateId) -> usize {
        self.spans[row.index()].len()
    }

    /// The members of a row, in ascending order.
    #[inline]
    pub(super) fn members(&self, row: StateId) -> impl Iterator<Item = StateId> {
        let words = &self.words[row.index() * self.row_words..];
        self.spans[row.index()].clone().flat_map(|place| {
            let mut word = words[place as usize];
            std::iter::from_fn(move || {
                let bit = (word != 0).then(|| word.trailing_zeros())?;
                word &= word - 1;
                Some(StateId(64 * place + bit))
            })
        })
    }

    /// Gives a row that is still empty its first members.
    pub(super) fn assign(&mut self, row: StateId, columns: &Columns) {
        let used = columns.used.iter().copied();
        let (Some(first), Some(last)) = (used.clone().min(), used.clone().max()) else { return };
        self.spans[row.index()] = first..last + 1;
        for place in used.map(|place| place as usize) {
            self.words[row.index() * self.row_words + place] = columns.words[place];
            self.counts[row.index()] += columns.words[place].count_ones();
        }
    }

    /// Keeps only the members of a row that are in `columns`, and returns whether it lost any.
    #[inline]
    pub(super) fn intersect(&mut self, row: StateId, columns: &Columns) -> bool {
        let span = &mut self.spans[row.index()];
        let range = span.start as usize..span.end as usize;
        let words = &mut self.words[row.index() * self.row_words..][range.clone()];
        let kept = &columns.words[range];
        if words.iter().zip(kept).fold(0, |lost, (word, kept)| lost | word & !kept) == 0 {
            return false;
        }
        for (word, kept) in words.iter_mut().zip(kept).filter(|(word, kept)| **word & !**kept != 0)
        {
            self.counts[row.index()] -= (*word & !kept).count_ones();
            *word &= kept;
        }
        let leading = words.iter().take_while(|&&word| word == 0).count();
        let trailing = words[leading..].iter().rev().take_while(|&&word| word == 0).count();
        *span = span.start + leading as u32..span.end - trailing as u32;
        true
    }
}
