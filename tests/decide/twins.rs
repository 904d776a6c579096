//! Cycle-unambiguity and the twins property against all small contexts.

use std::collections::BTreeSet;

use wta::semiring::{Counting, Rational, Semiring, Tropical};
use wta::{Automaton, ErrorKind, Options, Resource};

use crate::common::brute::state_weights;
use crate::common::{Rng, Shape, Term, all_trees, naive_weight, rtg};
use crate::samples::{all_contexts, cost, disguise, end_of_run, state, with_hole};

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

/// Calls `test` with automata of both shapes, and with the small trees and contexts of each.
fn for_each_automaton(mut test: impl FnMut(&Automaton<Tropical>, &[Term], &[Term], u64)) {
    for shape in [Shape::ANY, Shape::HIGH_RANKS] {
        let shape = Shape { states: 3, density: 3, ..shape };
        let (trees, contexts) = (all_trees(shape.symbols, 5), all_contexts(shape.symbols, 5));
        for seed in 0..150 {
            test(&draw(shape, &mut Rng::new(seed)), &trees, &contexts, seed);
        }
    }
}

#[test]
fn an_automaton_is_cycle_unambiguous_unless_a_context_has_two_loops_on_a_state() {
    let (mut yes, mut no) = (0, 0);
    for_each_automaton(|a, _, contexts, seed| {
        let loops_on = |state| with_hole(a, state, |_| Counting::one());
        let Some(cycle) = a.check_cycle_unambiguous(&Options::new()).unwrap() else {
            for loops in a.states().map(loops_on) {
                let is_single = |context| naive_weight(&loops, context).to_u64() < Some(2);
                assert!(contexts.iter().all(is_single), "seed {seed}");
            }
            yes += 1;
            return;
        };
        let (q, context) = (state(a, &cycle.state), Term::from_tree(cycle.context.as_tree()));
        assert!(naive_weight(&loops_on(q), &context).to_u64() > Some(1), "seed {seed}");
        assert_ne!(cycle.runs[0], cycle.runs[1]);
        for run in &cycle.runs {
            assert_eq!(end_of_run(a, &context, &Term::from_tree(run)), q);
        }
        no += 1;
    });
    assert!(yes > 30 && no > 30, "{yes} and {no}");
}

/// Whether all states that one of `trees` reaches weigh each loop that they share alike.
fn siblings_are_twins(a: &Automaton<Tropical>, trees: &[Term], contexts: &[Term]) -> bool {
    let reached = |tree| state_weights(a, tree).iter().map(|w| !w.is_zero()).collect();
    let supports: BTreeSet<Vec<bool>> = trees.iter().map(reached).collect();
    let loops: Vec<_> = a.states().map(|q| with_hole(a, q, Tropical::clone)).collect();
    contexts.iter().all(|context| {
        let weights: Vec<_> = loops.iter().map(|a| naive_weight(a, context)).collect();
        supports.iter().all(|support| {
            let shared = weights.iter().zip(support).filter(|(w, has)| **has && !w.is_zero());
            shared.collect::<Vec<_>>().windows(2).all(|pair| pair[0] == pair[1])
        })
    })
}

#[test]
fn the_twins_property_holds_unless_siblings_weigh_a_loop_differently() {
    let options = Options::new();
    let (mut nontrivial_yes, mut no) = (0, 0);
    for_each_automaton(|a, trees, contexts, seed| match a.check_twins(&options) {
        Ok(None) => {
            assert!(siblings_are_twins(a, trees, contexts), "seed {seed}");
            a.determinize(&options).unwrap();
            nontrivial_yes += usize::from(!a.is_deterministic() && !a.is_acyclic());
        }
        Ok(Some(siblings)) => {
            let reached = state_weights(a, &Term::from_tree(&siblings.tree));
            let context = Term::from_tree(siblings.context.as_tree());
            assert_ne!(siblings.weights[0], siblings.weights[1]);
            for (name, weight) in siblings.states.iter().zip(siblings.weights) {
                let q = state(a, name);
                assert!(!reached[q.index()].is_zero() && !weight.is_zero());
                let expected = naive_weight(&with_hole(a, q, Tropical::clone), &context);
                assert_eq!(weight, expected.into(), "seed {seed}");
            }
            no += 1;
        }
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::Unsupported, "seed {seed}");
            assert!(a.check_cycle_unambiguous(&options).unwrap().is_some(), "seed {seed}");
        }
    });
    assert!(nontrivial_yes > 30 && no > 30, "{nontrivial_yes} and {no}");
}

#[test]
fn the_difference_may_lie_beside_the_path() {
    let a: Automaton<Tropical> = rtg(
        "s; s -> p; s -> q; p -> e; q -> e; p -> f(x p); q -> f(y q); x -> a; y -> a; x -> g(b) # 1; y -> g(b)",
    );
    let siblings = a.check_twins(&Options::new()).unwrap().unwrap();
    assert_eq!(siblings.context.to_string(), "f(g(b) □)");
}

#[test]
fn the_number_of_runs_matters_where_they_add_up() {
    let a: Automaton<Rational> = rtg(
        "s; s -> p; s -> q; p -> e; q -> e; q -> g(g(q)); p -> g(x); p -> g(y); x -> g(p); y -> g(p)",
    );
    let error = a.check_twins(&Options::new()).unwrap_err();
    assert!(error.message().contains("not cycle-unambiguous"), "{error}");
}

#[test]
fn determinization_names_the_siblings() {
    let a: Automaton<Tropical> =
        rtg("s; s -> f(p); s -> h(q); p -> a; q -> a; p -> g(p) # 1; q -> g(q) # 2");
    let error = a.determinize(&Options::new().max_states(100)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Budget(Resource::States));
    let mut states = error.states().to_vec();
    states.sort();
    assert_eq!(states, ["p", "q"], "{error}");
}
