//! The best runs, trees and yields of random automata against enumeration.

use std::collections::{HashMap, HashSet};

use wta::search::{Distinct, Summable, TreeStyle, WeightedTree};
use wta::semiring::{
    Boolean, Counting, Factorizable, Log, Named, Ordered, Rational, Real, Semiring, Tropical,
    Viterbi, Wide,
};
use wta::{Automaton, ErrorKind, Options};

use crate::common::{Rng, Shape, Term, all_trees, fraction, naive_weight};
use crate::helpers::best;
use crate::naive::{ANY_SIZE, NaiveRun, accepting_runs, words};

const COUNT: usize = 40;
const WITH_EPSILON: Shape = Shape { epsilons: 4, ..Shape::ANY };
const FINITE: Shape = Shape { states: 4, epsilons: 3, ..Shape::ACYCLIC };

fn key(distinct: Distinct, term: &Term, transitions: &[wta::TransitionId]) -> String {
    match distinct {
        Distinct::Runs => format!("{transitions:?}"),
        Distinct::Trees => format!("{term:?}"),
        _ => words(term).join(" "),
    }
}

/// Replays the run of `result` on a stack, and holds its tree and its weight to that.
fn check_run<W: Semiring>(automaton: &Automaton<W>, result: &WeightedTree<Wide<W>>) {
    let run = result.run.as_ref().unwrap();
    let (mut stack, mut weight) = (Vec::new(), automaton.final_weight(run.final_state()).clone());
    for transition in run.transitions().map(|id| automaton.transition(id)) {
        let below = stack.split_off(stack.len() - transition.children.len());
        let (states, mut terms): (Vec<_>, Vec<_>) = below.into_iter().unzip();
        assert_eq!(states, transition.children);
        let term = match transition.symbol {
            Some(symbol) => Term::new(automaton.alphabet().name(symbol), terms),
            None => terms.remove(0),
        };
        stack.push((transition.target, term));
        weight = weight.times(transition.weight);
    }
    assert_eq!(stack, [(run.final_state(), Term::from_tree(&result.tree))]);
    assert_eq!(run.size(), run.transitions().count() as u64);
    assert!(result.weight.is_close(&Wide::new(weight), 1e-9));
}

/// Checks order, distinctness, weights, and that nothing better among `runs` is missing. If those
/// are all runs, then every result must be among them.
fn check<W: Summable + Ordered + Factorizable>(
    automaton: &Automaton<W>,
    distinct: Distinct,
    runs: &[NaiveRun<W>],
    seed: u64,
) {
    let mut known: HashMap<String, W> = HashMap::new();
    for run in runs {
        let sum = known.entry(key(distinct, &run.term, &run.transitions)).or_insert_with(W::zero);
        *sum = sum.plus(&run.weight);
    }
    let results = best(automaton, distinct, COUNT);
    assert!(results.is_sorted_by(|a, b| a.weight.compare(&b.weight).is_ge()), "seed {seed}");
    let is_no_better = |weight: W, result: &WeightedTree<Wide<W>>| {
        let weight = Wide::new(weight);
        weight.compare(&result.weight).is_le() || weight.is_close(&result.weight, 1e-9)
    };
    let mut seen = HashSet::new();
    for result in &results {
        let term = Term::from_tree(&result.tree);
        let transitions: Vec<_> = result.run.iter().flat_map(|run| run.transitions()).collect();
        let key = key(distinct, &term, &transitions);
        if result.run.is_some() {
            check_run(automaton, result);
        }
        if distinct != Distinct::Runs {
            let weight = Wide::new(naive_weight(automaton, &term));
            assert!(result.weight.is_close(&weight, 1e-9), "seed {seed}: {}", result.tree);
        }
        match known.remove(&key) {
            Some(weight) => assert!(is_no_better(weight, result), "seed {seed}: {key}"),
            None => assert!(!automaton.is_acyclic(), "seed {seed}: {key} is not there"),
        }
        assert!(seen.insert(key), "seed {seed}: {} comes twice", result.tree);
    }
    for (key, weight) in known {
        let is_beyond = results.len() == COUNT && is_no_better(weight, &results[COUNT - 1]);
        assert!(is_beyond, "seed {seed}: {key} is missing");
    }
}

