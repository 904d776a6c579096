//! Trims a product in place, before it has weights.

use super::Product;
use crate::Result;
use crate::automaton::{Graph, Row, StateId, TransitionId};
use crate::support::buckets::Buckets;
use crate::support::meter::Meter;

impl Product {
    /// Removes the states that lead to no final state. Returns the final states, with their
    /// components.
    pub(crate) fn trim(
        &mut self,
        graphs: [&Graph; 2],
        meter: &Meter,
    ) -> Result<Vec<(StateId, [StateId; 2])>> {
        let [first, second] = graphs.map(Graph::finality);
        let is_final: Vec<bool> = (self.pairs.iter().zip(&self.is_early))
            .map(|([p, q], is_early)| first[p.index()] && second[q.index()] && !is_early)
            .collect();
        let is_useful = self.descend(is_final.clone(), meter)?;
        let mut numbers = vec![StateId::NONE; self.pairs.len()];
        let (mut finals, mut count) = (Vec::new(), 0);
        for old in (0..numbers.len()).filter(|&old| is_useful[old]) {
            numbers[old] = StateId::at(count);
            finals.extend(is_final[old].then_some((numbers[old], self.pairs[old])));
            (self.pairs[count], self.is_early[count]) = (self.pairs[old], self.is_early[old]);
            count += 1;
        }
        if count < numbers.len() {
            self.pairs.truncate(count);
            self.is_early.truncate(count);
            self.renumber(&numbers);
        }
        Ok(finals)
    }

    /// Marks the states below the marked ones. Rows were made bottom-up, so a pass or two in reverse
    /// finds most; the rows that those leave open get an index.
    fn descend(&self, mut marks: Vec<bool>, meter: &Meter) -> Result<Vec<bool>> {
        let mut open: Vec<TransitionId> = Vec::new();
        let mut found = Vec::new();
        let mut is_done = |row: Row, found: &mut Vec<StateId>| {
            let is_marked = marks[row.target.index()];
            for &child in if is_marked { row.children } else { &[] } {
                if !std::mem::replace(&mut marks[child.index()], true) {
                    found.push(child);
                }
            }
            is_marked
        };
        open.extend(
            self.rows.iter().rev().filter(|&row| !is_done(row, &mut found)).map(|row| row.id),
        );
        meter.check()?;
        found.clear();
        open.retain(|&id| !is_done(self.rows.row(id), &mut found));
        if !found.is_empty() {
            let targets = open.iter().map(|&id| (self.rows.targets[id.index()].index(), id));
            let incoming = Buckets::sort(self.pairs.len(), targets);
            while let Some(state) = found.pop() {
                meter.work(1 + incoming[state.index()].len())?;
                for &id in &incoming[state.index()] {
                    is_done(self.rows.row(id), &mut found);
                }
            }
        }
        Ok(marks)
    }

    /// Keeps the rows whose target has a new number. Their children have one too.
    fn renumber(&mut self, numbers: &[StateId]) {
        let rows = &mut self.rows;
        let (mut kept, mut children, mut start) = (0, 0, 0);
        for old in 0..rows.len() {
            let (target, end) = (numbers[rows.targets[old].index()], rows.starts[old + 1] as usize);
            if target != StateId::NONE {
                for place in start..end {
                    rows.children[children] = numbers[rows.children[place].index()];
                    children += 1;
                }
                (rows.symbols[kept], rows.targets[kept]) = (rows.symbols[old], target);
                self.origins[kept] = self.origins[old];
                kept += 1;
                rows.starts[kept] = children as u32;
            }
            start = end;
        }
        rows.symbols.truncate(kept);
        rows.targets.truncate(kept);
        rows.starts.truncate(kept + 1);
        rows.children.truncate(children);
        self.origins.truncate(kept);
    }
}
