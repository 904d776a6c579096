//! Samples against the weights of their trees.

use std::collections::HashMap;

use wta::semiring::{Real, Tropical};
use wta::{ErrorKind, Options};

use crate::common::{Rng, Shape, Term, all_trees, naive_weight, rtg};
use crate::helpers::assert_close;

#[test]
fn trees_come_in_proportion_to_their_weight() {
    const DRAWS: usize = 4_000;
    let options = Options::new();
    let terms = all_trees(Shape::ANY.symbols, 4);
    for seed in 0..15 {
        let shape = Shape { epsilons: 3, ..Shape::ANY };
        let automaton = shape.draw(&mut Rng::new(seed), |rng| Real(0.05 + 0.2 * rng.unit()));
        let mut counts = HashMap::new();
        for sample in automaton.sample(seed, &options).unwrap().take(DRAWS).map(Result::unwrap) {
            let term = Term::from_tree(&sample.tree);
            if !counts.contains_key(&term) {
                assert_close(&sample.weight, naive_weight(&automaton, &term), 1e-9);
            }
            *counts.entry(term).or_insert(0.0) += 1.0;
        }
        let total = automaton.total(&options).unwrap().to_f64();
        for term in &terms {
            let expected = DRAWS as f64 * naive_weight(&automaton, term).0 / total;
            let found = counts.get(term).unwrap_or(&0.0);
            assert!(
                (found - expected).abs() <= 2.0 + 5.0 * expected.sqrt(),
                "seed {seed}: {term:?}"
            );
        }
    }
}

#[test]
fn the_seed_decides_the_trees() {
    let automaton = rtg::<Tropical>("s; s -> f(s s) # 1; s -> a # 0.7");
    let draw = |seed| -> Vec<_> {
        automaton.sample(seed, &Options::new()).unwrap().take(50).map(|s| s.unwrap().tree).collect()
    };
    assert!(draw(7) == draw(7) && draw(7) != draw(8));
}

#[test]
fn what_is_no_distribution_is_refused() {
    for (text, kind) in [
        ("s; s -> f(s s) # 0.6; s -> a # 0.6", ErrorKind::Diverges),
        ("s; s -> a # -0.5; s -> b", ErrorKind::Unsupported),
        ("s; s -> g(s)", ErrorKind::InvalidArgument),
    ] {
        assert_eq!(rtg::<Real>(text).sample(0, &Options::new()).unwrap_err().kind(), kind);
    }
}
