//! Recognition: which states, and which prefixes of children, yield which stretch of a lattice.
//!
//! Parsing adds no weights up, so the chart holds only bits: for a prefix and a start, the set of
//! its ends. One machine word then does the work of 64 spans (Schmid, *Efficient parsing of highly
//! ambiguous context-free grammars with bit vectors*).

use super::prefixes::Prefixes;
use crate::Result;
use crate::automaton::{Graph, SymbolId, TransitionId};
use crate::construct::EMPTY_WORD;
use crate::support::buckets::Buckets;
use crate::support::components::strong_components;
use crate::support::hash::HashMap;
use crate::support::meter::Meter;

/// A word between two positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Edge {
    pub(super) word: SymbolId,
    pub(super) from: u32,
    pub(super) to: u32,
}

/// Sets of positions, each under a prefix and a position.
pub(super) struct Sets {
    /// The machine words in a set.
    width: usize,
    offsets: HashMap<(u32, u32), usize>,
    bits: Vec<u64>,
}

impl Sets {
    pub(super) fn new(positions: u32) -> Self {
        let width = positions.div_ceil(64) as usize;
        Self { width, offsets: HashMap::default(), bits: Vec::new() }
    }

    /// The set, which has no words if it is empty.
    #[inline]
    pub(super) fn get(&self, prefix: u32, position: u32) -> &[u64] {
        self.offsets.get(&(prefix, position)).map_or(&[], |&at| &self.bits[at..at + self.width])
    }

    #[inline]
    pub(super) fn get_mut(
        &mut self,
        prefix: u32,
        position: u32,
        meter: &Meter,
    ) -> Result<&mut [u64]> {
        let at = *self.offsets.entry((prefix, position)).or_insert(self.bits.len());
        if at == self.bits.len() {
            meter.more_bytes(40 + 8 * self.width)?;
            self.bits.resize(at + self.width, 0);
        }
        Ok(&mut self.bits[at..at + self.width])
    }

    /// The prefix, the position and the members of each set.
    pub(super) fn iter(&self) -> impl Iterator<Item = (u32, u32, &[u64])> {
        let set = |at: usize| &self.bits[at..at + self.width];
        self.offsets.iter().map(move |(&(prefix, position), &at)| (prefix, position, set(at)))
    }
}

#[inline]
pub(super) fn insert(set: &mut [u64], position: u32) {
    set[position as usize / 64] |= 1 << (position % 64);
}

/// The positions in a set, in ascending order.
#[inline]
pub(super) fn members(set: impl Iterator<Item = u64>) -> impl Iterator<Item = u32> {
    (0..).zip(set).flat_map(|(word, bits)| {
        let rests = std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| 64 * word + rest.trailing_zeros())
    })
}

/// All that the states and the [`Prefixes`] of a grammar yield in one lattice.
pub(super) struct Chart<'a> {
    pub(super) graph: &'a Graph,
    pub(super) prefixes: Prefixes,
    pub(super) positions: u32,
    /// For a prefix and a start, its ends.
    pub(super) ends: Sets,
    /// The leaves for the words of the lattice and for the empty word, by symbol.
    pub(super) leaves: Buckets<TransitionId>,
    pub(super) empty: Option<SymbolId>,
    /// The prefixes at the current start with ends whose consequences are not drawn yet.
    agenda: Vec<u32>,
    /// Those ends, for each prefix; no words if it is not on the agenda.
    fresh: Vec<Vec<u64>>,
    /// Sets to use again.
    spare: Vec<Vec<u64>>,
    /// Whether an end was added since this was last taken.
    has_grown: bool,
}

