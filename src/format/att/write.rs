//! Writes an automaton of unary trees as an acceptor, with a new start state 0.

use std::fmt::Write;

use super::{EPSILON, is_epsilon};
use crate::automaton::{Graph, Row};
use crate::format::Format;
use crate::format::scanner::{is_space, is_whole_number};
use crate::format::view::{Sink, View, Weight, used_symbols};
use crate::support::error::Result;

pub(crate) fn write(automaton: &dyn View, sink: &mut Sink) -> Result<()> {
    let graph = automaton.graph();
    let is_numeric = used_symbols(graph).all(|symbol| is_whole_number(graph.alphabet.name(symbol)));
    check_symbols(graph, is_numeric)?;
    let label = |row: Row| match (row.is_epsilon(), is_numeric) {
        (true, true) => "0",
        (true, false) => EPSILON,
        (false, _) => graph.alphabet.name(row.symbol),
    };
    let push_weight = |text: &mut String, weight: Weight| {
        if !automaton.is_one(weight) {
            text.push('\t');
            automaton.push(text, weight);
        }
    };
    let push_arc = |text: &mut String, row: Row| {
        let source = row.children.first().map_or(0, |child| child.0 + 1);
        let _ = write!(text, "{source}\t{}\t{}", row.target.0 + 1, label(row));
        let end = text.len();
        push_weight(text, Weight::Transition(row.id));
        // A weight that looks like its label could read back as that label's second copy.
        if text[end..].strip_prefix('\t') == Some(label(row))
            && let Some(digit) = text[end..].find(|c: char| c.is_ascii_digit())
        {
            text.insert(end + digit, '0');
        }
        text.push('\n');
    };

    // The first line names the start state.
    let mut text = String::new();
    graph
        .rows
        .iter()
        .filter(|row| row.children.is_empty())
        .for_each(|leaf| push_arc(&mut text, leaf));
    if text.is_empty() {
        text.push('0');
        push_weight(&mut text, Weight::Zero);
        text.push('\n');
    }
    sink.put(std::mem::take(&mut text))?;
    sink.put_rows(graph, &|text, row| {
        if !row.children.is_empty() {
            push_arc(text, row);
        }
    })?;
    for &state in &graph.final_states {
        let _ = write!(text, "{}", state.0 + 1);
        push_weight(&mut text, Weight::Final(state));
        text.push('\n');
    }
    sink.put(text)
}

fn check_symbols(graph: &Graph, is_numeric: bool) -> Result<()> {
    for symbol in used_symbols(graph) {
        let (name, rank) = (graph.alphabet.name(symbol), graph.alphabet.rank(symbol));
        let is_empty_string = || {
            let mut leaves = graph.rows.iter().filter(|row| row.symbol == symbol);
            (name, rank) == (EPSILON, 0)
                && leaves.all(|leaf| graph.occurrences(leaf.target).is_empty())
        };
        let reason = if rank > 1 {
            "which has more than one child"
        } else if name.is_empty() || name.contains(|c: char| is_space(c) || c.is_control()) {
            "as it has no quotes"
        } else if is_epsilon(name, is_numeric) && !is_empty_string() {
            "which means ε there"
        } else {
            continue;
        };
        return Err(Format::Att.cannot_hold_symbol(name, reason));
    }
    Ok(())
}
