//! Equivalence of deterministic automata.

use wta::semiring::*;
use wta::{Automaton, Options, StateId};

use crate::common::{Rng, Shape, Term, fraction, naive_weight, rounded, rtg};
use crate::planted::{Flaw, chain, split, spoil};

/// Whether two trim deterministic automata are equivalent, by their product: each pair of states is
/// reached at one ratio of weights, and agrees in transitions and final weight.
fn are_equivalent(a: &Automaton<Rational>, b: &Automaton<Rational>) -> bool {
    fn choices(
        pairs: &[(StateId, StateId, Rational)],
        children: &[StateId],
    ) -> Vec<(Vec<StateId>, Rational)> {
        children.iter().fold(vec![(vec![], Rational::one())], |starts, child| {
            let extend = |(images, product): &(Vec<StateId>, Rational)| -> Vec<_> {
                let pairs = pairs.iter().filter(|(p, ..)| p == child);
                pairs
                    .map(|(_, q, ratio)| ([&images[..], &[*q]].concat(), product.times(ratio)))
                    .collect()
            };
            starts.iter().flat_map(extend).collect()
        })
    }
    let covers = |a: &Automaton<Rational>, b: &Automaton<Rational>| {
        let mut pairs: Vec<(StateId, StateId, Rational)> = Vec::new();
        loop {
            let before = pairs.len();
            for s in a.transitions() {
                for (images, product) in choices(&pairs, s.children) {
                    let Some(t) =
                        b.transitions().find(|t| t.symbol == s.symbol && t.children == images)
                    else {
                        return false;
                    };
                    let ratio = product.times(s.weight).divide(t.weight);
                    match pairs.iter().find(|pair| (pair.0, pair.1) == (s.target, t.target)) {
                        Some((.., known)) if *known != ratio => return false,
                        Some(_) => {}
                        None => pairs.push((s.target, t.target, ratio)),
                    }
                }
            }
            if pairs.len() == before {
                return pairs
                    .iter()
                    .all(|(p, q, ratio)| ratio.times(a.final_weight(*p)) == *b.final_weight(*q));
            }
        }
    };
    covers(a, b) && covers(b, a)
}

#[test]
fn the_answer_is_that_of_the_product_and_a_witness_has_two_weights() {
    const STRINGS: &[(&str, usize)] = &[("a", 0), ("b", 0), ("g", 1), ("h", 1)];
    let shapes = [
        Shape::DETERMINISTIC,
        Shape { states: 3, density: 30, ..Shape::DETERMINISTIC },
        Shape { symbols: STRINGS, states: 7, density: 20, ..Shape::DETERMINISTIC },
        Shape { deterministic: true, states: 2, ..Shape::HIGH_RANKS },
    ];
    let (options, mut answers) = (Options::new(), [0, 0]);
    for seed in 0..1200 {
        let mut rng = Rng::new(seed);
        let base = shapes[seed as usize % 4]
            .draw(&mut rng, |rng| Rational::from(1 + rng.below(6) as i64 / 5));
        let (a, b) = (split(&base, &mut rng, fraction).trim(), split(&base, &mut rng, fraction));
        let flaw = match rng.below(4) {
            0 => Flaw::Times(Rational::from(rng.below(3) as i64)),
            _ => Flaw::Retarget(StateId::new(rng.below(b.state_count()) as u32)),
        };
        let b = spoil(&b, rng.below(b.transition_count()), &flaw).trim();
        let expected = are_equivalent(&a, &b);
        answers[usize::from(expected)] += 1;
        for (a, b) in [(&a, &b), (&b, &a)] {
            let difference = a.equivalent(b, &options).unwrap();
            assert_eq!(difference.is_none(), expected, "seed {seed}");
            if let Some(difference) = difference {
                let term = Term::from_tree(&difference.tree);
                assert_eq!(difference.first, Wide::new(naive_weight(a, &term)));
                assert_eq!(difference.second, Wide::new(naive_weight(b, &term)));
                assert_ne!(difference.first, difference.second);
            }
            let [a, b] = [a, b].map(|exact| rounded(exact, |p| Tropical(-p.ln())));
            assert_eq!(a.equivalent(&b, &options).unwrap().is_none(), expected, "seed {seed}");
        }
    }
    assert!(answers.iter().all(|&count| count > 200), "{answers:?}");
}

#[test]
fn a_millionth_is_found_where_products_underflow() {
    let options = Options::new().threads(2);
    for (length, jumps) in [(20_000, 0), (3000, 3)] {
        let mut rng = Rng::new(11);
        let base = chain(length, jumps, &mut rng, |rng| Real(0.001 + 0.01 * rng.unit()));
        let flawed = spoil(&base, base.transition_count() / 2, &Flaw::Times(Real(1.000001)));
        let [a, b, flawed] =
            [&base, &base, &flawed].map(|base| split(base, &mut rng, |rng| Real(0.5 + rng.unit())));
        assert!(a.equivalent(&b, &options).unwrap().is_none());
        let difference = a.equivalent(&flawed, &options).unwrap().unwrap();
        let ratio = difference.second.divide(&difference.first).to_f64();
        assert!((1.0000009..1.00001).contains(&ratio), "{ratio}");
    }
}

#[test]
fn states_that_differ_below_the_tolerance_stand_for_one() {
    let merged = rtg::<Real>("s\ns -> g(p)\ns -> h(p)\np -> a\np -> b\n");
    let apart = |weight: f64| {
        rtg::<Real>(&format!(
            "s\nq -> b\np -> a\ns -> h(p)\ns -> g(p)\ns -> g(q)\ns -> h(q) # {weight}\n"
        ))
    };
    for (weight, expected) in [(1.00000001, true), (1.00001, false)] {
        for (a, b) in [(&merged, &apart(weight)), (&apart(weight), &merged)] {
            assert_eq!(a.equivalent(b, &Options::new()).unwrap().is_none(), expected);
        }
    }
}

#[test]
fn automata_meet_by_the_names_of_their_symbols() {
    let (a, b) = (rtg::<Real>("q\nq -> a\n"), rtg::<Real>("q\nq -> z(q) # 0.5\nq -> a\n"));
    let difference = a.equivalent(&b, &Options::new()).unwrap().unwrap();
    assert_eq!(
        format!("{} {} {}", difference.tree, difference.first, difference.second),
        "z(a) 0 0.5"
    );
}
