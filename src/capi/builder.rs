//! Builds automata.

use std::ffi::c_char;

use super::arguments::{array, c_strings, optional_array, utf8};
use super::automaton::{wta_automaton, wta_state, wta_symbol, wta_tag};
use super::guard::{guard, produce};
use super::handle::{get, get_mut};
use super::status::wta_status;
use super::weight::{SEMIRINGS, wta_semiring};
use crate::any::{AnyBuilder, TransitionArrays};
use crate::{AnyWeight, Result, StateId, SymbolId};

/// Collects states and transitions, and checks them. A weight of zero is no transition, and parallel
/// transitions add up. A call that fails adds nothing.
pub struct wta_builder(AnyBuilder);
handle!(wta_builder(AnyBuilder), "builder");

/// A builder with no symbols and no states.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_builder_new(
    semiring: wta_semiring,
    out: *mut *mut wta_builder,
) -> wta_status {
    unsafe { produce(out, || SEMIRINGS.value(semiring).map(AnyBuilder::new)) }
}

/// The symbol with this name and rank, added if it is new.
///
/// Ownership: none passes. Threads: one at a time on `builder`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_builder_symbol(
    builder: Option<&mut wta_builder>,
    name: *const c_char,
    length: usize,
    rank: usize,
    out: *mut wta_symbol,
) -> wta_status {
    unsafe { produce(out, || get_mut(builder)?.symbol(utf8(name, length, "name")?, rank)) }
}

/// The state with this name, added if it is new. The name is not empty.
///
/// Ownership: none passes. Threads: one at a time on `builder`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_builder_state(
    builder: Option<&mut wta_builder>,
    name: *const c_char,
    length: usize,
    out: *mut wta_state,
) -> wta_status {
    unsafe { produce(out, || get_mut(builder)?.state(utf8(name, length, "name")?)) }
}

/// Adds `count` states without names, and gives the first. The others follow it in number.
///
/// Ownership: none passes. Threads: one at a time on `builder`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_builder_add_states(
    builder: Option<&mut wta_builder>,
    count: usize,
    out: *mut wta_state,
) -> wta_status {
    unsafe { produce(out, || get_mut(builder)?.add_states(count)) }
}

/// The number of states so far.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_builder_state_count(
    builder: Option<&wta_builder>,
    out: *mut usize,
) -> wta_status {
    unsafe { produce(out, || Ok(get(builder)?.state_count())) }
}

/// Adds the transition symbol(children) -> target. The symbol may be WTA_EPSILON, and the tag
/// WTA_NO_TAG. Of parallel transitions the one that the sum picks keeps its tag, or else the first.
///
/// Ownership: none passes. Threads: one at a time on `builder`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_builder_add_transition(
    builder: Option<&mut wta_builder>,
    symbol: wta_symbol,
    children: *const wta_state,
    child_count: usize,
    target: wta_state,
    weight: f64,
    tag: wta_tag,
) -> wta_status {
    guard(|| unsafe {
        let builder = get_mut(builder)?;
        let weight = AnyWeight::from_f64(builder.semiring(), weight)?;
        add(builder, symbol, array(children, child_count, "children")?, target, weight, tag)
    })
}

/// As wta_builder_add_transition, with the weight as text.
///
/// Ownership: none passes. Threads: one at a time on `builder`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_builder_add_transition_text(
    builder: Option<&mut wta_builder>,
    symbol: wta_symbol,
    children: *const wta_state,
    child_count: usize,
    target: wta_state,
    weight: *const c_char,
    length: usize,
    tag: wta_tag,
) -> wta_status {
    guard(|| unsafe {
        let builder = get_mut(builder)?;
        let weight = AnyWeight::parse(builder.semiring(), utf8(weight, length, "weight")?)?;
        add(builder, symbol, array(children, child_count, "children")?, target, weight, tag)
    })
}

