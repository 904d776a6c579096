//! Timbuk: unweighted automata, as libvata reads and writes them.

use super::Format;
use super::collector::{Collector, Number};
use super::scanner::{Scanner, is_space, is_whole_number};
use super::stream::Text;
use super::view::{Sink, Spellings, View, Weight, refuse_epsilons, used_symbols};
use crate::automaton::{StateId, SymbolId};
use crate::support::error::{Result, excerpt};

/// The parts before the transitions. Each may go on over several lines.
#[derive(Clone, Copy, PartialEq)]
enum Section {
    None,
    Ops,
    Automaton,
    States,
    FinalStates,
    Transitions,
}

/// If a file lists its symbols or its states, it may use no others: that is how a slip or a
/// truncated line shows. libvata leaves both lists empty.
#[derive(Clone, Copy)]
struct Declared {
    symbols: bool,
    states: Option<usize>,
}

pub(super) fn read(text: &mut Text, automaton: &mut Collector) -> Result<()> {
    let declared = read_declarations(text, automaton)?;
    let mut children = Vec::new();
    while let Some(mut line) = text.line()? {
        let is_comment = line.sees("#") && !line.rest().contains("->");
        if !is_comment {
            read_transition(&mut line, automaton, declared, &mut children)?;
        }
    }
    Ok(())
}

fn read_declarations(text: &mut Text, automaton: &mut Collector) -> Result<Declared> {
    let (mut section, mut lists_states) = (Section::None, false);
    while section != Section::Transitions {
        let Some(mut line) = text.line()? else { return Err(text.ends_before("`Transitions`")) };
        if line.sees("#") {
            continue;
        }
        let mut after = line;
        let heading = match after.token(|_| false) {
            "Ops" => Section::Ops,
            "Automaton" => Section::Automaton,
            "States" => Section::States,
            "Final" if after.eat("States") => Section::FinalStates,
            "Transitions" => Section::Transitions,
            _ => Section::None,
        };
        if heading != Section::None {
            (section, line) = (heading, after);
        }
        while !line.is_done() {
            let before = line;
            let field = line.field("a name")?;
            let (name, rank) = split_rank(field);
            match (section, rank) {
                (Section::None, _) => return Err(before.expected("`Ops`")),
                (Section::Transitions, _) => return Err(before.expected("the end of the line")),
                (_, _) if field == "->" => {
                    return Err(before.error("this transition comes before `Transitions`"));
                }
                (Section::Ops, None) => {
                    return Err(before.expected("a symbol and its rank, as in `f:2`"));
                }
                (Section::Ops, Some(rank)) => drop(automaton.symbol(name, rank, &line)?),
                (Section::Automaton, _) => {}
                (Section::States, _) => {
                    automaton.state(state_name(field), &line)?;
                    lists_states = true;
                }
                (Section::FinalStates, _) => {
                    let name = state_name(field);
                    if lists_states && automaton.states.find(name).is_none() {
                        return Err(before.expected("one of the `States`"));
                    }
                    let state = automaton.state(name, &line)?;
                    automaton.make_final(state, &line)?;
                }
            }
        }
    }
    Ok(Declared {
        symbols: !automaton.alphabet.is_empty(),
        states: lists_states.then(|| automaton.states.len()),
    })
}

/// Splits `name:2` into the name and the rank.
fn split_rank(field: &str) -> (&str, Option<usize>) {
    match field.rsplit_once(':').filter(|(name, rank)| !name.is_empty() && is_whole_number(rank)) {
        Some((name, rank)) => (name, Some(rank.parse().unwrap_or(usize::MAX))),
        None => (field, None),
    }
}

/// A state may be declared with the rank 0.
fn state_name(field: &str) -> &str {
    field.strip_suffix(":0").filter(|name| !name.is_empty()).unwrap_or(field)
}

fn ends_name(c: char) -> bool {
    matches!(c, '(' | ')' | ',')
}

