//! Graphviz pictures, with the leaves at the bottom.
//!
//! A state is an ellipse, with a double line if it is final. A transition is a box with its symbol
//! and weight, which its children enter by numbered lines and which points at its target.

use std::fmt::Write;

use super::view::{Sink, Spellings, View, Weight};
use crate::automaton::Row;
use crate::support::error::Result;

const PREAMBLE: &str = r##"digraph automaton {
  graph [rankdir=BT, ordering=in, nodesep=0.35, ranksep=0.35];
  node [fontname=Helvetica, fontsize=12, width=0.45, height=0.35];
  edge [fontname=Helvetica, fontsize=9, arrowsize=0.7, color="#444444"];
"##;

const TRANSITION_STYLE: &str = "  node [shape=box, style=filled, fillcolor=\"#e3ecf7\", color=\"#7a94b8\", height=0.25, margin=\"0.08,0.04\"];\n";

pub(super) fn write(automaton: &dyn View, sink: &mut Sink) -> Result<()> {
    let graph = automaton.graph();
    let states = Spellings::of_states(graph, &|_| true, push_escaped)?;
    let symbols = Spellings::of_symbols(graph, push_escaped);
    let is_final = graph.finality();
    let mut text = String::from(PREAMBLE);
    for state in graph.states() {
        let _ = write!(text, "  s{} [label=\"{}", state.0, states.get(state));
        if is_final[state.index()] {
            push_weight(&mut text, automaton, Weight::Final(state));
            text.push_str("\", peripheries=2];\n");
        } else {
            text.push_str("\"];\n");
        }
    }
    sink.put(text + TRANSITION_STYLE)?;
    sink.put_rows(graph, &|text, row| {
        let mut label = String::from(if row.is_epsilon() { "ε" } else { symbols.get(row.symbol) });
        push_weight(&mut label, automaton, Weight::Transition(row.id));
        label.extend(graph.rows.tag(row.id).map(|tag| format!("\\n@ {tag}")));
        // Writing to a string cannot fail.
        let _ = push_transition(text, row, &label);
    })?;
    sink.put("}\n")
}

fn push_transition(text: &mut String, row: Row, label: &str) -> std::fmt::Result {
    let (id, target) = (row.id.0, row.target.0);
    if row.is_epsilon() {
        return writeln!(
            text,
            "  s{} -> s{target} [style=dashed, label=\"{label}\"];",
            row.children[0].0
        );
    }
    writeln!(text, "  t{id} [label=\"{label}\"];")?;
    for (position, child) in (1..).zip(row.children) {
        write!(text, "  s{} -> t{id} [arrowhead=none", child.0)?;
        if row.children.len() > 1 {
            write!(text, ", label=\" {position} \"")?;
        }
        writeln!(text, "];")?;
    }
    writeln!(text, "  t{id} -> s{target};")
}

/// Appends a line with the weight unless it is one. A long decimal is rounded, and marked so.
fn push_weight(label: &mut String, automaton: &dyn View, weight: Weight) {
    if automaton.is_one(weight) {
        return;
    }
    let mut text = String::new();
    automaton.push(&mut text, weight);
    if let (Ok(value), true) = (text.parse::<f64>(), text.len() > 10 && text.contains('.')) {
        let rounded = format!("{value:.3e}").parse().unwrap_or(value);
        text = format!("≈{}", ryu::Buffer::new().format(rounded));
    }
    label.push_str("\\n");
    push_escaped(label, &text);
}

/// Appends `label` so that Graphviz shows just that. It would expand `\N` and `&lt;`.
fn push_escaped(text: &mut String, label: &str) {
    for c in label.chars() {
        match c {
            '"' | '\\' => text.extend(['\\', c]),
            '&' => text.push_str("&amp;"),
            _ if c.is_control() => text.extend(std::iter::once('\\').chain(c.escape_default())),
            _ => text.push(c),
        }
    }
}
