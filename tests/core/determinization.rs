//! Determinization against brute force, and rounded weights against exact ones.

use wta::determinize::Factorization;
use wta::semiring::*;
use wta::{Automaton, Builder, ErrorKind, Options, StateId};

use crate::common::{Rng, Shape, all_trees, assert_same_weights, fraction, rounded, rtg, tree};

const SHAPES: [Shape; 4] = [
    Shape::ANY,
    Shape::ACYCLIC,
    Shape { epsilons: 4, ..Shape::ACYCLIC },
    Shape { acyclic: true, ..Shape::HIGH_RANKS },
];

fn check<W: Closed + Factorizable>(weight: impl Fn(&mut Rng) -> W + Copy) {
    let options = Options::new().max_states(40);
    let mut checked = 0;
    for shape in SHAPES {
        let terms = all_trees(shape.symbols, 5);
        for seed in 0..40 {
            let automaton = shape.draw(&mut Rng::new(seed), weight);
            for factorization in [Factorization::Maximal, Factorization::Trivial] {
                match automaton.determinize_by(factorization, &options) {
                    Ok(result) => {
                        let left_sides: std::collections::HashSet<_> =
                            result.transitions().map(|t| (t.symbol.unwrap(), t.children)).collect();
                        assert_eq!(left_sides.len(), result.transition_count(), "seed {seed}");
                        assert_same_weights(&automaton, &result, &terms, seed);
                        checked += 1;
                    }
                    Err(error) => assert!(matches!(error.kind(), ErrorKind::Budget(_)), "{error}"),
                }
            }
        }
    }
    assert!(checked > 150, "only {checked} results were within the budget");
}

fn signed(rng: &mut Rng) -> Rational {
    Rational::new(*rng.pick(&[1, -1]), *rng.pick(&[1, 3])).unwrap()
}

#[test]
fn exact_weights_are_kept() {
    check(|_| Boolean(true));
    check(fraction);
    check(signed);
    check(|rng| Counting::from(1 + rng.below(4) as u64));
    check(|rng| Set(rng.bits() & 7));
}

#[test]
fn rounded_weights_are_kept() {
    check(|rng| Real(rng.unit()));
    check(|rng| Real(rng.unit() - 0.5));
    check(|rng| Log(rng.unit()));
    check(|rng| Viterbi(2.0 * rng.unit()));
    check(|rng| Tropical(rng.below(5) as f64 - 1.0));
}

#[test]
fn rounding_neither_splits_nor_merges_subsets() {
    let options = Options::new();
    for seed in 0..300 {
        let shape = Shape { density: 4, states: 4, ..Shape::ACYCLIC };
        let exact = shape.draw(&mut Rng::new(seed), fraction);
        let states = exact.determinize(&options).unwrap().state_count();
        assert_eq!(rounded(&exact, Real).determinize(&options).unwrap().state_count(), states);
        assert_eq!(
            rounded(&exact, |p| Log(-p.ln())).determinize(&options).unwrap().state_count(),
            states
        );
        let exact = shape.draw(&mut Rng::new(seed), signed);
        let states = exact.determinize(&options).unwrap().state_count();
        assert_eq!(
            rounded(&exact, Real).determinize(&options).unwrap().state_count(),
            states,
            "seed {seed}"
        );
    }
}

/// Three layers of 11 states, with three in four of all transitions between them.
fn dense_forest<W: Semiring>(rng: &mut Rng, weight: fn(f64) -> W) -> Automaton<W> {
    let mut builder = Builder::new();
    builder.add_states(33).unwrap();
    let state = |layer: u32, which: u32| StateId::new(11 * layer + which % 11);
    let [a, b, f] =
        [("a", 0), ("b", 0), ("f", 2)].map(|(name, rank)| builder.symbol(name, rank).unwrap());
    for which in 0..11 {
        builder.add_transition(a, &[], state(0, which), weight(rng.unit())).unwrap();
        builder.add_transition(b, &[], state(0, which), weight(rng.unit())).unwrap();
        builder.add_final(state(2, which), weight(rng.unit())).unwrap();
    }
    for (layer, choice) in
        [1, 2].into_iter().flat_map(|layer| (0..1331).map(move |choice| (layer, choice)))
    {
        if rng.below(4) > 0 {
            let children = [state(layer - 1, choice), state(0, choice / 11)];
            builder
                .add_transition(f, &children, state(layer, choice / 121), weight(rng.unit()))
                .unwrap();
        }
    }
    builder.build().unwrap()
}

