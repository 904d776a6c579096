//! Feeds a fuzzer's bytes to each parser. The checks are those of the seeded mutation tests.

#[path = "../../tests/formats/exercise.rs"]
mod exercise;

use tempfile::NamedTempFile;
use wta::format::{Format, ReadOptions};

const GRAMMAR: &[u8] = include_bytes!("../../tests/formats/samples/toy.grammar");
const LEXICON: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/formats/samples/toy.lexicon");

/// A text in a given format.
pub fn text(bytes: &[u8], format: Format) {
    exercise::automaton(bytes, &ReadOptions::new().format(format).forest(1));
}

/// The rules of a Berkeley grammar, with a sound lexicon.
pub fn berkeley(bytes: &[u8]) {
    exercise::automaton(bytes, &ReadOptions::new().format(Format::Berkeley).lexicon(LEXICON));
}

/// The lexicon of a Berkeley grammar, with sound rules.
pub fn lexicon(bytes: &[u8]) {
    let file = NamedTempFile::new().expect("a temporary file");
    std::fs::write(file.path(), bytes).expect("a temporary file");
    exercise::automaton(GRAMMAR, &ReadOptions::new().lexicon(file.path()));
}

/// A binary file whose checksums are right.
pub fn binary(bytes: &[u8]) {
    text(&exercise::with_checksums(bytes), Format::Binary);
}

/// A list of trees.
pub fn trees(bytes: &[u8]) {
    exercise::trees(bytes);
    text(bytes, Format::Trees);
}

/// Anything, through gzip, decoding and detection.
pub fn detect(bytes: &[u8]) {
    exercise::automaton(bytes, &ReadOptions::new());
    exercise::automaton(bytes, &ReadOptions::new().encoding("Shift_JIS"));
}
