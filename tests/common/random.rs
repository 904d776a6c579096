//! Seeded random automata.

use std::collections::HashSet;

use wta::semiring::{Rational, Semiring};
use wta::{Automaton, Builder, StateId};

pub use super::rng::Rng;

/// A small positive fraction. There are few of them, so weights often coincide.
pub fn fraction(rng: &mut Rng) -> Rational {
    Rational::new(1 + rng.below(3) as i64, 1 + rng.below(4) as u64).unwrap()
}

/// The kind of automaton to draw.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// Names and ranks; the first has rank 0.
    pub symbols: &'static [(&'static str, usize)],
    /// There are from 1 to this many states.
    pub states: usize,
    /// There are about this many transitions for each state.
    pub density: usize,
    /// There are up to this many ε-transitions.
    pub epsilons: usize,
    pub acyclic: bool,
    pub deterministic: bool,
}

impl Shape {
    /// Cyclic and nondeterministic, with ranks 0 to 2.
    pub const ANY: Self = Self {
        symbols: &[("a", 0), ("b", 0), ("g", 1), ("f", 2)],
        states: 5,
        density: 3,
        epsilons: 0,
        acyclic: false,
        deterministic: false,
    };
    pub const ACYCLIC: Self = Self { acyclic: true, ..Self::ANY };
    pub const DETERMINISTIC: Self = Self { deterministic: true, density: 5, ..Self::ANY };
    /// Ranks 0 to 4, and one name with two ranks.
    pub const HIGH_RANKS: Self = Self {
        symbols: &[("a", 0), ("g", 0), ("g", 1), ("f", 2), ("t", 3), ("h", 4)],
        states: 3,
        density: 5,
        ..Self::ANY
    };

    /// Draws an automaton. It may have useless states, and now and then accepts nothing.
    pub fn draw<W: Semiring>(
        &self,
        rng: &mut Rng,
        mut weight: impl FnMut(&mut Rng) -> W,
    ) -> Automaton<W> {
        let mut builder = Builder::new();
        let symbols: Vec<_> = self
            .symbols
            .iter()
            .map(|&(name, rank)| (builder.symbol(name, rank).unwrap(), rank))
            .collect();
        let count = 1 + rng.below(self.states).max(rng.below(self.states));
        let states: Vec<StateId> = (0..count).map(|_| builder.add_state().unwrap()).collect();
        let mut left_sides = HashSet::new();
        for number in 0..count * self.density {
            // The first transitions make every state accessible.
            let target = if number < count { number } else { rng.below(count) };
            let below = if self.acyclic || number < count { target } else { count };
            let (symbol, rank) = if below == 0 { symbols[0] } else { *rng.pick(&symbols) };
            let children: Vec<StateId> = (0..rank).map(|_| states[rng.below(below)]).collect();
            if left_sides.insert((symbol, children.clone())) || !self.deterministic {
                builder.add_transition(symbol, &children, states[target], weight(rng)).unwrap();
            }
        }
        for _ in 0..rng.below(self.epsilons + 1) {
            let (from, to) = (rng.below(count), rng.below(count));
            if from < to || !self.acyclic {
                builder.add_epsilon(states[from], states[to], weight(rng)).unwrap();
            }
        }
        for (number, &state) in states.iter().enumerate() {
            if number + 1 == count || rng.below(3) == 0 {
                builder.add_final(state, weight(rng)).unwrap();
            }
        }
        builder.build().unwrap()
    }
}
