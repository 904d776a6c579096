//! Reduction and simulation.

use super::arguments::{Destination, Enumeration, check_index};
use super::automaton::{wta_automaton, wta_state};
use super::guard::{guard, produce};
use super::handle::get;
use super::minimize::with_map;
use super::options::{or_default, wta_options};
use super::status::wta_status;
use crate::StateId;
use crate::reduce::{Direction, Method, Simulation};

/// One of the WTA_METHOD_ values: a way to reduce an automaton.
pub type wta_method = u32;

/// Every simulation and bisimulation that the semiring allows, in turn, until nothing shrinks.
pub const WTA_METHOD_MIX: wta_method = 1;
/// Prunes and merges by the backward simulation. It needs an idempotent semiring.
pub const WTA_METHOD_BACKWARD_SIMULATION: wta_method = 2;
/// Prunes and merges by the forward simulation. It needs an idempotent semiring.
pub const WTA_METHOD_FORWARD_SIMULATION: wta_method = 3;
/// Merges states that have the same trees below them.
pub const WTA_METHOD_BACKWARD_BISIMULATION: wta_method = 4;
/// Merges states that have the same contexts above them.
pub const WTA_METHOD_FORWARD_BISIMULATION: wta_method = 5;
/// The fewest states that any equivalent automaton has. It needs a field, and can add transitions.
pub const WTA_METHOD_LINEAR: wta_method = 6;

const METHODS: Enumeration<Method> = Enumeration {
    name: "wta_method",
    values: &[
        (WTA_METHOD_MIX, Method::Mix),
        (WTA_METHOD_BACKWARD_SIMULATION, Method::BackwardSimulation),
        (WTA_METHOD_FORWARD_SIMULATION, Method::ForwardSimulation),
        (WTA_METHOD_BACKWARD_BISIMULATION, Method::BackwardBisimulation),
        (WTA_METHOD_FORWARD_BISIMULATION, Method::ForwardBisimulation),
        (WTA_METHOD_LINEAR, Method::Linear),
    ],
};

/// One of the WTA_DIRECTION_ values: the side of a state that a simulation looks at.
pub type wta_direction = u32;

/// The trees below a state.
pub const WTA_DIRECTION_BACKWARD: wta_direction = 1;
/// The contexts above a state.
pub const WTA_DIRECTION_FORWARD: wta_direction = 2;

const DIRECTIONS: Enumeration<Direction> = Enumeration {
    name: "wta_direction",
    values: &[
        (WTA_DIRECTION_BACKWARD, Direction::Backward),
        (WTA_DIRECTION_FORWARD, Direction::Forward),
    ],
};

/// An equivalent automaton with no more states and transitions, found without determinizing.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_reduce(
    automaton: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.reduce(&or_default(options))) }
}

/// Reduces by one method.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_reduce_by(
    automaton: Option<&wta_automaton>,
    method: wta_method,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe {
        produce(out, || get(automaton)?.reduce_by(METHODS.value(method)?, &or_default(options)))
    }
}

/// Reduces by one method, and fills `map` with the new state for each old one, or WTA_NONE.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_reduce_with_map(
    automaton: Option<&wta_automaton>,
    method: wta_method,
    options: Option<&wta_options>,
    map: *mut wta_state,
    count: usize,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe {
        produce(out, || {
            with_map(get(automaton)?, map, count, |a| {
                a.reduce_with_map(METHODS.value(method)?, &or_default(options))
            })
        })
    }
}

/// Merges the states that simulate each other, and fills `map` with the new state for each old one.
/// It needs an idempotent semiring.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_simulation_quotient(
    automaton: Option<&wta_automaton>,
    direction: wta_direction,
    options: Option<&wta_options>,
    map: *mut wta_state,
    count: usize,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe {
        produce(out, || {
            with_map(get(automaton)?, map, count, |a| {
                a.simulation_quotient(DIRECTIONS.value(direction)?, &or_default(options))
            })
        })
    }
}

/// The equivalent automaton without the transitions that a simulation shows to be dominated. It needs
/// an idempotent semiring.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_remove_dominated(
    automaton: Option<&wta_automaton>,
    direction: wta_direction,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe {
        produce(out, || {
            get(automaton)?.remove_dominated(DIRECTIONS.value(direction)?, &or_default(options))
        })
    }
}

/// A preorder on the states of an automaton: an upper state simulates a lower one.
pub struct wta_simulation(Simulation);
handle!(wta_simulation(Simulation), "simulation");

/// The greatest simulation, which takes a bit for each pair of states. It needs an idempotent
/// semiring.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_simulation(
    automaton: Option<&wta_automaton>,
    direction: wta_direction,
    options: Option<&wta_options>,
    out: *mut *mut wta_simulation,
) -> wta_status {
    unsafe {
        produce(out, || {
            get(automaton)?.simulation(DIRECTIONS.value(direction)?, &or_default(options))
        })
    }
}

/// Whether `upper` simulates `lower`.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_simulation_contains(
    simulation: Option<&wta_simulation>,
    lower: wta_state,
    upper: wta_state,
    out: *mut bool,
) -> wta_status {
    unsafe {
        produce(out, || {
            let simulation = get(simulation)?;
            check_index(lower.max(upper) as usize, simulation.state_count(), "state")?;
            Ok(simulation.contains(StateId::new(lower), StateId::new(upper)))
        })
    }
}

/// The number of pairs in the relation, each state with itself included.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_simulation_pair_count(
    simulation: Option<&wta_simulation>,
    out: *mut usize,
) -> wta_status {
    unsafe { produce(out, || Ok(get(simulation)?.pair_count())) }
}

/// Fills parallel arrays with all pairs, in ascending order.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_simulation_pairs(
    simulation: Option<&wta_simulation>,
    lowers: *mut wta_state,
    uppers: *mut wta_state,
    count: usize,
) -> wta_status {
    guard(|| unsafe {
        let simulation = get(simulation)?;
        let needed = simulation.pair_count();
        let lowers = Destination::new(lowers, count, needed, "lower states")?;
        let uppers = Destination::new(uppers, count, needed, "upper states")?;
        lowers.fill(|| simulation.pairs().map(|(lower, _)| lower.into()));
        uppers.fill(|| simulation.pairs().map(|(_, upper)| upper.into()));
        Ok(())
    })
}

/// Frees a simulation.
///
/// Ownership: takes `simulation`. Threads: one at a time on `simulation`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_simulation_free(simulation: Option<Box<wta_simulation>>) {
    drop(simulation);
}
