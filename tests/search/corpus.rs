//! The known answers of the corpus.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use serde_json::Value;
use wta::format::ReadOptions;
use wta::search::{Distinct, WeightedTree};
use wta::{AnyAutomaton, AnyWeight, Options, SemiringKind};

use crate::common::corpus;

fn read(path: &Path, semiring: SemiringKind) -> AnyAutomaton {
    AnyAutomaton::read_file(path, &ReadOptions::new().semiring(semiring)).unwrap()
}

fn best(
    automaton: &AnyAutomaton,
    distinct: Distinct,
    count: usize,
) -> Vec<WeightedTree<AnyWeight>> {
    automaton.best(distinct, &Options::new()).unwrap().take(count).map(Result::unwrap).collect()
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-6 * b.abs()
}

/// Holds the results to a list of weights, or of texts with weights. Equal weights may come in any
/// order, so those at the end of the list may also be others.
fn check(path: &Path, automaton: &AnyAutomaton, distinct: Distinct, expected: &Value) {
    let expected = expected.as_array().unwrap();
    let weight = |entry: &Value| entry.as_f64().or(entry[1].as_f64()).unwrap();
    let results = best(automaton, distinct, expected.len());
    assert_eq!(results.len(), expected.len(), "{path:?}");
    for (result, entry) in results.iter().zip(expected) {
        let found = result.weight.to_f64();
        assert!(is_close(found, weight(entry)), "{path:?}: {found} for {entry}");
        let is_result = |text: &str| match distinct {
            Distinct::Yields => result.words().eq(text.split(' ')),
            _ => result.tree == text.parse().unwrap(),
        };
        let mut ties = expected.iter().filter(|entry| is_close(found, weight(entry)));
        let is_listed = ties.any(|entry| entry[0].as_str().is_none_or(is_result));
        assert!(is_listed || is_close(found, weight(&expected[expected.len() - 1])), "{path:?}");
    }
}

fn forests() -> Vec<PathBuf> {
    ["parse-forests", "translation-forests"].map(|folder| corpus::files(folder, ".rtg")).concat()
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn forests_have_their_known_answers() {
    for path in forests() {
        let answers = corpus::answers(&path);
        let forest = read(&path, answers["semiring"].as_str().unwrap().parse().unwrap());
        let count = forest.count(Distinct::Trees, &Options::new()).unwrap();
        assert_eq!(count.to_string(), answers["distinct_trees"], "{path:?}");
        if forest.semiring() == SemiringKind::Tropical {
            check(&path, &forest, Distinct::Trees, &answers["best_tree_costs"]);
            check(&path, &forest, Distinct::Yields, &answers["best_yields"]);
            continue;
        }
        let total = forest.total(&Options::new()).unwrap().to_f64();
        assert!(is_close(total, answers["total"].as_f64().unwrap()), "{path:?}");
        check(&path, &forest, Distinct::Trees, &answers["best_trees"]);
        let viterbi = read(&path, SemiringKind::Viterbi);
        check(&path, &viterbi, Distinct::Trees, &answers["viterbi_best_tree_weights"]);
    }
}

/// The lines `TREE # WEIGHT` of one of Tiburon's outputs, which has six decimal places or so.
fn check_tiburon(automaton: &AnyAutomaton, name: &str, count: usize) {
    let text = std::fs::read_to_string(corpus::path(name)).unwrap();
    let expected: Vec<(&str, f64)> = text
        .lines()
        .filter_map(|line| line.split_once(" # "))
        .map(|(tree, weight)| (tree, weight.parse().unwrap()))
        .collect();
    assert_eq!(expected.len(), count);
    let mut results = best(automaton, Distinct::Runs, 10 * count);
    let agree = |a: f64, b: f64| (a - b).abs() <= if b < 1e-6 { 1e-6 * b } else { 5.1e-7 };
    for (result, (_, weight)) in results.iter().zip(&expected) {
        assert!(agree(result.weight.to_f64(), *weight), "{name}: {} for {weight}", result.weight);
    }
    for (tree, weight) in expected {
        let is_it = |r: &WeightedTree<AnyWeight>| {
            r.tree.to_string() == tree && agree(r.weight.to_f64(), weight)
        };
        results.remove(results.iter().position(is_it).expect(tree));
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn the_best_runs_are_those_of_tiburon() {
    let grammar =
        |name: &str| read(&corpus::path(&format!("tiburon/{name}.rtg")), SemiringKind::Real);
    let (even, finite) = (grammar("weighted_infinite_even"), grammar("unweighted_finite"));
    check_tiburon(&even, "tiburon/wrtg.top100", 100);
    check_tiburon(&finite, "tiburon/ufrtg.top26", 25);
    assert_eq!(best(&finite, Distinct::Runs, 26).len(), 25);
    let product = even.intersect(&grammar("weighted_infinite_three"), &Options::new()).unwrap();
    check_tiburon(&product, "tiburon/rtg.compose.top10", 20);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn hard_cases_give_their_thousand_best_trees() {
    let options = Options::new();
    for path in corpus::files("betty", ".rtg") {
        let automaton = read(&path, SemiringKind::Tropical);
        let results = best(&automaton, Distinct::Trees, 1_000);
        let count = automaton.count(Distinct::Trees, &options).unwrap().to_string();
        assert_eq!(results.len(), count.parse().unwrap_or(usize::MAX).min(1_000), "{path:?}");
        assert!(results.is_sorted_by(|a, b| a.weight.to_f64() <= b.weight.to_f64()));
        assert_eq!(results.iter().map(|r| &r.tree).collect::<HashSet<_>>().len(), results.len());
        let mut weigher = automaton.weigher(&options).unwrap();
        for result in results.iter().step_by(20) {
            let weight = weigher.weight(&result.tree, &options).unwrap();
            assert!(is_close(result.weight.to_f64(), weight.to_f64()), "{path:?}");
        }
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn the_berkeley_grammar_parses_its_sentences() {
    let grammar = read(&corpus::path("berkeley/english.grammar"), SemiringKind::Viterbi);
    let sentences = std::fs::read_to_string(corpus::path("berkeley/english.sentences")).unwrap();
    for (number, sentence) in (1..).zip(sentences.lines()) {
        let words: Vec<&str> = sentence.split(' ').collect();
        let forest = grammar.parse(&words, None, &Options::new()).unwrap();
        let first = best(&forest, Distinct::Trees, 1).remove(0);
        assert!(first.words().eq(words));
        let weight = grammar.weight(&first.tree, &Options::new()).unwrap().to_f64();
        assert!(is_close(first.weight.to_f64(), weight));
        let answers =
            corpus::answers(&corpus::path(&format!("parse-forests/en{number:02}-large.rtg")));
        let known = answers["viterbi_best_tree_weights"][0].as_f64().unwrap();
        assert!(weight >= known * (1.0 - 1e-6), "sentence {number}: {weight} for {known}");
    }
}
