//! The corpus opens without a hint, and survives each format that can hold it.

use wta::any::Forests;
use wta::format::{Format, ReadOptions, Trees};
use wta::semiring::Real;
use wta::{Automaton, ErrorKind, Options, Tree};

use crate::common::corpus::{answers, files, path};
use crate::helpers::{read, write};

fn weigh(automaton: &Automaton<Real>, tree: &Tree) -> f64 {
    automaton.weight(tree, &Options::new()).unwrap().to_f64()
}

/// The weights of the transitions, whose order and labels a format may change.
fn weights(automaton: &Automaton<Real>) -> Vec<u64> {
    let mut weights: Vec<_> =
        automaton.trim().transitions().map(|t| t.weight.0.to_bits()).collect();
    weights.sort_unstable();
    weights
}

fn survives_each_format(original: &Automaton<Real>, name: &str) {
    let has_plain_finals =
        original.final_states().iter().all(|&state| original.final_weight(state).0 == 1.0);
    for format in
        [Format::Rtg, Format::Binary, Format::Timbuk, Format::Alto, Format::Att, Format::Cfg]
    {
        match (write(original, format), format) {
            (outcome, Format::Rtg | Format::Binary) => {
                assert!(
                    read::<Real>(outcome.unwrap()).to_string() == original.to_string(),
                    "{name} in {format}"
                );
            }
            (Ok(bytes), _) => assert!(
                weights(&read(bytes)) == weights(original) || !has_plain_finals,
                "{name} in {format}"
            ),
            (Err(error), _) => {
                assert_eq!(error.kind(), ErrorKind::Unsupported, "{name} in {format}")
            }
        }
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn every_automaton_opens_and_comes_back() {
    for (folder, suffix) in [
        ("parse-forests", ".rtg"),
        ("translation-forests", ".rtg"),
        ("berkeley", ".grammar"),
        ("egret", ".forests"),
        ("egret", ".best"),
        ("timbuk/artmc", ""),
        ("tiburon", ""),
        ("betty", ""),
        ("alto", ""),
    ] {
        for file in files(folder, suffix) {
            let name = file.display().to_string();
            for automaton in
                Forests::open(&file, &ReadOptions::new().semiring(wta::SemiringKind::Real)).unwrap()
            {
                let automaton: Automaton<Real> = automaton.unwrap().try_into().unwrap();
                assert!(automaton.transition_count() > 0, "{name}");
                survives_each_format(&automaton, &name);
            }
        }
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn the_best_english_trees_weigh_the_same_under_the_berkeley_grammar() {
    let grammar =
        Automaton::read_file(path("berkeley/english.grammar"), &ReadOptions::new()).unwrap();
    let is_english =
        |file: &std::path::PathBuf| file.file_name().unwrap().to_string_lossy().starts_with("en");
    for forest in files("parse-forests", ".rtg").into_iter().filter(is_english) {
        for entry in answers(&forest)["best_trees"].as_array().unwrap() {
            let (tree, expected) = (entry[0].as_str().unwrap(), entry[1].as_f64().unwrap());
            assert!(
                (weigh(&grammar, &tree.parse().unwrap()) / expected - 1.0).abs() < 1e-6,
                "{tree}"
            );
        }
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn each_egret_forest_has_the_words_of_its_best_parse() {
    let forests = Forests::open(path("egret/english.forests"), &ReadOptions::new()).unwrap();
    let parses = Trees::open(path("egret/english.best"), &ReadOptions::new()).unwrap();
    let mut count = 0;
    for (forest, parse) in forests.zip(parses) {
        let (forest, parse) = (forest.unwrap(), parse.unwrap());
        assert!(parse.leaves().all(|word| forest.alphabet().find(word, 0).is_some()), "{parse}");
        count += 1;
    }
    assert_eq!(count, 10);
}
