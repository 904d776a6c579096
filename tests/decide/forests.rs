//! Equivalence and linear reduction on the parse forests of the corpus.

use std::path::Path;

use wta::decide::Comparable;
use wta::format::ReadOptions;
use wta::semiring::{Log, Real, Semifield, Semiring, Viterbi};
use wta::{Automaton, Options, Tree};

use crate::common::{Rng, corpus};
use crate::samples::{disguise, unchanged, wild};

fn read(path: &Path) -> Automaton<Real> {
    Automaton::read_file(path, &ReadOptions::new()).unwrap()
}

fn best_trees(path: &Path) -> Vec<Tree> {
    let answers = corpus::answers(path);
    let trees = answers["best_trees"].as_array().unwrap().iter();
    trees.map(|entry| entry[0].as_str().unwrap().parse().unwrap()).collect()
}

/// The numbers of the transitions of the best run on `tree`.
fn best_run(forest: &Automaton<Real>, tree: &Tree) -> Vec<usize> {
    let mut best: Vec<Vec<(f64, Vec<usize>)>> = Vec::new();
    for node in tree.nodes() {
        let symbol = forest.alphabet().find(tree.label(node), tree.children(node).len());
        let mut runs = vec![(0.0, Vec::new()); forest.state_count()];
        for t in forest.transitions().filter(|t| t.symbol == symbol) {
            let below = tree
                .children(node)
                .iter()
                .zip(t.children)
                .map(|(c, q)| &best[c.index()][q.index()]);
            let weight = t.weight.0 * below.clone().map(|run| run.0).product::<f64>();
            if weight > runs[t.target.index()].0 {
                let transitions = below.flat_map(|run| run.1.clone()).chain([t.id.index()]);
                runs[t.target.index()] = (weight, transitions.collect());
            }
        }
        best.push(runs);
    }
    best[tree.root().index()][forest.final_states()[0].index()].1.clone()
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn a_large_forest_is_equivalent_to_its_disguise_unless_a_weight_is_changed() {
    let options = Options::new();
    for path in corpus::files("parse-forests", "-large.rtg") {
        let (forest, rng) = (read(&path), &mut Rng::new(1));
        let copy = disguise(&forest, rng, wild, unchanged);
        assert!(forest.equivalent(&copy, &options).unwrap().is_none(), "{path:?}");
        let run = best_run(&forest, &best_trees(&path)[0]);
        for flaw in [run[run.len() - 1], *rng.pick(&run)] {
            let change = |id, w: &Real| Real(if id == flaw { 1.001 * w.0 } else { w.0 });
            let copy = disguise(&forest, rng, wild, change);
            let difference = forest.equivalent(&copy, &options).unwrap().unwrap();
            let [x, y] = [&forest, &copy].map(|a| a.weight(&difference.tree, &options).unwrap());
            assert!(!x.is_close(&y, 1e-7), "{path:?}");
            if path.ends_with("en10-large.rtg") {
                let [a, b] = [&forest, &copy].map(|a| a.map_weights(|w| Ok(Viterbi(w.0))).unwrap());
                assert!(a.equivalent(&b, &options).unwrap().is_some());
            }
        }
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn a_forest_is_equivalent_to_its_minimal_automaton() {
    fn test<W: Comparable + Semifield>(path: &Path, weight: fn(f64) -> W) {
        let (forest, options) =
            (read(path).map_weights(|w| Ok(weight(w.0))).unwrap(), Options::new());
        let minimal = forest.minimize(&options).unwrap();
        assert!(forest.equivalent(&minimal, &options).unwrap().is_none(), "{path:?}");
        let flaw = minimal.transition_count() / 2;
        let change = |id, w: &W| if id == flaw { w.times(&weight(1.001)) } else { w.clone() };
        let flawed = disguise(&minimal, &mut Rng::new(2), |_| W::one(), change);
        assert!(flawed.equivalent(&forest, &options).unwrap().is_some(), "{path:?}");
    }
    for path in corpus::files("parse-forests", ".rtg") {
        if corpus::answers(&path)["minimal_states"].is_number() {
            test(&path, Real);
            test(&path, Viterbi);
            test(&path, |p| Log(-p.ln()));
        }
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn linear_reduction_keeps_the_weights_of_a_forest() {
    let options = Options::new();
    for path in corpus::files("parse-forests", ".rtg") {
        let forest = read(&path);
        let reduced = forest.reduce_linear(&options).unwrap();
        assert!(reduced.state_count() < forest.state_count(), "{path:?}");
        for tree in best_trees(&path) {
            let [x, y] = [&forest, &reduced].map(|a| a.weight(&tree, &options).unwrap());
            assert!(x.is_close(&y, 1e-8), "{path:?}: {x} and {y}");
        }
        assert!(forest.equivalent(&reduced, &options).unwrap().is_none(), "{path:?}");
    }
}