fn add(
    builder: &mut AnyBuilder,
    symbol: wta_symbol,
    children: &[StateId],
    target: wta_state,
    weight: AnyWeight,
    tag: wta_tag,
) -> Result<()> {
    let symbol = Some(SymbolId::new(symbol)).filter(|&symbol| symbol != TransitionArrays::EPSILON);
    let tag = Some(tag).filter(|&tag| tag != TransitionArrays::NO_TAG);
    builder.add_transition(symbol, children, StateId::new(target), weight, tag)
}

/// Adds `count` transitions from parallel arrays: all of them, or on an error none. Each takes as
/// many of the `children` as its symbol's rank, in order. `weights` may be NULL for the semiring's
/// one, and `tags` may be NULL for none.
///
/// Ownership: none passes. Threads: one at a time on `builder`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_builder_add_transitions(
    builder: Option<&mut wta_builder>,
    symbols: *const wta_symbol,
    targets: *const wta_state,
    weights: *const f64,
    tags: *const wta_tag,
    count: usize,
    children: *const wta_state,
    child_count: usize,
) -> wta_status {
    guard(|| unsafe {
        let arrays = unweighted(symbols, targets, tags, count, children, child_count)?;
        let weights = optional_array(weights, count, "weights")?;
        get_mut(builder)?.add_transitions(weights.map_or(arrays, |weights| arrays.weights(weights)))
    })
}

/// As wta_builder_add_transitions, with the weights as texts. `tags` may be NULL.
///
/// Ownership: none passes. Threads: one at a time on `builder`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_builder_add_transitions_text(
    builder: Option<&mut wta_builder>,
    symbols: *const wta_symbol,
    targets: *const wta_state,
    weights: *const *const c_char,
    tags: *const wta_tag,
    count: usize,
    children: *const wta_state,
    child_count: usize,
) -> wta_status {
    guard(|| unsafe {
        let arrays = unweighted(symbols, targets, tags, count, children, child_count)?;
        get_mut(builder)?
            .add_transitions(arrays.text_weights(&c_strings(weights, count, "weights")?))
    })
}

unsafe fn unweighted<'a>(
    symbols: *const wta_symbol,
    targets: *const wta_state,
    tags: *const wta_tag,
    count: usize,
    children: *const wta_state,
    child_count: usize,
) -> Result<TransitionArrays<'a>> {
    unsafe {
        let arrays = TransitionArrays::new(
            array(symbols, count, "symbols")?,
            array(children, child_count, "children")?,
            array(targets, count, "targets")?,
        );
        Ok(optional_array(tags, count, "tags")?.map_or(arrays, |tags| arrays.tags(tags)))
    }
}

/// Adds to the final weight of a state, which starts at zero.
///
/// Ownership: none passes. Threads: one at a time on `builder`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_builder_add_final(
    builder: Option<&mut wta_builder>,
    state: wta_state,
    weight: f64,
) -> wta_status {
    guard(|| {
        let builder = get_mut(builder)?;
        builder.add_final(StateId::new(state), AnyWeight::from_f64(builder.semiring(), weight)?)
    })
}

/// As wta_builder_add_final, with the weight as text.
///
/// Ownership: none passes. Threads: one at a time on `builder`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_builder_add_final_text(
    builder: Option<&mut wta_builder>,
    state: wta_state,
    weight: *const c_char,
    length: usize,
) -> wta_status {
    guard(|| unsafe {
        let builder = get_mut(builder)?;
        let weight = AnyWeight::parse(builder.semiring(), utf8(weight, length, "weight")?)?;
        builder.add_final(StateId::new(state), weight)
    })
}

/// Moves all that was added into an automaton, and leaves the builder as new. States and symbols
/// keep their ids, and transitions their order. It fails, and still empties the builder, if parallel
/// transitions add up to more than a double holds.
///
/// Ownership: the caller frees `*out`. Threads: one at a time on `builder`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_builder_build(
    builder: Option<&mut wta_builder>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe {
        produce(out, || {
            let builder = get_mut(builder)?;
            std::mem::replace(builder, AnyBuilder::new(builder.semiring())).build()
        })
    }
}

/// Frees a builder.
///
/// Ownership: takes `builder`. Threads: one at a time on `builder`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_builder_free(builder: Option<Box<wta_builder>>) {
    drop(builder);
}
