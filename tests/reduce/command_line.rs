//! The commands `reduce`, `simulation` and `included`.

use std::collections::BTreeSet;

use wta::Automaton;
use wta::semiring::Real;

use crate::common::cli::{output, run};

const TWINS: &str = "s\ns -> f(p \"q 2\")\np -> a # 0.5\n\"q 2\" -> a # 0.25\nidle -> b\n";

#[test]
fn reduce_writes_the_automaton_and_the_map() {
    let folder = tempfile::tempdir().unwrap();
    let map = folder.path().join("map.tsv");
    let reduced = output(&["reduce", "-", "--map", map.to_str().unwrap()], TWINS);
    assert_eq!(reduced.parse::<Automaton<Real>>().unwrap().state_count(), 2);
    assert_eq!(std::fs::read_to_string(map).unwrap(), "s\ts\np\tp\n\"q 2\"\tp\n");
}

#[test]
fn reduce_names_a_map_file_that_it_cannot_write() {
    let folder = tempfile::tempdir().unwrap();
    let map = folder.path().join("missing/map.tsv");
    let outcome = run(&["reduce", "-", "--map", map.to_str().unwrap()], TWINS);
    assert!(outcome.status == 2 && outcome.stderr.contains("map.tsv"), "{outcome:?}");
}

#[test]
fn reduce_takes_every_method_that_fits_the_semiring() {
    let states = |semiring: &str, method: &str| {
        let reduced = output(&["reduce", "-", "-s", semiring, "--by", method], TWINS);
        let rules = reduced.lines().filter_map(|line| Some(line.split_once(" -> ")?.0));
        rules.filter(|&state| state != "start").collect::<BTreeSet<_>>().len()
    };
    assert_eq!(states("real", "backward-bisimulation"), 2);
    assert_eq!(states("real", "forward-bisimulation"), 3);
    assert_eq!(states("viterbi", "backward-simulation"), 3);
    assert_eq!(states("viterbi", "forward-simulation"), 3);
    assert_eq!(states("rational", "linear"), 2);

    let refused = run(&["reduce", "-", "--by", "forward-simulation"], TWINS);
    assert!(refused.status == 2 && refused.stderr.contains("viterbi"), "{refused:?}");
    let unknown = run(&["reduce", "-", "--by", "magic"], TWINS);
    assert!(unknown.status == 2 && unknown.stderr.contains("linear"), "{unknown:?}");
}

#[test]
fn simulation_prints_the_pairs_of_different_states() {
    assert_eq!(output(&["simulation", "-", "-s", "viterbi"], TWINS), "\"q 2\"\tp\n");
    let forward = output(&["simulation", "-", "-s", "viterbi", "--direction", "forward"], TWINS);
    assert_eq!(forward, "idle\ts\nidle\tp\nidle\t\"q 2\"\n");
}

#[test]
fn a_state_without_a_name_gets_a_label_of_its_own() {
    // The leaf of the nested rule is the fourth state, and simulates both others.
    let listing =
        output(&["simulation", "-", "-s", "boolean"], "q0\nq0 -> f(q1 q2 a)\nq1 -> a\nq2 -> a\n");
    let clashing =
        output(&["simulation", "-", "-s", "boolean"], "q0\nq0 -> f(q3 q2 a)\nq3 -> a\nq2 -> a\n");
    assert!(listing.contains("q1\tq3\n") && clashing.contains("q3\tq3_\n"), "{listing}{clashing}");
}

#[test]
fn included_answers_with_its_status_and_a_tree() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "q\nq -> a\nq -> g(g(q))\n").unwrap();
    let (even, all) = (file.path().to_str().unwrap(), "q\nq -> a\nq -> g(q)\n");
    assert_eq!(output(&["included", even, "-"], all), "yes\n");
    let no = run(&["included", "-", even], all);
    assert_eq!((no.status, no.stdout.as_str()), (1, "no\ng(a)\n"));
    assert_eq!(run(&["included", even, "-", "--max-states", "1"], all).status, 3);
}
