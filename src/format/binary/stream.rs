//! Arrays of little-endian numbers under a running CRC-32.

use std::io::{self, BufReader, Read};

use crc32fast::Hasher;

use super::damaged;
use crate::automaton::Names;
use crate::format::stream::Source;
use crate::format::view::Sink;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::meter::Meter;

/// Numbers are handled this many at a time, which keeps their bytes in the cache.
const CHUNK: usize = 1 << 14;

/// The bytes that each number of an array takes if all are below `bound`.
fn width(bound: usize) -> usize {
    match bound {
        ..=0x100 => 1,
        0x101..=0x1_0000 => 2,
        _ => 4,
    }
}

pub(super) struct Encoder<'a, 'b> {
    sink: &'a mut Sink<'b>,
    hasher: Hasher,
}

impl<'a, 'b> Encoder<'a, 'b> {
    pub(super) fn new(sink: &'a mut Sink<'b>) -> Self {
        Self { sink, hasher: Hasher::new() }
    }

    pub(super) fn bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.hasher.update(bytes);
        self.sink.put(bytes)
    }

    /// Writes the `N` bytes of each item.
    pub(super) fn array<T, const N: usize>(
        &mut self,
        items: &[T],
        encode: impl Fn(&T) -> [u8; N],
    ) -> Result<()> {
        let mut buffer = Vec::new();
        items.chunks(CHUNK).try_for_each(|chunk| {
            buffer.clear();
            buffer.extend(chunk.iter().map(&encode));
            self.bytes(buffer.as_flattened())
        })
    }

    /// Writes the number of each item, which is below `bound`.
    pub(super) fn numbers<T: Copy>(
        &mut self,
        items: &[T],
        bound: usize,
        number: impl Fn(T) -> u32,
    ) -> Result<()> {
        match width(bound) {
            1 => self.array(items, |&item| [number(item) as u8]),
            2 => self.array(items, |&item| (number(item) as u16).to_le_bytes()),
            _ => self.array(items, |&item| number(item).to_le_bytes()),
        }
    }

    /// Writes the greatest length, each length, and then all the text.
    pub(super) fn texts<'t>(&mut self, texts: impl Iterator<Item = &'t str>) -> Result<()> {
        let mut all = String::new();
        let lengths: Vec<u32> =
            texts.inspect(|text| all.push_str(text)).map(|text| text.len() as u32).collect();
        let longest = lengths.iter().copied().max().unwrap_or(0);
        self.bytes(&longest.to_le_bytes())?;
        self.numbers(&lengths, longest as usize + 1, |length| length)?;
        self.bytes(all.as_bytes())
    }

    /// Writes the checksum of all bytes since the last one.
    pub(super) fn checksum(&mut self) -> Result<()> {
        self.sink.put(std::mem::take(&mut self.hasher).finalize().to_le_bytes())
    }
}

pub(super) struct Decoder<'a> {
    source: BufReader<Source<'a>>,
    buffer: Vec<u8>,
    hasher: Hasher,
    meter: Meter,
}

impl<'a> Decoder<'a> {
    pub(super) fn new(source: Source<'a>, meter: Meter) -> Self {
        Self { source: BufReader::new(source), buffer: Vec::new(), hasher: Hasher::new(), meter }
    }

    /// The next `length` bytes, which the caller keeps to a chunk or so.
    pub(super) fn bytes(&mut self, length: usize) -> Result<&[u8]> {
        self.meter.work(length)?;
        self.buffer.resize(length.max(self.buffer.len()), 0);
        let bytes = &mut self.buffer[..length];
        self.source.read_exact(bytes).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => Error::new(
                ErrorKind::Syntax,
                "the binary file is truncated: it holds less than its header says",
            ),
            _ => error.into(),
        })?;
        self.hasher.update(bytes);
        Ok(bytes)
    }

    pub(super) fn word(&mut self) -> Result<u32> {
        Ok(self.array(1, u32::from_le_bytes)?[0])
    }

    /// Reads `count` items of `N` bytes each.
    pub(super) fn array<T, const N: usize>(
        &mut self,
        count: usize,
        decode: impl Fn([u8; N]) -> T,
    ) -> Result<Vec<T>> {
        self.checked_array(count, decode, |_| true)
    }

    /// Reads `count` numbers that must be below `bound`.
    pub(super) fn numbers<T>(
        &mut self,
        count: usize,
        bound: usize,
        make: impl Fn(u32) -> T,
    ) -> Result<Vec<T>> {
        match width(bound) {
            1 => self.numbers_of_width(count, bound, u8::from_le_bytes, make),
            2 => self.numbers_of_width(count, bound, u16::from_le_bytes, make),
            _ => self.numbers_of_width(count, bound, u32::from_le_bytes, make),
        }
    }

    fn numbers_of_width<T, U: Into<u32> + Ord + Default, const N: usize>(
        &mut self,
        count: usize,
        bound: usize,
        decode: impl Fn([u8; N]) -> U,
        make: impl Fn(u32) -> T,
    ) -> Result<Vec<T>> {
        let is_below = |chunk: &[[u8; N]]| {
            (chunk.iter().map(|&bytes| decode(bytes)).fold(U::default(), U::max).into() as usize)
                < bound
        };
        self.checked_array(count, |bytes| make(decode(bytes).into()), is_below)
    }

    fn checked_array<T, const N: usize>(
        &mut self,
        count: usize,
        decode: impl Fn([u8; N]) -> T,
        is_in_range: impl Fn(&[[u8; N]]) -> bool,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while items.len() < count {
            let (chunk, _) = self.bytes(N * CHUNK.min(count - items.len()))?.as_chunks();
            if !is_in_range(chunk) {
                return Err(damaged("a number in it is out of range"));
            }
            items.extend(chunk.iter().map(|&bytes| decode(bytes)));
        }
        Ok(items)
    }

    /// Reads `count` texts, and gives each to `take`.
    pub(super) fn texts(
        &mut self,
        count: usize,
        take: &mut dyn FnMut(&str) -> Result<()>,
    ) -> Result<()> {
        let bound = (self.word()? as usize).saturating_add(1);
        let lengths = self.numbers(count, bound, |length| length)?;
        let total =
            lengths.iter().fold(0usize, |total, &length| total.saturating_add(length as usize));
        let bytes = self.array(total, |[byte]| byte)?;
        let not_text = || damaged("a text in it is not UTF-8");
        let mut rest = str::from_utf8(&bytes).map_err(|_| not_text())?;
        lengths.into_iter().try_for_each(|length| {
            let text;
            (text, rest) = rest.split_at_checked(length as usize).ok_or_else(not_text)?;
            take(text)
        })
    }

    pub(super) fn names(&mut self, count: usize) -> Result<Names> {
        let (mut names, mut numbers) = (Names::default(), 0..);
        self.texts(count, &mut |name| match numbers.next() {
            Some(number) if !name.is_empty() => names.set(number, name),
            _ => Ok(()),
        })?;
        Ok(names)
    }

    /// Checks the checksum of all bytes since the last one.
    pub(super) fn checksum(&mut self) -> Result<()> {
        let computed = self.hasher.clone().finalize();
        let stored = self.word()?;
        self.hasher.reset();
        if stored == computed { Ok(()) } else { Err(damaged("its checksum is wrong")) }
    }

    pub(super) fn expect_end(&mut self) -> Result<()> {
        match self.source.by_ref().bytes().next().transpose()? {
            Some(_) => Err(damaged("more bytes follow its end")),
            None => Ok(()),
        }
    }
}
