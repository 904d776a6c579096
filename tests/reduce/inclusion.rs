//! Inclusion against the subset construction, and on inputs that one search alone cannot decide.

use wta::semiring::{Boolean, Real, Semiring, Set};
use wta::{Automaton, Builder, ErrorKind, Options, Resource};

use crate::common::{Rng, Shape};
use crate::{draw, naive};

/// Whether `a` is included in `b`, with a counterexample checked by membership.
#[track_caller]
pub fn checked_inclusion(
    a: &Automaton<Boolean>,
    b: &Automaton<Boolean>,
    options: &Options,
) -> bool {
    let Some(tree) = a.included_in(b, options).unwrap() else { return true };
    let accepts = |automaton: &Automaton<Boolean>| {
        !automaton.weight(&tree, &Options::new()).unwrap().is_zero()
    };
    assert!(accepts(a) && !accepts(b), "{tree:?} is no counterexample");
    false
}

#[test]
fn inclusion_agrees_with_the_subset_construction() {
    let other_symbols = &[("b", 0), ("f", 2), ("a", 0), ("g", 2), ("g", 1)];
    let shapes = [
        [Shape::ANY, Shape::ANY],
        [Shape { epsilons: 3, ..Shape::ACYCLIC }, Shape { epsilons: 6, ..Shape::ANY }],
        [Shape { symbols: other_symbols, ..Shape::ANY }, Shape::ANY],
        [Shape::ANY, Shape { symbols: other_symbols, ..Shape::ANY }],
        [
            Shape { states: 2, density: 2, ..Shape::HIGH_RANKS },
            Shape { states: 2, ..Shape::HIGH_RANKS },
        ],
    ];
    for [first, second] in shapes {
        let mut answers = [0, 0];
        for seed in 0..200 {
            let mut rng = Rng::new(seed);
            let a = Shape { density: 2, ..first }.draw(&mut rng, draw::boolean);
            let b = Shape { density: 3 + rng.below(12), ..second }.draw(&mut rng, draw::boolean);
            let is_included = checked_inclusion(&a, &b, &Options::new());
            assert_eq!(is_included, naive::is_included(&a, &b), "seed {seed}");
            answers[usize::from(is_included)] += 1;
        }
        assert!(answers.iter().all(|&count| count >= 10), "{first:?} gives {answers:?}");
    }
}

fn parse(text: &str) -> Automaton<Boolean> {
    text.parse().unwrap()
}

/// The strings over g and h with a g at `distance` from the root: 2^distance subsets upward. The
/// states `h…` do the same for h, so that no subset contains another.
fn letter_at(distance: usize, finals: &str) -> Automaton<Boolean> {
    let mut text = format!("start\n {finals}\n any -> a\n any -> g(any)\n any -> h(any)\n");
    for letter in ["g", "h"] {
        text += &format!("{letter}0 -> {letter}(any)\n");
        for at in 1..=distance {
            text += &format!(
                "{letter}{at} -> g({letter}{0})\n {letter}{at} -> h({letter}{0})\n",
                at - 1
            );
        }
    }
    parse(&text)
}

#[test]
fn the_downward_search_decides_what_has_too_many_subsets_upward() {
    let links = (1..=40).map(|at| format!("q{at} -> g(q{0})\n q{at} -> h(q{0})\n", at - 1));
    let long = parse(&format!(
        "q40\n q0 -> g(any)\n q0 -> h(any)\n any -> a\n any -> g(any)\n any -> h(any)\n {}",
        links.collect::<String>()
    ));
    let options = Options::new().max_states(100_000);
    assert!(checked_inclusion(&long, &letter_at(40, "start -> g40\n start -> h40"), &options));
    assert!(!checked_inclusion(&long, &letter_at(40, "start -> g40\n start -> h39"), &options));
}

#[test]
fn depth_is_no_obstacle() {
    let (long, longer) = (100_000, 100_001);
    let [a, b] = [long, longer].map(crate::reduction::twin_chains);
    assert!(checked_inclusion(&a, &a, &Options::new()));
    assert_eq!(a.included_in(&b, &Options::new()).unwrap().unwrap().height(), long + 1);
}

#[test]
fn an_exponentially_large_counterexample_shares_its_subtrees() {
    let rules = (1..=100).map(|level| format!("q{level} -> f(q{0} q{0})\n", level - 1));
    let full = parse(&format!("q100\n q0 -> a\n {}", rules.collect::<String>()));
    let tree = full.included_in(&parse("q\n q -> a"), &Options::new()).unwrap().unwrap();
    assert_eq!((tree.height(), tree.size()), (101, u64::MAX));
    assert!(tree.nodes().len() <= 202);
}

#[test]
fn the_empty_language_is_included_in_every_other() {
    let (empty, leaf) = (Builder::new().build().unwrap(), parse("q\n q -> a"));
    assert!(checked_inclusion(&empty, &empty, &Options::new()));
    assert!(checked_inclusion(&empty, &leaf, &Options::new()));
    assert!(!checked_inclusion(&leaf, &empty, &Options::new()));
}

#[test]
fn weights_matter_only_where_they_make_a_run_zero() {
    let sets: Automaton<Set> = "s\n s -> g(p) # {1}\n p -> a # {1}\n p -> b # {2}".parse().unwrap();
    let reals: Automaton<Real> = "s\n s -> g(a) # 0.001".parse().unwrap();
    assert_eq!(sets.included_in(&reals, &Options::new()).unwrap(), None);
    assert_eq!(reals.included_in(&sets, &Options::new()).unwrap(), None);
}

#[test]
fn inclusion_is_held_to_its_budget() {
    let chains = crate::reduction::twin_chains(1000);
    let kind = |options: Options| chains.included_in(&chains, &options).unwrap_err().kind();
    assert_eq!(kind(Options::new().max_states(100)), ErrorKind::Budget(Resource::States));
    assert_eq!(kind(Options::new().max_bytes(10_000)), ErrorKind::Budget(Resource::Bytes));
}
