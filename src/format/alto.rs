//! The tree automata of Alto: rules like `S! -> f(NP, VP) [0.5]`, where `!` marks a final state.

use super::Format;
use super::collector::{Collector, Number};
use super::scanner::Scanner;
use super::stream::Text;
use super::view::{Sink, Spellings, View, Weight, refuse_epsilons, used_symbols};
use crate::automaton::{Automaton, Draft, StateId};
use crate::semiring::{Named, Semiring, Wide};
use crate::support::error::Result;

pub(super) fn read(text: &mut Text, automaton: &mut Collector) -> Result<()> {
    let mut reader = Reader { automaton, in_comment: false, children: Vec::new() };
    while let Some(mut line) = text.line()? {
        reader.skip_comments(&mut line);
        if !line.is_done() {
            reader.rule(&mut line)?;
        }
    }
    if reader.in_comment { Err(text.ends_before("the `*/` of a comment")) } else { Ok(()) }
}

struct Reader<'a, 'b> {
    automaton: &'a mut Collector<'b>,
    in_comment: bool,
    children: Vec<StateId>,
}

impl Reader<'_, '_> {
    fn rule(&mut self, line: &mut Scanner) -> Result<()> {
        let target = self.state(line)?;
        line.expect("->")?;
        let symbol = name(line, "a symbol")?;
        self.children.clear();
        if line.eat("(") && !line.eat(")") {
            while self.children.is_empty() || line.eat(",") {
                let child = self.state(line)?;
                self.children.push(child);
            }
            line.expect(")")?;
        }
        let weight = Number::from(line.bracketed()?);
        self.skip_comments(line);
        line.expect_end()?;
        self.automaton.transition(symbol, &self.children, target, weight, line)
    }

    fn state(&mut self, line: &mut Scanner) -> Result<StateId> {
        let state = self.automaton.state(name(line, "a state")?, line)?;
        if line.eat("!") || line.eat("°") {
            self.automaton.make_final(state, line)?;
        }
        Ok(state)
    }

    fn skip_comments(&mut self, line: &mut Scanner) {
        while self.in_comment || line.eat("/*") {
            let end = line.rest().find("*/");
            line.take(end.map_or(line.rest().len(), |end| end + 2));
            self.in_comment = end.is_none();
            if self.in_comment {
                return;
            }
        }
        if line.sees("//") {
            line.take(line.rest().len());
        }
    }
}

fn name<'a>(line: &mut Scanner<'a>, what: &str) -> Result<&'a str> {
    let ends = |c| matches!(c, '(' | ')' | '[' | ']' | ',' | '!' | '°');
    line.plainly_quoted()?.map_or_else(|| line.before_arrow(what, ends), Ok)
}

/// Whether Alto, which has no escapes, can spell `name`.
fn fits(name: &str) -> bool {
    !(name.contains(['\n', '\r']) || name.contains('\'') && name.contains('"'))
}

fn push_name(text: &mut String, name: &str) {
    let is_bare = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let quote = if is_bare {
        ""
    } else if name.contains('\'') {
        "\""
    } else {
        "'"
    };
    text.extend([quote, name, quote]);
}

pub(super) fn write<W: Named>(automaton: &Automaton<W>, sink: &mut Sink) -> Result<()> {
    refuse_epsilons(automaton.graph(), Format::Alto)?;
    write_rules(&without_final_weights(automaton)?, sink)
}

/// Alto has no final weights, so each goes into copies of the transitions that enter its state.
fn without_final_weights<W: Semiring>(automaton: &Automaton<W>) -> Result<Automaton<W>> {
    let graph = automaton.graph();
    if graph.final_states.iter().all(|&state| automaton.final_weight(state).is_one()) {
        return Ok(automaton.clone());
    }
    let mut draft = Draft::like(graph);
    let mut roots = vec![StateId::NONE; graph.state_count];
    for &state in &graph.final_states {
        let needs_copy =
            !automaton.final_weight(state).is_one() && !graph.occurrences(state).is_empty();
        roots[state.index()] = if needs_copy { draft.add_state() } else { state };
        draft.finals.push((roots[state.index()], W::one()));
    }
    for row in graph.rows.iter() {
        let (root, weight) = (roots[row.target.index()], automaton.weights().get(row.id));
        if root != row.target {
            draft.push(row.symbol, row.children.iter().copied(), row.target, weight.clone());
        }
        if root != StateId::NONE {
            let weight = Wide::new(weight.clone()).times_weight(automaton.final_weight(row.target));
            draft.push(row.symbol, row.children.iter().copied(), root, weight.store()?);
        }
    }
    draft.finish_distinct()
}

fn write_rules(automaton: &dyn View, sink: &mut Sink) -> Result<()> {
    let graph = automaton.graph();
    if let Some(name) =
        used_symbols(graph).map(|symbol| graph.alphabet.name(symbol)).find(|name| !fits(name))
    {
        return Err(Format::Alto.cannot_hold_symbol(name, "as its quotes have no escapes"));
    }
    let states = Spellings::of_states(graph, &fits, push_name)?;
    let symbols = Spellings::of_symbols(graph, push_name);
    let is_final = graph.finality();
    sink.put(format!("// semiring: {}\n", automaton.semiring()))?;
    sink.put_rows(graph, &|text, row| {
        let arrow = if is_final[row.target.index()] { "! -> " } else { " -> " };
        text.extend([states.get(row.target), arrow, symbols.get(row.symbol)]);
        states.push_children(text, row.children, ", ");
        if automaton.is_weighted() {
            text.push_str(" [");
            automaton.push(text, Weight::Transition(row.id));
            text.push(']');
        }
        text.push('\n');
    })
}
