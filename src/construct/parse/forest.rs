//! Reads the forest off a chart, from the roots down, so that all of it is useful.

use super::chart::{Chart, Edge, Sets, insert, members};
use crate::Result;
use crate::automaton::{Row, StateId, TransitionId};
use crate::support::buckets::Buckets;
use crate::support::hash::HashMap;
use crate::support::meter::Meter;

/// A state of the forest: one of the grammar between two positions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Item {
    pub(super) state: StateId,
    pub(super) start: u32,
    pub(super) end: u32,
}

/// Takes a transition of the forest, under the id of the grammar's, and the edge that it reads.
/// Returns the bytes that all so far take.
type Output<'a> = &'a mut dyn FnMut(Row, Option<usize>) -> Result<usize>;

/// What a state takes in the list of items and in their table.
const BYTES_PER_ITEM: usize = 48;

impl Chart<'_> {
    /// Gives `output` every transition under `roots`, and returns the states: the roots, then the
    /// others. `edges` numbers the edges of the lattice.
    pub(super) fn unpack(
        &self,
        roots: Vec<Item>,
        edges: &HashMap<Edge, usize>,
        meter: &Meter,
        output: Output,
    ) -> Result<Vec<Item>> {
        let (starts, incoming) = (self.starts(meter)?, self.incoming());
        let meter = Meter::new(&meter.options(), super::OPERATION)?;
        let mut numbers: HashMap<Item, StateId> =
            roots.iter().enumerate().map(|(number, &item)| (item, StateId::at(number))).collect();
        let mut items = roots;
        let (mut splits, mut borders, mut children) = (Vec::new(), Vec::new(), Vec::new());
        let mut next = 0;
        while let Some(&Item { state, start, end }) = items.get(next) {
            let target = StateId::at(next);
            next += 1;
            meter.work(4 * incoming[state.index()].len())?;
            for &id in &incoming[state.index()] {
                let row = self.graph.row(id);
                if row.children.is_empty() {
                    let edge = edges.get(&Edge { word: row.symbol, from: start, to: end });
                    if edge.is_some() || start == end && Some(row.symbol) == self.empty {
                        let bytes = output(Row { target, ..row }, edge.copied())?;
                        meter.size(items.len(), bytes + BYTES_PER_ITEM * items.len())?;
                    }
                    continue;
                }
                // The borders between the children are chosen from right to left. The chart vouches
                // for the prefix that is left, so no choice is a dead end. A split is a prefix, its
                // length, and where it ends.
                let whole = self.prefixes.of_transition[id.index()];
                if self.has(whole, start, end) {
                    splits.push((whole, row.children.len(), end));
                }
                borders.resize(row.children.len() + 1, 0);
                borders[0] = start;
                while let Some((prefix, length, border)) = splits.pop() {
                    borders[length] = border;
                    if let Some((shorter, last)) = self.prefixes.split(prefix) {
                        let sets =
                            self.ends.get(shorter, start).iter().zip(starts.get(last.0, border));
                        let middles = members(sets.map(|(ends, starts)| ends & starts));
                        splits.extend(middles.map(|middle| (shorter, length - 1, middle)));
                        continue;
                    }
                    children.clear();
                    for (&state, span) in row.children.iter().zip(borders.windows(2)) {
                        let item = Item { state, start: span[0], end: span[1] };
                        children.push(*numbers.entry(item).or_insert_with(|| {
                            items.push(item);
                            StateId::at(items.len() - 1)
                        }));
                    }
                    meter.work(2 * children.len())?;
                    let bytes = output(Row { children: &children, target, ..row }, None)?;
                    meter.size(items.len(), bytes + BYTES_PER_ITEM * items.len())?;
                }
            }
        }
        Ok(items)
    }

    /// For a state and an end, its starts.
    fn starts(&self, meter: &Meter) -> Result<Sets> {
        let mut starts = Sets::new(self.positions);
        for (prefix, start, ends) in self.ends.iter() {
            if self.prefixes.split(prefix).is_none() {
                for end in members(ends.iter().copied()) {
                    insert(starts.get_mut(prefix, end, meter)?, start);
                    meter.work(2)?;
                }
            }
        }
        Ok(starts)
    }

    /// The transitions into each state that apply anywhere, which leaves out most of a lexicon.
    fn incoming(&self) -> Buckets<TransitionId> {
        let mut is_found = vec![false; self.prefixes.len()];
        self.ends.iter().for_each(|(prefix, ..)| is_found[prefix as usize] = true);
        let applies = |row: &Row| match row.children {
            [] => !self.leaves[row.symbol.index()].is_empty(),
            _ => is_found[self.prefixes.of_transition[row.id.index()] as usize],
        };
        let rows = self.graph.rows.iter().filter(applies);
        Buckets::sort(self.graph.state_count, rows.map(|row| (row.target.index(), row.id)))
    }
}
