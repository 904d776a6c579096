//! Reduction, simulation and inclusion over any built-in semiring.

use super::AnyAutomaton;
use crate::automaton::Tree;
use crate::minimize::StateMap;
use crate::reduce::{Direction, Method, Simulation};
use crate::{Automaton, Options, Result};

impl AnyAutomaton {
    /// See [`Automaton::reduce`]. Every semiring has it.
    pub fn reduce(&self, options: &Options) -> Result<Self> {
        self.reduce_by(Method::Mix, options)
    }

    /// See [`Automaton::reduce_by`]. The simulations need an idempotent semiring, and `Linear` a field.
    pub fn reduce_by(&self, method: Method, options: &Options) -> Result<Self> {
        Ok(self.reduce_with_map(method, options)?.0)
    }

    /// See [`Automaton::reduce_with_map`].
    pub fn reduce_with_map(&self, method: Method, options: &Options) -> Result<(Self, StateMap)> {
        // The typed method would refuse too, but cannot name the semirings that fit.
        match method {
            Method::BackwardSimulation | Method::ForwardSimulation => {
                dispatch!(idempotent, "simulation", self, _a => ());
            }
            Method::Linear => dispatch!(field, "linear reduction", self, _a => ()),
            _ => {}
        }
        dispatch!(self, a => a.reduce_with_map(method, options).map(erase))
    }

    /// See [`Automaton::simulation`]. It needs an idempotent semiring.
    pub fn simulation(&self, direction: Direction, options: &Options) -> Result<Simulation> {
        dispatch!(idempotent, "simulation", self, a => a.simulation(direction, options))
    }

    /// See [`Automaton::simulation_quotient`]. It needs an idempotent semiring.
    pub fn simulation_quotient(
        &self,
        direction: Direction,
        options: &Options,
    ) -> Result<(Self, StateMap)> {
        dispatch!(idempotent, "simulation", self, a => {
            a.simulation_quotient(direction, options).map(erase)
        })
    }

    /// See [`Automaton::remove_dominated`]. It needs an idempotent semiring.
    pub fn remove_dominated(&self, direction: Direction, options: &Options) -> Result<Self> {
        dispatch!(idempotent, "simulation", self, a => {
            a.remove_dominated(direction, options).map(Self::from)
        })
    }

    /// See [`Automaton::included_in`]: `None` for yes, or a tree that `other` rejects. The semirings
    /// may differ.
    pub fn included_in(&self, other: &Self, options: &Options) -> Result<Option<Tree>> {
        let options = options.start();
        let [first, second] = [self, other].map(|any| dispatch!(any, a => a.support(&options)));
        first?.included_in(&second?, &options)
    }
}

/// Forgets the semiring of an automaton that comes with its map.
pub(super) fn erase<W>((automaton, map): (Automaton<W>, StateMap)) -> (AnyAutomaton, StateMap)
where
    AnyAutomaton: From<Automaton<W>>,
{
    (automaton.into(), map)
}
