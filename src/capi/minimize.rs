//! The operations that keep every tree's weight and change the automaton's form.

use super::arguments::{Destination, Enumeration};
use super::automaton::{wta_automaton, wta_state};
use super::guard::produce;
use super::handle::{Output, get};
use super::options::{or_default, wta_options};
use super::status::wta_status;
use super::weight::wta_weights;
use crate::determinize::Factorization;
use crate::minimize::StateMap;
use crate::search::Potential;
use crate::{AnyAutomaton, Result};

/// One of the WTA_FACTORIZATION_ values: how much of a subset's weights determinization moves onto
/// the transition that enters it.
pub type wta_factorization = u32;

/// As much as the semiring allows. This gives the fewest states.
pub const WTA_FACTORIZATION_MAXIMAL: wta_factorization = 1;
/// Nothing: a tree's weight is the final weight of its state. With cycles this rarely ends.
pub const WTA_FACTORIZATION_TRIVIAL: wta_factorization = 2;

const FACTORIZATIONS: Enumeration<Factorization> = Enumeration {
    name: "wta_factorization",
    values: &[
        (WTA_FACTORIZATION_MAXIMAL, Factorization::Maximal),
        (WTA_FACTORIZATION_TRIVIAL, Factorization::Trivial),
    ],
};

/// One of the WTA_POTENTIAL_ values: what to push by.
pub type wta_potential = u32;

/// The inverse of the inside weight: the transitions into each state come to sum to one.
pub const WTA_POTENTIAL_INSIDE: wta_potential = 1;
/// The outside weight: weight moves to the leaves.
pub const WTA_POTENTIAL_OUTSIDE: wta_potential = 2;

const POTENTIALS: Enumeration<Potential> = Enumeration {
    name: "wta_potential",
    values: &[
        (WTA_POTENTIAL_INSIDE, Potential::Inside),
        (WTA_POTENTIAL_OUTSIDE, Potential::Outside),
    ],
};

/// Runs an operation that merges states, and fills the caller's `map` with where each went.
///
/// # Safety
/// As for [`Destination::new`].
pub(super) unsafe fn with_map(
    automaton: &AnyAutomaton,
    map: *mut wta_state,
    count: usize,
    operation: impl FnOnce(&AnyAutomaton) -> Result<(AnyAutomaton, StateMap)>,
) -> Result<AnyAutomaton> {
    let map = unsafe { Destination::new(map, count, automaton.state_count(), "states") }?;
    let (result, states) = operation(automaton)?;
    map.fill(|| states.iter().map(Output::into_raw));
    Ok(result)
}

/// The automaton without the states that no accepting run uses.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_trim(
    automaton: Option<&wta_automaton>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || Ok(get(automaton)?.trim())) }
}

/// An equivalent trim automaton without epsilon transitions.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_remove_epsilon(
    automaton: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.remove_epsilon(&or_default(options))) }
}

/// An equivalent automaton in which every tree has at most one run. It can be exponentially larger,
/// and with weighted cycles there may be none: then the budget runs out.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_determinize(
    automaton: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.determinize(&or_default(options))) }
}

/// Determinizes with a choice of factorization.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_determinize_by(
    automaton: Option<&wta_automaton>,
    factorization: wta_factorization,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe {
        produce(out, || {
            get(automaton)?
                .determinize_by(FACTORIZATIONS.value(factorization)?, &or_default(options))
        })
    }
}

/// The equivalent deterministic automaton with the fewest states. An automaton that is not
/// deterministic is determinized first.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_minimize(
    automaton: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.minimize(&or_default(options))) }
}

/// Minimizes a deterministic automaton, and fills `map` with the new state for each old one, or
/// WTA_NONE for a useless one.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_minimize_with_map(
    automaton: Option<&wta_automaton>,
    options: Option<&wta_options>,
    map: *mut wta_state,
    count: usize,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe {
        produce(out, || {
            with_map(get(automaton)?, map, count, |a| a.minimize_with_map(&or_default(options)))
        })
    }
}

/// For each state of a deterministic automaton, the weight of its sign of life. It needs division.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_signs_of_life(
    automaton: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_weights,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.signs_of_life(&or_default(options))) }
}

/// For each state, its potential of the given kind, ready for pushing. It needs division.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_potentials(
    automaton: Option<&wta_automaton>,
    potential: wta_potential,
    options: Option<&wta_options>,
    out: *mut *mut wta_weights,
) -> wta_status {
    unsafe {
        produce(out, || {
            get(automaton)?.potentials(POTENTIALS.value(potential)?, &or_default(options))
        })
    }
}

/// The equivalent automaton in which each transition is multiplied by the potential of its target
/// and divided by those of its children. There is one potential for each state, and none is zero.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_push(
    automaton: Option<&wta_automaton>,
    potentials: Option<&wta_weights>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.push(get(potentials)?)) }
}
