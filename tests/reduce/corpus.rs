//! Reduction and inclusion on the corpus.

use wta::format::ReadOptions;
use wta::reduce::Method;
use wta::semiring::{Boolean, Real, Semiring, Viterbi};
use wta::{Automaton, Options, Tree};

use crate::common::corpus;
use crate::inclusion::checked_inclusion;

fn rows(table: &str) -> Vec<[String; 3]> {
    let text = std::fs::read_to_string(corpus::path(table)).unwrap();
    let cells = |line: &str| line.split('\t').map(String::from).collect::<Vec<_>>();
    text.lines().map(|line| cells(line).try_into().unwrap()).collect()
}

fn timbuk(name: &str) -> Automaton<Boolean> {
    Automaton::read_file(corpus::path("timbuk/artmc").join(name), &ReadOptions::new()).unwrap()
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn every_known_inclusion_is_reproduced() {
    for [a, b, expected] in rows("timbuk/inclusion.tsv") {
        let is_included = checked_inclusion(&timbuk(&a), &timbuk(&b), &Options::new());
        assert_eq!(is_included, expected == "1", "{a} in {b}");
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn the_mix_is_equivalent_and_a_fifth_smaller_than_the_known_reductions() {
    let options = Options::new();
    let (mut ours, mut known) = (0, 0);
    for [name, states, transitions] in rows("timbuk/reduced.tsv") {
        let (states, transitions): (usize, usize) =
            (states.parse().unwrap(), transitions.parse().unwrap());
        let automaton = timbuk(&name);
        let reduced = automaton.reduce(&options).unwrap();
        assert!(checked_inclusion(&automaton, &reduced, &options), "{name}");
        assert!(checked_inclusion(&reduced, &automaton, &options), "{name}");
        for result in
            [&reduced, &automaton.reduce_by(Method::BackwardSimulation, &options).unwrap()]
        {
            assert!(result.state_count() <= states, "{name}");
            assert!(result.transition_count() <= transitions, "{name}");
        }
        (ours, known) = (ours + reduced.transition_count(), known + transitions);
    }
    assert!(5 * ours <= 4 * known, "{ours} transitions against {known}");
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn reduced_forests_keep_the_weights_of_their_best_trees() {
    let options = Options::new();
    for path in corpus::files("parse-forests", ".rtg") {
        let real = Automaton::<Real>::read_file(&path, &ReadOptions::new()).unwrap();
        let viterbi = real.map_weights(|weight| Ok(Viterbi(weight.0))).unwrap();
        let reduced = (real.reduce(&options).unwrap(), viterbi.reduce(&options).unwrap());
        assert!(reduced.0.state_count() < real.state_count(), "{path:?}");
        for best in corpus::answers(&path)["best_trees"].as_array().unwrap() {
            let tree: Tree = best[0].as_str().unwrap().parse().unwrap();
            let sums = [&real, &reduced.0].map(|a| a.weight(&tree, &options).unwrap());
            let maxima = [&viterbi, &reduced.1].map(|a| a.weight(&tree, &options).unwrap());
            assert!(!sums[0].is_zero() && sums[0].is_close(&sums[1], 1e-8), "{path:?}: {tree}");
            assert!(maxima[0].is_close(&maxima[1], 1e-8), "{path:?}: {tree}");
        }
    }
}
