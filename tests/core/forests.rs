//! The main job on the forests of the corpus, from the command line.

use std::path::Path;

use serde_json::Value;

use crate::common::cli::{output, run};
use crate::common::corpus;

/// Minimizes a forest, checks that it is equivalent to the result, and returns that.
fn minimize(forest: &Path, semiring: &str) -> String {
    let forest = forest.to_str().unwrap();
    let minimal = output(&["minimize", forest, "-s", semiring], "");
    assert_eq!(output(&["equivalent", forest, "-", "-s", semiring], &minimal), "yes\n", "{forest}");
    minimal
}

fn best(automaton: &str, count: usize) -> Vec<(String, f64)> {
    let lines = output(&["best", "-", "-k", &count.to_string()], automaton);
    let split = |line: &str| {
        line.rsplit_once(" # ").map(|(tree, weight)| (tree.into(), weight.parse().unwrap()))
    };
    lines.lines().map(|line| split(line).unwrap()).collect()
}

#[track_caller]
fn assert_weights(found: impl IntoIterator<Item = f64>, expected: impl IntoIterator<Item = f64>) {
    let (found, expected) = (Vec::from_iter(found), Vec::from_iter(expected));
    assert_eq!(found.len(), expected.len());
    assert!(
        found.iter().zip(&expected).all(|(a, b)| (a / b - 1.0).abs() < 1e-7),
        "{found:?} {expected:?}"
    );
}

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn parse_forests_minimize_and_keep_their_best_trees() {
    let folder = tempfile::tempdir().unwrap();
    let (file, costs) = (folder.path().join("minimal.rtg"), folder.path().join("costs.rtg"));
    for forest in corpus::files("parse-forests", ".rtg") {
        let answers = corpus::answers(&forest);
        let Some(states) = answers["minimal_states"].as_u64() else { continue };
        let known = answers["best_trees"].as_array().unwrap();
        let trees: Vec<&str> = known.iter().map(|pair| pair[0].as_str().unwrap()).collect();
        let weights = || known.iter().map(|pair| pair[1].as_f64().unwrap());
        let states_of = |automaton: &str| {
            let info: Value =
                serde_json::from_str(&output(&["info", "-", "--json"], automaton)).unwrap();
            info["states"].as_u64().unwrap()
        };

        let minimal = minimize(&forest, "real");
        assert!(states_of(&minimal) <= states, "{forest:?}");
        assert_eq!(states_of(&minimize(&forest, "rational")), states, "{forest:?}");
        std::fs::write(&file, &minimal).unwrap();
        let weighed = output(&["weight", file.to_str().unwrap()], trees.join("\n"));
        assert_weights(weighed.lines().map(|line| line.parse().unwrap()), weights());
        let listed = best(&minimal, 10);
        assert_weights(listed.iter().map(|&(_, weight)| weight), weights());
        assert_eq!(listed.iter().map(|(tree, _)| tree).collect::<Vec<_>>(), trees, "{forest:?}");

        let viterbi = best(&minimize(&forest, "viterbi"), 50);
        assert_weights(
            viterbi.iter().map(|&(_, weight)| weight),
            numbers(&answers["viterbi_best_tree_weights"]),
        );

        std::fs::write(
            &costs,
            output(&["convert", forest.to_str().unwrap(), "--to-semiring", "log"], ""),
        )
        .unwrap();
        let minimal = minimize(&costs, "log");
        assert!(states_of(&minimal) <= states, "{forest:?}");
        assert_weights(best(&minimal, 10).iter().map(|&(_, cost)| (-cost).exp()), weights());
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn translation_forests_minimize_and_keep_their_best_costs() {
    for forest in corpus::files("translation-forests", ".rtg") {
        let listed = best(&minimize(&forest, "tropical"), 50);
        assert_weights(
            listed.iter().map(|&(_, cost)| cost),
            numbers(&corpus::answers(&forest)["best_tree_costs"]),
        );
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn a_large_forest_stops_at_the_budget_with_its_weights_but_not_without() {
    let forest = corpus::path("parse-forests/en10-large.rtg").display().to_string();
    let outcome = run(&["minimize", &forest, "--max-memory", "50M"], "");
    assert_eq!(outcome.status, 3);
    assert!(outcome.stderr.contains("prune"), "{}", outcome.stderr);
    minimize(forest.as_ref(), "boolean");
}
