//! The builder's checks, and trees.

use wta::automaton::TreeBuilder;
use wta::semiring::{Real, Tropical};
use wta::{Builder, ErrorKind, StateId, SymbolId};

use crate::common::tree;

#[test]
fn parallel_transitions_add_up_and_zeros_vanish() {
    let mut builder = Builder::new();
    let [a, b, c] = ["a", "b", "c"].map(|name| builder.symbol(name, 0).unwrap());
    let q = builder.state("q").unwrap();
    for (symbol, weight) in [(a, 0.25), (b, 0.1), (c, 0.0), (b, 0.2), (a, 0.5), (b, -0.3)] {
        builder.add_transition(symbol, &[], q, Real(weight)).unwrap();
    }
    let automaton = builder.build().unwrap();
    let transitions: Vec<_> = automaton.transitions().map(|t| (t.symbol, *t.weight)).collect();
    assert_eq!(transitions, [(Some(a), Real(0.75))]);
    assert!(automaton.is_deterministic());
}

#[test]
fn the_better_of_parallel_transitions_keeps_its_tag() {
    for first_tag in [None, Some(7)] {
        let mut builder = Builder::new();
        let (a, q) = (builder.symbol("a", 0).unwrap(), builder.add_state().unwrap());
        match first_tag {
            Some(tag) => builder.add_tagged_transition(a, &[], q, Tropical(3.0), tag).unwrap(),
            None => builder.add_transition(a, &[], q, Tropical(3.0)).unwrap(),
        }
        builder.add_tagged_transition(a, &[], q, Tropical(1.0), 8).unwrap();
        builder.add_tagged_transition(a, &[], q, Tropical(2.0), 9).unwrap();
        assert_eq!(
            builder.build().unwrap().transitions().map(|t| t.tag).collect::<Vec<_>>(),
            [Some(8)]
        );
    }
}

#[test]
fn bad_input_is_refused_and_changes_nothing() {
    let mut builder = Builder::new();
    let (g, q) = (builder.symbol("g", 1).unwrap(), builder.add_state().unwrap());
    let one = Real(1.0);
    let refusals = [
        (builder.add_transition(g, &[], q, one), ErrorKind::InvalidArgument),
        (builder.add_transition(g, &[StateId::new(1)], q, one), ErrorKind::InvalidArgument),
        (builder.add_transition(SymbolId::new(1), &[q], q, one), ErrorKind::InvalidArgument),
        (builder.add_transition(g, &[q], q, Real(f64::NAN)), ErrorKind::InvalidWeight),
        (builder.add_final(StateId::new(1), one), ErrorKind::InvalidArgument),
        (builder.symbol("wide", 1 << 20).map(drop), ErrorKind::Limit),
        (builder.state(&"x".repeat(1 << 20)).map(drop), ErrorKind::Limit),
        (builder.add_states(usize::MAX).map(drop), ErrorKind::Limit),
    ];
    for (result, kind) in refusals {
        assert_eq!(result.unwrap_err().kind(), kind);
    }
    let automaton = builder.build().unwrap();
    assert_eq!((automaton.state_count(), automaton.transition_count()), (1, 0));
}

#[test]
fn trees_are_equal_however_they_share() {
    let mut builder = TreeBuilder::new();
    let mut node = builder.node("a b", &[]).unwrap();
    node = builder.node("f", &[node, node]).unwrap();
    let shared = builder.tree(node).unwrap();
    assert_eq!(shared.to_string(), r#"f("a b" "a b")"#);
    assert_eq!(shared, tree(&shared.to_string()));
    assert_ne!(shared, tree(r#"f("a b" a)"#));
    assert_eq!(shared.leaves().collect::<Vec<_>>(), ["a b", "a b"]);
    for _ in 0..100 {
        node = builder.node("f", &[node, node]).unwrap();
    }
    let huge = builder.tree(node).unwrap();
    assert_eq!((huge.size(), huge.height()), (u64::MAX, 102));
    assert_eq!(huge, huge.clone());
}
