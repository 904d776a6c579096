//! The space of the state vectors of all contexts.

use std::collections::VecDeque;

use super::echelon::{Echelon, Standing};
use super::vector::{Accumulator, Precision, Vector, bytes, divide};
use crate::Result;
use crate::automaton::{Automaton, Row};
use crate::semiring::{Field, Semiring, Wide};
use crate::support::meter::Meter;

/// The space of the weights that a context has from each state in its hole.
///
/// The vectors of the trees of the ε-free `automaton` span everything. So a state will do in place
/// of a tree beside the hole.
pub(super) fn span<W: Field>(
    automaton: &Automaton<Wide<W>>,
    precision: Precision,
    meter: &Meter,
) -> Result<Echelon<W>> {
    let graph = automaton.graph();
    let mut echelon = Echelon::new(graph.state_count, precision, true);
    let mut sums = Accumulator::new(graph.state_count, precision);
    let mut kept_bytes = 0;
    let mut offer = |mut vector: Vector<W>, agenda: &mut VecDeque<Vector<W>>| {
        if echelon.insert(&vector, meter)? == Standing::Basic {
            let first = vector[0].1.clone();
            divide(&mut vector, &first);
            kept_bytes += bytes(&vector);
            agenda.push_back(vector);
        }
        meter.size(echelon.rank, echelon.bytes + kept_bytes)
    };
    let mut agenda = VecDeque::new();
    let finals = graph.final_states.iter().map(|&q| (q, automaton.final_weight(q).clone()));
    offer(finals.collect(), &mut agenda)?;
    while let Some(vector) = agenda.pop_front() {
        let mut holes: Vec<(Row, usize, &Wide<W>)> = Vec::new();
        for (state, weight) in &vector {
            for row in graph.incoming(*state).iter().map(|&id| graph.row(id)) {
                meter.work(row.children.len() * (16 + weight.heap_bytes()))?;
                holes.extend((0..row.children.len()).map(|position| (row, position, weight)));
            }
        }
        holes.sort_by(|a, b| surroundings(a.0, a.1).cmp(&surroundings(b.0, b.1)));
        for group in holes.chunk_by(|a, b| surroundings(a.0, a.1) == surroundings(b.0, b.1)) {
            for (row, position, weight) in group {
                sums.add(row.children[*position], &weight.times(automaton.weights().get(row.id)));
            }
            offer(sums.take(), &mut agenda)?;
        }
    }
    Ok(echelon)
}

/// What makes a context of one step: the symbol, and the children left and right of the hole.
fn surroundings(row: Row<'_>, position: usize) -> impl Ord {
    (row.symbol, position, &row.children[..position], &row.children[position + 1..])
}
