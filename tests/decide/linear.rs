//! Linear reduction against the rank of the Hankel matrix.

use wta::semiring::{Field, Rational, Real, Semifield, Semiring};
use wta::{Automaton, ErrorKind, Options, Resource, StateId};

use crate::common::{Rng, Shape, Term, all_trees, assert_same_weights, naive_weight, rounded, rtg};
use crate::samples::{all_contexts, disguise, fill, for_each_seed, signed, unchanged, wild};

fn rank(mut rows: Vec<Vec<Rational>>) -> usize {
    let mut rank = 0;
    while let Some(row) = rows.pop() {
        let Some(pivot) = row.iter().position(|entry| !entry.is_zero()) else { continue };
        rank += 1;
        for other in &mut rows {
            let factor = other[pivot].divide(&row[pivot]);
            other.iter_mut().zip(&row).for_each(|(x, y)| *x = x.minus(&y.times(&factor)));
        }
    }
    rank
}

/// A sum of an automaton, a disguised multiple of it, and sometimes one more.
fn redundant(shape: Shape, rng: &mut Rng) -> Automaton<Rational> {
    let (a, options) = (shape.draw(rng, signed), Options::new());
    let multiple = disguise(&a.scale(&signed(rng)).unwrap(), rng, signed, unchanged);
    let sum = a.union(&multiple, &options).unwrap();
    match rng.below(2) {
        0 => sum,
        _ => sum.union(&Shape { states: 1, ..shape }.draw(rng, signed), &options).unwrap(),
    }
}

#[test]
fn it_reaches_the_rank_of_the_hankel_matrix() {
    let shapes = [
        (Shape { symbols: &[("a", 0), ("g", 1), ("f", 2)], states: 2, ..Shape::ANY }, 5, 6),
        (Shape { symbols: &[("a", 0), ("g", 1), ("h", 1)], states: 3, ..Shape::ANY }, 4, 4),
        (Shape { symbols: &[("a", 0), ("b", 0), ("t", 3)], states: 1, ..Shape::ANY }, 4, 4),
    ];
    let mut ranks = std::collections::BTreeSet::new();
    for (shape, tree_size, context_size) in shapes {
        let (trees, contexts) =
            (all_trees(shape.symbols, tree_size), all_contexts(shape.symbols, context_size));
        for seed in 0..30 {
            let a = redundant(shape, &mut Rng::new(seed));
            let row =
                |tree: &Term| contexts.iter().map(|c| naive_weight(&a, &fill(c, tree))).collect();
            let expected = rank(trees.iter().map(row).collect());
            let reduced = a.reduce_linear(&Options::new()).unwrap();
            assert_eq!(reduced.state_count(), expected, "seed {seed}");
            ranks.insert(expected);
        }
    }
    assert_eq!(Vec::from_iter(ranks), [0, 1, 2, 3, 4]);
}

#[test]
fn it_keeps_every_weight_and_doubles_find_the_exact_rank() {
    let options = Options::new();
    for_each_seed(60, |shape, rng, terms, seed| {
        let a = redundant(shape, rng);
        let reduced = a.reduce_linear(&options).unwrap();
        assert_same_weights(&a, &reduced, terms, seed);
        assert!(a.equivalent(&reduced, &options).unwrap().is_none(), "seed {seed}");

        let rescaled = disguise(&rounded(&a, Real), rng, |rng| Real(wild(rng).0.sqrt()), unchanged);
        let inexact = rescaled.reduce_linear(&options).unwrap();
        assert_eq!(inexact.state_count(), reduced.state_count(), "seed {seed}");
        for term in terms {
            let (x, y) =
                (naive_weight(&a, term).to_real().to_f64(), naive_weight(&inexact, term).0);
            assert!((x - y).abs() <= 1e-9 * (1.0 + x.abs()), "seed {seed}: {x} and {y}");
        }
        assert!(rescaled.equivalent(&inexact, &options).unwrap().is_none(), "seed {seed}");
    });
}

#[test]
fn the_states_that_stay_are_mapped() {
    let a: Automaton<Rational> = rtg("s; s -> f(p q); p -> a; q -> a # 2; dead -> b");
    let (reduced, map) = a.reduce_linear_with_map(&Options::new()).unwrap();
    let kept: Vec<StateId> = a.states().filter(|&state| map.get(state).is_some()).collect();
    assert_eq!((kept.len(), reduced.state_count()), (2, 2));
    for state in kept {
        assert_eq!(reduced.state_name(map.get(state).unwrap()), a.state_name(state));
    }
}

#[test]
fn dense_transitions_are_held_to_the_budget() {
    // Whichever of the three states goes, its twenty places multiply out.
    let children = "p q r ".repeat(20);
    let a: Automaton<Rational> =
        rtg(&format!("s; s -> h({children}); p -> a; q -> b; r -> a; r -> b"));
    let error = a.reduce_linear(&Options::new().max_bytes(1 << 20)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Budget(Resource::Bytes));
}
