//! The relations against their definitions, and what is built from them against brute force.

use wta::reduce::Direction;
use wta::semiring::{Boolean, Idempotent, Tropical, Viterbi};
use wta::{Automaton, ErrorKind, Options, Resource, StateId};

use crate::common::{Rng, Shape, all_trees, assert_same_weights};
use crate::{draw, naive};

fn check<W: Idempotent>(weight: fn(&mut Rng) -> W) {
    let options = Options::new();
    let (mut merged, mut removed) = (0, 0);
    draw::for_each(60, weight, |automaton, shape, seed| {
        let terms = all_trees(shape.symbols, 5);
        for &direction in Direction::ALL {
            let expected = naive::simulation(automaton, direction);
            let simulation = automaton.simulation(direction, &options).unwrap();
            assert!(simulation.pairs().eq(expected.iter().copied()), "{direction}, seed {seed}");
            assert_eq!(simulation.pair_count(), expected.len());

            let (quotient, map) = automaton.simulation_quotient(direction, &options).unwrap();
            assert_same_weights(automaton, &quotient, &terms, seed);
            for (p, q) in automaton.states().flat_map(|p| automaton.states().map(move |q| (p, q))) {
                let are_similar = expected.contains(&(p, q)) && expected.contains(&(q, p));
                assert_eq!(map.get(p) == map.get(q), are_similar, "{direction}, seed {seed}");
            }
            merged += automaton.state_count() - quotient.state_count();

            let pruned = automaton.remove_dominated(direction, &options).unwrap();
            assert_same_weights(automaton, &pruned, &terms, seed);
            assert_eq!(pruned.state_count(), automaton.state_count());
            removed += automaton.transition_count() - pruned.transition_count();
        }
    });
    assert!(merged > 100 && removed > 20, "only {merged} merged and {removed} removed");
}

#[test]
fn boolean_simulations_are_the_greatest_fixed_points_and_keep_weights() {
    check(draw::boolean);
}

#[test]
fn viterbi_simulations_are_the_greatest_fixed_points_and_keep_weights() {
    check(draw::viterbi);
}

#[test]
fn tropical_simulations_are_the_greatest_fixed_points_and_keep_weights() {
    check(draw::tropical);
}

#[test]
fn set_simulations_are_the_greatest_fixed_points_and_keep_weights() {
    check(draw::set);
}

#[test]
fn rows_of_several_words_agree_with_the_definition() {
    let shape =
        Shape { symbols: &[("a", 0), ("g", 1), ("f", 2)], states: 100, density: 2, ..Shape::ANY };
    for seed in 0..3 {
        let single = shape.draw(&mut Rng::new(seed), draw::boolean);
        let automaton = draw::doubled(&single, |weight, _, _| *weight);
        for &direction in Direction::ALL {
            let simulation = automaton.simulation(direction, &Options::new()).unwrap();
            assert!(simulation.pairs().eq(naive::simulation(&automaton, direction)), "seed {seed}");
        }
    }
}

#[test]
fn many_weights_under_one_symbol_agree_with_the_definition() {
    let shape = Shape { symbols: &[("a", 0), ("g", 1)], states: 30, density: 3, ..Shape::ANY };
    for seed in 0..20 {
        let automaton = shape.draw(&mut Rng::new(seed), |rng| Tropical(rng.below(20) as f64));
        for &direction in Direction::ALL {
            let simulation = automaton.simulation(direction, &Options::new()).unwrap();
            assert!(simulation.pairs().eq(naive::simulation(&automaton, direction)), "seed {seed}");
        }
    }
}

#[test]
fn weights_within_the_tolerance_count_as_equal() {
    let automaton: Automaton<Viterbi> =
        "s\n s -> f(p q)\n p -> a # 0.3\n q -> a # 0.30000000000000004".parse().unwrap();
    let [p, q] = ["p", "q"].map(|name| automaton.find_state(name).unwrap());
    let both_ways = |options: Options| {
        let simulation = automaton.simulation(Direction::Backward, &options).unwrap();
        (simulation.contains(p, q), simulation.contains(q, p))
    };
    assert_eq!(both_ways(Options::new()), (true, true));
    assert_eq!(both_ways(Options::new().tolerance(0.0)), (true, false));
}

#[test]
fn a_state_that_does_not_exist_is_related_to_none() {
    let automaton: Automaton<Boolean> = "s\n s -> a".parse().unwrap();
    let simulation = automaton.simulation(Direction::Forward, &Options::new()).unwrap();
    let (real, unreal) = (StateId::new(0), StateId::new(1));
    assert!(simulation.above(real).eq([real]));
    assert!(!simulation.contains(real, unreal) && !simulation.contains(unreal, unreal));
    assert_eq!(simulation.above(unreal).count(), 0);
}

#[test]
fn the_matrix_counts_against_the_byte_budget() {
    let automaton = draw::twin_chains(20_000);
    let error = automaton
        .simulation(Direction::Backward, &Options::new().max_bytes(100 << 20))
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Budget(Resource::Bytes));
}
