//! Writes rules that read back as the same automaton, here and in Tiburon.

use std::fmt::Write;

use super::{NAME_NOTE, SYMBOLS_NOTE};
use crate::automaton::{Graph, push_label};
use crate::format::view::{Sink, Spellings, View, Weight, symbol_usage};
use crate::support::error::Result;

pub(crate) fn write(automaton: &dyn View, sink: &mut Sink) -> Result<()> {
    let graph = automaton.graph();
    // A leaf with the label of a state would be that state.
    let is_no_leaf = |label: &str| graph.alphabet.find(label, 0).is_none();
    let states = Spellings::of_states(graph, &is_no_leaf, push_label)?;
    let symbols = Spellings::of_symbols(graph, push_label);

    let start = fresh_start(graph);
    let mut text = format!("% semiring: {}\n{start}\n", automaton.semiring());
    // Reading may renumber the states, and must not change the order of these lines.
    let mut finals = graph.final_states.clone();
    finals.sort_unstable_by_key(|&state| (states.get(state).len(), states.get(state)));
    for state in finals {
        text.extend([&start, " -> ", states.get(state)]);
        push_rule_tail(&mut text, automaton, Weight::Final(state), None);
    }
    sink.put(text)?;

    sink.put_rows(graph, &|text, row| {
        text.push_str(states.get(row.target));
        text.push_str(" -> ");
        if row.is_epsilon() {
            text.push_str(states.get(row.children[0]));
        } else {
            text.push_str(symbols.get(row.symbol));
            states.push_children(text, row.children, " ");
        }
        push_rule_tail(text, automaton, Weight::Transition(row.id), graph.rows.tag(row.id));
    })?;

    // Without a rule a state would read back as a symbol. One of weight zero is no transition.
    let mut text = String::new();
    let mut has_rules = vec![false; graph.state_count];
    graph.rows.targets.iter().for_each(|target| has_rules[target.index()] = true);
    for state in graph.states().filter(|state| !has_rules[state.index()]) {
        text.extend([states.get(state), " -> ", states.get(state)]);
        push_rule_tail(&mut text, automaton, Weight::Zero, None);
    }
    push_name_notes(&mut text, graph, &states);
    push_symbol_notes(&mut text, graph, &symbols);
    sink.put(text)
}

/// A label for the start that no state or leaf has.
fn fresh_start(graph: &Graph) -> String {
    let names = graph.states().map(|state| graph.state_names.get(state.index()));
    let symbols = graph.alphabet.symbols().map(|symbol| graph.alphabet.name(symbol));
    let mut taken: Vec<&str> =
        names.chain(symbols).filter(|name| name.starts_with("start")).collect();
    taken.sort_unstable();
    let (mut start, mut number) = ("start".to_owned(), 0);
    while taken.binary_search(&start.as_str()).is_ok() {
        number += 1;
        start = format!("start{number}");
    }
    start
}

/// Appends the weight, the tag as a tie, and the end of the line.
#[inline]
pub(crate) fn push_rule_tail(
    text: &mut String,
    automaton: &dyn View,
    weight: Weight,
    tag: Option<u64>,
) {
    if automaton.is_weighted() || matches!(weight, Weight::Zero) {
        text.push_str(" # ");
        automaton.push(text, weight);
    }
    if let Some(tag) = tag {
        let _ = write!(text, " @ {tag}");
    }
    text.push('\n');
}

/// Appends a comment for each state that had to go by another label than its name.
fn push_name_notes(text: &mut String, graph: &Graph, states: &Spellings) {
    let mut spelled = String::new();
    for state in graph.states() {
        let (name, label) = (graph.state_names.get(state.index()), states.get(state));
        if name.is_empty() || name == label {
            continue;
        }
        spelled.clear();
        push_label(&mut spelled, name);
        if spelled != label {
            text.extend([NAME_NOTE, " ", label, " ", &spelled, "\n"]);
        }
    }
}

/// Appends comments with the symbols that no rule has. A complement depends on them.
fn push_symbol_notes(text: &mut String, graph: &Graph, symbols: &Spellings) {
    const SYMBOLS_PER_LINE: usize = 8;
    let used = symbol_usage(graph);
    let unused: Vec<_> = graph.alphabet.symbols().filter(|symbol| !used[symbol.index()]).collect();
    for line in unused.chunks(SYMBOLS_PER_LINE) {
        text.push_str(SYMBOLS_NOTE);
        for &symbol in line {
            let _ = write!(text, " {} {}", symbols.get(symbol), graph.alphabet.rank(symbol));
        }
        text.push('\n');
    }
}
