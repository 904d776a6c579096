//! Inclusion against the subset construction, and on inputs that one search alone cannot decide.

use wta::semiring::{Boolean, Real, Semiring, Set};
use wta::{Automaton, Builder, ErrorKind, Options, Resource};

use crate::common::{Rng, Shape, rtg};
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

/// Holds `decide` to the subset construction on random pairs, of which many are and are not included.
fn check_random_pairs(
    seeds: u64,
    decide: impl Fn(&Automaton<Boolean>, &Automaton<Boolean>) -> bool,
) {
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
        for seed in 0..seeds {
            let mut rng = Rng::new(seed);
            let a = Shape { density: 2, ..first }.draw(&mut rng, draw::boolean);
            let b = Shape { density: 3 + rng.below(12), ..second }.draw(&mut rng, draw::boolean);
            let is_included = decide(&a, &b);
            assert_eq!(is_included, naive::is_included(&a, &b), "seed {seed}");
            answers[usize::from(is_included)] += 1;
        }
        assert!(answers.iter().all(|&count| count >= 10), "{first:?} gives {answers:?}");
    }
}

#[test]
fn inclusion_agrees_with_the_subset_construction() {
    check_random_pairs(200, |a, b| checked_inclusion(a, b, &Options::new()));
}

/// The upward search takes small sets first. So it never gets to a random pair whose sets are padded,
/// beside a decoy with 2³⁰ smaller ones, and every answer is that of the downward search.
#[test]
fn the_downward_search_alone_agrees_with_the_subset_construction() {
    let options = Options::new().max_states(100_000);
    let pad = |at| format!("top -> z(u{at})\n u{at} -> a\n u{at} -> b\n u{at} -> g\n");
    let padding = rtg(&format!("top\n {}", (0..40).map(pad).collect::<String>()));
    let decoys = [long_strings(30), letter_at(30, "start -> x30\n start -> y30")];
    let second_decoy = decoys[1].union(&padding, &options).unwrap();
    check_random_pairs(200, |a, b| {
        let a = a.union(&decoys[0], &options).unwrap();
        checked_inclusion(&a, &b.union(&second_decoy, &options).unwrap(), &options)
    });
}

const ANY_STRING: &str = "any -> end\n any -> x(any)\n any -> y(any)\n";

/// The rules that put `count` further letters above the state `{name}0`.
fn letters_above(name: &str, count: usize) -> String {
    let rules = |at| format!("{name}{at} -> x({name}{0})\n {name}{at} -> y({name}{0})\n", at - 1);
    (1..=count).map(rules).collect()
}

/// The strings over x and y of more than `length` letters.
fn long_strings(length: usize) -> Automaton<Boolean> {
    let above = letters_above("q", length);
    rtg(&format!("q{length}\n q0 -> x(any)\n q0 -> y(any)\n {ANY_STRING} {above}"))
}

/// The states `x{n}` and `y{n}` accept the strings with their letter at the distance n from the root.
/// That makes 2ⁿ subsets, of which none contains another.
fn letter_at(distance: usize, finals: &str) -> Automaton<Boolean> {
    let [x, y] = ["x", "y"].map(|letter| letters_above(letter, distance));
    rtg(&format!("start\n {finals}\n x0 -> x(any)\n y0 -> y(any)\n {ANY_STRING} {x} {y}"))
}

#[test]
fn the_downward_search_decides_what_has_too_many_subsets_upward() {
    let (long, options) = (long_strings(40), Options::new().max_states(100_000));
    assert!(checked_inclusion(&long, &letter_at(40, "start -> x40\n start -> y40"), &options));
    assert!(!checked_inclusion(&long, &letter_at(40, "start -> x40\n start -> y39"), &options));
}

#[test]
fn depth_is_no_obstacle() {
    let (long, longer) = (100_000, 100_001);
    let [a, b] = [long, longer].map(draw::twin_chains);
    assert!(checked_inclusion(&a, &a, &Options::new()));
    assert_eq!(a.included_in(&b, &Options::new()).unwrap().unwrap().height(), long + 1);
}

#[test]
fn an_exponentially_large_counterexample_shares_its_subtrees() {
    let rules = (1..=100).map(|level| format!("q{level} -> f(q{0} q{0})\n", level - 1));
    let full = rtg::<Boolean>(&format!("q100\n q0 -> a\n {}", rules.collect::<String>()));
    let tree = full.included_in(&rtg::<Boolean>("q\n q -> a"), &Options::new()).unwrap().unwrap();
    assert_eq!((tree.height(), tree.size()), (101, u64::MAX));
    assert!(tree.nodes().len() <= 202);
}

#[test]
fn the_empty_language_is_included_in_every_other() {
    let (empty, leaf) = (Builder::new().build().unwrap(), rtg("q\n q -> a"));
    assert!(checked_inclusion(&empty, &empty, &Options::new()));
    assert!(checked_inclusion(&empty, &leaf, &Options::new()));
    assert!(!checked_inclusion(&leaf, &empty, &Options::new()));
}

#[test]
fn weights_matter_only_where_they_make_a_run_zero() {
    let sets: Automaton<Set> = rtg("s\n s -> g(p) # {1}\n p -> a # {1}\n p -> b # {2}");
    let reals: Automaton<Real> = rtg("s\n s -> g(a) # 0.001");
    assert_eq!(sets.included_in(&reals, &Options::new()).unwrap(), None);
    assert_eq!(reals.included_in(&sets, &Options::new()).unwrap(), None);
}

#[test]
fn inclusion_is_held_to_its_budget() {
    let chains = draw::twin_chains(1000);
    let kind = |options: Options| chains.included_in(&chains, &options).unwrap_err().kind();
    assert_eq!(kind(Options::new().max_states(100)), ErrorKind::Budget(Resource::States));
    assert_eq!(kind(Options::new().max_bytes(10_000)), ErrorKind::Budget(Resource::Bytes));
}
