//! Cuts a block of lines into rules.

use std::borrow::Cow;
use std::ops::Range;

use super::{NAME_NOTE, SYMBOLS_NOTE};
use crate::automaton::NO_TAG;
use crate::automaton::limits::{self, MAX_RANK};
use crate::format::labels::{Batch, Key, PLACEHOLDER};
use crate::format::scanner::Scanner;

use crate::format::tree::{Step, walk_term};
use crate::support::error::Result;

/// Flat rules `left -> root(leaves)`.
///
/// A node within a nested right side is a rule of its own, before the rule that it is part of. It
/// has a placeholder for its left side, and stands as a placeholder among its parent's leaves.
#[derive(Default)]
pub(super) struct Rules {
    /// The left side, the root and the leaves of each rule.
    pub(super) labels: Batch,
    pub(super) ranks: Vec<u16>,
    /// The number of each rule that has a tie, and the tie.
    pub(super) ties: Vec<(usize, u64)>,
    pub(super) is_nested: bool,
    /// Symbols and their ranks, from [`SYMBOLS_NOTE`]s.
    pub(super) symbols: Vec<(String, usize)>,
    /// Labels and the names that they stand for, from [`NAME_NOTE`]s.
    pub(super) names: Vec<(String, String)>,
}

/// Where a weight is in the block; empty if the rule has none.
type Span = Range<u32>;

impl Rules {
    /// The rules of `text` up to the first fault, their weights, and that fault.
    pub(super) fn parse(text: &str, first_line: u64) -> (Self, Vec<Span>, Result<()>) {
        let expected = text.len() / 32;
        let mut parser =
            Parser { text, rules: Self::default(), weights: Vec::with_capacity(expected) };
        parser.rules.labels.keys.reserve(4 * expected);
        parser.rules.ranks.reserve(expected);
        let outcome = parser.lines(first_line);
        (parser.rules, parser.weights, outcome)
    }
}

struct Parser<'a> {
    text: &'a str,
    rules: Rules,
    weights: Vec<Span>,
}

impl Parser<'_> {
    fn lines(&mut self, first_line: u64) -> Result<()> {
        let (mut start, mut number) = (0, first_line);
        while start < self.text.len() {
            let key_count = self.rules.labels.keys.len();
            start = match self.plain_rule(start) {
                Some(next) => next,
                None => {
                    self.rules.labels.keys.truncate(key_count);
                    let line = self.text[start..].split('\n').next().unwrap_or_default();
                    self.any_line(Scanner::new(line, number))?;
                    start + line.len() + 1
                }
            };
            number += 1;
        }
        Ok(())
    }

    /// Takes the line at `start` if it is spelled as programs do, `q -> f(r s) # 0.5` with bare
    /// ASCII labels, and returns where the next begins. It reads eight bytes at a time.
    #[inline]
    fn plain_rule(&mut self, start: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let left_end = self.plain_label(start)?;
        if bytes.get(left_end..left_end + 4)? != b" -> " {
            return None;
        }
        let (mut end, mut rank) = (self.plain_label(left_end + 4)?, 0u16);
        if bytes[end] == b'(' {
            while rank == 0 || bytes[end] == b' ' {
                end = self.plain_label(end + 1)?;
                rank = rank.checked_add(1)?;
            }
            end = (bytes[end] == b')').then_some(end + 1)?;
        } else if bytes[left_end..end].contains(&b'@') {
            return None;
        }
        let mut weight = end..end;
        if bytes.get(end..end + 3)? == b" # " {
            weight = end + 3..plain_end(bytes, end + 3, true)?;
            end = (!weight.is_empty()).then_some(weight.end)?;
        }
        if bytes[end] != b'\n' {
            return None;
        }
        self.rules.ranks.push(rank);
        self.weights.push(weight.start as u32..weight.end as u32);
        Some(end + 1)
    }

    /// Takes the bare ASCII label at `start`, and returns its end.
    #[inline(always)]
    fn plain_label(&mut self, start: usize) -> Option<usize> {
        let word = word_at(self.text.as_bytes(), start)?;
        let (key, end) = match special_bytes(word).trailing_zeros() / 8 {
            0 => return None,
            8 => self.long_label(start)?,
            length => (word & !(u64::MAX << (8 * length)), start + length as usize),
        };
        self.rules.labels.keys.push(key);
        Some(end)
    }

    fn long_label(&mut self, start: usize) -> Option<(Key, usize)> {
        let end = plain_end(self.text.as_bytes(), start, false)?;
        Some((self.rules.labels.key(&self.text[start..end]).ok()?, end))
    }

    /// Takes a line of any spelling, or says what is wrong with it.
    #[inline(never)]
    fn any_line(&mut self, mut line: Scanner) -> Result<()> {
        if line.is_done() || line.sees("%") {
            self.note(line);
            return Ok(());
        }
        let left = rule_head(&mut line)?;
        let left = self.rules.labels.key(&left).map_err(|error| line.locate(error, &left))?;
        // The root and the leaves so far of each open node, and where each of those nodes begins.
        let (mut keys, mut open) = (Vec::new(), Vec::new());
        walk_term(&mut line, true, &mut |step| {
            match step {
                Step::Leaf(label) => keys.push(self.rules.labels.key(label)?),
                Step::Open(label) => {
                    open.push(keys.len());
                    keys.push(self.rules.labels.key(label)?);
                }
                Step::Close => {
                    if let Some(node @ 1..) = open.pop() {
                        self.push(PLACEHOLDER, &keys[node..])?;
                        self.rules.is_nested = true;
                        keys.truncate(node);
                        keys.push(PLACEHOLDER);
                    }
                }
            }
            Ok(())
        })?;
        self.push(left, &keys).map_err(|error| error.at_line(line.number))?;
        let (weight, tie) = rule_tail(&mut line)?;
        self.rules.ties.extend(tie.map(|tie| (self.rules.ranks.len() - 1, tie)));
        if let (Some(weight), Some(span)) = (weight, self.weights.last_mut()) {
            let start = weight.as_ptr().addr() - self.text.as_ptr().addr();
            *span = start as u32..(start + weight.len()) as u32;
        }
        Ok(())
    }

    fn push(&mut self, left: Key, right: &[Key]) -> Result<()> {
        let too_many = |_| limits::exceeded(MAX_RANK, "children of a symbol");
        self.rules.ranks.push(u16::try_from(right.len() - 1).map_err(too_many)?);
        self.rules.labels.keys.push(left);
        self.rules.labels.keys.extend(right);
        self.weights.push(0..0);
        Ok(())
    }

    /// Takes what a comment of our own says. One that makes no sense is just a comment.
    fn note(&mut self, mut line: Scanner) {
        let pair = |line: &mut Scanner| {
            Some((label(line).ok()?.into_owned(), label(line).ok()?.into_owned()))
        };
        if line.eat(NAME_NOTE) {
            self.rules.names.extend(pair(&mut line));
        } else if line.eat(SYMBOLS_NOTE) {
            let symbol =
                || pair(&mut line).and_then(|(name, rank)| Some((name, rank.parse().ok()?)));
            self.rules.symbols.extend(std::iter::from_fn(symbol));
        }
    }
}