#[test]
fn dense_blocks_of_transitions_are_contracted_rightly() {
    fn check<W: Closed + Factorizable>(weight: fn(f64) -> W) {
        let forest = dense_forest(&mut Rng::new(5), weight);
        let result = forest.determinize(&Options::new()).unwrap();
        assert_eq!(result.transition_count(), 2 + 4 + 8);
        assert_same_weights(&forest, &result, &all_trees(&[("a", 0), ("b", 0), ("f", 2)], 5), 5);
    }
    check(Real);
    check(Viterbi);
    check(Tropical);
    check(Log);
}

#[test]
fn close_subsets_meet_wherever_they_lie() {
    let rules: String = (0..2000)
        .map(|i| (i, 1.0 + (i / 2) as f64 * 7.77e-9 + (i % 2) as f64 * 9e-11))
        .map(|(i, cost)| format!("p -> a{i}\nq -> a{i} # {cost}\n"))
        .collect();
    let automaton = rtg::<Tropical>(&format!("s\ns -> g(p)\ns -> h(q)\n{rules}"));
    let states = |options: Options| automaton.determinize(&options).unwrap().state_count();
    assert_eq!(states(Options::new()), 1000 + 1);
    assert_eq!(states(Options::new().tolerance(0.0)), 2000 + 1);
}

/// Two chains over the same symbols. The one that falls far behind catches up again.
fn overtaking_chains(length: usize) -> Automaton<Real> {
    let step = |i: usize| {
        let (p, q) = if i <= length / 2 { (1e-10, 1.0) } else { (1.0, 1e-10) };
        format!("p{i} -> g(p{0}) # {p}\nq{i} -> g(q{0}) # {q}\n", i - 1)
    };
    let rules: String = (1..=length).map(step).collect();
    rtg(&format!("s\ns -> p{length}\ns -> q{length}\np0 -> a\nq0 -> a\n{rules}"))
}

#[test]
fn a_run_that_falls_behind_by_more_than_a_double_holds_is_not_lost() {
    let result = overtaking_chains(100).determinize(&Options::new()).unwrap();
    let chain = tree(&format!("{}a{}", "g(".repeat(100), ")".repeat(100)));
    assert_eq!(result.weight(&chain, &Options::new()).unwrap().to_string(), "2e-500");
    let error = overtaking_chains(100).determinize_by(Factorization::Trivial, &Options::new());
    assert_eq!(error.unwrap_err().kind(), ErrorKind::OutOfRange);
}

#[test]
fn the_callers_factorization_is_used_and_checked() {
    let by_sum = |weights: &mut [Rational]| {
        let sum = weights.iter().fold(Rational::zero(), |sum, weight| sum.plus(weight));
        weights.iter_mut().for_each(|weight| *weight = weight.divide(&sum));
        sum
    };
    let (options, terms) = (Options::new(), all_trees(Shape::ANY.symbols, 5));
    for seed in 0..30 {
        let automaton = Shape::ACYCLIC.draw(&mut Rng::new(seed), fraction);
        let result = automaton.determinize_with(by_sum, &options).unwrap();
        assert_same_weights(&automaton, &result, &terms, seed);
        assert_eq!(result.state_count(), automaton.determinize(&options).unwrap().state_count());
    }
    let wrong = rtg::<Real>("q\nq -> a\n").determinize_with(|_| Real(2.0), &options);
    assert_eq!(wrong.unwrap_err().kind(), ErrorKind::InvalidArgument);
}
