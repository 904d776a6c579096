//! Takes one line of text apart, and says where it is wrong.

use std::borrow::Cow;

use crate::support::error::{Error, ErrorKind, Result, excerpt};

/// Whether `c` separates fields. A byte-order mark does: files that are joined have one inside.
#[inline]
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// Whether `c` separates fields in a format without quotes, where an ideographic space is a word.
#[inline]
pub(super) fn is_gap(c: char) -> bool {
    is_space(c) && c != '\u{3000}'
}

/// The fields of a line in a format without quotes.
pub(super) fn fields(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_gap).filter(|field| !field.is_empty())
}

pub(super) fn is_whole_number(field: &str) -> bool {
    !field.is_empty() && field.bytes().all(|byte| byte.is_ascii_digit())
}

/// With a decimal comma too, so that it gets to be refused as a weight.
pub(super) fn is_number(field: &str) -> bool {
    field.replace(',', ".").parse::<f64>().is_ok()
}

/// A place in a line. Whatever takes a token skips the spaces before it.
#[derive(Clone, Copy)]
pub(crate) struct Scanner<'a> {
    line: &'a str,
    rest: &'a str,
    pub(super) number: u64,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(line: &'a str, number: u64) -> Self {
        Self { line, rest: line, number }
    }

    /// What is left of the line.
    #[inline]
    pub(super) fn rest(&self) -> &'a str {
        self.rest
    }

    #[inline]
    pub(super) fn skip_space(&mut self) {
        self.rest = self.rest.trim_start_matches(is_space);
    }

    /// Whether only spaces are left.
    #[inline]
    pub(super) fn is_done(&mut self) -> bool {
        self.skip_space();
        self.rest.is_empty()
    }

    /// Whether `token` comes next.
    #[inline]
    pub(super) fn sees(&mut self, token: &str) -> bool {
        self.skip_space();
        self.rest.starts_with(token)
    }

    /// Takes `token` if it comes next.
    #[inline]
    pub(super) fn eat(&mut self, token: &str) -> bool {
        self.sees(token) && !self.take(token.len()).is_empty()
    }

    /// Takes `token`, which must come next.
    #[inline]
    pub(super) fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// Fails unless only spaces are left.
    pub(super) fn expect_end(&mut self) -> Result<()> {
        if self.is_done() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// Takes the next `length` bytes as they are.
    #[inline]
    pub(super) fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    /// Takes characters up to a space, a control character or one that `ends` the token.
    #[inline]
    pub(super) fn token(&mut self, ends: impl Fn(char) -> bool) -> &'a str {
        self.skip_space();
        let end = self.rest.find(|c| is_space(c) || c.is_ascii_control() || ends(c));
        self.take(end.unwrap_or(self.rest.len()))
    }

    /// Takes a token that is not empty. `what` describes it for the error.
    #[inline]
    pub(super) fn require(&mut self, what: &str, ends: impl Fn(char) -> bool) -> Result<&'a str> {
        match self.token(ends) {
            "" => Err(self.expected(what)),
            token => Ok(token),
        }
    }

    /// Takes the next field, which only a space ends.
    #[inline]
    pub(super) fn field(&mut self, what: &str) -> Result<&'a str> {
        self.require(what, |_| false)
    }

    /// Takes a token that `->` may follow without a space.
    pub(super) fn before_arrow(
        &mut self,
        what: &str,
        ends: impl Fn(char) -> bool,
    ) -> Result<&'a str> {
        self.skip_space();
        let mut after = *self;
        let token = after.token(ends);
        match token.find("->").filter(|_| !after.sees("->")).unwrap_or(token.len()) {
            0 => Err(self.expected(what)),
            length => Ok(self.take(length)),
        }
    }

    /// Takes a label in double quotes if one comes next, and undoes its escapes.
    pub(super) fn quoted(&mut self) -> Result<Option<Cow<'a, str>>> {
        if !self.sees("\"") {
            return Ok(None);
        }
        // Tiburon has no escapes, and writes the label `"` so.
        if self.rest.starts_with("\"\"\"") {
            return Ok(Some(self.take(3)[..1].into()));
        }
        let (mut label, mut rest) = (Cow::Borrowed(""), &self.rest[1..]);
        while let Some(place) = rest.find(['"', '\\']) {
            label += &rest[..place];
            let (escaped, length) = match rest.as_bytes()[place..] {
                [b'"', ..] => {
                    self.rest = &rest[place + 1..];
                    return Ok(Some(label));
                }
                [_, b'"', ..] => ("\"", 2),
                [_, b'\\', ..] => ("\\", 2),
                [_, b'n', ..] => ("\n", 2),
                [_, b'r', ..] => ("\r", 2),
                _ => ("\\", 1),
            };
            label += escaped;
            rest = &rest[place + length..];
        }
        Err(self.error("this quote is never closed"))
    }

    /// Takes a label in single or double quotes without escapes, if one comes next.
    pub(super) fn plainly_quoted(&mut self) -> Result<Option<&'a str>> {
        let Some(quote) = ["'", "\""].into_iter().find(|quote| self.sees(quote)) else {
            return Ok(None);
        };
        let length =
            self.rest[1..].find(quote).ok_or_else(|| self.error("this quote is never closed"))?;
        Ok(Some(&self.take(length + 2)[1..=length]))
    }

    /// Takes `[text]` if it comes next, and returns the text without the spaces around it.
    pub(super) fn bracketed(&mut self) -> Result<Option<&'a str>> {
        if !self.sees("[") {
            return Ok(None);
        }
        let length =
            self.rest.find(']').ok_or_else(|| self.error("this bracket is never closed"))?;
        Ok(Some(self.take(length + 1)[1..length].trim_matches(is_space)))
    }

    /// A syntax error here.
    #[cold]
    pub(super) fn error(&self, message: impl Into<String>) -> Error {
        self.locate(Error::new(ErrorKind::Syntax, message), self.rest)
    }

    /// The error for finding something other than `what` here.
    #[cold]
    pub(super) fn expected(&self, what: &str) -> Error {
        let mut here = *self;
        here.skip_space();
        let found = match here.rest.chars().next() {
            None => "the line ends".into(),
            Some(c) if c.is_control() => format!("found the control character U+{:04X}", c as u32),
            Some(_) => format!("found `{}`", excerpt(here.clone().token(|_| false))),
        };
        here.error(format!("expected {what}, but {found}"))
    }

    /// The error for finding `token`, a slice of this line, where `what` belongs.
    #[cold]
    pub(super) fn expected_at(&self, token: &str, what: &str) -> Error {
        self.locate(self.error(format!("expected {what}, but found `{}`", excerpt(token))), token)
    }

    /// Places `error` in this line, at `token` if that is a slice of it.
    #[cold]
    pub(super) fn locate(&self, error: Error, token: &str) -> Error {
        let offset = token.as_ptr().addr().wrapping_sub(self.line.as_ptr().addr());
        match self.line.get(..offset) {
            Some(before) => error.at_line(self.number).at_column(before.chars().count() as u64 + 1),
            None => error.at_line(self.number),
        }
    }
}
