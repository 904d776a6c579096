//! What RTG means.

use std::fmt::Write;

use wta::format::{ReadOptions, WriteOptions};
use wta::semiring::{Boolean, Real, Tropical};
use wta::{AnyAutomaton, Automaton, Builder, Cancellation, ErrorKind, Options, SemiringKind};

use crate::common::Rng;
use crate::helpers::{assert_refused, read, refusal, sample, structure, weight};

fn counts(text: &str) -> (usize, usize, usize, usize) {
    let a = read::<Real>(text);
    (a.state_count(), a.transition_count(), a.epsilon_count(), a.final_states().len())
}

#[test]
fn right_sides_nest_and_a_leaf_with_rules_is_a_state() {
    let a = read::<Real>(sample("dogs.rtg"));
    assert_eq!(weight(&a, "S(NP(dogs) VP(bark))"), 0.375);
    assert_eq!(weight(&a, r#"S(NP("hot dogs" "100%") VP(chase NP(dogs)))"#), 0.03125);
    assert_eq!(weight(&a, "S(NP(dogs) NP(dogs))"), 0.25 * 0.25 * 0.00077);
    assert_eq!(weight(&a, "S(np VP(bark))"), 0.0);
    assert_eq!(a.transitions().filter_map(|t| t.tag).collect::<Vec<_>>(), [3]);
}

#[test]
fn the_start_is_a_state_unless_its_rules_are_final_weights() {
    assert_eq!(counts("s\ns -> p # 2\ns -> q\np -> a\nq -> b"), (2, 2, 0, 2));
    assert_eq!(counts("s\ns -> p\ns -> b\np -> a"), (2, 3, 1, 1));
    assert_eq!(counts("s\ns -> p\np -> g(s)\np -> a"), (2, 3, 1, 1));
    assert_eq!(counts("s\ns -> p\np -> s\np -> a"), (2, 3, 2, 1));
    assert_eq!(counts("s\np -> a"), (1, 1, 0, 0));
    assert_eq!(counts("s"), (0, 0, 0, 0));
    assert_eq!(weight(&read("s\ns -> p # 2\ns -> p # 3\np -> a"), "a"), 5.0);
    assert_eq!(weight(&read("s\np -> a # 3\ns -> g(p) # 7\ns -> p # 2"), "a"), 6.0);
}

#[test]
fn equal_rules_add_up_and_zero_is_no_transition() {
    let a = read::<Real>("q\nq -> f(g(a) g(a)) # 2\nq -> f(g(a) g(a)) # 3\nq -> b # 0");
    assert_eq!((a.transition_count(), weight(&a, "f(g(a) g(a))")), (3, 5.0));
    // With so many rules over one state, a table of all left sides is tried first.
    assert_eq!(weight(&read(format!("q\nq -> a\n{}", "q -> f(q q)\n".repeat(40))), "f(a a)"), 40.0);
}

#[test]
fn tiburons_liberties_are_read() {
    let a = read::<Real>("q % start\nq->f (9.5 @x \"a\"\"b\" \"\"\" 1\\/2)#.5@7%note\nq -> c#2\n");
    assert_eq!(weight(&a, r#"f("9.5" "@x" a b "\"" 1\/2)"#), 0.5);
    assert_eq!(weight(&a, "c"), 2.0);
}

#[test]
fn faults_name_their_cause_and_place() {
    assert_refused("q\nq -> a\nq -> f(q q", 3, "`)`");
    assert_refused("q\nq -> f(q)\nq ->", 3, "a label");
    assert_refused("q\nq -> f(q)\nq", 3, "`->`");
    assert_refused("q\nq -> f(q) #", 2, "a weight");
    assert_refused("q\nq -> f(\"a)", 2, "never closed");
    assert_refused("q\nq -> f(q) 0.5", 2, "`# weight`");
    assert_refused("q\nq -> f(q) # 0.5 0.5", 2, "end of the rule");
    assert_refused("q\nq -> f(q) @ x", 2, "tie");
    assert_refused("q\nq -> f(q) # 1e-999", 2, "range");
    assert_refused("q\nq -> f(q)\0\0\0", 2, "U+0000");
    assert_refused("q -> f(q q) # 0.5", 1, "start state");
    assert_refused("% semiring: imaginary\nq", 1, "imaginary");
    let error = refusal("q\n\nq -> é # NaN\nq -> f(");
    assert_eq!(
        (error.kind(), error.line(), error.column()),
        (ErrorKind::InvalidWeight, Some(3), Some(10))
    );
    assert!(refusal("").message().contains("empty"));
}

#[test]
fn the_callers_semiring_comes_before_the_files_word() {
    let text = "%Semiring : Tropical\nq\nq -> a # 2";
    assert_eq!(text.parse::<AnyAutomaton>().unwrap().semiring(), SemiringKind::Tropical);
    let options = ReadOptions::new().semiring(SemiringKind::Counting);
    let counted = AnyAutomaton::from_bytes(text.as_bytes(), &options).unwrap();
    assert_eq!(counted.to_string(), "% semiring: counting\nstart\nstart -> q # 1\nq -> a # 2\n");
    assert_eq!("q\nq -> a".parse::<AnyAutomaton>().unwrap().semiring(), SemiringKind::Real);
}

#[test]
fn an_unweighted_reading_keeps_what_costs_nothing() {
    let costs = "% semiring: log\nq\nq -> a # 0\nq -> b # inf";
    assert!(read::<Boolean>(costs).to_string().contains("\nq -> a\n% wta symbols: b 0"));
    assert_eq!(
        read::<Boolean>("% semiring: set\nq\nq -> a # {0}\nq -> b # {}").transition_count(),
        1
    );
}

#[test]
fn clashing_names_and_states_without_rules_come_back() {
    let mut builder = Builder::new();
    let [a, q2, start] = ["a", "q2", "start"].map(|name| builder.state(name).unwrap());
    let (idle, nameless) = (builder.state("q4").unwrap(), builder.add_state().unwrap());
    let leaves = ["a", "q0", "q4_", "start1"].map(|name| builder.symbol(name, 0).unwrap());
    let f = builder.symbol("f", 2).unwrap();
    for (cost, (leaf, state)) in leaves.into_iter().zip([a, q2, start, nameless]).enumerate() {
        builder.add_transition(leaf, &[], state, Tropical(cost as f64)).unwrap();
    }
    builder.add_transition(f, &[idle, nameless], a, Tropical(-1.5)).unwrap();
    let original = builder.build().unwrap();
    let copy: Automaton<Tropical> = original.to_string().parse().unwrap();
    assert_eq!(
        structure(&copy),
        structure(&original).into_iter().map(|line| swap_last_states(&line)).collect::<Vec<_>>()
    );
    let names: Vec<_> = copy.states().filter_map(|state| copy.state_name(state)).collect();
    assert_eq!(names, ["a", "q2", "start", "q4__", "q4"]);
}

/// States are numbered as they appear, and the one without rules appears last.
fn swap_last_states(line: &str) -> String {
    line.replace("StateId(3)", "@").replace("StateId(4)", "StateId(3)").replace('@', "StateId(4)")
}

/// Several blocks of rules in every spelling that takes another path through the reader.
fn large_grammar() -> String {
    let (mut rng, mut text) = (Rng::new(1), String::from("s\n"));
    for _ in 0..70_000 {
        let [p, q, r] = [(); 3].map(|()| rng.below(20_000));
        let _ = match rng.below(8) {
            0 => writeln!(text, "s -> n{p} # {}", rng.unit()),
            1 => writeln!(text, "n{p} -> n{q} @ {r}"),
            2 => writeln!(text, "n{p} -> f(g(w{}) a_long_name_{r})", q % 50),
            3 => writeln!(text, "a_long_name_{p}\t->\t\"語 {q}\"(n{r}) % comment"),
            _ => writeln!(text, "n{p} -> f{}(n{q} n{r}) # {}", p % 7, rng.unit()),
        };
    }
    text
}

#[test]
fn threads_and_spacing_do_not_change_a_large_grammar() {
    let text = large_grammar();
    let expected = read::<Real>(&text).to_string();
    let options = Options::new().threads(3);
    // Doubled spaces keep every line off the fast path, and move the ends of the blocks.
    for text in [text.replace(" -> ", "  ->  "), text.replace('\n', "\r\n"), text] {
        let a =
            Automaton::<Real>::from_bytes(text.as_bytes(), &ReadOptions::new().options(&options))
                .unwrap();
        assert!(a.to_bytes(&WriteOptions::new().options(&options)).unwrap() == expected.as_bytes());
    }
}

#[test]
fn the_first_fault_is_reported_with_any_threads() {
    let text = [large_grammar(), "q -> a # x\n".into(), large_grammar()].concat();
    for threads in [1, 4] {
        let options = ReadOptions::new().options(&Options::new().threads(threads));
        assert_eq!(
            AnyAutomaton::from_bytes(text.as_bytes(), &options).unwrap_err().line(),
            Some(70_002)
        );
    }
}

#[test]
fn reading_can_be_cancelled_but_has_no_byte_budget() {
    let read = |options| AnyAutomaton::from_bytes(b"f(a b)", &ReadOptions::new().options(&options));
    assert_eq!(read(Options::new().max_bytes(1).max_states(1)).unwrap().state_count(), 3);
    let switch = Cancellation::new();
    switch.cancel();
    assert_eq!(
        read(Options::new().cancellation(&switch)).unwrap_err().kind(),
        ErrorKind::Cancelled
    );
}
