//! Text as lines or as blocks of lines, whatever its encoding and its line ends.

use encoding_rs::{Encoding, UTF_8};
use memchr::{memchr, memchr_iter, memrchr};

use super::encoding::decode;
use super::{Source, read_some};
use crate::automaton::limits::exceeded;
use crate::format::ReadOptions;
use crate::format::limits::{MAX_FIELD_BYTES, MAX_LINE_BYTES};
use crate::format::scanner::Scanner;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::meter::Meter;

/// A block and what is parsed from it should fit the second-level cache together.
const READ_BYTES: usize = 1 << 18;

/// A stream of text in which every line ends in a line feed, the last one too.
pub(crate) struct Text<'a> {
    source: Source<'a>,
    encoding: &'static Encoding,
    /// The bytes from `start` to `end` are read and not yet handed out.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// The number of the line at `start`.
    line: u64,
    after_carriage_return: bool,
    ended: bool,
    meter: Meter,
}

/// Whole lines that another thread can parse.
pub(crate) struct Block {
    bytes: Vec<u8>,
    pub(crate) first_line: u64,
    encoding: &'static Encoding,
}

impl<'a> Text<'a> {
    /// The text in `source`, which is unpacked and begins with `start`.
    pub(crate) fn new(start: &[u8], source: Source<'a>, options: &ReadOptions) -> Result<Self> {
        let (source, encoding) = decode(start, source, options.encoding.as_deref())?;
        Ok(Self {
            source,
            encoding,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            line: 1,
            after_carriage_return: false,
            ended: false,
            meter: Meter::new(&options.options, "reading")?,
        })
    }

    /// The number of threads that may parse this text.
    pub(crate) fn threads(&self) -> usize {
        self.meter.threads()
    }

    /// The next `length` bytes without taking them, or all that are left if that is less.
    pub(crate) fn peek(&mut self, length: usize) -> Result<&[u8]> {
        while self.end - self.start < length && self.fill()? {}
        Ok(&self.buffer[self.start..self.end.min(self.start + length)])
    }

