//! Bisimulation against its definition, with factors, and on floating-point weights.

use wta::reduce::{Direction, Method, Reducible};
use wta::semiring::{Log, Rational, Real, Semifield, Tropical};
use wta::{Automaton, Options, StateId};

use crate::common::{Rng, fraction};
use crate::residue::residue;
use crate::{draw, naive};

const METHODS: [(Direction, Method); 2] = [
    (Direction::Backward, Method::BackwardBisimulation),
    (Direction::Forward, Method::ForwardBisimulation),
];

/// Asserts that bisimilar states merge, and if `exactly`, no others.
fn check<W: Reducible>(weight: fn(&mut Rng) -> W, exactly: bool) {
    let mut merges = [0, 0];
    draw::for_each(100, weight, |automaton, _, seed| {
        let automaton = automaton.trim();
        for (count, (direction, method)) in merges.iter_mut().zip(METHODS) {
            let class = naive::bisimulation(&automaton, direction);
            let (_, map) = automaton.reduce_with_map(method, &Options::new()).unwrap();
            let kept: Vec<_> = map.iter().zip(class).filter(|(new, _)| new.is_some()).collect();
            for (place, (new, class)) in kept.iter().enumerate() {
                for (other_new, other_class) in &kept[..place] {
                    *count += usize::from(class == other_class);
                    if exactly || class == other_class {
                        assert_eq!(new == other_new, class == other_class, "{method}, seed {seed}");
                    }
                }
            }
        }
    });
    assert!(merges.iter().all(|&count| count > 50), "only {merges:?} merges");
}

#[test]
fn without_division_the_classes_are_those_of_the_definition() {
    check(draw::boolean, true);
    check(draw::counting, true);
    check(draw::set, true);
    check(residue, true);
}

#[test]
fn with_division_all_bisimilar_states_still_merge() {
    check(draw::tropical, false);
    check(draw::viterbi, false);
    check(fraction, false);
}

/// Rescales each state of a copy, and asserts that it merges with its original all the same.
fn check_factors<W: Reducible + Semifield>(weight: fn(&mut Rng) -> W) {
    for (number, shape) in draw::SHAPES.iter().enumerate() {
        for seed in 0..40 {
            let mut rng = Rng::new(seed);
            let single = shape.draw(&mut rng, weight).trim();
            let scales: Vec<W> = single.states().map(|_| weight(&mut rng)).collect();
            let automaton = draw::doubled(&single, |weight, children, target| {
                let raised = target.iter().fold(weight.clone(), |w, q| w.times(&scales[q.index()]));
                children.iter().fold(raised, |w, child| w.divide(&scales[child.index()]))
            });
            // Forward, a context names its other children, so only unary copies are alike.
            let is_unary = shape.symbols.iter().all(|&(_, rank)| rank < 2);
            for (_, method) in &METHODS[..1 + usize::from(is_unary)] {
                let (_, map) = automaton.reduce_with_map(*method, &Options::new()).unwrap();
                for state in single.states() {
                    let copy = StateId::new((state.index() + single.state_count()) as u32);
                    assert_eq!(
                        map.get(state),
                        map.get(copy),
                        "{method}, shape {number}, seed {seed}"
                    );
                }
            }
        }
    }
}

#[test]
fn states_that_agree_up_to_a_factor_merge() {
    check_factors(fraction);
    check_factors(|rng| Real((rng.unit() + 0.1) * rng.pick(&[1e-20, -1.0, 1.0, 1e10])));
    check_factors(|rng| Log(10.0 * rng.unit() - 3.0));
    check_factors(|rng| Tropical(10.0 * rng.unit() - 3.0));
}

fn states_after<W: Reducible>(automaton: &Automaton<W>, options: &Options) -> usize {
    automaton.reduce_by(Method::BackwardBisimulation, options).unwrap().state_count()
}

#[test]
fn sums_are_compared_within_the_tolerance() {
    let text = "s\n s -> f(p q)\n p -> b\n q -> b\n x -> a\n y -> a
        p -> g(x) # 0.1\n p -> g(y) # 0.2\n q -> g(x) # 0.3";
    let automaton: Automaton<Real> = text.parse().unwrap();
    assert_eq!(states_after(&automaton, &Options::new()), 3);
    assert_eq!(states_after(&automaton, &Options::new().tolerance(0.0)), 4);
    assert_eq!(states_after(&text.parse::<Automaton<Rational>>().unwrap(), &Options::new()), 3);
}

#[test]
fn a_tiny_weight_beside_a_large_one_keeps_states_apart() {
    // x and y part only in the third round, when p and q have long had equal sums.
    let text = "s\n s -> f(p q)\n p -> b\n q -> b\n x -> h(h(a))\n y -> h(h(c))
        p -> g(x)\n p -> g(y) # 1e-30\n q -> g(x)";
    let automaton: Automaton<Real> = text.parse().unwrap();
    assert_eq!(states_after(&automaton, &Options::new()), automaton.state_count());
}

#[test]
fn a_factor_beyond_the_range_of_a_double_is_no_error() {
    let text = "s\n s -> f(p p) # 1e-300\n s -> h(q q) # 1e300\n p -> a # 1e-300\n q -> a # 1e300";
    assert_eq!(states_after(&text.parse::<Automaton<Real>>().unwrap(), &Options::new()), 3);
}

#[test]
fn exponentially_large_lowest_trees_do_not_blow_up_the_potentials() {
    let rules = (1..=2000).map(|level| format!("q{level} -> f(q{0} q{0}) # 3\n", level - 1));
    let text = format!("q2000\n q0 -> a # 3\n {}", rules.collect::<String>());
    let text = format!("{text} twin -> a # 5\n q1 -> f(twin twin)");
    assert_eq!(states_after(&text.parse::<Automaton<Rational>>().unwrap(), &Options::new()), 2001);
    assert_eq!(states_after(&text.parse::<Automaton<Real>>().unwrap(), &Options::new()), 2001);
    assert_eq!(states_after(&text.parse::<Automaton<Tropical>>().unwrap(), &Options::new()), 2001);
}