fn check_random<W: Summable + Ordered + Factorizable>(
    shape: Shape,
    kinds: &[Distinct],
    weight: impl Fn(&mut Rng) -> W,
) {
    for seed in 0..60 {
        let automaton = shape.draw(&mut Rng::new(seed), &weight);
        let runs = accepting_runs(&automaton, if shape.acyclic { ANY_SIZE } else { 6 });
        kinds.iter().for_each(|&distinct| check(&automaton, distinct, &runs, seed));
    }
}

const ALL: &[Distinct] = &[Distinct::Runs, Distinct::Trees, Distinct::Yields];
const SUMMED: &[Distinct] = &[Distinct::Runs, Distinct::Trees];

#[test]
fn costs_with_ties_and_cycles_that_cost_nothing() {
    for shape in [WITH_EPSILON, Shape::HIGH_RANKS, Shape::DETERMINISTIC, FINITE] {
        check_random(shape, ALL, |rng| Tropical(rng.below(4) as f64));
    }
}

#[test]
fn probabilities_and_unweighted_automata() {
    for shape in [WITH_EPSILON, FINITE] {
        check_random(shape, ALL, |rng| Viterbi(*rng.pick(&[0.1, 0.3, 0.7, 1.0])));
        check_random(shape, ALL, |_| Boolean(true));
    }
}

#[test]
fn the_empty_word_is_no_part_of_a_yield() {
    let shape = Shape { symbols: &[("a", 0), ("*e*", 0), ("b", 0), ("f", 2)], ..WITH_EPSILON };
    check_random(shape, &[Distinct::Yields], |rng| Tropical(rng.below(4) as f64));
}

#[test]
fn negative_costs_are_ranked_unless_a_cycle_improves() {
    let (mut ranked, mut refused) = (0, 0);
    for seed in 0..200 {
        let automaton =
            WITH_EPSILON.draw(&mut Rng::new(seed), |rng| Tropical(rng.below(8) as f64 - 2.0));
        // Without an improving cycle the best run of each state is no higher than there are states.
        let trimmed = automaton.trim();
        let mut costs = vec![f64::INFINITY; trimmed.state_count()];
        let mut improves = false;
        for _ in 0..=trimmed.state_count() {
            improves = false;
            for t in trimmed.transitions() {
                let cost = t.weight.0 + t.children.iter().map(|q| costs[q.index()]).sum::<f64>();
                improves |= cost < costs[t.target.index()];
                costs[t.target.index()] = cost.min(costs[t.target.index()]);
            }
        }
        if improves {
            let error = automaton.best(Distinct::Runs, &Options::new()).unwrap_err();
            assert!(error.kind() == ErrorKind::Diverges && !error.states().is_empty());
            assert_eq!(automaton.total(&Options::new()).unwrap_err().kind(), ErrorKind::Diverges);
            refused += 1;
        } else {
            let runs = accepting_runs(&trimmed, if trimmed.is_acyclic() { ANY_SIZE } else { 6 });
            ALL.iter().for_each(|&distinct| check(&trimmed, distinct, &runs, seed));
            let weights = |a| best(a, Distinct::Trees, COUNT).into_iter().map(|found| found.weight);
            assert!(weights(&automaton).eq(weights(&trimmed)), "seed {seed}");
            ranked += 1;
        }
    }
    assert!(ranked > 40 && refused > 40, "{ranked} and {refused}");
}

#[test]
fn sums_of_runs_on_forests() {
    let high = Shape { acyclic: true, density: 3, ..Shape::HIGH_RANKS };
    for shape in [FINITE, high] {
        check_random(shape, SUMMED, fraction);
        check_random(shape, SUMMED, |rng| Real(2.0 * rng.unit()));
        check_random(shape, SUMMED, |rng| Log(4.0 * rng.unit() - 1.0));
        check_random(shape, SUMMED, |rng| Counting::from(1 + rng.below(2) as u64));
    }
}