    /// The next line that is not blank, from its first field on.
    pub(crate) fn line(&mut self) -> Result<Option<Scanner<'_>>> {
        while let Some(length) = self.line_length()? {
            let (line, number) = (self.start..self.start + length, self.line);
            self.start += length + 1;
            self.line += 1;
            let is_blank = |text| Scanner::new(text, number).is_done();
            let bytes = &self.buffer[line.clone()];
            if bytes.first().is_some_and(u8::is_ascii_graphic)
                || !str::from_utf8(bytes).is_ok_and(is_blank)
            {
                let text = validate(&self.buffer[line], number, self.encoding)?;
                let mut scanner = Scanner::new(text, number);
                scanner.skip_space();
                return Ok(Some(scanner));
            }
        }
        Ok(None)
    }

    /// The error for a text that ends before `missing`.
    pub(crate) fn ends_before(&self, missing: &str) -> Error {
        Error::new(ErrorKind::Syntax, format!("the file ends before {missing}"))
            .at_line((self.line - 1).max(1))
    }

    /// The next lines: at least one, and as many as one read brings.
    pub(crate) fn block(&mut self) -> Result<Option<Block>> {
        if self.line_length()?.is_none() {
            return Ok(None);
        }
        let pending = &self.buffer[self.start..self.end];
        let length = memrchr(b'\n', pending).map_or(0, |last| last + 1);
        let (first_line, rest) = (self.line, pending[length..].to_vec());
        self.line += memchr_iter(b'\n', pending).count() as u64;
        let mut bytes = std::mem::replace(&mut self.buffer, rest);
        bytes.truncate(self.start + length);
        bytes.drain(..self.start);
        (self.start, self.end) = (0, self.buffer.len());
        Ok(Some(Block { bytes, first_line, encoding: self.encoding }))
    }

    /// The next line and those after it, up to one that `begins_another` section.
    pub(crate) fn section(&mut self, begins_another: fn(&[u8]) -> bool) -> Result<Option<Block>> {
        let mut block = Block { bytes: Vec::new(), first_line: self.line, encoding: self.encoding };
        while let Some(length) = self.line_length()? {
            let line = &self.buffer[self.start..=self.start + length];
            if !block.bytes.is_empty() && begins_another(line) {
                break;
            }
            block.bytes.extend_from_slice(line);
            self.start += length + 1;
            self.line += 1;
        }
        Ok((!block.bytes.is_empty()).then_some(block))
    }

    /// Reads until a whole line is pending, and returns its length without the line feed.
    fn line_length(&mut self) -> Result<Option<usize>> {
        let (mut searched, mut field) = (0, 0);
        loop {
            let fresh = &self.buffer[self.start + searched..self.end];
            if let Some(place) = memchr(b'\n', fresh) {
                return Ok(Some(searched + place));
            }
            searched += fresh.len();
            let last_break = fresh.iter().rev().position(|byte| b" \t(),".contains(byte));
            field = last_break.unwrap_or(field + fresh.len());
            if searched > MAX_LINE_BYTES {
                return Err(exceeded(MAX_LINE_BYTES, "bytes in a line").at_line(self.line));
            } else if field > MAX_FIELD_BYTES {
                return Err(exceeded(MAX_FIELD_BYTES, "bytes in a field").at_line(self.line));
            } else if !self.fill()? {
                return Ok(None);
            }
        }
    }

    /// Reads once. Returns false if the source had ended before.
    fn fill(&mut self) -> Result<bool> {
        if self.ended {
            return Ok(false);
        }
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.buffer.len() < self.end + READ_BYTES / 2 {
            self.buffer.resize(self.end + READ_BYTES, 0);
        }
        let count = read_some(&mut self.source, &mut self.buffer[self.end..])?;
        self.meter.work(count)?;
        self.ended = count == 0;
        self.accept(count);
        if self.ended && self.buffer[..self.end].last().is_some_and(|&last| last != b'\n') {
            self.buffer[self.end] = b'\n';
            self.end += 1;
        }
        Ok(true)
    }

    /// Moves `end` over `count` fresh bytes, and turns CR and CRLF among them into LF.
    fn accept(&mut self, count: usize) {
        let (mut next, end) = (self.end, self.end + count);
        while next < end {
            if std::mem::take(&mut self.after_carriage_return) && self.buffer[next] == b'\n' {
                next += 1;
            }
            let found = memchr(b'\r', &self.buffer[next..end]);
            let length = found.map_or(end - next, |place| place + 1);
            if next != self.end {
                self.buffer.copy_within(next..next + length, self.end);
            }
            next += length;
            self.end += length;
            if found.is_some() {
                self.buffer[self.end - 1] = b'\n';
                self.after_carriage_return = true;
            }
        }
    }
}

impl Block {
    /// The lines, each with its line feed.
    pub(crate) fn text(&self) -> Result<&str> {
        validate(&self.bytes, self.first_line, self.encoding)
    }

    /// The lines before the first that is not valid text.
    pub(crate) fn valid_text(&self) -> &str {
        let valid = self.bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        &valid[..valid.rfind('\n').map_or(0, |last| last + 1)]
    }

    /// Gives `error` the line and column of the byte at `offset`.
    pub(crate) fn locate(&self, error: Error, offset: usize) -> Error {
        locate(error, &self.bytes[..offset], self.first_line)
    }
}

fn validate<'a>(bytes: &'a [u8], first_line: u64, encoding: &'static Encoding) -> Result<&'a str> {
    str::from_utf8(bytes).map_err(|fault| {
        let advice = match encoding == UTF_8 {
            true => "name its encoding with --encoding, such as GBK, EUC-JP or Latin-1",
            false => "the file is damaged, or needs another --encoding",
        };
        let message = format!("the text is not valid {}; {advice}", encoding.name());
        locate(Error::new(ErrorKind::Syntax, message), &bytes[..fault.valid_up_to()], first_line)
    })
}

/// Places `error` just after the text `before`, which begins at `first_line`.
fn locate(error: Error, before: &[u8], first_line: u64) -> Error {
    let line = &before[memrchr(b'\n', before).map_or(0, |last| last + 1)..];
    error
        .at_line(first_line + memchr_iter(b'\n', before).count() as u64)
        .at_column(String::from_utf8_lossy(line).chars().count() as u64 + 1)
}
