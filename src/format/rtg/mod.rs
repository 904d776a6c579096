//! Regular tree grammars in Tiburon's syntax.
//!
//! Blocks of lines are cut into [`rules`] on any thread. The caller's thread gathers them in order
//! into a [`grammar`], in which a leaf is still just a label: only the end of the file shows which
//! labels have rules, and so are states.

mod grammar;
mod rules;
mod write;

use grammar::{Fate, Grammar};
use rules::Rules;
pub(super) use rules::{rule_head, rule_tail, start_state};
pub(super) use write::{push_rule_tail, write};

use super::collector::Columns;
use super::stream::{Block, Text, in_order};
use crate::automaton::Automaton;
use crate::semiring::Named;
use crate::support::error::Result;

/// Begins a comment that lists the name and rank of symbols that no rule has.
const SYMBOLS_NOTE: &str = "% wta symbols:";
/// Begins a comment with the label of a state in the file, and the name that it could not keep.
const NAME_NOTE: &str = "% wta name:";

/// More threads than this would wait for the one that gathers.
const MAX_THREADS: usize = 8;

pub(super) fn read<W: Named>(text: &mut Text) -> Result<Automaton<W>> {
    let threads = text.threads().min(MAX_THREADS);
    let mut grammar = read_start(text)?;
    let (mut transitions, mut start_weights) = (Vec::new(), Vec::new());
    in_order(threads, &mut || text.block(), &parse::<W>, &mut |parsed| {
        let (rules, mut weights) = parsed?;
        let mut exceptions = grammar.add(rules)?.into_iter().peekable();
        if exceptions.peek().is_none() {
            transitions.append(&mut weights);
        }
        for (number, weight) in weights.into_iter().enumerate() {
            match exceptions.next_if(|&(exception, _)| exception == number) {
                None => transitions.push(weight),
                Some((_, Fate::StartLeaf)) => start_weights.push(weight),
                Some((_, Fate::Shared)) => {}
            }
        }
        Ok(())
    })?;

    let (shape, start) = grammar.resolve(threads)?;
    let finals = match start {
        grammar::Start::State(state) => {
            transitions.append(&mut start_weights);
            vec![(state, W::one())]
        }
        grammar::Start::Finals(states) => states.into_iter().zip(start_weights).collect(),
    };
    transitions.resize(shape.rows.len(), W::one());
    shape.with_weights(Columns { transitions, finals })
}

/// Takes the lines up to the one that names the start state.
fn read_start(text: &mut Text) -> Result<Grammar> {
    while let Some(mut line) = text.line()? {
        if !line.sees("%") {
            return Grammar::new(&start_state(&mut line)?)
                .map_err(|error| error.at_line(line.number));
        }
    }
    Err(text.ends_before("the line that names the start state"))
}

/// The rules of a block and their weights, or the first fault in it.
fn parse<W: Named>(block: Block) -> Result<(Rules, Vec<W>)> {
    let (text, decoded) = match block.text() {
        Ok(text) => (text, Ok(())),
        Err(error) => (block.valid_text(), Err(error)),
    };
    let (rules, spans, parsed) = Rules::parse(text, block.first_line);
    let mut weights = Vec::with_capacity(spans.len());
    for span in spans {
        weights.push(match &text[span.start as usize..span.end as usize] {
            "" => W::one(),
            weight => weight.parse().map_err(|error| block.locate(error, span.start as usize))?,
        });
    }
    parsed.and(decoded).map(|()| (rules, weights))
}
