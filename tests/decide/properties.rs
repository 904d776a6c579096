//! Emptiness, finiteness, completeness, determinism and ambiguity against brute force.

use std::collections::BTreeSet;

use wta::semiring::{Boolean, Counting, Rational, Semiring, Set};
use wta::{Automaton, Options};

use crate::common::{Shape, Term, fraction, naive_weight, rtg};
use crate::samples::{end_of_run, for_each_seed, set, signed};

#[test]
fn an_automaton_is_empty_unless_a_tree_has_weight() {
    fn is_empty<W: wta::decide::Comparable>(a: &Automaton<W>, terms: &[Term]) -> bool {
        let tree = a.check_empty(&Options::new()).unwrap();
        match &tree {
            Some(tree) => assert!(!naive_weight(a, &Term::from_tree(tree)).is_zero()),
            None => assert!(terms.iter().all(|term| naive_weight(a, term).is_zero())),
        }
        tree.is_none()
    }
    let (options, mut empty) = (Options::new(), 0);
    for_each_seed(40, |shape, rng, terms, _| {
        let sparse = Shape { density: 1, ..shape };
        empty += usize::from(is_empty(&sparse.draw(rng, set), terms));
        let (a, b) = (shape.draw(rng, signed), sparse.draw(rng, signed));
        let nothing = a.union(&a.scale(&Rational::from(-1)).unwrap(), &options).unwrap();
        assert!(is_empty(&nothing, terms));
        assert_eq!(is_empty(&nothing.union(&b, &options).unwrap(), terms), is_empty(&b, terms));
        empty += usize::from(is_empty(&a.intersect(&b, &options).unwrap(), terms));
    });
    assert!((20..300).contains(&empty), "{empty}");
}

/// Whether a tree that is higher than the number of states is accepted, up to twice that height.
fn has_high_tree<W: Semiring>(a: &Automaton<W>) -> bool {
    // Each state with each height of a tree that has a run into it.
    let mut reached = BTreeSet::new();
    loop {
        let mut next = reached.clone();
        for t in a.transitions() {
            let heights = |q| reached.iter().filter(move |&&(p, _)| p == q).map(|&(_, h)| h);
            // For each choice of trees at the children, the height of the highest.
            let highest = t.children.iter().fold(BTreeSet::from([0]), |before, &child| {
                heights(child).flat_map(|h| before.iter().map(move |&other| other.max(h))).collect()
            });
            let own = highest.into_iter().map(|h: usize| h + usize::from(t.symbol.is_some()));
            next.extend(own.filter(|&h| h <= 2 * a.state_count()).map(|h| (t.target, h)));
        }
        if next == reached {
            break;
        }
        reached = next;
    }
    reached.iter().any(|&(q, height)| height > a.state_count() && !a.final_weight(q).is_zero())
}

#[test]
fn a_language_is_finite_unless_a_tree_can_be_pumped() {
    let mut answers = [0; 2];
    for_each_seed(80, |shape, rng, _, seed| {
        let a =
            Shape { density: 2, epsilons: 3, acyclic: false, ..shape }.draw(rng, |_| Boolean(true));
        let pump = a.check_finite(&Options::new()).unwrap();
        assert_eq!(pump.is_some(), has_high_tree(&a), "seed {seed}");
        answers[usize::from(pump.is_some())] += 1;
        let Some(pump) = pump else { return };
        let pumped =
            |n| pump.context.fill(&pump.cycle.fill_repeatedly(&pump.subtree, n).unwrap()).unwrap();
        assert_eq!(pumped(1), pump.tree);
        for count in 0..3 {
            assert!(naive_weight(&a, &Term::from_tree(&pumped(count))).0, "seed {seed}");
            assert!(pumped(count).size() < pumped(count + 1).size());
        }
    });
    assert!(answers.iter().all(|&count| count > 30), "{answers:?}");
}

#[test]
fn cycles_that_weigh_nothing_do_not_count() {
    let options = Options::new();
    let cancelling = "s; s -> b; s -> p; s -> q # -1; p -> a; q -> a; p -> g(p); q -> g(q)";
    assert!(rtg::<Rational>(cancelling).check_finite(&options).unwrap().is_none());
    let lasting: Automaton<Rational> = rtg(&format!("{cancelling}; q -> h(q)"));
    let pump = lasting.check_finite(&options).unwrap().unwrap();
    assert!(!naive_weight(&lasting, &Term::from_tree(&pump.tree)).is_zero());
    let disjoint: Automaton<Set> = rtg("q; q -> a # {1}; q -> g(q) # {2}");
    assert!(disjoint.check_finite(&options).unwrap().is_none());
}

