//! Totals, inside and outside weights, posteriors, counts and normalization.

use std::collections::HashSet;
use std::fmt::Write;

use wta::search::{Count, Distinct, Potential, Summable};
use wta::semiring::{
    Counting, Log, Rational, Real, Semifield, Semiring, Set, Tropical, Viterbi, Wide,
};
use wta::{Automaton, ErrorKind, Options};

use crate::common::{Rng, Shape, all_trees, assert_same_weights, fraction, rtg};
use crate::helpers::assert_close;
use crate::naive::{ANY_SIZE, accepting_runs, sum};

const FINITE: Shape = Shape { states: 4, epsilons: 3, ..Shape::ACYCLIC };

/// Inside and outside weights of a trim automaton by plain iteration, if that comes to rest.
fn iterate<W: Semiring>(automaton: &Automaton<W>) -> Option<(Vec<W>, Vec<W>)> {
    let zeros = vec![W::zero(); automaton.state_count()];
    let (mut inside, mut outside) = (zeros.clone(), zeros.clone());
    for _ in 0..2_000 {
        let mut below = zeros.clone();
        let mut above: Vec<W> =
            automaton.states().map(|q| automaton.final_weight(q).clone()).collect();
        for t in automaton.transitions() {
            let without = |skipped: usize| {
                let others = t.children.iter().enumerate().filter(|(at, _)| *at != skipped);
                others.fold(t.weight.clone(), |all, (_, q)| all.times(&inside[q.index()]))
            };
            below[t.target.index()] = below[t.target.index()].plus(&without(usize::MAX));
            for (at, q) in t.children.iter().enumerate() {
                above[q.index()] =
                    above[q.index()].plus(&without(at).times(&outside[t.target.index()]));
            }
        }
        let pairs = below.iter().zip(&inside).chain(above.iter().zip(&outside));
        if pairs.clone().any(|(new, _)| new.defect().is_some()) {
            return None;
        }
        if pairs.clone().all(|(new, old)| new.is_close(old, 1e-13)) {
            return Some((inside, outside));
        }
        (inside, outside) = (below, above);
    }
    None
}

/// Returns how many of the automata converge.
fn check_random<W: Summable>(shape: Shape, seeds: u64, weight: impl Fn(&mut Rng) -> W) -> u64 {
    let options = Options::new();
    let converges = |&seed: &u64| {
        let automaton = shape.draw(&mut Rng::new(seed), &weight).trim();
        let Some((inside, outside)) = iterate(&automaton) else {
            assert_eq!(
                automaton.total(&options).unwrap_err().kind(),
                ErrorKind::Diverges,
                "{seed}"
            );
            return false;
        };
        let total = automaton.states().map(|q| inside[q.index()].times(automaton.final_weight(q)));
        assert_close(&automaton.total(&options).unwrap(), sum(total), 1e-10);
        let found = [automaton.inside(&options).unwrap(), automaton.outside(&options).unwrap()];
        for (found, expected) in found.concat().iter().zip([inside, outside].concat()) {
            assert_close(found, expected, 1e-10);
        }
        true
    };
    (0..seeds).filter(converges).count() as u64
}

#[test]
fn cyclic_sums_agree_with_iteration_or_diverge_with_it() {
    for shape in [Shape { epsilons: 3, ..Shape::ANY }, Shape::HIGH_RANKS] {
        let converged = check_random(shape, 100, |rng| Real(0.55 * rng.unit()));
        assert!((5..95).contains(&converged), "both outcomes are tested: {converged}");
        assert_eq!(check_random(shape, 50, |rng| Real(0.3 * rng.unit() - 0.15)), 50);
        assert_eq!(check_random(shape, 50, |rng| Log(2.0 + rng.unit())), 50);
        assert_eq!(check_random(shape, 50, |rng| Tropical(rng.below(3) as f64)), 50);
        assert_eq!(check_random(shape, 50, |rng| Set(rng.bits() | rng.bits())), 50);
        assert!(check_random(shape, 50, |rng| Viterbi(1.3 * rng.unit())) > 20);
    }
}

#[test]
fn large_components_agree_with_iteration() {
    let shape = Shape { states: 400, density: 5, ..Shape::ANY };
    assert_eq!(check_random(shape, 4, |rng| Real(0.2 * rng.unit())), 4);
    assert_eq!(check_random(shape, 4, |rng| Real(0.2 * rng.unit() - 0.05)), 4);
    assert_eq!(check_random(shape, 4, |rng| Real(0.8 * rng.unit())), 0);
}

#[test]
fn totals_posteriors_and_counts_of_forests_are_exact() {
    let options = Options::new();
    for seed in 0..100 {
        let automaton = FINITE.draw(&mut Rng::new(seed), fraction);
        let runs = accepting_runs(&automaton, ANY_SIZE);
        let total = sum(runs.iter().map(|run| run.weight.clone()));
        assert_eq!(automaton.total(&options).unwrap(), Wide::new(total.clone()));
        for (transition, posterior) in
            automaton.transitions().zip(automaton.posteriors(&options).unwrap())
        {
            let uses = runs.iter().flat_map(|run| {
                run.transitions
                    .iter()
                    .filter(|&&id| id == transition.id)
                    .map(|_| run.weight.clone())
            });
            assert_eq!(posterior, Wide::new(sum(uses).divide(&total)), "seed {seed}");
        }
        let trees: HashSet<_> = runs.iter().map(|run| &run.term).collect();
        for (distinct, count) in [(Distinct::Runs, runs.len()), (Distinct::Trees, trees.len())] {
            let expected = Count::Finite((count as u64).into());
            assert_eq!(automaton.count(distinct, &options).unwrap(), expected, "seed {seed}");
        }
    }
}

