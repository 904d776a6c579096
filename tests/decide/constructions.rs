//! Every construction against the weights of all small trees.

use wta::automaton::Alphabet;
use wta::semiring::{Boolean, Commutative, Rational, Real, Semiring, Tropical};
use wta::{Automaton, Builder, ErrorKind, Options, Resource, TransitionId};

use crate::common::{
    Rng, Shape, Term, all_trees, assert_same_weights, fraction, naive_weight, rtg,
};
use crate::samples::{cost, for_each_seed, set, signed};

fn assert_pointwise<W: Semiring>(
    result: &Automaton<W>,
    [a, b]: [&Automaton<W>; 2],
    combine: impl Fn(&W, &W) -> W,
    terms: &[Term],
    seed: u64,
) {
    for term in terms {
        let expected = combine(&naive_weight(a, term), &naive_weight(b, term));
        assert_eq!(naive_weight(result, term), expected, "seed {seed}: {}", term.to_tree());
    }
}

fn sums_and_products<W: Commutative>(
    shape: Shape,
    weight: fn(&mut Rng) -> W,
    terms: &[Term],
    seed: u64,
) {
    let (options, rng) = (Options::new(), &mut Rng::new(seed));
    // Symbols meet by name: the second automaton numbers them otherwise, and lacks some.
    let other = Shape { symbols: &[("a", 0), ("f", 2), ("x", 0), ("h", 4), ("g", 1)], ..shape };
    let (a, b) = (
        shape.draw(rng, weight),
        if seed.is_multiple_of(3) { other } else { shape }.draw(rng, weight),
    );
    assert_pointwise(&a.union(&b, &options).unwrap(), [&a, &b], W::plus, terms, seed);
    for (a, b) in [(&a, &b), (&b, &a), (&a, &a)] {
        let product = a.intersect(b, &options).unwrap();
        assert_pointwise(&product, [a, b], W::times, terms, seed);
        assert_eq!(product.trim().state_count(), product.state_count());
    }
}

#[test]
fn union_adds_and_intersection_multiplies() {
    for_each_seed(40, |shape, _, terms, seed| {
        sums_and_products(shape, signed, terms, seed);
        sums_and_products(shape, set, terms, seed);
        sums_and_products(Shape { epsilons: 6, ..shape }, cost, terms, seed);
    });
}

#[test]
fn intersection_joins_dense_automata_through_either_index() {
    let terms = all_trees(Shape::ANY.symbols, 7);
    for seed in 0..6 {
        let rng = &mut Rng::new(seed);
        let shape = Shape { states: 12, density: 60, ..Shape::DETERMINISTIC };
        let (a, b) = (shape.draw(rng, cost), Shape::ANY.draw(rng, cost));
        for (a, b) in [(&a, &a), (&a, &b), (&b, &a)] {
            let product = a.intersect(b, &Options::new()).unwrap();
            assert_pointwise(&product, [a, b], Tropical::times, &terms, seed);
        }
        let square = a.intersect(&a, &Options::new()).unwrap();
        assert_eq!(square.transition_count(), a.trim().transition_count());
    }
}

#[test]
fn intersection_keeps_tags_and_refuses_underflow() {
    let mut builder = Builder::new();
    let (symbol, state) = (builder.symbol("a", 0).unwrap(), builder.add_state().unwrap());
    builder.add_tagged_transition(symbol, &[], state, Real(1e-200), 7).unwrap();
    builder.add_final(state, Real(1.0)).unwrap();
    let (tiny, options) = (builder.build().unwrap(), Options::new());
    let product = tiny.intersect(&rtg("q; q -> a # 2"), &options).unwrap();
    assert_eq!(product.transition(TransitionId::new(0)).tag, Some(7));
    assert_eq!(tiny.intersect(&tiny, &options).unwrap_err().kind(), ErrorKind::OutOfRange);
}