const EACH_BYTE: u64 = u64::MAX / 0xff;

#[inline(always)]
fn word_at(bytes: &[u8], start: usize) -> Option<u64> {
    Some(u64::from_le_bytes(bytes.get(start..start + 8)?.try_into().ok()?))
}

/// Sets the top bit of the first byte that is not from `*` to `~`, and of none before it. All
/// spaces, brackets, quotes, `#` and `%` are such bytes.
#[inline(always)]
fn special_bytes(word: u64) -> u64 {
    (word.wrapping_sub(EACH_BYTE * u64::from(b'*')) | word.wrapping_add(EACH_BYTE) | word)
        & (EACH_BYTE << 7)
}

/// The first special byte from `start` on, or the first `@` if that `ends_at_tie`.
#[inline(always)]
fn plain_end(bytes: &[u8], mut start: usize, ends_at_tie: bool) -> Option<usize> {
    loop {
        let word = word_at(bytes, start)?;
        let ties =
            (word ^ (EACH_BYTE * u64::from(b'@'))).wrapping_sub(EACH_BYTE) & (EACH_BYTE << 7);
        match special_bytes(word) | if ends_at_tie { ties } else { 0 } {
            0 => start += 8,
            found => return Some(start + found.trailing_zeros() as usize / 8),
        }
    }
}

fn ends_label(c: char) -> bool {
    matches!(c, '(' | ')' | '"' | '%')
}

fn label<'a>(line: &mut Scanner<'a>) -> Result<Cow<'a, str>> {
    line.quoted()?.map_or_else(|| line.require("a state", ends_label).map(Cow::from), Ok)
}

/// Takes the line that names the start state, and returns that.
pub(crate) fn start_state<'a>(line: &mut Scanner<'a>) -> Result<Cow<'a, str>> {
    let is_quoted = line.sees("\"");
    let start = label(line)?;
    if line.sees("->") || !is_quoted && start.contains("->") {
        Err(line.error("the first line must name the start state, but this is a rule"))
    } else if !line.is_done() && !line.sees("%") {
        Err(line.expected("the start state alone on the first line"))
    } else {
        Ok(start)
    }
}

/// Takes `state ->`, and returns the state.
pub(crate) fn rule_head<'a>(line: &mut Scanner<'a>) -> Result<Cow<'a, str>> {
    let state = match line.quoted()? {
        Some(state) => state,
        None => line.before_arrow("a state", ends_label)?.into(),
    };
    line.expect("->")?;
    Ok(state)
}

/// Takes `# weight @ tie % comment`, any of which may be missing, and returns the weight and tie.
pub(crate) fn rule_tail<'a>(line: &mut Scanner<'a>) -> Result<(Option<&'a str>, Option<u64>)> {
    let (mut weight, mut tie) = (None, None);
    while !line.is_done() && !line.sees("%") {
        if weight.is_none() && line.eat("#") {
            // A set may have spaces after its commas.
            let set_length = line.sees("{").then(|| line.rest().find('}')).flatten();
            weight = Some(match set_length {
                Some(length) => line.take(length + 1),
                None => line.require("a weight", |c| matches!(c, '@' | '%'))?,
            });
        } else if tie.is_none() && line.eat("@") {
            let before = *line;
            let number =
                line.token(|c| matches!(c, '#' | '%')).parse().ok().filter(|&tie| tie != NO_TAG);
            tie = Some(number.ok_or_else(|| before.expected("a whole number for the tie"))?);
        } else if weight.is_none() {
            return Err(line.expected("`# weight` or the end of the rule"));
        } else {
            return Err(line.expected("the end of the rule"));
        }
    }
    Ok((weight, tie))
}
