//! Enumerates tuples of states.

use crate::Result;
use crate::automaton::{Graph, Row, StateId};

/// Steps `digits` to the next tuple, in which each is below the `bound` of its place. After the
/// last tuple it returns false.
#[inline]
pub(crate) fn advance(digits: &mut [StateId], bound: impl Fn(usize) -> usize) -> bool {
    for (place, digit) in digits.iter_mut().enumerate().rev() {
        digit.0 += 1;
        if digit.index() < bound(place) {
            return true;
        }
        digit.0 = 0;
    }
    false
}

/// For a construction whose states each refine a state of `graph`: the left sides that a new
/// state adds.
pub(super) struct Refinements<'a> {
    graph: &'a Graph,
    /// For each state of the graph, the visited states that refine it.
    visited: Vec<Vec<StateId>>,
    /// For each transition, the number of its children that no visited state refines.
    missing: Vec<u16>,
}

impl<'a> Refinements<'a> {
    pub(super) fn new(graph: &'a Graph) -> Self {
        let missing = graph.rows.iter().map(|row| row.children.len() as u16).collect();
        Self { graph, visited: vec![Vec::new(); graph.state_count], missing }
    }

    /// Visits `new`, which refines `old`. Calls `found` once with each transition of the graph and
    /// each tuple of visited states that refines its children and includes `new`.
    pub(super) fn visit(
        &mut self,
        old: StateId,
        new: StateId,
        found: &mut dyn FnMut(Row, &[StateId]) -> Result<()>,
    ) -> Result<()> {
        let is_first = self.visited[old.index()].is_empty();
        self.visited[old.index()].push(new);
        let (mut digits, mut tuple) = (Vec::new(), Vec::new());
        for occurrence in self.graph.occurrences(old) {
            let missing = &mut self.missing[occurrence.transition.index()];
            *missing -= u16::from(is_first);
            if *missing > 0 {
                continue;
            }
            let row = self.graph.row(occurrence.transition);
            let position = occurrence.position as usize;
            // `position` is the first that has `new`, which is last in its list. But the first state
            // to refine `old` gets here once for each transition, and stands wherever `old` does.
            let choices = |place: usize| match &self.visited[row.children[place].index()][..] {
                [.., last] if place == position => std::slice::from_ref(last),
                [earlier @ .., last] if place < position && *last == new && !is_first => earlier,
                all => all,
            };
            digits.clear();
            digits.resize(row.children.len(), StateId(0));
            loop {
                tuple.clear();
                tuple.extend(
                    digits.iter().enumerate().map(|(place, at)| choices(place)[at.index()]),
                );
                found(row, &tuple)?;
                if !advance(&mut digits, |place| choices(place).len()) {
                    break;
                }
            }
        }
        Ok(())
    }
}
