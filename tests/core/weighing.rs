//! Tree weights, trimming and ε-removal against brute force.

use wta::Options;
use wta::semiring::Wide;

use crate::common::{Rng, Shape, all_trees, assert_same_weights, fraction, naive_weight};

#[test]
fn weights_trimming_and_epsilon_removal_agree_with_brute_force() {
    let options = Options::new();
    for shape in [Shape::ANY, Shape { epsilons: 5, ..Shape::ACYCLIC }, Shape::HIGH_RANKS] {
        let terms = all_trees(shape.symbols, 5);
        for seed in 0..100 {
            let automaton = shape.draw(&mut Rng::new(seed), fraction);
            let mut weigher = automaton.weigher(&options).unwrap();
            for term in &terms {
                let weight = weigher.weight(&term.to_tree(), &options).unwrap();
                assert_eq!(weight, Wide::new(naive_weight(&automaton, term)), "seed {seed}");
            }
            assert_same_weights(&automaton, &automaton.trim(), &terms, seed);
            let without = automaton.remove_epsilon(&options).unwrap();
            assert_eq!(without.epsilon_count(), 0);
            assert_same_weights(&automaton, &without, &terms, seed);
        }
    }
}
