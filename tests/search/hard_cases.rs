//! Inputs that make a search starve, overflow, or run out of its budget.

use std::fmt::Write;

use wta::search::{Distinct, TreeStyle};
use wta::semiring::{Counting, Rational, Real, Tropical, Viterbi};
use wta::{Automaton, Builder, Cancellation, ErrorKind, Options, Resource};

use crate::common::rtg;
use crate::helpers::{assert_close, best};

/// A chain of `length` steps, each with `rules` from `{p}` to `{q}`, above the leaf `a`.
fn chain(length: usize, rules: &str) -> String {
    let mut text = format!("q{length}; q0 -> a");
    for step in 0..length {
        let rules =
            rules.replace("{p}", &format!("q{step}")).replace("{q}", &format!("q{}", step + 1));
        write!(text, "; {rules}").unwrap();
    }
    text
}

#[test]
fn a_product_of_very_many_probabilities_is_ordinary() {
    let automaton: Automaton<Real> =
        rtg(&chain(20_000, "{q} -> g({p}) # 0.01; {q} -> h({p}) # 0.001"));
    let results = best(&automaton, Distinct::Trees, 2);
    let ln = |rank: usize| results[rank].weight.ln().unwrap() / 10f64.ln();
    assert!((ln(0) + 40_000.0).abs() < 1e-6 && (ln(1) + 40_001.0).abs() < 1e-6);
    assert_eq!(results[1].tree.height(), 20_001);
    let total = automaton.total(&Options::new()).unwrap().ln().unwrap();
    assert!((total - 20_000.0 * 0.011f64.ln()).abs() < 1e-6);
    let sampled = automaton.sample(1, &Options::new()).unwrap().next().unwrap().unwrap();
    assert_eq!(sampled.tree.size(), 20_001);
    assert_eq!(automaton.normalize(&Options::new()).unwrap_err().kind(), ErrorKind::OutOfRange);
    assert_close(
        &automaton.distribution(&Options::new()).unwrap().total(&Options::new()).unwrap(),
        Real(1.0),
        1e-9,
    );
}

#[test]
fn exponentially_many_ties_among_sums_hold_up_nothing() {
    let rules = "{q} -> g({p}) # 0.1; {q} -> h({p}) # 0.1; {q}x -> g({p}) # 0.3; {q}x -> h({p}) # 0.3; {q} -> {q}x # 0.7";
    let ambiguous = chain(200, rules) + "; q200 -> b(other) # 1e-200; other -> a";
    let results = best(&rtg::<Real>(&ambiguous), Distinct::Trees, 50);
    assert_eq!(results.len(), 50);
    results.iter().for_each(|found| assert_close(&found.weight, Real(0.31f64.powi(200)), 1e-9));
}

#[test]
fn a_cycle_that_costs_nothing_but_for_rounding_is_no_gain() {
    let automaton =
        rtg::<Tropical>("p; p -> a # 1; p -> g(q) # 0.3; q -> g(r) # -0.1; r -> g(p) # -0.2");
    let results = best(&automaton, Distinct::Trees, 100);
    assert_eq!((results.len(), results[0].tree.size()), (100, 1));
    results.iter().for_each(|found| assert_close(&found.weight, Tropical(1.0), 1e-12));
}

#[test]
fn finitely_many_yields_end_although_the_trees_do_not() {
    let automaton =
        rtg::<Viterbi>("s; s -> f(p p); p -> g(p); p -> q; q -> p; q -> a # 0.5; q -> b");
    let yields = best(&automaton, Distinct::Yields, 100);
    let yields: Vec<String> = yields.iter().map(|found| found.words().collect()).collect();
    assert_eq!((yields.len(), &*yields[0], &*yields[3]), (4, "bb", "aa"));
}

#[test]
fn a_divergent_total_is_no_obstacle_where_trees_have_few_runs() {
    let deterministic = "s; s -> f(s s) # 0.6; s -> a # 0.6";
    let two_runs =
        "s; s -> p; s -> q; p -> f(p p) # 0.6; p -> a # 0.6; q -> f(q q) # 0.7; q -> a # 0.6";
    let unambiguous = "p; p -> g(q); q -> g(p); p -> f(p q); p -> a; q -> a; q -> b";
    for (text, first) in [(deterministic, 0.6), (two_runs, 1.2), (unambiguous, 1.0)] {
        let automaton = rtg::<Real>(text);
        assert_eq!(automaton.total(&Options::new()).unwrap_err().kind(), ErrorKind::Diverges);
        let results = best(&automaton, Distinct::Trees, 30);
        assert_eq!(results.len(), 30, "{text}");
        assert_close(&results[0].weight, Real(first), 1e-12);
    }
    let counted = rtg::<Counting>("p; p -> g(p); p -> g(q); q -> a # 3; p -> a");
    let results = best(&counted, Distinct::Trees, 30);
    assert!(results.iter().all(|found| found.weight.to_string() == "4"));
}