#[test]
fn sums_of_runs_on_cyclic_automata() {
    for shape in [Shape::ANY, Shape::HIGH_RANKS] {
        check_random(shape, SUMMED, |rng| Rational::new(1 + rng.below(3) as i64, 20).unwrap());
    }
    check_random(WITH_EPSILON, SUMMED, |rng| Real(0.02 + 0.15 * rng.unit()));
}

#[test]
fn sums_find_heavy_trees_whose_runs_are_too_long_to_list() {
    let terms = all_trees(Shape::ANY.symbols, 7);
    for seed in 0..20 {
        let automaton = Shape { density: 6, ..Shape::ANY }
            .draw(&mut Rng::new(seed), |rng| Real(0.2 * rng.unit()));
        let results = best(&automaton, Distinct::Trees, COUNT);
        let found: HashSet<_> =
            results.iter().map(|result| Term::from_tree(&result.tree)).collect();
        let last = results.get(COUNT - 1).map_or(0.0, |result| result.weight.to_f64());
        for term in terms.iter().filter(|term| !found.contains(term)) {
            assert!(naive_weight(&automaton, term).0 <= last * (1.0 + 1e-9), "seed {seed}");
        }
    }
}

#[test]
fn the_order_of_rules_and_useless_rules_change_no_weight() {
    fn weights<W: Summable + Ordered + Factorizable + Named>(weight: impl Fn(&mut Rng) -> W) {
        for seed in 0..40 {
            let mut rng = Rng::new(seed);
            let automaton = Shape::ANY.draw(&mut rng, &weight);
            let text = automaton.to_string();
            let mut lines: Vec<&str> = text.lines().filter(|line| !line.starts_with('%')).collect();
            lines.extend(["lost -> a # 1", "lost -> g(lost) # -3", "never -> f(never never) # 5"]);
            rng.shuffle(&mut lines[1..]);
            let other: Automaton<W> = lines.join("\n").parse().unwrap();
            for &distinct in SUMMED {
                let weights = |a| best(a, distinct, COUNT).into_iter().map(|found| found.weight);
                assert!(weights(&automaton).eq(weights(&other)), "seed {seed}");
            }
        }
    }
    weights(|rng| Tropical(rng.below(5) as f64));
    weights(|rng| Rational::new(1 + rng.below(3) as i64, 20).unwrap());
}

#[test]
fn writing_gives_what_the_items_print() {
    let shape = Shape {
        symbols: &[("a", 0), ("@b", 0), ("*e*", 0), ("@g", 1), ("f .", 2), ("@f", 2)],
        ..WITH_EPSILON
    };
    let plain = TreeStyle::new();
    for seed in 0..30 {
        let automaton = shape.draw(&mut Rng::new(seed), |rng| Tropical(rng.below(4) as f64));
        let results = best(&automaton, Distinct::Trees, 200);
        for style in [plain, plain.penn(true), plain.splice(true), plain.words(true)] {
            let mut trees = automaton.best(Distinct::Trees, &Options::new()).unwrap();
            let mut text = Vec::new();
            let written: usize =
                [1, 199].map(|n| trees.write(n, style, &mut text).unwrap()).iter().sum();
            let line = |r: &WeightedTree<_>| format!("{} # {}\n", style.format(&r.tree), r.weight);
            assert_eq!(
                String::from_utf8(text).unwrap(),
                results.iter().map(line).collect::<String>()
            );
            assert_eq!(written, results.len());
        }
        for result in results {
            assert_eq!(plain.format(&result.tree), result.tree.to_string());
            assert_eq!(
                plain.penn(true).format(&result.tree).parse::<wta::Tree>().unwrap(),
                result.tree
            );
        }
    }
}
