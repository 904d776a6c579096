//! Reads the lines of an acceptor. Each arc becomes a transition of rank 1, and the start is state 0.

use crate::automaton::StateId;
use crate::format::collector::Collector;
use crate::format::scanner::{Scanner, fields, is_whole_number};
use crate::format::stream::Text;
use crate::support::error::{Error, ErrorKind, Result};

/// OpenFst prints each label twice unless it is told that it has an acceptor.
#[derive(Clone, Copy, PartialEq)]
enum Labels {
    Once,
    Twice,
}

pub(super) fn read(text: &mut Text, acceptor: &mut Collector) -> Result<()> {
    // In `0 1 7 7` the second 7 is a weight or the label again. Lines wait until another tells.
    let (mut waiting, mut labels) = (Vec::<(String, u64)>::new(), None);
    loop {
        let line = text.line()?;
        labels =
            labels.or_else(|| line.map_or(Some(Labels::Twice), |line| tell_labels(line.rest())));
        let Some(labels) = labels else {
            waiting.extend(line.map(|line| (line.rest().to_owned(), line.number)));
            continue;
        };
        for (line, number) in std::mem::take(&mut waiting) {
            read_line(Scanner::new(&line, number), labels, acceptor)?;
        }
        match line {
            Some(line) => read_line(line, labels, acceptor)?,
            None => return Ok(()),
        }
    }
}

fn tell_labels(line: &str) -> Option<Labels> {
    match fields(line).take(5).collect::<Vec<_>>()[..] {
        [_, _, _] => Some(Labels::Once),
        [_, _, label, fourth] if label != fourth => Some(Labels::Once),
        [_, _, _, _, _] => Some(Labels::Twice),
        _ => None,
    }
}

fn read_line(line: Scanner, labels: Labels, acceptor: &mut Collector) -> Result<()> {
    let mut fields = fields(line.rest());
    let source = state(fields.next().unwrap_or_default(), &line, acceptor)?;
    let second = fields.next();
    let Some(label) = fields.next() else {
        return acceptor.add_final(source, second.into(), &line);
    };
    let target = state(second.unwrap_or_default(), &line, acceptor)?;
    if labels == Labels::Twice && fields.next() != Some(label) {
        let message = "the input and output labels differ: this is a transducer, not an acceptor";
        return Err(line.locate(Error::new(ErrorKind::Unsupported, message), label));
    }
    let weight = fields.next();
    if let Some(extra) = fields.next() {
        return Err(line.expected_at(extra, "the end of the arc"));
    }
    acceptor.transition(label, &[source], target, weight.into(), &line)
}

fn state(field: &str, line: &Scanner, acceptor: &mut Collector) -> Result<StateId> {
    if !is_whole_number(field) {
        return Err(line.expected_at(field, "the number of a state"));
    }
    let zeros = field.len() - field.trim_start_matches('0').len().max(1);
    acceptor.state(&field[zeros..], line)
}

pub(crate) fn is_line(line: &str) -> bool {
    match fields(line).take(3).collect::<Vec<_>>()[..] {
        [state] => is_whole_number(state),
        [state, weight] => {
            is_whole_number(state) && !weight.starts_with(['%', '(', '#']) && !weight.contains("->")
        }
        [source, target, ..] => is_whole_number(source) && is_whole_number(target),
        [] => false,
    }
}
