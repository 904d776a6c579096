//! Backward and forward bisimulation, after Högberg, Maletti and May, *Bisimulation Minimisation for
//! Weighted Tree Automata*.

mod potentials;
mod signatures;

use super::Direction;
use super::laws::Divide;
use super::moves::Moves;
use super::quotient::{Classes, quotient};
use crate::automaton::Automaton;
use crate::minimize::{Partition, StateMap};
use crate::semiring::{Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Options, Result};

/// Merges the bisimilar states of a trim automaton, or returns `None` if there are none.
///
/// With `divide`, it merges the states that are bisimilar once each has been divided by its potential.
/// The potentials serve only to compare: the result is scaled to the representatives.
pub(super) fn reduce<W: Semiring>(
    automaton: &Automaton<W>,
    direction: Direction,
    divide: Option<Divide<W>>,
    options: &Options,
) -> Result<Option<(Automaton<W>, StateMap)>> {
    let meter = Meter::new(options, "bisimulation")?;
    let moves = Moves::new(automaton.graph(), direction, &meter)?;
    let users = moves.users(&meter)?;
    let plain = |id: u32| Wide::new(moves.source(id).weight(automaton).clone());
    let scaling = match divide {
        Some(divide) => Some((potentials::potentials(&moves, &users, &plain, &meter)?, divide)),
        None => None,
    };
    let weight = |id: u32| match &scaling {
        Some((potentials, divide)) => divide(
            &potentials::weight_through(&moves, id, plain(id), potentials),
            &potentials[moves.owner(id).index()],
        ),
        None => plain(id),
    };

    meter.more_bytes(Partition::BYTES_PER_STATE * automaton.state_count())?;
    let mut partition = Partition::new(automaton.state_count());
    partition.refine(&mut signatures::Sums::new(&moves, &users, &weight, &meter)?, &meter)?;
    let (of, least) = partition.numbering();
    let classes = Classes { of, least };
    if classes.are_singletons() {
        return Ok(None);
    }
    drop((partition, users, moves));

    let factors: Option<Vec<Wide<W>>> = scaling.map(|(potentials, divide)| {
        let representatives = automaton.states().map(|state| classes.representative(state));
        let factor = |(own, other): (_, crate::StateId)| divide(own, &potentials[other.index()]);
        potentials.iter().zip(representatives).map(factor).collect()
    });
    meter.bytes(automaton.state_count() * (8 + size_of::<Wide<W>>()))?;
    quotient(automaton, direction, classes, |_| true, factors.as_deref(), &meter).map(Some)
}
