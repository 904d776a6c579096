//! Cycle-unambiguity and the twins property against all small contexts.

use wta::semiring::{Counting, Rational, Semiring, Tropical};
use wta::{Automaton, ErrorKind, Options, Resource};

use crate::common::brute::state_weights;
use crate::common::{Rng, Shape, Term, all_trees, naive_weight};
use crate::samples::{all_contexts, cost, disguise, end_of_run, parse, state, with_hole};

/// A trim automaton whose siblings often have cycles in common, with equal weights or not.
fn draw(shape: Shape, rng: &mut Rng) -> Automaton<Tropical> {
    if rng.below(2) == 0 {
        return shape.draw(rng, cost).trim();
    }
    let a = Shape { deterministic: rng.below(3) > 0, ..shape }.draw(rng, cost);
    let flaw = rng.below(2 * a.transition_count());
    let copy = disguise(&a, rng, cost, |id, w| Tropical(w.0 + f64::from(id == flaw)));
    a.union(&copy, &Options::new()).unwrap().trim()
}

#[test]
fn both_tests_agree_with_the_definitions() {
    let options = Options::new();
    let mut counts = [0; 5];
    for shape in
        [Shape::ANY, Shape::HIGH_RANKS].map(|shape| Shape { states: 3, density: 3, ..shape })
    {
        let (trees, contexts) = (all_trees(shape.symbols, 5), all_contexts(shape.symbols, 5));
        for seed in 0..150 {
            let a = draw(shape, &mut Rng::new(seed));
            let runs =
                |q, context: &Term| naive_weight(&with_hole(&a, q, |_| Counting::one()), context);
            let cycle = a.check_cycle_unambiguous(&options).unwrap();
            counts[usize::from(cycle.is_some())] += 1;
            match &cycle {
                None => {
                    for looped in a.states().map(|q| with_hole(&a, q, |_| Counting::one())) {
                        assert!(
                            contexts.iter().all(|c| naive_weight(&looped, c).to_u64() < Some(2))
                        );
                    }
                }
                Some(cycle) => {
                    let (q, context) =
                        (state(&a, &cycle.state), Term::from_tree(cycle.context.as_tree()));
                    assert!(runs(q, &context).to_u64() > Some(1), "seed {seed}");
                    assert_ne!(cycle.runs[0], cycle.runs[1]);
                    for run in &cycle.runs {
                        assert_eq!(end_of_run(&a, &context, &Term::from_tree(run)), q);
                    }
                }
            }

            let looped: Vec<_> = a.states().map(|q| with_hole(&a, q, Tropical::clone)).collect();
            match a.check_twins(&options) {
                Err(error) => {
                    assert!(
                        error.kind() == ErrorKind::Unsupported && cycle.is_some(),
                        "seed {seed}"
                    );
                    counts[2] += 1;
                }
                Ok(Some(siblings)) => {
                    let reached = state_weights(&a, &Term::from_tree(&siblings.tree));
                    let context = Term::from_tree(siblings.context.as_tree());
                    assert_ne!(siblings.weights[0], siblings.weights[1]);
                    for (name, weight) in siblings.states.iter().zip(siblings.weights) {
                        let q = state(&a, name).index();
                        assert!(!reached[q].is_zero() && !weight.is_zero());
                        assert_eq!(
                            weight,
                            naive_weight(&looped[q], &context).into(),
                            "seed {seed}"
                        );
                    }
                    counts[3] += 1;
                }
                Ok(None) => {
                    let reached = trees.iter().map(|tree| state_weights(&a, tree));
                    let supports: std::collections::BTreeSet<Vec<bool>> = reached
                        .map(|weights| weights.iter().map(|w| !w.is_zero()).collect())
                        .collect();
                    for context in &contexts {
                        let weights: Vec<_> =
                            looped.iter().map(|a| naive_weight(a, context)).collect();
                        for support in &supports {
                            let shared = weights
                                .iter()
                                .zip(support)
                                .filter(|(w, has)| **has && !w.is_zero());
                            assert!(
                                shared.collect::<Vec<_>>().windows(2).all(|w| w[0] == w[1]),
                                "seed {seed}"
                            );
                        }
                    }
                    a.determinize(&options).unwrap();
                    counts[4] += usize::from(!a.is_deterministic() && !a.is_acyclic());
                }
            }
        }
    }
    assert!([0, 1, 3, 4].iter().all(|&kind| counts[kind] > 30), "{counts:?}");
}

#[test]
fn the_difference_may_lie_beside_the_path() {
    let a: Automaton<Tropical> = parse(
        "s; s -> p; s -> q; p -> e; q -> e; p -> f(x p); q -> f(y q); x -> a; y -> a; x -> g(b) # 1; y -> g(b)",
    );
    let siblings = a.check_twins(&Options::new()).unwrap().unwrap();
    assert_eq!(siblings.context.to_string(), "f(g(b) □)");
}

#[test]
fn the_number_of_runs_matters_where_they_add_up() {
    let a: Automaton<Rational> = parse(
        "s; s -> p; s -> q; p -> e; q -> e; q -> g(g(q)); p -> g(x); p -> g(y); x -> g(p); y -> g(p)",
    );
    let error = a.check_twins(&Options::new()).unwrap_err();
    assert!(error.message().contains("not cycle-unambiguous"), "{error}");
}

#[test]
fn determinization_names_the_siblings() {
    let a: Automaton<Tropical> =
        parse("s; s -> f(p); s -> h(q); p -> a; q -> a; p -> g(p) # 1; q -> g(q) # 2");
    let error = a.determinize(&Options::new().max_states(100)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Budget(Resource::States));
    let mut states = error.states().to_vec();
    states.sort();
    assert_eq!(states, ["p", "q"], "{error}");
}
