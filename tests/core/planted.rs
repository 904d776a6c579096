//! Deterministic automata with hidden copies of each state.

use wta::semiring::{Semifield, Semiring};
use wta::{Automaton, Builder, StateId};

use crate::common::Rng;

/// An equivalent automaton in which each state of `base` is two, each under a `factor` of its own.
pub fn split<W: Semifield>(
    base: &Automaton<W>,
    rng: &mut Rng,
    factor: impl Fn(&mut Rng) -> W,
) -> Automaton<W> {
    let mut builder = Builder::with_alphabet(base.alphabet().clone());
    builder.add_states(2 * base.state_count()).unwrap();
    let factors: Vec<W> = (0..builder.state_count()).map(|_| factor(rng)).collect();
    let copy = |state: StateId, which: usize| StateId::new((2 * state.index() + which % 2) as u32);
    for transition in base.transitions() {
        for choice in 0..1usize << transition.children.len() {
            let children: Vec<_> =
                transition.children.iter().zip(0..).map(|(&q, at)| copy(q, choice >> at)).collect();
            let target = copy(transition.target, rng.below(2));
            let weight = transition.weight.times(&factors[target.index()]);
            let weight =
                children.iter().fold(weight, |weight, q| weight.divide(&factors[q.index()]));
            builder.add_transition(transition.symbol.unwrap(), &children, target, weight).unwrap();
        }
    }
    for (&state, which) in base.final_states().iter().flat_map(|state| [(state, 0), (state, 1)]) {
        let weight = base.final_weight(state).divide(&factors[copy(state, which).index()]);
        builder.add_final(copy(state, which), weight).unwrap();
    }
    builder.build().unwrap()
}

/// A minimal automaton: a chain of `length` states, each with `jumps` more transitions to anywhere.
pub fn chain<W: Semiring>(
    length: usize,
    jumps: usize,
    rng: &mut Rng,
    weight: impl Fn(&mut Rng) -> W,
) -> Automaton<W> {
    let mut builder = Builder::new();
    let states: Vec<StateId> = (0..length).map(|_| builder.add_state().unwrap()).collect();
    let [a, b, g] =
        [("a", 0), ("b", 0), ("g", 1)].map(|(name, rank)| builder.symbol(name, rank).unwrap());
    builder.add_transition(a, &[], states[0], weight(rng)).unwrap();
    builder.add_transition(b, &[], states[0], weight(rng)).unwrap();
    for pair in states.windows(2) {
        builder.add_transition(g, &pair[..1], pair[1], weight(rng)).unwrap();
    }
    for jump in 0..jumps {
        let symbol = builder.symbol(&format!("f{jump}"), 1 + jump % 2).unwrap();
        for &state in &states {
            let children = [state, *rng.pick(&states)];
            builder
                .add_transition(symbol, &children[..1 + jump % 2], *rng.pick(&states), weight(rng))
                .unwrap();
        }
    }
    builder.add_final(states[length - 1], weight(rng)).unwrap();
    builder.build().unwrap()
}

/// What to do to one transition.
pub enum Flaw<W> {
    Times(W),
    Retarget(StateId),
}

/// `automaton` with a flaw in the transition numbered `victim`.
pub fn spoil<W: Semiring>(automaton: &Automaton<W>, victim: usize, flaw: &Flaw<W>) -> Automaton<W> {
    let mut builder = Builder::with_alphabet(automaton.alphabet().clone());
    builder.add_states(automaton.state_count()).unwrap();
    for transition in automaton.transitions() {
        let (target, weight) = match flaw {
            Flaw::Times(factor) if transition.id.index() == victim => {
                (transition.target, transition.weight.times(factor))
            }
            &Flaw::Retarget(target) if transition.id.index() == victim => {
                (target, transition.weight.clone())
            }
            _ => (transition.target, transition.weight.clone()),
        };
        builder
            .add_transition(transition.symbol.unwrap(), transition.children, target, weight)
            .unwrap();
    }
    for &state in automaton.final_states() {
        builder.add_final(state, automaton.final_weight(state).clone()).unwrap();
    }
    builder.build().unwrap()
}
