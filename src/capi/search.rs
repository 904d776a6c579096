//! Weights of trees, sums over them, pruning and parsing.

use std::ffi::c_char;

use super::arguments::{c_string, c_strings};
use super::automaton::wta_automaton;
use super::buffer::wta_buffer;
use super::guard::produce;
use super::handle::{get, get_mut};
use super::options::{or_default, wta_options};
use super::status::wta_status;
use super::tree::wta_tree;
use super::weight::{wta_weight, wta_weights};
use crate::Result;
use crate::any::AnyWeigher;

/// The weight of a tree: the sum over its runs.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_weight(
    automaton: Option<&wta_automaton>,
    tree: Option<&wta_tree>,
    options: Option<&wta_options>,
    out: *mut *mut wta_weight,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.weight(get(tree)?, &or_default(options))) }
}

/// Weighs many trees, and keeps what one tree's work can spare the next.
pub struct wta_weigher(AnyWeigher);
handle!(wta_weigher(AnyWeigher), "weigher");

/// Prepares to weigh many trees.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_weigher(
    automaton: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_weigher,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.weigher(&or_default(options))) }
}

/// The weight of a tree.
///
/// Ownership: the caller frees `*out`. Threads: one at a time on `weigher`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_weigher_weight(
    weigher: Option<&mut wta_weigher>,
    tree: Option<&wta_tree>,
    options: Option<&wta_options>,
    out: *mut *mut wta_weight,
) -> wta_status {
    unsafe { produce(out, || get_mut(weigher)?.weight(get(tree)?, &or_default(options))) }
}

/// Frees a weigher.
///
/// Ownership: takes `weigher`. Threads: one at a time on `weigher`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_weigher_free(weigher: Option<Box<wta_weigher>>) {
    drop(weigher);
}

/// The sum of the weights of all trees.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_total(
    automaton: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_weight,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.total(&or_default(options))) }
}

/// For each state, the sum over all runs into it.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_inside(
    automaton: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_weights,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.inside(&or_default(options))) }
}

/// For each state, the sum over all ways to complete a run into it to an accepting one.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_outside(
    automaton: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_weights,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.outside(&or_default(options))) }
}

/// For each transition, its share of the total. It needs division.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_posteriors(
    automaton: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_weights,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.posteriors(&or_default(options))) }
}

/// The equivalent automaton in which the transitions into each state sum to one. It needs division.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_normalize(
    automaton: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.normalize(&or_default(options))) }
}

/// Normalizes, and divides by the total so that all trees together weigh one.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_distribution(
    automaton: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.distribution(&or_default(options))) }
}

/// The transitions on runs within `beam` of the best run. The beam is a cost in every semiring: 0
/// keeps only the best runs, and 6.9 those within a factor of 1,000.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_prune(
    automaton: Option<&wta_automaton>,
    beam: f64,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.prune(beam, &or_default(options))) }
}

/// A line "STATE # WEIGHT" for each state, from one weight of any semiring for each.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_state_table(
    automaton: Option<&wta_automaton>,
    weights: Option<&wta_weights>,
    out: *mut *mut wta_buffer,
) -> wta_status {
    unsafe {
        produce(out, || {
            let mut text = Vec::new();
            get(automaton)?.write_by_state(get(weights)?, &mut text).map(|()| text)
        })
    }
}

/// A line "STATE -> SYMBOL(CHILDREN) # WEIGHT" for each transition, from one weight of any semiring
/// for each.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_transition_table(
    automaton: Option<&wta_automaton>,
    weights: Option<&wta_weights>,
    out: *mut *mut wta_buffer,
) -> wta_status {
    unsafe {
        produce(out, || {
            let mut text = Vec::new();
            get(automaton)?.write_by_transition(get(weights)?, &mut text).map(|()| text)
        })
    }
}

/// The forest of a sentence, which is empty if there is no parse. A word that is no leaf of the
/// grammar is parsed as the leaf `unknown`, a C string. `unknown` may be NULL, and then such a word
/// is an error.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_parse(
    automaton: Option<&wta_automaton>,
    words: *const *const c_char,
    count: usize,
    unknown: *const c_char,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe {
        produce(out, || {
            get(automaton)?.parse(
                &c_strings(words, count, "words")?,
                unknown_word(unknown)?,
                &or_default(options),
            )
        })
    }
}

/// The forest of a word lattice: an automaton in which the string "a b c" is the tree c(b(a)), as
/// WTA_FORMAT_ATT is read. `unknown` may be NULL, as for a sentence.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_parse_lattice(
    automaton: Option<&wta_automaton>,
    lattice: Option<&wta_automaton>,
    unknown: *const c_char,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe {
        produce(out, || {
            get(automaton)?.parse_lattice(
                get(lattice)?,
                unknown_word(unknown)?,
                &or_default(options),
            )
        })
    }
}

unsafe fn unknown_word<'a>(word: *const c_char) -> Result<Option<&'a str>> {
    (!word.is_null()).then(|| unsafe { c_string(word, "unknown word") }).transpose()
}