#[test]
fn the_union_product_is_the_determinized_union() {
    let options = Options::new().max_states(60);
    let (mut weighted, mut endless) = (0, 0);
    for_each_seed(40, |shape, rng, terms, seed| {
        let shape = Shape { deterministic: true, epsilons: 0, ..shape };
        let (a, b) = (shape.draw(rng, signed), shape.draw(rng, signed));
        if shape.symbols.len() < 5 {
            match a.union_product(&b, &options) {
                Ok(product) => {
                    assert!(product.is_deterministic());
                    assert_pointwise(&product, [&a, &b], Rational::plus, terms, seed);
                    let union =
                        a.union(&b, &options).unwrap().determinize(&Options::new()).unwrap();
                    assert!(union.equivalent(&product, &Options::new()).unwrap().is_none());
                    weighted += 1;
                }
                Err(error) => {
                    assert_eq!(error.kind(), ErrorKind::Budget(Resource::States));
                    endless += 1;
                }
            }
        }
        let (a, b) = (a.support(&options).unwrap(), b.support(&options).unwrap());
        let product = a.union_product(&b, &options).unwrap();
        assert_pointwise(&product, [&a, &b], Boolean::plus, terms, seed);
        let union = a.union(&b, &options).unwrap().determinize(&options).unwrap();
        assert!(union.equivalent(&product, &options).unwrap().is_none(), "seed {seed}");
    });
    assert!(weighted > 40 && endless > 10, "{weighted} and {endless}");
}

#[test]
fn the_union_product_merges_proportions_that_rounding_parts() {
    let a: Automaton<Real> = rtg("q; q -> a; q -> g(p) # 0.1; p -> g(q) # 0.7");
    let b = rtg("q; q -> a; q -> g(p) # 0.01; p -> g(q) # 7");
    let options = Options::new().max_states(2);
    assert_eq!(a.union_product(&b, &options).unwrap().state_count(), 2);
    let error = a.union(&b, &Options::new()).unwrap().union_product(&b, &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidArgument);
}

#[test]
fn scaling_relabelling_and_the_support_follow_their_definitions() {
    fn rename(term: &Term) -> Term {
        let label = if term.label == "b" { "a" } else { &term.label };
        Term::new(label, term.children.iter().map(rename))
    }
    let options = Options::new();
    for_each_seed(30, |shape, rng, terms, seed| {
        let (a, factor) = (shape.draw(rng, signed), signed(rng));
        assert_pointwise(
            &a.scale(&factor).unwrap(),
            [&a, &a],
            |w, _| w.times(&factor),
            terms,
            seed,
        );
        assert!(a.scale(&Rational::zero()).unwrap().final_states().is_empty());

        let relabelled = a.relabel(|name, _| (name == "b").then(|| "a".into())).unwrap();
        let mut sums = std::collections::BTreeMap::new();
        for term in terms {
            let sum = sums.entry(rename(term)).or_insert_with(Rational::zero);
            *sum = sum.plus(&naive_weight(&a, term));
        }
        for (term, sum) in sums {
            assert_eq!(naive_weight(&relabelled, &term), sum, "seed {seed}");
        }

        let sets = shape.draw(rng, set);
        let support = sets.support(&options).unwrap();
        for term in terms {
            assert_eq!(naive_weight(&support, term).0, !naive_weight(&sets, term).is_zero());
        }
    });
}

#[test]
fn completion_complement_and_difference_follow_their_definitions() {
    let options = Options::new();
    let symbols = [("a", 0), ("z", 0), ("g", 1), ("f", 2)];
    let mut alphabet = Alphabet::new();
    for (name, rank) in symbols {
        alphabet.insert(name, rank).unwrap();
    }
    let stated = all_trees(&symbols, 5);
    for_each_seed(30, |shape, rng, terms, seed| {
        let (a, b) = (shape.draw(rng, fraction), shape.draw(rng, fraction));
        let complete = a.complete(&alphabet, &options).unwrap();
        assert!(complete.check_complete(&options).unwrap().is_none());
        assert!(complete.alphabet().find("z", 0).is_some());
        assert_eq!(complete.is_deterministic(), a.is_deterministic());
        assert_same_weights(&a, &complete, terms, seed);
        assert_eq!(
            complete.complete(&alphabet, &options).unwrap().state_count(),
            complete.state_count()
        );

        let complement = a.complement(&alphabet, &options).unwrap();
        for term in stated.iter().chain(terms) {
            let expected = stated.contains(term) && naive_weight(&a, term).is_zero();
            assert_eq!(naive_weight(&complement, term).0, expected, "seed {seed}");
        }

        let keep =
            |x: &Rational, y: &Rational| if y.is_zero() { x.clone() } else { Rational::zero() };
        assert_pointwise(&a.difference(&b, &options).unwrap(), [&a, &b], keep, terms, seed);
    });
}

