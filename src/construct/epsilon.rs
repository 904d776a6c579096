//! ε-removal.

use super::closure::EpsilonClosure;
use crate::automaton::{Automaton, Draft};
use crate::semiring::{Closed, Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Options, Result};

impl<W: Closed> Automaton<W> {
    /// An equivalent trim automaton without ε-transitions.
    ///
    /// Each transition is copied, with its tag, to every state that ε-paths lead to from its target.
    /// So the closure applies once along each run, and the final weights stay as they are. The
    /// result can have m·n transitions. Chains and rings of ε-transitions cost only what they add to
    /// it, but ε-paths that keep branching and meeting can take that much time for a small result.
    ///
    /// # Errors
    /// [`Diverges`](crate::ErrorKind::Diverges) if the ε-cycles through a useful state have no sum.
    pub fn remove_epsilon(&self, options: &Options) -> Result<Self> {
        let trimmed = self.trim();
        if trimmed.epsilon_count() == 0 {
            return Ok(trimmed);
        }
        let meter = Meter::new(options, "ε-removal")?;
        let graph = trimmed.graph();

        // A copy is of use only in a final state, or in one that is the child of a symbol.
        let mut is_used = graph.finality();
        for row in graph.rows.iter().filter(|row| !row.is_epsilon()) {
            row.children.iter().for_each(|child| is_used[child.index()] = true);
        }
        let mut closure = EpsilonClosure::new(&trimmed, &meter)?;
        closure.bypass_unwanted(&is_used, &meter)?;

        let meter = Meter::new(&meter.options(), "ε-removal")?;
        let mut draft = Draft::like(graph);
        let mut paths = Vec::new();
        for state in graph.states() {
            let rows = graph.incoming(state).iter().map(|&id| graph.row(id));
            let mut rows = rows.filter(|row| !row.is_epsilon()).peekable();
            if rows.peek().is_none() {
                continue;
            }
            paths.clear();
            paths.push((state, Wide::one()));
            closure.apply(&mut paths, &meter)?;
            paths.retain(|(target, _)| is_used[target.index()]);
            for row in rows {
                let weight = Wide::new(trimmed.weights().get(row.id).clone());
                for (target, path) in &paths {
                    let (children, tag) = (row.children.iter().copied(), graph.rows.tag(row.id));
                    let weight = weight.times(path).store()?;
                    draft.push_tagged(row.symbol, children, *target, weight, tag);
                }
                meter.work(paths.len())?;
                // Adding up parallel transitions and trimming each make a copy.
                meter.bytes(2 * draft.bytes())?;
            }
        }
        draft.finals =
            graph.final_states.iter().map(|&q| (q, trimmed.final_weight(q).clone())).collect();
        Ok(draft.finish()?.trim())
    }
}
