//! Every method keeps every weight; and the mix, the map and the budget.

use std::time::Duration;

use wta::reduce::{Method, Reducible};
use wta::semiring::{Counting, Log, Real, Tropical};
use wta::{AnyAutomaton, Automaton, Builder, ErrorKind, Options, Resource};

use crate::common::{Rng, all_trees, assert_same_weights, fraction};
use crate::draw::{self, twin_chains};
use crate::residue::residue;

const BISIMULATIONS: &[Method] = &[Method::BackwardBisimulation, Method::ForwardBisimulation];
const SIMULATIONS: &[Method] = &[Method::BackwardSimulation, Method::ForwardSimulation];

fn size<W: Reducible>(automaton: &Automaton<W>) -> (usize, usize) {
    (automaton.state_count(), automaton.transition_count())
}

fn check<W: Reducible>(weight: fn(&mut Rng) -> W, further: &[Method]) {
    let options = Options::new();
    draw::for_each(40, weight, |automaton, shape, seed| {
        let terms = all_trees(shape.symbols, if shape.symbols.len() == 2 { 9 } else { 5 });
        let mixed = automaton.reduce(&options).unwrap();
        for &method in [&[Method::Mix], BISIMULATIONS, further].concat().iter() {
            let (reduced, map) = automaton.reduce_with_map(method, &options).unwrap();
            assert_same_weights(automaton, &reduced, &terms, seed);
            assert!(reduced.transition_count() <= automaton.transition_count());
            assert_eq!(size(&reduced.trim()), size(&reduced));
            assert_eq!(map.len(), automaton.state_count());
            assert!(reduced.states().all(|new| map.iter().any(|image| image == Some(new))));
            let again = mixed.reduce_by(method, &options).unwrap();
            assert_eq!(size(&again), size(&mixed), "{method} shrinks the mix of seed {seed}");
        }
    });
}

#[test]
fn idempotent_reductions_keep_every_weight() {
    check(draw::boolean, SIMULATIONS);
    check(draw::viterbi, SIMULATIONS);
    check(draw::tropical, SIMULATIONS);
    check(draw::set, SIMULATIONS);
}

#[test]
fn exact_reductions_keep_every_weight() {
    check(fraction, &[]);
    check(draw::signed, &[]);
    check(draw::counting, &[]);
    check(residue, &[]);
}

#[test]
fn floating_point_reductions_keep_every_weight() {
    check(|rng| Real(*rng.pick(&[0.1, 0.2, 0.3])), &[]);
    check(|rng| Log(*rng.pick(&[0.1, 0.2, 0.3])), &[]);
}

#[test]
fn epsilon_cycles_keep_their_sum() {
    let text = "s\n s -> f(p q)\n p -> a\n q -> a\n p -> q # 0.5\n q -> p # 0.5";
    let reduced = text.parse::<Automaton<Real>>().unwrap().reduce(&Options::new()).unwrap();
    assert_eq!((size(&reduced), reduced.epsilon_count()), ((2, 3), 1));
    let weight = reduced.weight(&"f(a a)".parse().unwrap(), &Options::new()).unwrap();
    assert_eq!(weight.narrow(), Some(Real(4.0)));
}

#[test]
fn the_linear_method_finds_what_no_bisimulation_does() {
    let text = "s\n s -> f(p)\n s -> g(q)\n s -> h(r)\n p -> a\n q -> b\n r -> a\n r -> b";
    let automaton: Automaton<Real> = text.parse().unwrap();
    assert_eq!(automaton.reduce(&Options::new()).unwrap().state_count(), 4);
    let (linear, map) = automaton.reduce_with_map(Method::Linear, &Options::new()).unwrap();
    assert_eq!((linear.state_count(), map.iter().flatten().count()), (3, 3));
    let symbols = [("a", 0), ("b", 0), ("f", 1), ("g", 1), ("h", 1)];
    assert_same_weights(&automaton, &linear, &all_trees(&symbols, 3), 0);
}

#[test]
fn a_dominated_transition_goes_and_the_other_keeps_its_tag() {
    let mut builder = Builder::new();
    let [p, q, s] = [(); 3].map(|()| builder.add_state().unwrap());
    let [a, b, g] = [("a", 0), ("b", 0), ("g", 1)].map(|(n, r)| builder.symbol(n, r).unwrap());
    for (symbol, target) in [(a, p), (a, q), (b, q)] {
        builder.add_transition(symbol, &[], target, Tropical(1.0)).unwrap();
    }
    builder.add_tagged_transition(g, &[p], s, Tropical(2.0), 7).unwrap();
    builder.add_tagged_transition(g, &[q], s, Tropical(1.0), 8).unwrap();
    builder.add_final(s, Tropical(0.0)).unwrap();
    let automaton = builder.build().unwrap();
    let (reduced, map) = automaton.reduce_with_map(Method::Mix, &Options::new()).unwrap();
    assert_eq!((size(&reduced), map.get(p)), ((2, 3), None));
    assert!(reduced.transitions().filter_map(|transition| transition.tag).eq([8]));
}

#[test]
fn a_method_that_the_semiring_lacks_is_refused() {
    let automaton: Automaton<Counting> = "s\n s -> a".parse().unwrap();
    for &method in [SIMULATIONS, &[Method::Linear]].concat().iter() {
        let typed = automaton.reduce_by(method, &Options::new()).unwrap_err();
        let any = AnyAutomaton::from(automaton.clone()).reduce_by(method, &Options::new());
        assert_eq!([typed.kind(), any.unwrap_err().kind()], [ErrorKind::Unsupported; 2]);
    }
}

#[test]
fn the_mix_leaves_out_a_simulation_that_does_not_fit() {
    let automaton = twin_chains(10_000);
    assert_eq!(automaton.reduce(&Options::new()).unwrap().state_count(), 10_001);
    let tight = Options::new().max_bytes(20 << 20);
    assert_eq!(automaton.reduce(&tight).unwrap().state_count(), 20_001);
    let error = automaton.reduce_by(Method::BackwardSimulation, &tight).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Budget(Resource::Bytes));
}

#[test]
fn the_mix_is_held_to_its_budget() {
    let automaton = twin_chains(1000);
    let kind = |options: Options| automaton.reduce(&options).unwrap_err().kind();
    assert_eq!(kind(Options::new().max_bytes(20_000)), ErrorKind::Budget(Resource::Bytes));
    assert_eq!(kind(Options::new().timeout(Duration::ZERO)), ErrorKind::Budget(Resource::Time));
    assert_eq!(kind(Options::new().tolerance(-1.0)), ErrorKind::InvalidArgument);
}

#[test]
fn an_automaton_without_states_reduces_to_itself() {
    let empty = Builder::<Tropical>::new().build().unwrap();
    for &method in [&[Method::Mix], BISIMULATIONS, SIMULATIONS].concat().iter() {
        assert_eq!(size(&empty.reduce_by(method, &Options::new()).unwrap()), (0, 0));
    }
}
