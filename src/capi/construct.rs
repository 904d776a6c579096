//! Constructions.

use std::ffi::c_char;

use super::arguments::{array, c_strings, handles};
use super::automaton::{checked_state, wta_automaton, wta_state, wta_transition};
use super::buffer::wta_buffer;
use super::guard::{lend, produce};
use super::handle::get;
use super::options::{or_default, wta_options};
use super::status::wta_status;
use super::tree::wta_tree;
use super::weight::{SEMIRINGS, wta_semiring, wta_weight, wta_weights};
use crate::automaton::Alphabet;
use crate::{AnyAutomaton, AnyWeight, Error, Result};

/// The deterministic automaton in which each of the trees has its weight, and every other tree zero.
/// The weights of a tree that is listed twice add up. `weights` may be NULL for one each.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_from_trees(
    semiring: wta_semiring,
    trees: *const *const wta_tree,
    count: usize,
    weights: Option<&wta_weights>,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe {
        produce(out, || {
            let (semiring, trees) = (SEMIRINGS.value(semiring)?, handles(trees, count)?);
            let weights =
                get(weights).cloned().unwrap_or_else(|_| vec![AnyWeight::one(semiring); count]);
            one_each(weights.len(), "weights", count, "trees")?;
            AnyAutomaton::from_trees(semiring, trees.into_iter().zip(weights), &or_default(options))
        })
    }
}

/// The automaton with each weight converted to another semiring. A weight keeps its meaning: the
/// probability p is the cost -ln p.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_to_semiring(
    automaton: Option<&wta_automaton>,
    semiring: wta_semiring,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.to_semiring(SEMIRINGS.value(semiring)?)) }
}

/// The automaton in which each tree weighs the sum of its weights in the two.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_union(
    automaton: Option<&wta_automaton>,
    other: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.union(get(other)?, &or_default(options))) }
}

/// The union of two deterministic automata, as a deterministic one.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_union_product(
    automaton: Option<&wta_automaton>,
    other: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.union_product(get(other)?, &or_default(options))) }
}

/// The automaton in which each tree weighs the product of its weights in the two. Both are of one
/// semiring, or one is boolean and filters the other.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_intersect(
    automaton: Option<&wta_automaton>,
    other: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.intersect(get(other)?, &or_default(options))) }
}

/// The automaton without the trees that the other accepts, which may be of any semiring.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_difference(
    automaton: Option<&wta_automaton>,
    other: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.difference(get(other)?, &or_default(options))) }
}

/// The automaton in which each tree weighs what it did times a factor.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_scale(
    automaton: Option<&wta_automaton>,
    factor: Option<&wta_weight>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.scale(get(factor)?)) }
}

/// The automaton with a new name for each symbol, in the order of their ids. Where symbols get one
/// name, a tree weighs the sum over the trees that become it.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_relabel(
    automaton: Option<&wta_automaton>,
    names: *const *const c_char,
    count: usize,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe {
        produce(out, || {
            let (automaton, names) = (get(automaton)?, c_strings(names, count, "names")?);
            let alphabet = automaton.alphabet();
            one_each(count, "names", alphabet.len(), "symbols")?;
            automaton
                .relabel(|name, rank| Some(names[alphabet.find(name, rank)?.index()].to_owned()))
        })
    }
}

/// The boolean automaton of the trees that have an accepting run whose weight is not zero.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_support(
    automaton: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.support(&or_default(options))) }
}

/// The equivalent automaton with a transition for every left side, over its own symbols and the
/// given ones. The missing transitions lead to a new state that is not final.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_complete(
    automaton: Option<&wta_automaton>,
    names: *const *const c_char,
    ranks: *const u32,
    count: usize,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe {
        produce(out, || {
            get(automaton)?.complete(&alphabet(names, ranks, count)?, &or_default(options))
        })
    }
}

/// The boolean automaton of the trees over the given symbols that are not in the support. If no
/// symbol is given, the automaton's own are taken.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_complement(
    automaton: Option<&wta_automaton>,
    names: *const *const c_char,
    ranks: *const u32,
    count: usize,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe {
        produce(out, || {
            let (automaton, given) = (get(automaton)?, alphabet(names, ranks, count)?);
            automaton.complement(
                if count == 0 { automaton.alphabet() } else { &given },
                &or_default(options),
            )
        })
    }
}

/// The automaton of the derivation trees of the context-free grammar in which a string weighs the
/// sum over the trees that yield it. Each inner label is a nonterminal.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_to_derivations(
    automaton: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_automaton,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.to_derivations(&or_default(options))) }
}

/// The transitions into a state, which are its rules in the top-down view.
///
/// Ownership: `*out` is borrowed from `automaton`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_rules(
    automaton: Option<&wta_automaton>,
    parent: wta_state,
    out: *mut *const wta_transition,
    out_length: *mut usize,
) -> wta_status {
    unsafe {
        lend(out, out_length, || {
            let automaton = get(automaton)?;
            Ok(automaton.rules(checked_state(automaton, parent)?).unwrap_or_default())
        })
    }
}

/// The top-down view as text: the initial weights, and then each state's rules.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_top_down(
    automaton: Option<&wta_automaton>,
    out: *mut *mut wta_buffer,
) -> wta_status {
    unsafe { produce(out, || Ok(get(automaton)?.top_down().to_string())) }
}

unsafe fn alphabet(
    names: *const *const c_char,
    ranks: *const u32,
    count: usize,
) -> Result<Alphabet> {
    let names = unsafe { c_strings(names, count, "names") }?;
    let ranks: &[u32] = unsafe { array(ranks, count, "ranks") }?;
    let mut alphabet = Alphabet::new();
    for (name, &rank) in names.into_iter().zip(ranks) {
        alphabet.insert(name, rank as usize)?;
    }
    Ok(alphabet)
}

fn one_each(given: usize, what: &str, needed: usize, owners: &str) -> Result<()> {
    if given == needed {
        return Ok(());
    }
    Err(Error::invalid_argument(format!("{given} {what} were given for {needed} {owners}")))
}
