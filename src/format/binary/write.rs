//! Writes a binary file.

use super::header::{Header, Storage};
use super::stream::Encoder;
use crate::automaton::limits::MAX_RANK;
use crate::automaton::{Automaton, Graph};
use crate::format::view::Sink;
use crate::semiring::Named;
use crate::support::error::Result;

pub(crate) fn write<W: Named>(automaton: &Automaton<W>, sink: &mut Sink) -> Result<()> {
    let (graph, mut output) = (automaton.graph(), Encoder::new(sink));
    write_graph(graph, W::NAME, Storage::of::<W>(), &mut output)?;
    let finals: Vec<W> =
        graph.final_states.iter().map(|&state| automaton.final_weight(state).clone()).collect();
    for weights in [automaton.weights().stored(), &finals] {
        match W::FLOAT {
            _ if W::UNWEIGHTED => {}
            Some(float) => output.array(weights, |weight| (float.get)(weight).to_le_bytes())?,
            None => {
                let texts: Vec<String> = weights.iter().map(W::to_string).collect();
                output.texts(texts.iter().map(String::as_str))?;
            }
        }
    }
    output.checksum()
}

fn write_graph(
    graph: &Graph,
    semiring: &str,
    storage: Storage,
    output: &mut Encoder,
) -> Result<()> {
    let Graph { alphabet, rows, final_states, state_count: states, .. } = graph;
    let header = Header {
        semiring: semiring.into(),
        storage,
        symbols: alphabet.len(),
        states: *states,
        transitions: rows.len(),
        final_states: final_states.len(),
        tags: rows.tags.len(),
    };
    header.write(output)?;
    let symbols: Vec<_> = alphabet.symbols().collect();
    output.numbers(&symbols, MAX_RANK + 1, |symbol| alphabet.rank(symbol) as u32)?;
    output.texts(symbols.iter().map(|&symbol| alphabet.name(symbol)))?;
    output.texts((0..*states).map(|state| graph.state_names.get(state)))?;
    // ε wraps around to 0.
    output.numbers(&rows.symbols, alphabet.len() + 1, |symbol| symbol.0.wrapping_add(1))?;
    for ids in [&rows.targets, &rows.children, final_states] {
        output.numbers(ids, *states, u32::from)?;
    }
    output.array(&rows.tags, |tag| tag.to_le_bytes())
}
