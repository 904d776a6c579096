//! The automaton with the fewest states over a field.

mod backward;
mod binary;
mod echelon;
mod forward;
mod substitute;
mod vector;

pub(crate) use forward::{Candidate, inspect_trees};
use substitute::Substitution;
pub(crate) use vector::Precision;

use crate::automaton::{Automaton, StateId};
use crate::minimize::StateMap;
use crate::semiring::{Closed, Field, Wide};
use crate::support::hash::HashMap;
use crate::support::meter::Meter;
use crate::{Options, Result};

impl<W: Field + Closed> Automaton<W> {
    /// An equivalent automaton with the fewest states that any has: the rank of the Hankel matrix.
    ///
    /// First each state goes whose weight on every tree is one linear combination of the others',
    /// and then each of which that holds in every context. These are the forward and the
    /// backward basis. The states that stay keep their names. The bases take
    /// polynomial time, but the result can have nᵏ⁺¹ transitions for a symbol of rank k, and negative
    /// weights. It has no ε-transitions.
    ///
    /// With doubles, a combination need only hold within the tolerance, and a tree whose new runs
    /// cancel is only as precise as those are.
    pub fn reduce_linear(&self, options: &Options) -> Result<Self> {
        let precision = Precision::new(options.merge_tolerance()?);
        let options = &options.start();
        let mut current =
            self.remove_epsilon(options)?.map_weights(|w| Ok(Wide::new(w.clone())))?;
        for is_forward in [true, false] {
            let meter = Meter::new(&options.holding(current.bytes()), "linear reduction")?;
            let span = if is_forward { forward::span } else { backward::span };
            let reduced = span(&current, precision, &meter)?.into_reduced(&meter)?;
            let substitution = Substitution::new(reduced, current.state_count(), precision, &meter);
            if !substitution.is_trivial() {
                let apply =
                    if is_forward { Substitution::in_children } else { Substitution::in_targets };
                current = apply(&substitution, &current)?.trim();
            }
        }
        current.map_weights(Wide::store)
    }

    /// [`reduce_linear`](Self::reduce_linear), and the new id of each state that stays. A state that
    /// goes is spread over several, so it has no image. Nameless states are named by their numbers.
    pub fn reduce_linear_with_map(&self, options: &Options) -> Result<(Self, StateMap)> {
        let named = self.with_all_states_named()?;
        let reduced = named.reduce_linear(options)?;
        let ids: HashMap<_, _> = reduced.states().map(|q| (reduced.state_name(q), q)).collect();
        let image = |old| ids.get(&named.state_name(old)).copied().unwrap_or(StateId::NONE);
        let map = StateMap(self.states().map(image).collect());
        drop(ids);
        Ok((reduced, map))
    }
}
