//! Equivalence in every semiring, against brute force and against exact arithmetic.

use wta::decide::Comparable;
use wta::semiring::{
    Boolean, Closed, Counting, Factorizable, Log, Rational, Real, Semiring, Tropical, Viterbi,
};
use wta::{Automaton, Builder, ErrorKind, Options, Resource};

use crate::common::{Rng, Shape, Term, fraction, naive_weight, rounded, rtg};
use crate::samples::{cost, disguise, for_each_seed, set, signed, unchanged, wild};

/// The answer, after a yes was held to `terms` and a no to its witness.
#[track_caller]
fn checked<W: Comparable>(a: &Automaton<W>, b: &Automaton<W>, terms: &[Term], seed: u64) -> bool {
    let Some(difference) = a.equivalent(b, &Options::new()).unwrap() else {
        crate::common::assert_same_weights(a, b, terms, seed);
        return true;
    };
    let term = Term::from_tree(&difference.tree);
    let (x, y) = (naive_weight(a, &term), naive_weight(b, &term));
    assert!(!x.is_close(&y, 1e-7), "seed {seed}");
    for (given, weight) in [(difference.first, x), (difference.second, y)] {
        assert!(given.is_zero() || given.is_close(&weight.into(), 1e-6), "seed {seed}");
    }
    false
}

#[test]
fn fields_agree_with_brute_force_and_with_each_other() {
    let options = Options::new();
    let mut answers = [0; 2];
    for_each_seed(100, |shape, rng, terms, seed| {
        let weight = if seed % 2 == 0 { signed } else { fraction };
        let a = shape.draw(rng, weight);
        let part = a.scale(&Rational::new(1, 3).unwrap()).unwrap();
        let rest = a.scale(&Rational::new(2, 3).unwrap()).unwrap();
        let flaw = rng.below(2 * a.transition_count());
        let change = |id, w: &Rational| {
            if id == flaw { w.times(&Rational::new(1001, 1000).unwrap()) } else { w.clone() }
        };
        let b = part.union(&disguise(&rest, rng, weight, change), &options).unwrap();
        let answer = checked(&a, &b, terms, seed);
        assert!(answer || flaw < a.transition_count(), "seed {seed}");
        answers[usize::from(answer)] += 1;

        let (x, y) = (rounded(&a, Real), disguise(&rounded(&b, Real), rng, wild, unchanged));
        assert_eq!(x.equivalent(&y, &options).unwrap().is_none(), answer, "seed {seed}");
        if seed % 2 == 1 {
            let [x, y] = [x, y].map(|a| a.map_weights(|w| Ok(Log(-w.0.ln()))).unwrap());
            assert_eq!(checked(&x, &y, terms, seed), answer, "seed {seed}");
        }
    });
    assert!(answers.iter().all(|&count| count > 100), "{answers:?}");
}

/// A sum of two automata is the same either way round, and mostly not the same as one of them.
fn sums_commute<W: Comparable>(adapt: fn(Shape) -> Shape, weight: fn(&mut Rng) -> W) {
    let options = Options::new();
    let mut differing = 0;
    for_each_seed(15, |shape, rng, terms, seed| {
        let (a, b) = (adapt(shape).draw(rng, weight), adapt(shape).draw(rng, weight));
        let (sum, reversed) = (a.union(&b, &options).unwrap(), b.union(&a, &options).unwrap());
        assert!(checked(&sum, &reversed, terms, seed), "seed {seed}");
        differing += usize::from(!checked(&a, &sum, terms, seed));
    });
    assert!(differing > 20);
}

/// The semiring of (max, min) on 0 to 3, as a user would add it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Fuzzy(usize);

impl Semiring for Fuzzy {
    fn zero() -> Self {
        Self(0)
    }

    fn one() -> Self {
        Self(3)
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0.max(other.0))
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0.min(other.0))
    }
}

impl Closed for Fuzzy {
    fn star(&self) -> Option<Self> {
        Some(Self::one())
    }
}

impl Factorizable for Fuzzy {}

impl Comparable for Fuzzy {}

#[test]
fn every_other_semiring_has_a_method() {
    let acyclic = |shape| Shape { acyclic: true, ..shape };
    sums_commute(|shape| shape, |_| Boolean(true));
    sums_commute(|shape| shape, set);
    sums_commute(|shape| shape, |rng| Counting::from(1 + rng.below(3) as u64));
    sums_commute(acyclic, cost);
    sums_commute(acyclic, |rng| Viterbi(0.1 + rng.unit()));
    sums_commute(
        |shape| Shape { states: shape.states / 2, ..shape },
        |rng| Fuzzy(1 + rng.below(3)),
    );
}