impl<'a> Chart<'a> {
    pub(super) fn new(
        graph: &'a Graph,
        positions: u32,
        edges: &[Edge],
        meter: &Meter,
    ) -> Result<Self> {
        let prefixes = Prefixes::new(graph, meter)?;
        let empty = graph.alphabet.find(EMPTY_WORD, 0);
        let mut is_read = vec![false; graph.alphabet.len()];
        edges
            .iter()
            .map(|edge| edge.word)
            .chain(empty)
            .for_each(|word| is_read[word.index()] = true);
        let leaves =
            graph.rows.iter().filter(|row| row.children.is_empty() && is_read[row.symbol.index()]);
        meter.more_bytes(24 * prefixes.len())?;
        let mut chart = Self {
            graph,
            positions,
            ends: Sets::new(positions),
            leaves: Buckets::sort(is_read.len(), leaves.map(|row| (row.symbol.index(), row.id))),
            empty,
            agenda: Vec::new(),
            fresh: vec![Vec::new(); prefixes.len()],
            spare: Vec::new(),
            has_grown: false,
            prefixes,
        };

        let leaving =
            Buckets::sort(positions as usize, edges.iter().map(|e| (e.from as usize, *e)));
        let successors = edges.iter().map(|edge| (edge.from as usize, edge.to));
        // What starts at a position builds only on what starts at those that it leads to.
        for component in strong_components(&Buckets::sort(positions as usize, successors)).iter() {
            let loops = |&start: &u32| leaving[start as usize].iter().any(|edge| edge.to == start);
            let feeds_itself =
                empty.is_some() || component.len() > 1 || component.iter().any(loops);
            let mut known = vec![Vec::new(); component.len()];
            loop {
                for (&start, known) in component.iter().zip(&mut known) {
                    chart.fill(start, &leaving[start as usize], known, meter)?;
                }
                if !std::mem::take(&mut chart.has_grown) || !feeds_itself {
                    break;
                }
            }
        }
        Ok(chart)
    }

    /// Whether `prefix` yields a path from `start` to `end`.
    #[inline]
    pub(super) fn has(&self, prefix: u32, start: u32, end: u32) -> bool {
        let word = self.ends.get(prefix, start).get(end as usize / 64);
        word.is_some_and(|word| word >> (end % 64) & 1 == 1)
    }

    /// Finds all that begins at `start`. The `known` prefixes there are taken up afresh, and then
    /// hold all that have been seen.
    fn fill(
        &mut self,
        start: u32,
        edges: &[Edge],
        known: &mut Vec<u32>,
        meter: &Meter,
    ) -> Result<()> {
        for &prefix in known.iter() {
            self.fresh[prefix as usize] = self.ends.get(prefix, start).to_vec();
            self.agenda.push(prefix);
        }
        let mut set = vec![0; self.ends.width];
        let empty = self.empty.map(|word| Edge { word, from: start, to: start });
        for edge in edges.iter().chain(&empty) {
            set.fill(0);
            insert(&mut set, edge.to);
            for place in 0..self.leaves[edge.word.index()].len() {
                let target = self.graph.target(self.leaves[edge.word.index()][place]);
                self.add(target.0, start, &set, meter)?;
            }
        }
        // Taking the prefixes in rounds lets each gather many ends before its turn.
        while !self.agenda.is_empty() {
            for prefix in std::mem::take(&mut self.agenda) {
                known.push(prefix);
                let ends = std::mem::take(&mut self.fresh[prefix as usize]);
                for place in 0..self.prefixes.targets[prefix as usize].len() {
                    self.add(self.prefixes.targets[prefix as usize][place].0, start, &ends, meter)?;
                }
                for place in 0..self.prefixes.extensions[prefix as usize].len() {
                    let (next, longer) = self.prefixes.extensions[prefix as usize][place];
                    set.fill(0);
                    for middle in members(ends.iter().copied()) {
                        let onward = self.ends.get(next.0, middle);
                        set.iter_mut().zip(onward).for_each(|(word, more)| *word |= more);
                        meter.work(2 + onward.len())?;
                    }
                    if set.iter().any(|&word| word != 0) {
                        self.add(longer, start, &set, meter)?;
                    }
                }
                self.spare.push(ends);
            }
        }
        known.sort_unstable();
        known.dedup();
        Ok(())
    }

    /// Records that `prefix` reaches `ends` from `start`, and puts the new ones on the agenda.
    #[inline]
    fn add(&mut self, prefix: u32, start: u32, ends: &[u64], meter: &Meter) -> Result<()> {
        meter.work(2 + ends.len())?;
        let known = self.ends.get_mut(prefix, start, meter)?;
        if known.iter().zip(ends).all(|(known, end)| end & !known == 0) {
            return Ok(());
        }
        let fresh = &mut self.fresh[prefix as usize];
        if fresh.is_empty() {
            *fresh = self.spare.pop().unwrap_or_else(|| vec![0; ends.len()]);
            fresh.fill(0);
            self.agenda.push(prefix);
        }
        for ((known, fresh), end) in known.iter_mut().zip(fresh).zip(ends) {
            *fresh |= end & !*known;
            *known |= end;
        }
        self.has_grown = true;
        Ok(())
    }
}
