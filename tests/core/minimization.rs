//! Minimization and pushing against the definitions.

use std::collections::HashMap;

use wta::semiring::*;
use wta::{Automaton, ErrorKind, Options, StateId};

use crate::common::{Rng, Shape, all_trees, assert_same_weights, fraction, rounded, rtg};
use crate::planted::{chain, split};

/// Whether two states of a trim deterministic automaton weigh all contexts alike up to a factor.
/// Follows every context from both, and notes the ratio at which each pair is reached.
fn have_one_future(automaton: &Automaton<Rational>, p: StateId, q: StateId) -> bool {
    let steps = |state: StateId| {
        let mut steps = HashMap::new();
        for transition in automaton.transitions() {
            for hole in
                (0..transition.children.len()).filter(|&at| transition.children[at] == state)
            {
                let mut siblings = transition.children.to_vec();
                siblings.remove(hole);
                steps.insert((transition.symbol, hole, siblings), transition);
            }
        }
        steps
    };
    let (mut ratios, mut factor) = (HashMap::new(), None);
    let mut pending = vec![(p, q, Rational::one())];
    while let Some((p, q, ratio)) = pending.pop() {
        match ratios.insert((p, q), ratio.clone()) {
            Some(known) if known == ratio => continue,
            Some(_) => return false,
            None => {}
        }
        let (x, y) = (automaton.final_weight(p).times(&ratio), automaton.final_weight(q));
        if x.is_zero() != y.is_zero()
            || !y.is_zero() && *factor.get_or_insert(x.divide(y)) != x.divide(y)
        {
            return false;
        }
        let (from_p, from_q) = (steps(p), steps(q));
        if from_p.len() != from_q.len()
            || from_p.keys().any(|context| !from_q.contains_key(context))
        {
            return false;
        }
        for (context, s) in &from_p {
            let t = from_q[context];
            pending.push((s.target, t.target, ratio.times(s.weight).divide(t.weight)));
        }
    }
    true
}

/// Small automata in which many states merge, and many only would without weights.
fn samples() -> impl Iterator<Item = (u64, Shape, Automaton<Rational>)> {
    const STRINGS: &[(&str, usize)] = &[("a", 0), ("b", 0), ("g", 1), ("h", 1)];
    let shapes = [
        Shape { states: 4, ..Shape::DETERMINISTIC },
        Shape { states: 2, density: 20, ..Shape::DETERMINISTIC },
        Shape { symbols: STRINGS, states: 6, density: 12, ..Shape::DETERMINISTIC },
        Shape { deterministic: true, states: 2, ..Shape::HIGH_RANKS },
    ];
    (0..240).map(move |seed| {
        let (shape, mut rng) = (shapes[seed as usize % 4], Rng::new(seed));
        let base =
            shape.draw(&mut rng, |rng| Rational::from(if rng.below(6) == 0 { -2 } else { 1 }));
        let automaton = split(&base, &mut rng, fraction);
        let shaken =
            automaton.map_weights(|w| Ok(if w.is_one() { Rational::from(5) } else { w.clone() }));
        (seed, shape, if seed % 3 == 0 { shaken.unwrap() } else { automaton }.trim())
    })
}

#[test]
fn states_merge_exactly_if_they_have_one_future() {
    let mut merges = 0;
    for (seed, shape, automaton) in samples() {
        let (minimal, map) = automaton.minimize_with_map(&Options::new()).unwrap();
        assert_same_weights(&automaton, &minimal, &all_trees(shape.symbols, 5), seed);
        for (p, q) in automaton.states().flat_map(|p| automaton.states().map(move |q| (p, q))) {
            assert_eq!(map.get(p) == map.get(q), have_one_future(&automaton, p, q), "seed {seed}");
        }
        merges += automaton.state_count() - minimal.state_count();
    }
    assert!(merges > 150);
}

#[test]
fn rounded_weights_give_the_exact_result() {
    let options = Options::new();
    fn check<W: Semifield + Closed + Factorizable>(
        automaton: Automaton<W>,
        states: usize,
        shape: Shape,
        seed: u64,
    ) {
        let minimal = automaton.minimize(&Options::new()).unwrap();
        assert_eq!(minimal.state_count(), states, "seed {seed}");
        assert_same_weights(&automaton, &minimal, &all_trees(shape.symbols, 4), seed);
    }
    for (seed, shape, signed) in samples() {
        check(
            rounded(&signed, Real),
            signed.minimize(&options).unwrap().state_count(),
            shape,
            seed,
        );
        let exact = signed.map_weights(|weight| Ok(weight.magnitude())).unwrap();
        let states = exact.minimize(&options).unwrap().state_count();
        check(rounded(&exact, Viterbi), states, shape, seed);
        check(rounded(&exact, |p| Log(-p.ln())), states, shape, seed);
        check(rounded(&exact, |p| Tropical(-p.ln())), states, shape, seed);
        let ones = exact.map_weights(|_| Ok(Rational::one())).unwrap();
        check(
            rounded(&exact, |_| Boolean(true)),
            ones.minimize(&options).unwrap().state_count(),
            shape,
            seed,
        );
    }
}