#[test]
fn a_minimized_automaton_is_equivalent_to_its_input() {
    let options = Options::new();
    for_each_seed(30, |shape, rng, terms, seed| {
        let a = Shape { acyclic: !shape.deterministic, ..shape }.draw(rng, signed);
        assert!(checked(&a, &a.minimize(&options).unwrap(), terms, seed), "seed {seed}");
        let a = rounded(&a, Real);
        assert!(a.equivalent(&a.minimize(&options).unwrap(), &options).unwrap().is_none());
    });
}

#[test]
fn a_tiny_weight_beside_heavy_ones_counts() {
    let with = |tiny: &str| -> Automaton<Real> {
        rtg(&format!(
            "s; s -> g(p); s -> g(q); s -> h(q); p -> a; q -> a; p -> b; q -> b # 2; p -> c; q -> c # {tiny}"
        ))
    };
    let difference = with("1e-40").equivalent(&with("2e-40"), &Options::new()).unwrap().unwrap();
    assert_eq!(difference.tree.to_string(), "h(c)");
}

#[test]
fn a_huge_cost_is_neither_zero_nor_an_error() {
    let options = Options::new();
    for cost in [1e20, 1e300, -1e300] {
        let rules = format!("s; s -> b; s -> f(p); s -> f(q); p -> a # {cost}; q -> a # {cost}");
        let a: Automaton<Log> = rtg(&rules);
        let difference = a.equivalent(&rtg("s; s -> b"), &options).unwrap().unwrap();
        assert_eq!(difference.tree.to_string(), "f(a)");
        assert_eq!(difference.first.narrow(), Some(Log(cost)));
        assert!(a.equivalent(&rtg(&rules.replace('q', "r")), &options).unwrap().is_none());
    }
}

#[test]
fn the_tolerance_is_the_callers() {
    let with = |w: &str| -> Automaton<Real> {
        rtg(&format!("s; s -> f(p); s -> f(q); p -> a; q -> a; p -> g(p) # {w}; q -> g(q) # 0.1"))
    };
    let are_equal = |w, options| with("0.5").equivalent(&with(w), &options).unwrap().is_none();
    assert!(are_equal("0.5000000001", Options::new()));
    assert!(!are_equal("0.5000000001", Options::new().tolerance(0.0)));
    assert!(!are_equal("0.5005", Options::new().tolerance(1e-4)));
    assert!(are_equal("0.5005", Options::new().tolerance(1e-2)));
}

/// `length` nodes of `g` and `rank` children above a leaf, with two runs at each.
fn ladder(length: usize, rank: usize, last: f64) -> Automaton<Real> {
    let mut builder = Builder::new();
    let (leaf, node) = (builder.symbol("a", 0).unwrap(), builder.symbol("g", rank).unwrap());
    let mut below = [(); 2].map(|()| builder.add_state().unwrap());
    below.iter().for_each(|&state| builder.add_transition(leaf, &[], state, Real(1.0)).unwrap());
    for step in 1..=length {
        let above = [(); 2].map(|()| builder.add_state().unwrap());
        for (child, target) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let weight = Real(if step == length / 2 && child == target { last } else { 1e-3 });
            builder.add_transition(node, &vec![below[child]; rank], above[target], weight).unwrap();
        }
        below = above;
    }
    builder.add_final(below[0], Real(1.0)).unwrap();
    builder.build().unwrap()
}

#[test]
fn deep_and_wide_trees_neither_underflow_nor_blow_up() {
    let options = Options::new();
    for (length, rank) in [(20_000, 1), (2, 300)] {
        let a = ladder(length, rank, 1e-3);
        let copy = disguise(&a, &mut Rng::new(1), |rng| Real(0.9 + 0.2 * rng.unit()), unchanged);
        assert!(a.equivalent(&copy, &options).unwrap().is_none());
        let difference = a.equivalent(&ladder(length, rank, 1.002e-3), &options).unwrap().unwrap();
        assert_eq!(difference.tree.height(), length + 1);
    }
    let difference =
        ladder(80, 2, 1e-3).equivalent(&ladder(81, 2, 1e-3), &options).unwrap().unwrap();
    assert_eq!(difference.tree.size(), u64::MAX);
}

#[test]
fn tropical_automata_are_never_guessed_at() {
    let options = Options::new().max_states(2000);
    let fewer =
        "s; s -> p; s -> q; p -> e; q -> e; p -> a(p) # 1; p -> b(p); q -> a(q); q -> b(q) # 1";
    let a: Automaton<Tropical> = rtg(fewer);
    assert!(a.equivalent(&a, &options).unwrap().is_none());
    for other in [format!("{fewer}; p -> c(p)"), fewer.replace("q -> e", "q -> e # -1")] {
        assert!(a.equivalent(&rtg(&other), &options).unwrap().is_some());
    }
    let error = a.equivalent(&a.union(&a, &options).unwrap(), &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Budget(Resource::States));
    assert!(error.message().contains("not known"), "{error}");
}