#[test]
fn only_useful_cycles_make_a_count_infinite() {
    let count =
        |text, distinct| rtg::<Real>(text).count(distinct, &Options::new()).unwrap().to_string();
    let epsilon_cycle = "s; s -> f(p); p -> q; q -> p; q -> a; lost -> g(lost); lost -> a";
    assert_eq!(count(epsilon_cycle, Distinct::Trees), "1");
    assert_eq!(count(epsilon_cycle, Distinct::Runs), "infinite");
    assert_eq!(count("s; s -> g(s); s -> a", Distinct::Trees), "infinite");
    assert_eq!(count("s; s -> g(s)", Distinct::Trees), "0");
}

fn binary(pair: &str, leaf: &str) -> String {
    format!("top; top -> g(S); S -> f(S S) # {pair}; S -> a # {leaf}")
}

#[test]
fn a_critical_grammar_converges_and_beyond_it_the_states_are_named() {
    let options = Options::new();
    for (pair, leaf, total) in [("0.5", "0.5", 1.0), ("0.1", "2.5", 5.0), ("0.6", "0.4", 2.0 / 3.0)]
    {
        assert_close(&rtg(&binary(pair, leaf)).total(&options).unwrap(), Real(total), 1e-7);
    }
    let half = 2f64.ln().to_string();
    assert_close(&rtg(&binary(&half, &half)).total(&options).unwrap(), Log(0.0), 1e-7);
    for (pair, leaf) in [("0.6", "0.6"), ("0.5", "0.500001"), ("0.6", "-0.6")] {
        let error = rtg::<Real>(&binary(pair, leaf)).total(&options).unwrap_err();
        assert_eq!((error.kind(), error.states()), (ErrorKind::Diverges, &["S".to_owned()][..]));
    }
    let critical = rtg::<Real>(&binary("0.1", "2.5"));
    assert_eq!(critical.outside(&options).unwrap_err().kind(), ErrorKind::Diverges);
}

#[test]
fn large_critical_grammars_and_long_rings_converge() {
    let (mut critical, mut ring) = (String::from("q0"), String::from("q0; q0 -> a # 1e-5"));
    let mut rng = Rng::new(1);
    for q in 0..300 {
        let (left, right) = ((q + 1) % 300, rng.below(300));
        write!(critical, "; q{q} -> f(q{left} q{right}) # 0.5; q{q} -> a # 0.5").unwrap();
    }
    // A walk to and fro mixes too slowly for iteration.
    for q in 0..3_000 {
        let (next, last) = ((q + 1) % 3_000, (q + 2_999) % 3_000);
        write!(
            ring,
            "; q{q} -> g(q{next}) # 0.499995; q{q} -> h(q{last}) # 0.499995; q{next} -> b # 1e-5"
        )
        .unwrap();
    }
    assert_close(&rtg(&critical).total(&Options::new()).unwrap(), Real(1.0), 1e-6);
    let inside = rtg::<Real>(&ring).inside(&Options::new()).unwrap();
    assert_close(&sum(inside), Real(3_001.0), 1e-8);
}

#[test]
fn exact_semirings_are_exact_or_refuse() {
    let total =
        |text: &str| rtg::<Rational>(text).total(&Options::new()).map(|sum| sum.to_string());
    assert_eq!(total("p; p -> g(q) # 1/3; q -> g(p) # -1/7; q -> a").unwrap(), "7/22");
    assert_eq!(total(&binary("1/2", "1/2")).unwrap(), "1");
    assert_eq!(total(&binary("0.6", "0.4")).unwrap(), "2/3");
    assert_eq!(total(&binary("0.5000000001", "0.4999999999")).ok().filter(|sum| sum == "1"), None);
    assert_eq!(total(&binary("1/4", "1/4")).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(total(&binary("0.6", "0.6")).unwrap_err().kind(), ErrorKind::Diverges);
    for text in ["p; p -> g(p); p -> a", &binary("1", "1")] {
        assert_eq!(
            rtg::<Counting>(text).total(&Options::new()).unwrap_err().kind(),
            ErrorKind::Diverges
        );
    }
}

#[test]
fn pushing_by_sums_keeps_the_weights_and_normalizes() {
    let options = Options::new();
    let terms = all_trees(Shape::ANY.symbols, 5);
    for seed in 0..50 {
        let automaton = Shape::ANY.draw(&mut Rng::new(seed), |rng| Real(0.01 + 0.2 * rng.unit()));
        let normal = automaton.normalize(&options).unwrap();
        assert_same_weights(&automaton, &normal, &terms, seed);
        for state in normal.states() {
            let rules = normal.transitions().filter(|t| t.target == state).map(|t| *t.weight);
            assert_close(&Wide::new(sum(rules)), Real(1.0), 1e-12);
        }
        for potential in [Potential::Inside, Potential::Outside] {
            let pushed =
                automaton.push(&automaton.potentials(potential, &options).unwrap()).unwrap();
            assert_same_weights(&automaton, &pushed, &terms, seed);
            let again = pushed.potentials(potential, &options).unwrap();
            again.iter().for_each(|weight| assert_close(weight, Real(1.0), 1e-10));
        }
    }
}
