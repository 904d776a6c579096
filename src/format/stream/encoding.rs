//! Turns text in any encoding into UTF-8.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::Source;
use crate::support::error::{Error, ErrorKind, Result, excerpt};

/// Stands for bytes that are not valid in their encoding. It is never part of UTF-8, so the fault
/// comes to light on its line, and the lines around it can still be read.
const INVALID: u8 = 0xff;

/// `source`, which begins with `start`, as UTF-8 without a byte-order mark, and what it was in.
pub(super) fn decode<'a>(
    start: &[u8],
    mut source: Source<'a>,
    name: Option<&str>,
) -> Result<(Source<'a>, &'static Encoding)> {
    let named = name.map(find).transpose()?;
    if start.starts_with(b"\xff\xfe\0\0") || start.starts_with(b"\0\0\xfe\xff") {
        return Err(Error::new(ErrorKind::Syntax, "the text is in UTF-32; save it as UTF-8"));
    }
    let (encoding, mark) = Encoding::for_bom(start).unwrap_or((named.unwrap_or(guess(start)), 0));
    source.read_exact(&mut [0; 3][..mark])?;
    if encoding != UTF_8 {
        let decoder = Some(encoding.new_decoder_without_bom_handling());
        let (source, decoded) = (BufReader::with_capacity(1 << 16, source), Default::default());
        return Ok((Box::new(Decoded { source, decoder, decoded }), encoding));
    }
    Ok((source, encoding))
}

/// Without a mark, UTF-16 shows in the zero half of an ASCII character.
fn guess(start: &[u8]) -> &'static Encoding {
    let first_ascii = start.chunks_exact(2).find_map(|pair| match pair {
        [b'\t'..=b'~', 0] => Some(UTF_16LE),
        [0, b'\t'..=b'~'] => Some(UTF_16BE),
        _ => None,
    });
    first_ascii.unwrap_or(UTF_8)
}

/// The encoding with this name, which may be spelled as on the web, by iconv or by Python.
fn find(name: &str) -> Result<&'static Encoding> {
    let hyphenated = name.trim().to_ascii_lowercase().replace(['_', ' '], "-");
    let joined = hyphenated.replace('-', "");
    let alias = match joined.as_str() {
        "cp932" | "shiftjis" => "shift_jis",
        "cp936" | "euccn" => "gbk",
        "cp949" | "euckr" => "euc-kr",
        "cp950" => "big5",
        "eucjp" => "euc-jp",
        "latin9" => "iso-8859-15",
        "macroman" => "macintosh",
        "utf16" | "utf16le" => "utf-16le",
        "utf16be" => "utf-16be",
        "utf8sig" => "utf-8",
        other => other,
    };
    let lookup = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    [name, &hyphenated, alias].into_iter().find_map(lookup).ok_or_else(|| {
        Error::invalid_argument(format!("there is no encoding `{}`", excerpt(name)))
            .with_note("use a name such as UTF-16, GBK, Big5, EUC-JP, Shift_JIS or Latin-1")
    })
}

struct Decoded<'a> {
    source: BufReader<Source<'a>>,
    /// `None` once the source has ended.
    decoder: Option<Decoder>,
    decoded: io::Cursor<Vec<u8>>,
}

impl Read for Decoded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let (Some(decoder), []) = (&mut self.decoder, self.decoded.fill_buf()?) {
            let mut input = self.source.fill_buf()?;
            let (length, last) = (input.len(), input.is_empty());
            let mut output = Vec::new();
            let mut piece = [0; 1 << 12];
            loop {
                let (result, read, written) =
                    decoder.decode_to_utf8_without_replacement(input, &mut piece, last);
                input = &input[read..];
                output.extend_from_slice(&piece[..written]);
                match result {
                    DecoderResult::InputEmpty => break,
                    DecoderResult::OutputFull => {}
                    DecoderResult::Malformed(..) => output.push(INVALID),
                }
            }
            self.source.consume(length);
            self.decoded = io::Cursor::new(output);
            self.decoder.take_if(|_| last);
        }
        self.decoded.read(buffer)
    }
}
