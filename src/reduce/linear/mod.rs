//! The automaton with the fewest states over a field.

mod backward;
mod binary;
mod echelon;
mod forward;
mod samples;
mod separate;
mod substitute;
mod vector;

pub(crate) use separate::separate;
use substitute::Substitution;
use vector::Precision;

use crate::automaton::{Automaton, StateId};
use crate::minimize::StateMap;
use crate::semiring::{Closed, Field, Wide};
use crate::support::hash::HashMap;
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Options, Result};

impl<W: Field + Closed> Automaton<W> {
    /// An equivalent automaton with the fewest states that any has: the rank of the Hankel matrix.
    ///
    /// First each state goes whose weight on every tree is one linear combination of the others',
    /// and then each of which that holds in every context. The states that stay keep their names.
    /// The forward and backward bases take polynomial time, but the result can have nᵏ⁺¹ transitions
    /// for a symbol of rank k, and negative weights. It has no ε-transitions and no tags.
    ///
    /// With doubles, a combination need only hold within the tolerance, and a tree whose new runs
    /// cancel is only as precise as those are. The result is compared with the input, and if they
    /// differ, the tolerance is tightened. A state whose combination rounding spoils is kept.
    ///
    /// # Errors
    /// [`Unsupported`](ErrorKind::Unsupported) if even then rounding changes a tree's weight.
    pub fn reduce_linear(&self, options: &Options) -> Result<Self> {
        let (tolerance, options) = (options.merge_tolerance()?, &options.start());
        let input = self.remove_epsilon(options)?.map_weights(|w| Ok(Wide::new(w.clone())))?;
        let options = &options.holding(input.bytes());
        for tighter in [1.0, 1e-2, 1e-4] {
            let reduced = reduce(&input, Precision::new(tighter * tolerance), options)?;
            if W::EXACT || is_faithful(&input, &reduced, tolerance, options)? {
                return reduced.map_weights(Wide::store);
            }
        }
        let message = "linear reduction would change the weight of a tree by rounding";
        Err(Error::new(ErrorKind::Unsupported, message).with_note("use the rational semiring"))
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

/// Keeps the pivots of the forward basis, and of those the pivots of the backward basis.
fn reduce<W: Field>(
    input: &Automaton<Wide<W>>,
    precision: Precision,
    options: &Options,
) -> Result<Automaton<Wide<W>>> {
    let mut current = input.clone();
    for is_forward in [true, false] {
        let meter = Meter::new(&options.holding(current.bytes_beyond(input)), "linear reduction")?;
        let span = if is_forward { forward::span } else { backward::span };
        let reduced = span(&current, precision, &meter)?.into_reduced(&meter)?;
        let substitution =
            Substitution::new(reduced, current.state_count(), precision.coarse(), &meter);
        if !substitution.is_trivial() {
            let apply =
                if is_forward { Substitution::in_children } else { Substitution::in_targets };
            current = apply(&substitution, &current)?.trim();
        }
    }
    Ok(current)
}

/// Whether `reduced`, made at the merging `tolerance`, compares as equivalent to `input`. An error
/// that is small beside one tree's weight can be all of another's.
fn is_faithful<W: Field + Closed>(
    input: &Automaton<Wide<W>>,
    reduced: &Automaton<Wide<W>>,
    tolerance: f64,
    options: &Options,
) -> Result<bool> {
    if reduced.state_count() == input.state_count() {
        return Ok(true);
    }
    let looser = tolerance * (Options::COMPARE_TOLERANCE / Options::MERGE_TOLERANCE);
    let options =
        options.holding(reduced.bytes()).tolerance(looser.clamp(1e-9, 0.5)).max_states(usize::MAX);
    let mut is_faithful = true;
    let refute = &mut |_, _| {
        is_faithful = false;
        Ok(true)
    };
    separate(&input.union(reduced, &options)?, input.state_count(), refute, &options)?;
    Ok(is_faithful)
}
