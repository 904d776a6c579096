//! Automata in which there is something to merge.

use wta::semiring::{Boolean, Counting, Rational, Semiring, Set, Tropical, Viterbi};
use wta::{Automaton, Builder, StateId};

use crate::common::{Rng, Shape, rtg};

/// Cyclic and acyclic, with ε-transitions, with ranks up to 4, and with so few symbols that many
/// states are similar.
pub const SHAPES: [Shape; 5] = [
    Shape::ANY,
    Shape { epsilons: 4, ..Shape::ACYCLIC },
    Shape::HIGH_RANKS,
    Shape { symbols: &[("a", 0), ("g", 1)], states: 8, density: 2, ..Shape::ANY },
    Shape { symbols: &[("a", 0), ("f", 2)], states: 7, density: 4, ..Shape::ANY },
];

pub fn boolean(_: &mut Rng) -> Boolean {
    Boolean(true)
}

/// Powers of two, whose products and quotients are exact.
pub fn viterbi(rng: &mut Rng) -> Viterbi {
    Viterbi(*rng.pick(&[0.25, 0.5, 1.0]))
}

pub fn tropical(rng: &mut Rng) -> Tropical {
    Tropical(rng.below(3) as f64 - 1.0)
}

pub fn set(rng: &mut Rng) -> Set {
    Set(*rng.pick(&[0b011, 0b110, 0b010, 0b101, 0b111]))
}

pub fn counting(rng: &mut Rng) -> Counting {
    rng.pick(&["1", "1", "2"]).parse().unwrap()
}

/// Weights that often cancel.
pub fn signed(rng: &mut Rng) -> Rational {
    Rational::new(*rng.pick(&[-1, 1, 1, 2]), 1).unwrap()
}

/// Two copies of `automaton` side by side. The state `q` has the copy `q + n`, and `reweigh` gets each
/// weight of the second copy with the children and target of its transition.
pub fn doubled<W: Semiring>(
    automaton: &Automaton<W>,
    reweigh: impl Fn(&W, &[StateId], Option<StateId>) -> W,
) -> Automaton<W> {
    let mut builder = Builder::new();
    for copy in 0..2 {
        let states: Vec<_> = automaton.states().map(|_| builder.add_state().unwrap()).collect();
        let weigh = |weight: &W, children: &[StateId], target| match copy {
            0 => weight.clone(),
            _ => reweigh(weight, children, target),
        };
        for t in automaton.transitions() {
            let children: Vec<_> = t.children.iter().map(|child| states[child.index()]).collect();
            let (target, weight) =
                (states[t.target.index()], weigh(t.weight, t.children, Some(t.target)));
            match t.symbol {
                None => builder.add_epsilon(children[0], target, weight).unwrap(),
                Some(symbol) => {
                    let name = automaton.alphabet().name(symbol);
                    let symbol = builder.symbol(name, children.len()).unwrap();
                    builder.add_transition(symbol, &children, target, weight).unwrap()
                }
            };
        }
        for &state in automaton.final_states() {
            let weight = weigh(automaton.final_weight(state), &[state], None);
            builder.add_final(states[state.index()], weight).unwrap();
        }
    }
    builder.build().unwrap()
}

/// Calls `check` with automata of every shape, every other one doubled, and with their seeds.
pub fn for_each<W: Semiring>(
    seeds: u64,
    weight: fn(&mut Rng) -> W,
    mut check: impl FnMut(&Automaton<W>, &Shape, u64),
) {
    for shape in &SHAPES {
        for seed in 0..seeds {
            let automaton = shape.draw(&mut Rng::new(seed), weight);
            match seed % 2 {
                0 => check(&automaton, shape, seed),
                _ => check(&doubled(&automaton, |weight, _, _| weight.clone()), shape, seed),
            }
        }
    }
}

/// Two chains of `length` states for the trees g(g(… a)), of which the second has b as well.
pub fn twin_chains(length: usize) -> Automaton<Boolean> {
    let links = (1..length).map(|at| format!("p{at} -> g(p{0})\n q{at} -> g(q{0})\n", at - 1));
    let (links, top) = (links.collect::<String>(), length - 1);
    rtg(&format!(
        "s\n s -> f(p{top})\n s -> f(q{top})\n s -> h(q{top})\n p0 -> a\n q0 -> a\n q0 -> b\n {links}"
    ))
}