#[test]
fn semirings_without_division_keep_their_weights() {
    let options = Options::new();
    for (seed, shape, exact) in samples() {
        let terms = all_trees(shape.symbols, 4);
        let multiple = Rational::from(12i64.pow(5));
        let whole = exact.map_weights(|weight| Ok(weight.magnitude().times(&multiple))).unwrap();
        let counting =
            whole.map_weights(|weight| Ok(Counting::from_rational(weight).unwrap())).unwrap();
        let minimal = counting.minimize(&options).unwrap();
        assert_same_weights(&counting, &minimal, &terms, seed);
        assert_eq!(minimal.state_count(), whole.minimize(&options).unwrap().state_count());

        let sets =
            exact.map_weights(|weight| Ok(Set(if weight.is_negative() { 3 } else { 6 }))).unwrap();
        assert_same_weights(&sets, &sets.minimize_labelled(&options).unwrap().0, &terms, seed);
    }
    let sets = rtg::<Set>(
        "s\ns -> g(p) # {1}\ns -> g(q) # {1}\ns -> g(r) # {2}\np -> a\nq -> b\nr -> c\n",
    );
    assert_eq!(sets.minimize_labelled(&options).unwrap().0.state_count(), 3);
}

#[test]
fn pushing_keeps_weights_and_signs_of_life_even_out_equivalent_states() {
    let options = Options::new();
    for (seed, shape, automaton) in samples() {
        let terms = all_trees(shape.symbols, 4);
        let mut rng = Rng::new(seed);
        let potentials: Vec<_> =
            automaton.states().map(|_| Wide::new(fraction(&mut rng))).collect();
        assert_same_weights(&automaton, &automaton.push(&potentials).unwrap(), &terms, seed);
        let pushed = automaton.push(&automaton.signs_of_life(&options).unwrap()).unwrap();
        assert_same_weights(&automaton, &pushed, &terms, seed);
        let by_labels = pushed.minimize_labelled(&options).unwrap().0;
        assert_eq!(by_labels.state_count(), automaton.minimize(&options).unwrap().state_count());
    }
    let single = rtg::<Real>("q\nq -> a\n");
    for potentials in [&[][..], &[Wide::zero()]] {
        assert_eq!(single.push(potentials).unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
}

#[test]
fn planted_copies_are_found_in_long_chains_on_any_number_of_threads() {
    for (length, jumps) in [(30_000, 0), (8000, 3), (100, 150)] {
        let mut rng = Rng::new(7);
        let base = chain(length, jumps, &mut rng, |rng| Real(0.001 + 0.01 * rng.unit()));
        let planted = split(&base, &mut rng, |rng| Real(0.5 + rng.unit()));
        let [one, four] =
            [1, 4].map(|threads| planted.minimize(&Options::new().threads(threads)).unwrap());
        assert_eq!((one.state_count(), one.transition_count()), (length, base.transition_count()));
        assert!(
            one.transitions().all(|t| (1e-4..0.1).contains(&t.weight.0)),
            "weights left their scale"
        );
        assert!(one.to_string() == four.to_string());
    }
}

#[test]
fn the_tolerance_decides_what_merges() {
    let automaton =
        rtg::<Real>("s\ns -> g(p)\ns -> h(p)\ns -> g(q)\ns -> h(q) # 1.000001\np -> a\nq -> b\n");
    let minimize = |tolerance| automaton.minimize(&Options::new().tolerance(tolerance));
    assert_eq!(
        [0.0, 1e-7, 1e-5].map(|tolerance| minimize(tolerance).unwrap().state_count()),
        [3, 3, 2]
    );
    assert_eq!(minimize(f64::NAN).unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn an_empty_language_has_no_states() {
    let minimal = rtg::<Real>("q\nq -> g(q)\n").minimize(&Options::new()).unwrap();
    assert_eq!((minimal.state_count(), minimal.transition_count()), (0, 0));
}