#[test]
fn determinism_and_completeness_are_those_of_the_transitions() {
    let mut yes = [0; 3];
    for_each_seed(150, |shape, rng, _, seed| {
        let density = *rng.pick(&[1, 2, 20]);
        let a = Shape { states: 2, density, ..shape }.draw(rng, fraction);
        let left_sides: BTreeSet<_> = a.transitions().map(|t| (t.symbol, t.children)).collect();
        let rules: BTreeSet<_> = a.transitions().map(|t| (t.symbol, t.target)).collect();
        let is_distinct = |count| count == a.transition_count() && a.epsilon_count() == 0;

        let (up, down) = (a.check_deterministic(), a.check_top_down_deterministic());
        assert_eq!(up.is_none(), is_distinct(left_sides.len()), "seed {seed}");
        assert_eq!(down.is_none(), is_distinct(rules.len()) && a.final_states().len() < 2);
        for (conflict, is_up) in [(&up, true), (&down, false)] {
            let Some(conflict) = conflict else { continue };
            match &conflict.transitions.iter().map(|&id| a.transition(id)).collect::<Vec<_>>()[..] {
                [s, t] => {
                    assert_eq!(s.symbol, t.symbol);
                    assert_eq!((s.children == t.children, s.target == t.target), (is_up, !is_up));
                }
                [only] => assert_eq!(only.symbol, None),
                _ => assert!(conflict.states.iter().all(|&q| !a.final_weight(q).is_zero())),
            }
        }

        let possible: usize =
            shape.symbols.iter().map(|&(_, k)| a.state_count().pow(k as u32)).sum();
        let gap = a.check_complete(&Options::new()).unwrap();
        assert_eq!(
            gap.is_none(),
            left_sides.iter().filter(|side| side.0.is_some()).count() == possible
        );
        assert!(gap.iter().all(|gap| !left_sides.contains(&(Some(gap.symbol), &gap.children[..]))));
        for (count, holds) in yes.iter_mut().zip([up.is_none(), down.is_none(), gap.is_none()]) {
            *count += usize::from(holds);
        }
    });
    assert!(yes.iter().all(|count| (30..570).contains(count)), "{yes:?}");
}

#[test]
fn an_automaton_is_unambiguous_unless_a_tree_has_two_runs() {
    let options = Options::new();
    let (mut ambiguous, mut only_nondeterministic) = (0, 0);
    for_each_seed(150, |shape, rng, _, seed| {
        let a = Shape { density: 2, ..shape }.draw(rng, |_| Boolean(true));
        // Each tree has no run or one exactly if its number of runs is its own square.
        let runs = a.map_weights(|_| Ok(Counting::one())).unwrap();
        let square = runs.intersect(&runs, &options).unwrap();
        let found = a.check_unambiguous(&options).unwrap();
        assert_eq!(
            found.is_none(),
            runs.equivalent(&square, &options).unwrap().is_none(),
            "seed {seed}"
        );
        let Some(found) = found else {
            only_nondeterministic += usize::from(!a.trim().is_deterministic());
            return;
        };
        ambiguous += 1;
        assert_ne!(found.runs[0], found.runs[1]);
        let term = Term::from_tree(&found.tree);
        assert!(naive_weight(&runs, &term).to_u64().unwrap() > 1);
        for run in &found.runs {
            assert!(a.final_weight(end_of_run(&a, &term, &Term::from_tree(run))).0, "seed {seed}");
        }
    });
    assert!(ambiguous > 100 && only_nondeterministic > 30, "{ambiguous} {only_nondeterministic}");
}

#[test]
fn a_cycle_of_epsilon_transitions_is_ambiguous() {
    let a: Automaton<Boolean> = rtg("s; s -> f(p); p -> q; q -> p; p -> a");
    let found = a.check_unambiguous(&Options::new()).unwrap().unwrap();
    assert_eq!(found.to_string(), "f(a)\nrun: s(p)\nrun: s(ε:p(ε:q(p)))");
}
