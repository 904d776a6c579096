//! What can be read off an automaton, one item at a time or in whole arrays.

use std::ffi::c_char;

use super::arguments::{Destination, check_index, utf8};
use super::guard::{guard, lend, produce};
use super::handle::get;
use super::status::wta_status;
use super::weight::{wta_semiring, wta_weight};
use crate::automaton::NO_TAG;
use crate::{AnyAutomaton, Result, StateId, SymbolId, TransitionId};

/// A state of one automaton or builder. Ids count from 0 without gaps.
pub type wta_state = u32;

/// A symbol of one automaton or builder: a name with a rank.
pub type wta_symbol = u32;

/// A transition of one automaton.
pub type wta_transition = u32;

/// The caller's own id for a transition, which a best run hands back.
pub type wta_tag = u64;

/// An immutable bottom-up weighted tree automaton, with final weights and optional epsilon
/// transitions.
pub struct wta_automaton(AnyAutomaton);
handle!(wta_automaton(AnyAutomaton), "automaton");

pub(super) fn checked_state(automaton: &AnyAutomaton, state: wta_state) -> Result<StateId> {
    check_index(state as usize, automaton.state_count(), "state").map(|()| StateId::new(state))
}

fn checked_symbol(automaton: &AnyAutomaton, symbol: wta_symbol) -> Result<SymbolId> {
    check_index(symbol as usize, automaton.alphabet().len(), "symbol")
        .map(|()| SymbolId::new(symbol))
}

pub(super) fn checked_transition(
    automaton: &AnyAutomaton,
    id: wta_transition,
) -> Result<TransitionId> {
    check_index(id as usize, automaton.transition_count(), "transition")
        .map(|()| TransitionId::new(id))
}

/// Another handle to the same automaton. Nothing is copied.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_clone(
    automaton: Option<&wta_automaton>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton).cloned()) }
}

/// The semiring of an automaton.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_semiring(
    automaton: Option<&wta_automaton>,
    out: *mut wta_semiring,
) -> wta_status {
    unsafe { produce(out, || Ok(get(automaton)?.semiring())) }
}

/// The number of states.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_state_count(
    automaton: Option<&wta_automaton>,
    out: *mut usize,
) -> wta_status {
    unsafe { produce(out, || Ok(get(automaton)?.state_count())) }
}

/// The number of symbols, which may include some that no transition has.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_symbol_count(
    automaton: Option<&wta_automaton>,
    out: *mut usize,
) -> wta_status {
    unsafe { produce(out, || Ok(get(automaton)?.alphabet().len())) }
}

/// The number of transitions, epsilon transitions included.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_transition_count(
    automaton: Option<&wta_automaton>,
    out: *mut usize,
) -> wta_status {
    unsafe { produce(out, || Ok(get(automaton)?.transition_count())) }
}

/// The number of epsilon transitions.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_epsilon_count(
    automaton: Option<&wta_automaton>,
    out: *mut usize,
) -> wta_status {
    unsafe { produce(out, || Ok(get(automaton)?.epsilon_count())) }
}

/// The number of children of all transitions together.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_child_count(
    automaton: Option<&wta_automaton>,
    out: *mut usize,
) -> wta_status {
    unsafe { produce(out, || Ok(get(automaton)?.graph().rows.children.len())) }
}

/// Whether there is no epsilon transition, and no two transitions have the same symbol and children.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_is_deterministic(
    automaton: Option<&wta_automaton>,
    out: *mut bool,
) -> wta_status {
    unsafe { produce(out, || Ok(get(automaton)?.is_deterministic())) }
}

/// Whether no state lies on a cycle, useless states included.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_is_acyclic(
    automaton: Option<&wta_automaton>,
    out: *mut bool,
) -> wta_status {
    unsafe { produce(out, || Ok(get(automaton)?.is_acyclic())) }
}

/// The name of a symbol.
///
/// Ownership: `*out` is borrowed from `automaton`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_symbol_name(
    automaton: Option<&wta_automaton>,
    symbol: wta_symbol,
    out: *mut *const c_char,
    out_length: *mut usize,
) -> wta_status {
    unsafe {
        lend(out, out_length, || {
            let automaton = get(automaton)?;
            Ok(automaton.alphabet().name(checked_symbol(automaton, symbol)?).as_bytes())
        })
    }
}

/// The number of children of a symbol.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_symbol_rank(
    automaton: Option<&wta_automaton>,
    symbol: wta_symbol,
    out: *mut usize,
) -> wta_status {
    unsafe {
        produce(out, || {
            let automaton = get(automaton)?;
            Ok(automaton.alphabet().rank(checked_symbol(automaton, symbol)?))
        })
    }
}

