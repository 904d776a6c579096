//! The worked examples of the papers.

use wta::determinize::Factorization;
use wta::semiring::{Rational, Viterbi};
use wta::{ErrorKind, Options, Resource};

use crate::common::rtg;

/// Büchse, May and Vogler, Examples 4.1 and 4.6.
#[test]
fn the_maximal_factorization_ends_where_the_trivial_one_does_not() {
    let automaton = rtg::<Viterbi>("Z\nZ -> σ(B Z) # 0.5\nZ -> α # 0.2\nB -> α # 1\n");
    let options = Options::new().max_states(5000);
    let result = automaton.determinize(&options).unwrap();
    let transitions: Vec<_> = result
        .transitions()
        .map(|t| {
            (t.children.iter().map(|q| q.index()).collect::<Vec<_>>(), t.target.index(), t.weight.0)
        })
        .collect();
    assert_eq!(transitions, [(vec![], 0, 1.0), (vec![0, 0], 1, 0.1), (vec![0, 1], 1, 0.5)]);
    assert_eq!(result.states().map(|q| result.final_weight(q).0).collect::<Vec<_>>(), [0.2, 1.0]);
    let error = automaton.determinize_by(Factorization::Trivial, &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Budget(Resource::States));
}

/// Maletti and Quernheim, Examples 3 and 6. The text fixes the γ-transitions of q2 and qb and
/// σ(qb, qf); the other weights are ours, chosen so that q2 and qb merge and q1 and qf do not.
#[test]
fn pushing_by_signs_of_life_shows_which_states_merge() {
    let automaton = rtg::<Rational>(
        "start
         start -> q1
         start -> qf
         q1 -> α
         qb -> β
         qf -> γ(qb) # 8
         qf -> γ(q2) # 2
         qf -> γ(q1)
         qf -> γ(qf) # 3
         q2 -> σ(qb qf) # 4
         q2 -> σ(q2 qf)
         q2 -> σ(qb q1) # 4
         q2 -> σ(q2 q1)\n",
    );
    let options = Options::new();
    let [q1, q2, qb, qf] = ["q1", "q2", "qb", "qf"].map(|name| automaton.find_state(name).unwrap());
    let potentials = automaton.signs_of_life(&options).unwrap();
    assert_eq!([q1, qf, q2, qb].map(|q| potentials[q.index()].to_string()), ["1", "1", "2", "8"]);
    let pushed = automaton.push(&potentials).unwrap();
    assert_eq!(
        pushed.transitions().find(|t| t.children == [qb, qf]).unwrap().weight.to_string(),
        "1"
    );
    let (minimal, map) = automaton.minimize_with_map(&options).unwrap();
    assert_eq!(minimal.state_count(), 3);
    assert_eq!(map.get(q2), map.get(qb));
}
