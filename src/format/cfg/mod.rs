//! Context-free grammars in Tiburon's form and in NLTK's, as automata of their derivation trees.

mod nltk;
mod write;

pub(super) use write::write;

use super::collector::Number;
use super::labels::Labels;
use super::rtg::{rule_head, rule_tail, start_state};
use super::scanner::Scanner;
use super::stream::Text;
use crate::automaton::Automaton;
use crate::construct::{GrammarBuilder, GrammarSymbol};
use crate::semiring::Named;
use crate::support::error::Result;

pub(super) fn read<W: Named>(text: &mut Text) -> Result<Automaton<W>> {
    let mut weights = Vec::new();
    let mut weigh = |number: Number, line: &Scanner| {
        number.weight::<W>(line).map(|weight| weights.push(weight))
    };
    let mut grammar =
        Productions { labels: Labels::new(), start: None, all: Vec::new(), weigh: &mut weigh };
    grammar.read(text)?;
    let Productions { labels, start, all, .. } = grammar;
    let start = start.ok_or_else(|| text.ends_before("the first rule"))?;

    let mut has_rules = vec![false; labels.len()];
    all.iter().for_each(|production| has_rules[production.left as usize] = true);
    let symbol = |item: &Item| match *item {
        Item::Either(label) if !has_rules[label as usize] => {
            GrammarSymbol::Terminal(labels.name(label))
        }
        Item::Terminal(label) => GrammarSymbol::Terminal(labels.name(label)),
        Item::Nonterminal(label) | Item::Either(label) => {
            GrammarSymbol::Nonterminal(labels.name(label))
        }
    };
    let mut builder = GrammarBuilder::new(labels.name(start))?;
    for (Production { left, right, tie, line }, weight) in all.into_iter().zip(weights) {
        let right: Vec<_> = right.iter().map(symbol).collect();
        builder
            .add_tagged(labels.name(left), &right, weight, tie)
            .map_err(|error| error.at_line(line))?;
    }
    Ok(builder.build()?.to_automaton())
}

/// A label on a right side.
enum Item {
    Terminal(u32),
    Nonterminal(u32),
    /// A nonterminal if it has rules anywhere in the file.
    Either(u32),
}

struct Production {
    left: u32,
    right: Vec<Item>,
    tie: Option<u64>,
    line: u64,
}

struct Productions<'a> {
    labels: Labels,
    start: Option<u32>,
    all: Vec<Production>,
    /// Takes the weight of each production.
    weigh: &'a mut dyn FnMut(Number, &Scanner) -> Result<()>,
}

impl Productions<'_> {
    /// A grammar that begins with a rule is NLTK's.
    fn read(&mut self, text: &mut Text) -> Result<()> {
        let mut nltk = nltk::Reader::default();
        let mut is_tiburon = false;
        while let Some(mut line) = text.line()? {
            if is_tiburon {
                self.tiburon_line(&mut line)?;
            } else if self.start.is_none()
                && !line.rest().starts_with(['%', '#'])
                && !nltk::is_rule(line)
            {
                self.start = Some(self.label(&start_state(&mut line)?, &line)?);
                is_tiburon = true;
            } else {
                nltk.line(&mut line, self)?;
            }
        }
        nltk.finish(text)
    }

    /// Reads `S -> NP VP # 0.5 @ 3`, or a comment.
    fn tiburon_line(&mut self, line: &mut Scanner) -> Result<()> {
        if line.sees("%") {
            return Ok(());
        }
        let left = self.label(&rule_head(line)?, line)?;
        let ends = |c| matches!(c, '(' | ')' | '"' | '%' | '#' | '@');
        let mut right = Vec::new();
        while right.is_empty() || !(line.is_done() || line.rest().starts_with(['%', '#', '@'])) {
            if line.sees("->") {
                return Err(line.expected("the end of the rule"));
            }
            let label = match line.quoted()? {
                Some(label) => label,
                None => line.require("a word, a nonterminal or `*e*`", ends)?.into(),
            };
            right.push(Item::Either(self.label(&label, line)?));
        }
        let (weight, tie) = rule_tail(line)?;
        self.push(Production { left, right, tie, line: line.number }, weight, line)
    }

    fn label(&mut self, label: &str, line: &Scanner) -> Result<u32> {
        self.labels.number(label).map_err(|error| line.locate(error, label))
    }

    fn push(&mut self, production: Production, weight: Option<&str>, line: &Scanner) -> Result<()> {
        self.all.push(production);
        (self.weigh)(weight.into(), line)
    }
}