/// The symbol with this name and rank, or WTA_NONE.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_find_symbol(
    automaton: Option<&wta_automaton>,
    name: *const c_char,
    length: usize,
    rank: usize,
    out: *mut wta_symbol,
) -> wta_status {
    unsafe {
        produce(out, || Ok(get(automaton)?.alphabet().find(utf8(name, length, "name")?, rank)))
    }
}

/// The name of a state, which is empty if it has none.
///
/// Ownership: `*out` is borrowed from `automaton`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_state_name(
    automaton: Option<&wta_automaton>,
    state: wta_state,
    out: *mut *const c_char,
    out_length: *mut usize,
) -> wta_status {
    unsafe {
        lend(out, out_length, || {
            let automaton = get(automaton)?;
            Ok(automaton
                .state_name(checked_state(automaton, state)?)
                .unwrap_or_default()
                .as_bytes())
        })
    }
}

/// The state with this name, or WTA_NONE. It takes time linear in the number of states.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_find_state(
    automaton: Option<&wta_automaton>,
    name: *const c_char,
    length: usize,
    out: *mut wta_state,
) -> wta_status {
    unsafe { produce(out, || Ok(get(automaton)?.find_state(utf8(name, length, "name")?))) }
}

/// The states whose final weight is not zero, in ascending order.
///
/// Ownership: `*out` is borrowed from `automaton`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_final_states(
    automaton: Option<&wta_automaton>,
    out: *mut *const wta_state,
    out_length: *mut usize,
) -> wta_status {
    unsafe { lend(out, out_length, || Ok(get(automaton)?.final_states())) }
}

/// The final weight of a state.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_final_weight(
    automaton: Option<&wta_automaton>,
    state: wta_state,
    out: *mut *mut wta_weight,
) -> wta_status {
    unsafe {
        produce(out, || {
            let automaton = get(automaton)?;
            Ok(automaton.final_weight(checked_state(automaton, state)?))
        })
    }
}

/// The weight of a transition, exact where the semiring is.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_transition_weight(
    automaton: Option<&wta_automaton>,
    transition: wta_transition,
    out: *mut *mut wta_weight,
) -> wta_status {
    unsafe {
        produce(out, || {
            let automaton = get(automaton)?;
            Ok(automaton.transition_weight(checked_transition(automaton, transition)?))
        })
    }
}

/// Fills parallel arrays with all transitions, in the form that wta_builder_add_transitions takes.
/// `count` is at least wta_automaton_transition_count. The children of transition i begin at
/// `child_starts[i]` in the array of wta_automaton_children.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_transitions(
    automaton: Option<&wta_automaton>,
    symbols: *mut wta_symbol,
    child_starts: *mut u32,
    targets: *mut wta_state,
    weights: *mut f64,
    tags: *mut wta_tag,
    count: usize,
) -> wta_status {
    guard(|| unsafe {
        let automaton = get(automaton)?;
        let (rows, needed) = (&automaton.graph().rows, automaton.transition_count());
        let symbols = Destination::new(symbols, count, needed, "symbols")?;
        let child_starts = Destination::new(child_starts, count, needed, "child starts")?;
        let targets = Destination::new(targets, count, needed, "targets")?;
        let weights = Destination::new(weights, count, needed, "weights")?;
        let tags = Destination::new(tags, count, needed, "tags")?;
        symbols.fill(|| rows.symbols.iter().map(|&symbol| symbol.into()));
        child_starts.fill(|| rows.starts.iter().copied());
        targets.fill(|| rows.targets.iter().map(|&target| target.into()));
        weights.fill(|| automaton.transition_weights());
        tags.fill(|| rows.tags.iter().copied().chain(std::iter::repeat(NO_TAG)));
        Ok(())
    })
}

/// Fills an array with the children of all transitions, in order. `count` is at least
/// wta_automaton_child_count.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_children(
    automaton: Option<&wta_automaton>,
    children: *mut wta_state,
    count: usize,
) -> wta_status {
    guard(|| unsafe {
        let all = &get(automaton)?.graph().rows.children;
        Destination::new(children, count, all.len(), "children")?
            .fill(|| all.iter().map(|&child| child.into()));
        Ok(())
    })
}

/// Frees an automaton.
///
/// Ownership: takes `automaton`. Threads: one at a time on `automaton`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_automaton_free(automaton: Option<Box<wta_automaton>>) {
    drop(automaton);
}
