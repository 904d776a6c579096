//! Automata for these tests, and copies that hide their origin.

use wta::semiring::{Rational, Real, Semifield, Semiring, Set, Tropical};
use wta::{Automaton, Builder, StateId};

use crate::common::{Rng, Shape, Term, all_trees, fraction};

/// Cyclic and acyclic, with ε-transitions, and with ranks 0 to 4.
pub const SHAPES: [Shape; 4] =
    [Shape::ANY, Shape::DETERMINISTIC, Shape { epsilons: 5, ..Shape::ACYCLIC }, Shape::HIGH_RANKS];

/// Calls `test` with `count` seeds for each of the shapes, and with the small trees of that shape.
pub fn for_each_seed(count: u64, mut test: impl FnMut(Shape, &mut Rng, &[Term], u64)) {
    for (number, shape) in (0..).zip(SHAPES) {
        let terms = all_trees(shape.symbols, 5);
        for seed in number * count..(number + 1) * count {
            test(shape, &mut Rng::new(seed), &terms, seed);
        }
    }
}

pub fn signed(rng: &mut Rng) -> Rational {
    fraction(rng).times(&Rational::from(*rng.pick(&[1, -1])))
}

pub fn cost(rng: &mut Rng) -> Tropical {
    Tropical(rng.below(3) as f64)
}

pub fn set(rng: &mut Rng) -> Set {
    Set(1 + rng.below(7) as u64)
}

/// A copy without names, with states and transitions in a new order, and each state rescaled by a
/// `factor`. `change` gives the weight to copy for each transition, by number.
pub fn disguise<W: Semifield>(
    automaton: &Automaton<W>,
    rng: &mut Rng,
    mut factor: impl FnMut(&mut Rng) -> W,
    change: impl Fn(usize, &W) -> W,
) -> Automaton<W> {
    let mut builder = Builder::with_alphabet(automaton.alphabet().clone());
    let mut states: Vec<StateId> =
        automaton.states().map(|_| builder.add_state().unwrap()).collect();
    rng.shuffle(&mut states);
    let factors: Vec<W> = automaton.states().map(|_| factor(rng)).collect();
    let mut transitions: Vec<_> = automaton.transitions().collect();
    rng.shuffle(&mut transitions);
    for t in transitions {
        let weight = change(t.id.index(), t.weight).times(&factors[t.target.index()]);
        let weight = t.children.iter().fold(weight, |w, child| w.divide(&factors[child.index()]));
        let children: Vec<StateId> = t.children.iter().map(|child| states[child.index()]).collect();
        let target = states[t.target.index()];
        match t.symbol {
            Some(symbol) => builder.add_transition(symbol, &children, target, weight).unwrap(),
            None => builder.add_epsilon(children[0], target, weight).unwrap(),
        }
    }
    for &state in automaton.final_states() {
        let weight = automaton.final_weight(state).divide(&factors[state.index()]);
        builder.add_final(states[state.index()], weight).unwrap();
    }
    builder.build().unwrap()
}

pub fn unchanged<W: Clone>(_: usize, weight: &W) -> W {
    weight.clone()
}

/// A factor from 1e-60 to 1e60.
pub fn wild(rng: &mut Rng) -> Real {
    Real(10f64.powf(120.0 * rng.unit() - 60.0))
}

/// The label of the hole of a context.
pub const HOLE: &str = "□";

/// Every context with at most `max_size` nodes, the hole included.
pub fn all_contexts(symbols: &[(&str, usize)], max_size: usize) -> Vec<Term> {
    fn holes(term: &Term) -> usize {
        usize::from(term.label == HOLE) + term.children.iter().map(holes).sum::<usize>()
    }
    let mut terms = all_trees(&[symbols, &[(HOLE, 0)]].concat(), max_size);
    terms.retain(|term| holes(term) == 1);
    terms
}

pub fn fill(context: &Term, filling: &Term) -> Term {
    match context.label.as_str() {
        HOLE => filling.clone(),
        label => Term::new(label, context.children.iter().map(|child| fill(child, filling))),
    }
}

/// A copy with `weigh` applied to the weights, whose hole leads into `hole` with the weight one.
pub fn with_hole<W: Semiring, V: Semiring>(
    automaton: &Automaton<W>,
    hole: StateId,
    weigh: impl Fn(&W) -> V,
) -> Automaton<V> {
    let mut builder = Builder::with_alphabet(automaton.alphabet().clone());
    builder.add_states(automaton.state_count()).unwrap();
    for t in automaton.transitions() {
        builder.add_transition(t.symbol.unwrap(), t.children, t.target, weigh(t.weight)).unwrap();
    }
    let symbol = builder.symbol(HOLE, 0).unwrap();
    builder.add_transition(symbol, &[], hole, V::one()).unwrap();
    builder.add_final(hole, V::one()).unwrap();
    builder.build().unwrap()
}

/// The state that evidence calls `name`. A nameless one is `q` and its number.
pub fn state<W: Semiring>(automaton: &Automaton<W>, name: &str) -> StateId {
    automaton.find_state(name).unwrap_or_else(|| StateId::new(name[1..].parse().unwrap()))
}

/// The state in which `run`, a tree of states, ends. Asserts that it is a run on `term`.
pub fn end_of_run<W: Semiring>(automaton: &Automaton<W>, term: &Term, run: &Term) -> StateId {
    let epsilon = run.label.strip_prefix("ε:");
    let target = state(automaton, epsilon.unwrap_or(&run.label));
    let (symbol, children): (_, Vec<StateId>) = match epsilon {
        Some(_) => (None, vec![end_of_run(automaton, term, &run.children[0])]),
        None if term.label == HOLE => return target,
        None => {
            assert_eq!(term.children.len(), run.children.len());
            let below = term.children.iter().zip(&run.children);
            let symbol = automaton.alphabet().find(&term.label, term.children.len()).unwrap();
            (Some(symbol), below.map(|(term, run)| end_of_run(automaton, term, run)).collect())
        }
    };
    let mut transitions = automaton.transitions();
    assert!(transitions.any(|t| (t.symbol, t.children, t.target) == (symbol, &children, target)));
    target
}
