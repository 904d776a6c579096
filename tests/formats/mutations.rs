//! Seeded damage to a file of each format: no panic and no hang.

use wta::format::{Format, ReadOptions, WriteOptions};
use wta::semiring::{Real, Set};

use crate::common::Rng;
use crate::exercise;
use crate::helpers::{SAMPLES, read, sample, sample_options, sample_path, write};

const ROUNDS: u64 = 1500;

const PIECES: &[&str] = &[
    "(",
    ")",
    "\"",
    "'",
    "\\",
    "#",
    "%",
    "@",
    "->",
    "=>",
    "|||",
    "|",
    "[",
    "]",
    ",",
    "!",
    ":",
    " ",
    "\n",
    "\r",
    "\0",
    "é",
    "\u{a0}",
    "\u{feff}",
    "0",
    "-",
    "nan",
    "inf",
    "1e999",
    "4294967296",
    "<eps>",
    "*e*",
    "start",
    "q0",
    "/*",
];

fn mutants(original: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    (0..ROUNDS).map(move |seed| {
        let (mut rng, mut bytes) = (Rng::new(seed), original.to_vec());
        for _ in 0..=rng.below(3) {
            let start = rng.below(bytes.len() + 1);
            let range = start..bytes.len().min(start + rng.below(6));
            let other = rng.below(original.len());
            match rng.below(8) {
                0 => bytes.truncate(start),
                1 => drop(bytes.drain(range)),
                2 | 3 => {
                    bytes.iter_mut().skip(start).take(1).for_each(|byte| *byte ^= 1 << rng.below(8))
                }
                4 => {
                    drop(bytes.splice(range, original[other..].iter().copied().take(rng.below(30))))
                }
                _ => drop(bytes.splice(range, rng.pick(PIECES).bytes())),
            }
        }
        bytes
    })
}

#[test]
fn text_formats_survive_damage() {
    for &(name, format) in SAMPLES {
        for bytes in mutants(sample(name).as_bytes()) {
            exercise::automaton(&bytes, &sample_options());
            exercise::automaton(&bytes, &sample_options().format(format));
        }
    }
}

#[test]
fn a_lexicon_survives_damage() {
    let (lexicon, grammar) = (tempfile::NamedTempFile::new().unwrap(), sample("toy.grammar"));
    for bytes in mutants(sample("toy.lexicon").as_bytes()) {
        std::fs::write(lexicon.path(), bytes).unwrap();
        exercise::automaton(grammar.as_bytes(), &ReadOptions::new().lexicon(lexicon.path()));
    }
}

#[test]
fn trees_survive_damage() {
    let text = sample("bank.mrg") + "S(NP(\"hot dogs\") VP(bark)) # 0.5\n";
    mutants(text.as_bytes()).for_each(|bytes| exercise::trees(&bytes));
}

#[test]
fn binary_files_survive_damage_behind_their_checksums() {
    let stored = std::fs::read(sample_path("version-1.wtb")).unwrap();
    let with_text = write(&read::<Set>("q\nq -> f(q q) # {1,2}\nq -> a"), Format::Binary).unwrap();
    for bytes in mutants(&stored).chain(mutants(&with_text)) {
        exercise::automaton(&exercise::with_checksums(&bytes), &ReadOptions::new());
    }
}

#[test]
fn packed_and_encoded_files_survive_damage() {
    let packed =
        read::<Real>(sample("dogs.rtg")).to_bytes(&WriteOptions::new().gzip(true)).unwrap();
    let wide: Vec<u8> = sample("dogs.rtg").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in mutants(&packed).chain(mutants(&wide)) {
        exercise::automaton(&bytes, &ReadOptions::new());
    }
}
