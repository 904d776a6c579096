//! Runs by enumeration.

use wta::semiring::Semiring;
use wta::{Automaton, StateId, TransitionId};

use crate::common::Term;

/// A run with its tree, and its transitions in postorder.
#[derive(Clone, Debug)]
pub struct NaiveRun<W> {
    pub term: Term,
    pub weight: W,
    pub transitions: Vec<TransitionId>,
    pub state: StateId,
}

/// Every run into `state` with at most `size` transitions.
pub fn runs_into<W: Semiring>(
    automaton: &Automaton<W>,
    state: StateId,
    size: usize,
) -> Vec<NaiveRun<W>> {
    let mut all = Vec::new();
    for transition in automaton.transitions().filter(|t| t.target == state && size > 0) {
        let mut starts = vec![(Vec::new(), transition.weight.clone(), Vec::new())];
        for &child in transition.children {
            let mut longer = Vec::new();
            for (terms, weight, used) in starts {
                for run in runs_into(automaton, child, size - 1 - used.len()) {
                    let terms = [terms.clone(), vec![run.term]].concat();
                    longer.push((
                        terms,
                        weight.times(&run.weight),
                        [&used[..], &run.transitions].concat(),
                    ));
                }
            }
            starts = longer;
        }
        for (mut terms, weight, mut transitions) in starts {
            transitions.push(transition.id);
            let term = match transition.symbol {
                Some(symbol) => Term::new(automaton.alphabet().name(symbol), terms),
                None => terms.remove(0),
            };
            all.push(NaiveRun { term, weight, transitions, state });
        }
    }
    all
}

/// Every accepting run with at most `size` transitions, with its final weight.
pub fn accepting_runs<W: Semiring>(automaton: &Automaton<W>, size: usize) -> Vec<NaiveRun<W>> {
    let runs = automaton.final_states().iter().flat_map(|&state| runs_into(automaton, state, size));
    runs.map(|run| NaiveRun { weight: run.weight.times(automaton.final_weight(run.state)), ..run })
        .collect()
}

/// A size that no run of a small acyclic automaton reaches.
pub const ANY_SIZE: usize = 1_000;

pub fn words(term: &Term) -> Vec<String> {
    match &term.children[..] {
        [] if term.label == "*e*" => Vec::new(),
        [] => vec![term.label.clone()],
        children => children.iter().flat_map(words).collect(),
    }
}

pub fn sum<W: Semiring>(weights: impl IntoIterator<Item = W>) -> W {
    weights.into_iter().fold(W::zero(), |sum, weight| sum.plus(&weight))
}
