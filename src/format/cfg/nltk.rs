//! NLTK's grammars: `S -> NP VP [0.9] | 'yes' [0.1]`, with the words in quotes.

use super::{Item, Production, Productions};
use crate::format::scanner::{Scanner, is_number, is_space};
use crate::format::stream::Text;
use crate::support::error::Result;

#[derive(Default)]
pub(super) struct Reader {
    /// The left side of the latest rule, which a line that begins with `|` goes on with.
    left: Option<u32>,
    /// The alternative so far, or `None` if its probability has ended it.
    right: Option<Vec<Item>>,
    /// Whether the latest line ended in a backslash.
    is_continued: bool,
}

impl Reader {
    pub(super) fn line(&mut self, line: &mut Scanner, grammar: &mut Productions) -> Result<()> {
        if !std::mem::take(&mut self.is_continued) {
            if line.eat("%") {
                return directive(line, grammar);
            } else if line.sees("#") {
                return Ok(());
            } else if self.left.is_none() || !line.sees("|") {
                let left =
                    grammar.label(line.before_arrow("a nonterminal", ends_nonterminal)?, line)?;
                line.expect("->")?;
                grammar.start.get_or_insert(left);
                (self.left, self.right) = (Some(left), Some(Vec::new()));
            }
        }
        while !line.is_done() && !is_comment(line.rest()) {
            if line.rest().trim_end_matches(is_space) == "\\" {
                self.is_continued = true;
                return Ok(());
            } else if line.eat("|") {
                self.end_alternative(None, line, grammar)?;
                self.right = Some(Vec::new());
            } else if self.right.is_none() {
                return Err(line.expected("`|` or the end of the rule"));
            } else if let Some(weight) = line.bracketed()? {
                self.end_alternative(Some(weight), line, grammar)?;
            } else {
                self.right.get_or_insert_default().push(item(line, grammar)?);
            }
        }
        self.end_alternative(None, line, grammar)
    }

    pub(super) fn finish(&self, text: &Text) -> Result<()> {
        if self.is_continued { Err(text.ends_before("the rest of this rule")) } else { Ok(()) }
    }

    fn end_alternative(
        &mut self,
        weight: Option<&str>,
        line: &Scanner,
        grammar: &mut Productions,
    ) -> Result<()> {
        let (Some(left), Some(right)) = (self.left, self.right.take()) else { return Ok(()) };
        grammar.push(Production { left, right, tie: None, line: line.number }, weight, line)
    }
}

/// Takes `%start S`. Any other line that begins with `%` is a comment.
fn directive(line: &mut Scanner, grammar: &mut Productions) -> Result<()> {
    if let ("start", Ok(start), true) =
        (line.token(|_| false), line.field("a nonterminal"), line.is_done())
    {
        grammar.start = Some(grammar.label(start, line)?);
    }
    Ok(())
}

fn item(line: &mut Scanner, grammar: &mut Productions) -> Result<Item> {
    if line.sees("#") {
        return Err(
            line.error("a grammar with `# weight` must name its start symbol on the first line")
        );
    } else if line.sees("->") {
        return Err(line.expected("the end of the rule"));
    }
    Ok(match line.plainly_quoted()? {
        Some(word) => Item::Terminal(grammar.label(word, line)?),
        None => {
            Item::Nonterminal(grammar.label(
                line.require("a nonterminal or a word in quotes", ends_nonterminal)?,
                line,
            )?)
        }
    })
}

fn ends_nonterminal(c: char) -> bool {
    matches!(c, '|' | '[' | ']' | '(' | ')' | '"' | '\\')
}

/// A number after `#` is a weight in Tiburon's form, and must not be passed over.
fn is_comment(rest: &str) -> bool {
    rest.strip_prefix('#').is_some_and(|comment| !is_number(comment.trim_matches(is_space)))
}

pub(super) fn is_rule(mut line: Scanner) -> bool {
    line.before_arrow("", ends_nonterminal).is_ok() && line.sees("->")
}
