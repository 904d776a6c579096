//! The examples of the papers.

use wta::construct::GrammarBuilder;
use wta::construct::GrammarSymbol::{Nonterminal, Terminal};
use wta::semiring::{Boolean, Named, Real, Viterbi};
use wta::{Automaton, Options};

use crate::common::rtg;

fn weight<W: Named + wta::semiring::Closed>(automaton: &Automaton<W>, tree: &str) -> String {
    automaton.weight(&tree.parse().unwrap(), &Options::new()).unwrap().to_string()
}

/// Büchse, May and Vogler, Examples 3.1, 4.6 and 5.1.
#[test]
fn the_running_example_of_determinization_has_the_twins_property() {
    let options = Options::new();
    let a: Automaton<Viterbi> = rtg("Z; Z -> σ(B Z) # 0.5; Z -> α # 0.2; B -> α");
    assert!(a.check_deterministic().is_some());
    assert!(a.check_unambiguous(&options).unwrap().is_none());
    assert!(a.check_cycle_unambiguous(&options).unwrap().is_none());
    assert!(a.check_twins(&options).unwrap().is_none());
    let determinized = rtg("s; s -> u # 0.2; s -> v; u -> α; v -> σ(u u) # 0.1; v -> σ(u v) # 0.5");
    assert!(a.equivalent(&determinized, &options).unwrap().is_none());
}

/// Cotterell and others, Example 1.2.1.
#[test]
fn the_false_formulas_are_the_complement_of_the_true_ones() {
    let options = Options::new();
    let rules = "F -> false; T -> true; T -> not(F); F -> not(T); \
        F -> and(F F); F -> and(F T); F -> and(T F); T -> and(T T); \
        F -> or(F F); T -> or(F T); T -> or(T F); T -> or(T T)";
    let [truths, falsehoods] = ["T", "F"].map(|start| rtg::<Boolean>(&format!("{start}; {rules}")));
    assert_eq!(weight(&truths, "and(or(true false) not(false))"), "1");
    assert!(truths.check_deterministic().is_none());
    assert!(truths.check_complete(&options).unwrap().is_none());
    assert!(truths.check_top_down_deterministic().is_some());
    assert!(truths.check_finite(&options).unwrap().is_some());
    let complement = truths.complement(truths.alphabet(), &options).unwrap();
    assert!(complement.equivalent(&falsehoods, &options).unwrap().is_none());
    assert!(
        truths.intersect(&falsehoods, &options).unwrap().check_empty(&options).unwrap().is_none()
    );
}

/// Cotterell and others, Example 1.6.1.
#[test]
fn a_grammar_becomes_the_automaton_of_its_derivations() {
    let mut builder = GrammarBuilder::new("S").unwrap();
    builder.add("S", &["S", "Op", "S"].map(Nonterminal), Real(0.25)).unwrap();
    builder.add("S", &[Terminal("x")], Real(0.75)).unwrap();
    builder.add("Op", &[Terminal("+")], Real(0.5)).unwrap();
    builder.add("Op", &[Terminal("*")], Real(0.5)).unwrap();
    let grammar = builder.build().unwrap();
    let a = grammar.to_automaton();
    assert_eq!((a.state_count(), a.alphabet().len(), a.transition_count()), (5, 6, 7));
    assert_eq!(weight(&a, "S(S(x) Op(+) S(x))"), "0.0703125");
    let back = a.to_grammar(&Options::new()).unwrap();
    let productions =
        |g: &wta::construct::Grammar<Real>| format!("{:?}", Vec::from_iter(g.productions()));
    assert_eq!(productions(&back), productions(&grammar));
}

/// Cotterell and others, Example 1.6.2.
#[test]
fn three_trees_that_no_grammar_derives_are_a_regular_language() {
    let options = Options::new();
    let a: Automaton<Boolean> =
        rtg("s; q -> b; p -> A(q q); s -> A(p q); s -> A(q p); s -> A(p p)");
    let trees = ["A(A(b b) b)", "A(b A(b b))", "A(A(b b) A(b b))"];
    let list = trees.map(|tree| (tree.parse::<wta::Tree>().unwrap(), Boolean(true)));
    assert!(
        a.equivalent(&Automaton::from_trees(list, &options).unwrap(), &options).unwrap().is_none()
    );
    assert!(a.check_finite(&options).unwrap().is_none());
    assert!(a.check_top_down_deterministic().is_some());
}
