//! What the tests of this suite share.

use std::io::Write;
use std::path::{Path, PathBuf};

use wta::format::{Format, ReadOptions, WriteOptions};
use wta::semiring::{Closed, Named, Real};
use wta::{AnyAutomaton, Automaton, Error, Result};

use crate::common::{Term, naive_weight};

/// A file of each text format, and of each form of one.
pub const SAMPLES: &[(&str, Format)] = &[
    ("dogs.rtg", Format::Rtg),
    ("even.timbuk", Format::Timbuk),
    ("tiburon.cfg", Format::Cfg),
    ("nltk.cfg", Format::Cfg),
    ("toy.grammar", Format::Berkeley),
    ("two.forests", Format::Egret),
    ("chart.auto", Format::Alto),
    ("abs.att", Format::Att),
    ("bank.mrg", Format::Trees),
];

pub fn sample_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/samples").join(name)
}

pub fn sample(name: &str) -> String {
    std::fs::read_to_string(sample_path(name)).unwrap()
}

/// Options with which each sample is one automaton, also from memory.
pub fn sample_options() -> ReadOptions {
    ReadOptions::new().forest(1).lexicon(sample_path("toy.lexicon"))
}

/// Reads any format that the content shows.
#[track_caller]
pub fn read<W: Named + Closed>(bytes: impl AsRef<[u8]>) -> Automaton<W> {
    Automaton::from_bytes(bytes.as_ref(), &sample_options()).unwrap()
}

#[track_caller]
pub fn refusal(bytes: impl AsRef<[u8]>) -> Error {
    AnyAutomaton::from_bytes(bytes.as_ref(), &sample_options()).unwrap_err()
}

#[track_caller]
pub fn assert_refused(text: &str, line: u64, cause: &str) {
    let error = refusal(text);
    assert!(error.line() == Some(line) && error.message().contains(cause), "{text:?}: {error}");
}

pub fn write<W: Named>(automaton: &Automaton<W>, format: Format) -> Result<Vec<u8>> {
    automaton.to_bytes(&WriteOptions::new().format(format))
}

#[track_caller]
pub fn weight(automaton: &Automaton<Real>, tree: &str) -> f64 {
    naive_weight(automaton, &Term::from_tree(&tree.parse().unwrap())).0
}

/// All that there is to an automaton but the names of its states and the numbers of its symbols.
pub fn structure<W: Named>(automaton: &Automaton<W>) -> Vec<String> {
    let alphabet = automaton.alphabet();
    let symbol = |symbol| format!("{:?}/{}", alphabet.name(symbol), alphabet.rank(symbol));
    let mut lines: Vec<String> = alphabet.symbols().map(symbol).collect();
    lines.sort();
    lines.extend(automaton.states().map(|state| format!("{:?}", automaton.final_weight(state))));
    lines.extend(automaton.transitions().map(|t| {
        format!(
            "{:?} {:?} {:?} {:?} {:?}",
            t.symbol.map(symbol),
            t.children,
            t.target,
            t.weight,
            t.tag
        )
    }));
    lines
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}