/// Takes `f(q1,q2) -> q`.
fn read_transition(
    line: &mut Scanner,
    automaton: &mut Collector,
    declared: Declared,
    children: &mut Vec<StateId>,
) -> Result<()> {
    let undeclared = |line: &Scanner, name: &str, what: String| line.locate(line.error(what), name);
    let state = |line: &mut Scanner, automaton: &mut Collector| {
        let name = line.require("a state", ends_name)?;
        let state = automaton.state(name, line)?;
        match declared.states.is_some_and(|count| state.index() >= count) {
            true => Err(undeclared(
                line,
                name,
                format!("the state `{}` is not among the `States`", excerpt(name)),
            )),
            false => Ok(state),
        }
    };
    let name = line.before_arrow("a symbol", ends_name)?;
    children.clear();
    let has_brackets = line.eat("(");
    if has_brackets && !line.eat(")") {
        children.push(state(line, automaton)?);
        while line.eat(",") {
            children.push(state(line, automaton)?);
        }
        line.expect(")")?;
    }
    line.expect("->")?;
    let target = state(line, automaton)?;
    line.expect_end()?;

    let symbol = match automaton.alphabet.find(name, children.len()) {
        Some(symbol) => symbol,
        None if !declared.symbols => automaton.symbol(name, children.len(), line)?,
        None => match automaton.states.find(name).filter(|_| !has_brackets) {
            Some(source) => {
                children.push(StateId(source));
                SymbolId::EPSILON
            }
            None => {
                let symbol = format!("{}:{}", excerpt(name), children.len());
                return Err(undeclared(
                    line,
                    name,
                    format!("the symbol `{symbol}` is not among the `Ops`"),
                ));
            }
        },
    };
    automaton.push(symbol, children, target, Number::One, line)
}

/// Whether Timbuk, which has no quotes, can spell `name`.
fn fits(name: &str) -> bool {
    let is_special = |c| is_space(c) || c.is_control() || ends_name(c);
    !name.is_empty() && !name.contains(is_special) && !name.contains("->")
}

pub(super) fn write(automaton: &dyn View, sink: &mut Sink) -> Result<()> {
    let graph = automaton.graph();
    let transitions = graph.rows.iter().map(|row| Weight::Transition(row.id));
    let mut weights =
        transitions.chain(graph.final_states.iter().map(|&state| Weight::Final(state)));
    if automaton.is_weighted() && !weights.all(|weight| automaton.is_one(weight)) {
        return Err(Format::Timbuk
            .cannot_hold("weights")
            .with_note("to drop them, convert to the boolean semiring"));
    }
    refuse_epsilons(graph, Format::Timbuk)?;

    let name = |symbol| graph.alphabet.name(symbol);
    if let Some(name) = used_symbols(graph).map(name).find(|name| !fits(name)) {
        return Err(Format::Timbuk.cannot_hold_symbol(name, "as it has no quotes"));
    }

    let mut text = String::from("Ops");
    for symbol in graph.alphabet.symbols().filter(|&symbol| fits(name(symbol))) {
        text.extend([" ", name(symbol), ":", &graph.alphabet.rank(symbol).to_string()]);
    }
    let states =
        Spellings::of_states(graph, &|name| fits(name) && !name.contains(':'), String::push_str)?;
    text.push_str("\n\nAutomaton A\nStates");
    text.extend(graph.states().flat_map(|state| [" ", states.get(state)]));
    text.push_str("\nFinal States");
    text.extend(graph.final_states.iter().flat_map(|&state| [" ", states.get(state)]));
    text.push_str("\nTransitions\n");
    sink.put(text)?;
    sink.put_rows(graph, &|text, row| {
        text.push_str(graph.alphabet.name(row.symbol));
        states.push_children(text, row.children, ",");
        text.extend([" -> ", states.get(row.target), "\n"]);
    })
}
