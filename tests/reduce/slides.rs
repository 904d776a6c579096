//! The examples of Maletti's slides, *Simulations for Weighted Tree Automata*.

use wta::reduce::Direction;
use wta::semiring::{Idempotent, Set, Viterbi};
use wta::{Automaton, Options};

/// The pairs of different states, as `p<q`.
fn relation<W: Idempotent>(automaton: &Automaton<W>, direction: Direction) -> Vec<String> {
    let simulation = automaton.simulation(direction, &Options::new()).unwrap();
    let name = |state| automaton.state_name(state).unwrap();
    let pairs = simulation.pairs().filter(|(p, q)| p != q);
    let mut pairs: Vec<_> = pairs.map(|(p, q)| format!("{}<{}", name(p), name(q))).collect();
    pairs.sort();
    pairs
}

/// The classes of the quotient, each as the names of its states in a row.
fn classes<W: Idempotent>(automaton: &Automaton<W>, direction: Direction) -> Vec<String> {
    let (quotient, map) = automaton.simulation_quotient(direction, &Options::new()).unwrap();
    let members = |class| {
        let states = automaton.states().filter(|&state| map.get(state) == Some(class));
        let mut names: Vec<_> = states.map(|state| automaton.state_name(state).unwrap()).collect();
        names.sort();
        names.concat()
    };
    let mut classes: Vec<String> = quotient.states().map(members).collect();
    classes.sort();
    classes
}

/// The slides give no final weights.
fn viterbi_example(final_weight_of_3: f64) -> Automaton<Viterbi> {
    let rules = "3 -> f(1 2) # 0.3\n 6 -> f(4 5) # 0.5\n 1 -> a # 0.2\n 2 -> a # 0.2\n 2 -> b # 0.6
        4 -> a # 0.4\n 4 -> b # 0.6\n 5 -> a # 0.6";
    format!("start\n start -> 3 # {final_weight_of_3}\n start -> 6\n {rules}").parse().unwrap()
}

#[test]
fn the_viterbi_example_has_the_backward_relation_of_the_slides() {
    assert_eq!(relation(&viterbi_example(0.5), Direction::Backward), ["1<2", "1<4", "1<5", "2<4"]);
}

#[test]
fn the_viterbi_example_has_no_forward_merge() {
    assert_eq!(classes(&viterbi_example(0.5), Direction::Forward), ["1", "2", "3", "4", "5", "6"]);
    // Only equal final weights make the two roots alike.
    assert_eq!(classes(&viterbi_example(1.0), Direction::Forward), ["1", "2", "36", "4", "5"]);
}

#[test]
fn the_set_example_has_the_quotients_of_the_slides() {
    let automaton: Automaton<Set> = "start
        start -> 4 # {1,2}\n start -> 5 # {1,2}\n start -> 6 # {1,2}
        1 -> alpha # {1,2}\n 2 -> alpha # {1,2}\n 3 -> alpha # {1,2}
        4 -> gamma(1) # {2}\n 5 -> gamma(1) # {1}\n 4 -> gamma(2) # {1}\n 5 -> gamma(2) # {2}
        6 -> gamma(3) # {1,2}"
        .parse()
        .unwrap();
    assert_eq!(classes(&automaton, Direction::Backward), ["123", "45", "6"]);
    assert_eq!(classes(&automaton, Direction::Forward), ["12", "3", "456"]);
    // Neither {1} nor {2} covers {1,2}, though their sum does.
    let backward = relation(&automaton, Direction::Backward);
    assert!(backward.contains(&"4<6".into()) && !backward.contains(&"6<4".into()));
    assert_eq!(automaton.reduce(&Options::new()).unwrap().state_count(), 2);
}

#[test]
fn sets_that_are_not_comparable_relate_no_states() {
    let text = "s\n s -> f(p q r)\n p -> a # {1,2}\n q -> a # {2,3}\n r -> a # {1-3}";
    let automaton: Automaton<Set> = text.parse().unwrap();
    assert_eq!(relation(&automaton, Direction::Backward), ["p<r", "q<r"]);
}