#[test]
fn what_has_no_best_is_refused() {
    let refusal =
        |text: &str, distinct| rtg::<Real>(text).best(distinct, &Options::new()).unwrap_err();
    let growing = refusal("p; p -> g(p); p -> g(q); q -> g(q); q -> a", Distinct::Trees);
    assert!(growing.kind() == ErrorKind::Diverges && growing.message().contains("ambiguous"));
    let improving = refusal("s; s -> f(p); p -> g(p) # 2; p -> a", Distinct::Runs);
    assert_eq!(
        (improving.kind(), improving.states()),
        (ErrorKind::Diverges, &["p".to_owned()][..])
    );
    let negative = refusal("s; s -> f(p); p -> a # -1; p -> b", Distinct::Trees);
    assert_eq!(
        (negative.kind(), negative.states()),
        (ErrorKind::Unsupported, &["p".to_owned()][..])
    );
    assert!(refusal("s; s -> a", Distinct::Yields).message().contains("viterbi or tropical"));
}

#[test]
fn an_exponentially_large_tree_is_shared_and_summarized() {
    let automaton = rtg::<Tropical>(&chain(40, "{q} -> f({p} {p}) # 1"));
    let results = best(&automaton, Distinct::Yields, 2);
    assert_eq!((results.len(), results[0].tree.size()), (1, (1 << 41) - 1));
    assert_eq!(results[0].run.as_ref().unwrap().size(), (1 << 41) - 1);
    let mut text = Vec::new();
    let mut trees = automaton.best(Distinct::Trees, &Options::new()).unwrap();
    assert_eq!(trees.write(5, TreeStyle::new(), &mut text).unwrap(), 1);
    assert!(text.len() < 100_000);
}

#[test]
fn weights_that_square_at_each_level_end_in_an_error() {
    let text = chain(1_100, "{q} -> f({p} {p}) # 0.5");
    let options = Options::new().max_bytes(1 << 20);
    assert_eq!(rtg::<Real>(&text).total(&options).unwrap_err().kind(), ErrorKind::OutOfRange);
    assert_eq!(rtg::<Tropical>(&text).total(&options).unwrap_err().kind(), ErrorKind::OutOfRange);
    let exact = rtg::<Rational>(&text).best(Distinct::Runs, &Options::new().max_bytes(200_000));
    assert_eq!(exact.unwrap_err().kind(), ErrorKind::Budget(Resource::Bytes));
}

#[test]
fn an_error_is_the_last_item_and_the_list_outlives_its_automaton() {
    let grammar = "s; s -> f(s s) # 0.2; s -> f(s t) # 0.2; s -> a # 0.6; t -> a";
    for distinct in [Distinct::Runs, Distinct::Trees] {
        let trees = rtg::<Real>(grammar).best(distinct, &Options::new().max_bytes(50_000)).unwrap();
        let mut items: Vec<_> = std::thread::spawn(|| trees.collect()).join().unwrap();
        assert_eq!(items.pop().unwrap().unwrap_err().kind(), ErrorKind::Budget(Resource::Bytes));
        assert!(items.len() > 10 && items.iter().all(Result::is_ok));

        let switch = Cancellation::new();
        let mut trees =
            rtg::<Real>(grammar).best(distinct, &Options::new().cancellation(&switch)).unwrap();
        assert!(trees.next().unwrap().is_ok());
        switch.cancel();
        assert_eq!(trees.next().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
        assert!(trees.next().is_none());
    }
}

#[test]
fn tags_survive_parsing_and_pruning_and_come_in_postorder() -> wta::Result<()> {
    let mut builder = Builder::new();
    let (a, b, f) = (builder.symbol("a", 0)?, builder.symbol("b", 0)?, builder.symbol("f", 2)?);
    let (p, q) = (builder.state("p")?, builder.state("q")?);
    builder.add_tagged_transition(f, &[p, q], p, Tropical(1.0), 30)?;
    builder.add_tagged_transition(a, &[], p, Tropical(1.0), 10)?;
    builder.add_transition(b, &[], p, Tropical(1.0))?;
    builder.add_tagged_epsilon(p, q, Tropical(1.0), 20)?;
    builder.add_final(p, Tropical(0.0))?;
    let forest =
        builder.build()?.parse(&["a", "b"], None, &Options::new())?.prune(0.0, &Options::new())?;
    let run = best(&forest, Distinct::Trees, 1).remove(0).run.unwrap();
    assert!(run.steps().map(|(_, tag)| tag).eq([Some(10), None, Some(20), Some(30)]));
    assert!(run.tags().eq([10, 20, 30]));
    Ok(())
}