#[test]
fn what_blows_up_is_held_to_the_budget() {
    let wide: Automaton<Real> = rtg(&format!("q; q -> f({}); p -> a", "p ".repeat(40)));
    let error = wide.complete(wide.alphabet(), &Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Budget(Resource::Bytes));
    assert_eq!(wide.difference(&wide, &Options::new()).unwrap().state_count(), 0);
    let error = wide.intersect(&wide, &Options::new().max_states(1)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Budget(Resource::States));
}

/// Leaves enter everywhere and few states are read, so most ε-paths only pass through the others.
#[test]
fn epsilon_removal_sums_the_paths_through_states_that_it_drops() {
    const STATES: usize = 9;
    let options = Options::new();
    for seed in 0..150 {
        let rng = &mut Rng::new(seed);
        let mut rules: Vec<String> = (0..STATES).map(|q| format!("q{q} -> a{q}")).collect();
        let chain = (1..STATES).map(|q| (q, q - 1));
        let more = (0..seed % 6).map(|_| (rng.below(STATES), rng.below(STATES)));
        rules
            .extend(chain.chain(more).map(|(to, from)| format!("q{to} -> q{from} # 1/{}", 7 + to)));
        rules.push(format!("s -> f(q{})", STATES - 1));
        rules.push(format!("s -> g(q{})", rng.below(STATES)));
        rng.shuffle(&mut rules);
        let a: Automaton<Rational> = rtg(&format!("s; {}", rules.join(";")));
        let plain = a.remove_epsilon(&options).unwrap();
        for tree in (0..STATES).flat_map(|q| [format!("f(a{q})"), format!("g(a{q})")]) {
            let tree = tree.parse().unwrap();
            let [x, y] = [&a, &plain].map(|a| a.weight(&tree, &options).unwrap());
            assert_eq!(x, y, "seed {seed}: {tree}");
        }
    }
}

#[test]
fn a_list_of_trees_gives_each_its_weight() {
    for_each_seed(10, |_, rng, terms, seed| {
        let list: Vec<(Term, Rational)> =
            (0..30).map(|_| (rng.pick(terms).clone(), signed(rng))).collect();
        let trees = list.iter().map(|(term, weight)| (term.to_tree(), weight.clone()));
        let automaton = Automaton::from_trees(trees, &Options::new()).unwrap();
        assert!(automaton.is_deterministic());
        for term in terms {
            let listed = list.iter().filter(|(other, _)| other == term);
            let sum = listed.fold(Rational::zero(), |sum, (_, weight)| sum.plus(weight));
            assert_eq!(naive_weight(&automaton, term), sum, "seed {seed}");
        }
    });
}

#[test]
fn the_top_down_view_weighs_trees_from_the_root() {
    fn below(automaton: &Automaton<Rational>, state: wta::StateId, term: &Term) -> Rational {
        let symbol = automaton.alphabet().find(&term.label, term.children.len());
        automaton.top_down().rules(state).fold(Rational::zero(), |sum, rule| {
            let children = rule.children.iter().zip(&term.children);
            sum.plus(&match rule.symbol {
                None => below(automaton, rule.children[0], term).times(rule.weight),
                own if own != symbol => Rational::zero(),
                _ => children
                    .fold(rule.weight.clone(), |w, (&q, t)| w.times(&below(automaton, q, t))),
            })
        })
    }
    for_each_seed(10, |shape, rng, terms, seed| {
        let a = shape.draw(rng, signed);
        for term in terms {
            let weights = a.top_down().initial_weights().map(|(q, w)| w.times(&below(&a, q, term)));
            let sum = weights.fold(Rational::zero(), |sum, weight| sum.plus(&weight));
            assert_eq!(sum, naive_weight(&a, term), "seed {seed}");
        }
    });
}
