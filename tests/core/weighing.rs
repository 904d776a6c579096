//! Tree weights, trimming and ε-removal against brute force.

use wta::automaton::TreeBuilder;
use wta::semiring::*;
use wta::{Automaton, ErrorKind, Options};

use crate::common::{
    Rng, Shape, all_trees, assert_same_weights, fraction, naive_weight, rounded, rtg, tree,
};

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

/// Holds one weigher, which meets each block of transitions many times, to brute force.
fn check_blocks<W: Closed>(shape: Shape, options: &Options, weight: impl Fn(&mut Rng) -> W) {
    let terms = all_trees(shape.symbols, 5);
    for seed in 0..30 {
        let automaton = shape.draw(&mut Rng::new(seed), &weight);
        let wide = automaton.map_weights(|weight| Ok(Wide::new(weight.clone()))).unwrap();
        let mut weigher = automaton.weigher(options).unwrap();
        for term in &terms {
            let weight = weigher.weight(&term.to_tree(), options).unwrap();
            assert!(weight.is_close(&naive_weight(&wide, term), 1e-12), "seed {seed}");
        }
    }
}

#[test]
fn dense_blocks_agree_with_brute_force() {
    let dense = Shape { states: 11, density: 14, ..Shape::ANY };
    let plain = |rng: &mut Rng| (1 + rng.below(9)) as f64 / 8.0;
    let options = Options::new();
    check_blocks(dense, &options, |rng| Viterbi(plain(rng)));
    check_blocks(dense, &options, |rng| Real(plain(rng) * rng.pick(&[1.0, 1.0, 1.0, -1.0])));
    check_blocks(Shape { epsilons: 4, acyclic: true, ..dense }, &options, |rng| Real(plain(rng)));
    // The cache has room for a few small blocks only.
    check_blocks(dense, &Options::new().max_bytes(40_000), |rng| Real(plain(rng)));
    for scales in [&[1.0][..], &[1e-90], &[1e90], &[1e-90, 1.0, 1e90], &[1e-200, 1.0, 1e200]] {
        check_blocks(dense, &options, |rng| Real(plain(rng) * rng.pick(scales)));
    }
}

#[test]
fn trimming_keeps_exactly_the_states_of_accepting_runs() {
    // Shuffled chains are too long for a few sweeps.
    let mut rules: Vec<String> = (1..300).map(|q| format!("q{q} -> g(q{})", q - 1)).collect();
    rules.extend(
        ["q0 -> a", "q7 -> f(q3 lost)", "lost -> g(lost)", "idle -> g(q9)"].map(String::from),
    );
    Rng::new(1).shuffle(&mut rules);
    let trimmed = rtg::<Boolean>(&format!("q200\n{}\n", rules.join("\n"))).trim();
    assert_eq!((trimmed.state_count(), trimmed.transition_count()), (201, 201));
}

/// Holds ε-cycles to the limit of iterating them.
fn check_epsilon_cycles<W: Closed>(automaton: &Automaton<W>, seed: u64) {
    let (options, terms) = (Options::new(), all_trees(Shape::ANY.symbols, 3));
    assert_same_weights(automaton, &automaton.remove_epsilon(&options).unwrap(), &terms, seed);
    for term in terms {
        let weight = automaton.weight(&term.to_tree(), &options).unwrap();
        assert!(weight.is_close(&Wide::new(naive_weight(automaton, &term)), 1e-9), "seed {seed}");
    }
}

#[test]
fn epsilon_cycles_are_summed() {
    let shape = Shape { epsilons: 9, ..Shape::ANY };
    for seed in 0..100 {
        let small = |rng: &mut Rng| fraction(rng).divide(&Rational::from(30));
        let exact = shape.draw(&mut Rng::new(seed), small);
        let real = rounded(&exact, Real);
        check_epsilon_cycles(&real, seed);
        check_epsilon_cycles(&rounded(&exact, Viterbi), seed);
        check_epsilon_cycles(&rounded(&exact, |p| Tropical(-p.ln())), seed);
        check_epsilon_cycles(&shape.draw(&mut Rng::new(seed), |rng| Set(rng.bits())), seed);
        let [exact, log] = [
            rounded(&exact.remove_epsilon(&Options::new()).unwrap(), |p| Log(-p.ln())),
            rounded(&exact, |p| Log(-p.ln())).remove_epsilon(&Options::new()).unwrap(),
        ];
        assert_same_weights(&exact, &log, &all_trees(shape.symbols, 3), seed);
        let real =
            real.remove_epsilon(&Options::new()).unwrap().map_weights(|p| Ok(Log(-p.0.ln())));
        assert_same_weights(&exact, &real.unwrap(), &all_trees(shape.symbols, 3), seed);
    }
}

#[test]
fn a_divergent_cycle_is_an_error_that_names_its_states_unless_it_is_useless() {
    let grammar = |weight: &str| format!("p\np -> a\np -> q # {weight}\nq -> p\n");
    let options = Options::new();
    let errors = [
        rtg::<Real>(&grammar("1")).remove_epsilon(&options).unwrap_err(),
        rtg::<Real>(&grammar("-1")).remove_epsilon(&options).unwrap_err(),
        rtg::<Tropical>(&grammar("-1")).remove_epsilon(&options).unwrap_err(),
        rtg::<Counting>(&grammar("1")).weight(&tree("a"), &options).unwrap_err(),
    ];
    for error in errors {
        assert_eq!(error.kind(), ErrorKind::Diverges);
        assert_eq!(error.states(), ["p", "q"]);
    }
    let useless = rtg::<Real>("s\ns -> b\np -> a\np -> p # 2\n");
    assert_eq!(useless.weight(&tree("b"), &options).unwrap(), Wide::one());
}

#[test]
fn a_long_cycle_of_epsilons_needs_no_matrix() {
    let rules: String = (0..20_000).map(|q| format!("q{q} -> q{}\n", q + 1)).collect();
    let ring = rtg::<Real>(&format!("q0\n{rules}q20000 -> q0 # 0.5\nq0 -> a\n"));
    let options = Options::new().max_bytes(16 << 20);
    assert_eq!(ring.weight(&tree("a"), &options).unwrap(), Wide::new(Real(2.0)));
    assert_eq!(ring.remove_epsilon(&options).unwrap().transition_count(), 1);
}

#[test]
fn a_deep_tree_with_exponentially_many_runs_is_weighed() {
    let both = rtg::<Real>(
        "p\np -> a\nq -> a\np -> g(p) # .25\np -> g(q) # .25\nq -> g(p) # .25\nq -> g(q) # .25\n",
    );
    let mut builder = TreeBuilder::new();
    let leaf = builder.node("a", &[]).unwrap();
    let root = (0..100_000).fold(leaf, |below, _| builder.node("g", &[below]).unwrap());
    let weight = both.weight(&builder.tree(root).unwrap(), &Options::new()).unwrap();
    assert_eq!(weight.to_string(), "1.0009989037987e-30103");
}
