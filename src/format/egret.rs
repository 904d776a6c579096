//! The packed forests of the Egret parser.
//!
//! A forest is a heading, its sentence, and edges such as `NP[0,1] => DT[0,0] NN[1,1] ||| -0.5`.

use std::path::{Path, PathBuf};

use super::collector::{Collector, Number};
use super::read::in_file;
use super::scanner::{Scanner, fields, is_space, is_whole_number};
use super::stream::{Block, Text};
use crate::automaton::{Automaton, StateId};
use crate::semiring::Named;
use crate::support::error::{Error, ErrorKind, Result};

/// The text of one forest, which any thread can read.
pub(crate) struct Forest {
    lines: Block,
    number: usize,
    path: Option<PathBuf>,
}

impl Forest {
    /// Takes the next forest from `text`, in which it has this `number`.
    pub(super) fn take(
        text: &mut Text,
        number: usize,
        path: Option<&Path>,
    ) -> Result<Option<Self>> {
        while let Some(lines) = text.section(is_heading)? {
            if !lines.text().is_ok_and(|text| text.chars().all(is_space)) {
                return Ok(Some(Self { lines, number, path: path.map(Into::into) }));
            }
        }
        Ok(None)
    }

    pub(crate) fn read<W: Named>(&self) -> Result<Automaton<W>> {
        self.blame(Collector::collect(&mut |forest| self.collect(forest)))
    }

    /// Lets the error of `outcome` name this forest.
    pub(crate) fn blame<T>(&self, outcome: Result<T>) -> Result<T> {
        in_file(outcome, self.path.as_deref()).map_err(|error| {
            let line = error.line().unwrap_or(self.lines.first_line);
            error.at_line(line).with_note(format!("this is forest {}", self.number))
        })
    }

    fn collect(&self, forest: &mut Collector) -> Result<()> {
        let lines = self.lines.text()?.split('\n').zip(self.lines.first_line..);
        let lines = lines.filter(|(line, _)| !line.chars().all(is_space));
        let mut lines = lines.map(|(line, number)| Scanner::new(line, number)).peekable();
        let mut last = Scanner::new("", self.lines.first_line);
        if lines.next_if(|line| is_heading(line.rest().as_bytes())).is_some() {
            lines.next_if(|sentence| !is_edge(sentence.rest()));
        }
        let mut root = None;
        for line in lines {
            root = read_edge(line, forest)?.or(root);
            last = line;
        }
        let message = "the forest ends without a ROOT node: it is truncated, or the parser failed";
        let root =
            root.ok_or_else(|| Error::new(ErrorKind::Syntax, message).at_line(last.number))?;
        forest.add_final(root, Number::One, &last)
    }
}

/// Adds an edge, and returns its head if that is the root.
fn read_edge(mut line: Scanner, forest: &mut Collector) -> Result<Option<StateId>> {
    let before = line;
    let head = line.field("a node")?;
    let (label, first_word) =
        node(head).ok_or_else(|| before.expected("a node such as `NP[0,1]`"))?;
    line.expect("=>")?;
    let tails = line.take(line.rest().rfind("|||").unwrap_or(line.rest().len()));
    line.expect("|||")?;
    let weight = line.field("a log probability")?;
    line.expect_end()?;

    let target = forest.state(head, &line)?;
    let child = |tail| match node(tail) {
        Some(_) => forest.state(tail, &line),
        None => forest.leaf(tail, &line),
    };
    let children = fields(tails).map(child).collect::<Result<Vec<_>>>()?;
    if children.is_empty() {
        return Err(line.locate(line.error("expected nodes or a word after `=>`"), tails));
    }
    forest.transition(label, &children, target, Number::LogProbability(weight), &line)?;
    let is_root =
        first_word == "0" && matches!(label.split(['^', '_']).next(), Some("ROOT" | "TOP"));
    Ok(is_root.then_some(target))
}

/// The label and the first word's position of a field like `NP[0,1]`.
fn node(field: &str) -> Option<(&str, &str)> {
    let (label, span) = field.strip_suffix(']')?.rsplit_once('[')?;
    let (first, last) = span.split_once(',')?;
    (!label.is_empty() && is_whole_number(first) && is_whole_number(last)).then_some((label, first))
}

pub(super) fn is_edge(line: &str) -> bool {
    let mut fields = fields(line);
    fields.next().and_then(node).is_some() && fields.next() == Some("=>")
}

/// Whether `line` is like `sentence 1 :`, which begins a forest.
pub(super) fn is_heading(line: &[u8]) -> bool {
    let number = str::from_utf8(line)
        .ok()
        .and_then(|line| line.trim_matches(is_space).strip_prefix("sentence")?.strip_suffix(':'));
    number
        .map(|number| number.trim_matches(is_space))
        .is_some_and(|number| number.is_empty() || is_whole_number(number))
}
