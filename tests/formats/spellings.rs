//! The same file as editors and other systems save it.

use std::io::Read;

use wta::format::ReadOptions;
use wta::semiring::Real;
use wta::{AnyAutomaton, Automaton, ErrorKind};

use crate::helpers::{SAMPLES, gzip, read, refusal, sample, sample_options, weight};

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let spaced = |space: &str| text.replace(' ', space).replace(&format!("hot{space}"), "hot ");
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let (first, second) = text.as_bytes().split_at(text.len() / 2);
    vec![
        ("UTF-16LE", utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE without a mark", utf16(text, u16::to_be_bytes)),
        ("a byte-order mark", marked.into()),
        ("CRLF", windows.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end().into()),
        ("tabs", spaced("\t").into()),
        ("no-break spaces", spaced("\u{a0}").into()),
        ("blank lines", format!("\n \n{}", text.replace('\n', " \n\t\n\u{a0}\n ")).into()),
        ("short weights", text.replace("0.5", ".5").replace("# .", "#.").into()),
        ("exponents", text.replace("0.00077", "7.7E-4").into()),
        ("gzip in two members", [gzip(first), gzip(second)].concat()),
    ]
}

/// Gives one byte at a time, so that every pair of bytes is split between two reads.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        Read::take(&mut self.0, 1).read(buffer)
    }
}

#[test]
fn every_spelling_gives_the_same_automaton() {
    for &(name, format) in SAMPLES {
        let text = sample(name);
        let clean =
            AnyAutomaton::from_bytes(text.as_bytes(), &sample_options().format(format)).unwrap();
        for (variant, bytes) in variants(&text) {
            let whole = AnyAutomaton::from_bytes(&bytes, &sample_options());
            for outcome in [whole, AnyAutomaton::read(Trickle(&bytes), &sample_options())] {
                let automaton =
                    outcome.unwrap_or_else(|error| panic!("{name} with {variant}: {error}"));
                assert_eq!(automaton.to_string(), clean.to_string(), "{name} with {variant}");
            }
        }
    }
}

#[test]
fn every_spelling_of_a_lexicon_gives_the_same_automaton() {
    let (lexicon, grammar) = (tempfile::NamedTempFile::new().unwrap(), sample("toy.grammar"));
    for (variant, bytes) in variants(&sample("toy.lexicon")) {
        std::fs::write(lexicon.path(), bytes).unwrap();
        let options = ReadOptions::new().lexicon(lexicon.path());
        let automaton = AnyAutomaton::from_bytes(grammar.as_bytes(), &options).unwrap();
        assert_eq!(automaton.to_string(), read::<Real>(&grammar).to_string(), "{variant}");
    }
}

#[test]
fn a_decimal_comma_is_refused_in_every_format() {
    for (name, _) in SAMPLES.iter().filter(|(name, _)| !name.ends_with("timbuk")) {
        for text in [sample(name).replacen("0.5", "0,5", 1), sample(name).replace("0.", "0,")] {
            let error = refusal(text);
            assert!(
                error.line().is_some() && error.message().contains("decimal point"),
                "{name}: {error}"
            );
        }
    }
}

#[test]
fn other_encodings_must_be_named() {
    for (name, encoding, word) in [
        ("GBK", encoding_rs::GBK, "狗叫"),
        ("euc_jp", encoding_rs::EUC_JP, "犬が"),
        ("cp932", encoding_rs::SHIFT_JIS, "表示"),
        ("Latin-1", encoding_rs::WINDOWS_1252, "été"),
    ] {
        let text = format!("q\r\nq -> a\r\nq -> f(\"{word}\") # 0.5\r\n");
        let bytes = encoding.encode(&text).0;
        let error = refusal(&bytes);
        assert!(error.line() == Some(3) && error.message().contains("--encoding"), "{error}");
        let automaton =
            Automaton::read(Trickle(&bytes), &ReadOptions::new().encoding(name)).unwrap();
        assert_eq!(weight(&automaton, &format!("f({word})")), 0.5);
    }
    let read =
        |name| AnyAutomaton::from_bytes(b"q\nq -> \xa4 # 1", &ReadOptions::new().encoding(name));
    assert_eq!(read("EUC-JP").unwrap_err().line(), Some(2));
    assert_eq!(read("Klingon").unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn a_truncated_gzip_file_is_never_taken_for_whole() {
    let packed = gzip(sample("dogs.rtg").as_bytes());
    for length in 2..packed.len() {
        assert!(refusal(&packed[..length]).message().contains("truncated"), "{length}");
    }
}
