//! Decisions. Each gives NULL for yes, and for no the evidence.

use super::arguments::{Enumeration, check_index};
use super::automaton::{wta_automaton, wta_transition};
use super::buffer::{wta_buffer, wta_strings};
use super::guard::{lend, produce};
use super::handle::get;
use super::options::{or_default, wta_options};
use super::status::wta_status;
use super::tree::wta_tree;
use super::weight::{wta_weight, wta_weights};
use crate::any::{AnyDifference, Evidence, Property};

/// A tree that two automata weigh differently.
pub struct wta_difference(AnyDifference);
handle!(wta_difference(AnyDifference), "difference");

/// Gives NULL if every tree weighs the same in both automata, and else a tree that does not. For
/// nondeterministic viterbi and tropical automata the budget may run out before the answer is known.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_equivalent(
    automaton: Option<&wta_automaton>,
    other: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_difference,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.equivalent(get(other)?, &or_default(options))) }
}

/// The tree.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_difference_tree(
    difference: Option<&wta_difference>,
    out: *mut *mut wta_tree,
) -> wta_status {
    unsafe { produce(out, || Ok(get(difference)?.tree.clone())) }
}

/// The tree's weight in the first automaton.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_difference_first(
    difference: Option<&wta_difference>,
    out: *mut *mut wta_weight,
) -> wta_status {
    unsafe { produce(out, || Ok(get(difference)?.first.clone())) }
}

/// The tree's weight in the second automaton.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_difference_second(
    difference: Option<&wta_difference>,
    out: *mut *mut wta_weight,
) -> wta_status {
    unsafe { produce(out, || Ok(get(difference)?.second.clone())) }
}

/// Frees a difference.
///
/// Ownership: takes `difference`. Threads: one at a time on `difference`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_difference_free(difference: Option<Box<wta_difference>>) {
    drop(difference);
}

/// Gives NULL if the other accepts every tree that this automaton does, and else a tree that it
/// rejects. Weights play no part, so the other may be of any semiring.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_included_in(
    automaton: Option<&wta_automaton>,
    other: Option<&wta_automaton>,
    options: Option<&wta_options>,
    out: *mut *mut wta_tree,
) -> wta_status {
    unsafe { produce(out, || get(automaton)?.included_in(get(other)?, &or_default(options))) }
}

/// One of the WTA_PROPERTY_ values. Each says what its wta_evidence holds.
pub type wta_property = u32;

/// No epsilon transition, and no two with one left side. Evidence: transitions and states.
pub const WTA_PROPERTY_DETERMINISTIC: wta_property = 1;
/// At most one initial state, and one rule for each state and symbol. Evidence: transitions and states.
pub const WTA_PROPERTY_TOP_DOWN_DETERMINISTIC: wta_property = 2;
/// Every left side has a transition. Evidence: the states of one that has none.
pub const WTA_PROPERTY_COMPLETE: wta_property = 3;
/// Every tree weighs zero. Evidence: a tree that does not.
pub const WTA_PROPERTY_EMPTY: wta_property = 4;
/// Finitely many trees are accepted. Evidence: a tree, and its context, cycle and subtree.
pub const WTA_PROPERTY_FINITE: wta_property = 5;
/// No tree has two accepting runs. Evidence: a tree and two runs, as trees of states.
pub const WTA_PROPERTY_UNAMBIGUOUS: wta_property = 6;
/// No context has two runs from a state to itself. Evidence: the state, a context and two runs.
pub const WTA_PROPERTY_CYCLE_UNAMBIGUOUS: wta_property = 7;
/// States that one tree reaches weigh cycles alike. Evidence: two states, two weights, tree and context.
pub const WTA_PROPERTY_TWINS: wta_property = 8;

const PROPERTIES: Enumeration<Property> = Enumeration {
    name: "wta_property",
    values: &[
        (WTA_PROPERTY_DETERMINISTIC, Property::Deterministic),
        (WTA_PROPERTY_TOP_DOWN_DETERMINISTIC, Property::TopDownDeterministic),
        (WTA_PROPERTY_COMPLETE, Property::Complete),
        (WTA_PROPERTY_EMPTY, Property::Empty),
        (WTA_PROPERTY_FINITE, Property::Finite),
        (WTA_PROPERTY_UNAMBIGUOUS, Property::Unambiguous),
        (WTA_PROPERTY_CYCLE_UNAMBIGUOUS, Property::CycleUnambiguous),
        (WTA_PROPERTY_TWINS, Property::Twins),
    ],
};

/// Why an automaton lacks a property.
pub struct wta_evidence(Evidence);
handle!(wta_evidence(Evidence), "evidence");

/// Gives NULL if the automaton has the property, and else the evidence.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_check(
    automaton: Option<&wta_automaton>,
    property: wta_property,
    options: Option<&wta_options>,
    out: *mut *mut wta_evidence,
) -> wta_status {
    unsafe {
        produce(out, || get(automaton)?.check(PROPERTIES.value(property)?, &or_default(options)))
    }
}

/// All of the evidence, for a person to read.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_evidence_to_text(
    evidence: Option<&wta_evidence>,
    out: *mut *mut wta_buffer,
) -> wta_status {
    unsafe { produce(out, || Ok(get(evidence)?.to_string())) }
}

/// The number of trees, contexts and runs.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_evidence_tree_count(
    evidence: Option<&wta_evidence>,
    out: *mut usize,
) -> wta_status {
    unsafe { produce(out, || Ok(get(evidence)?.trees.len())) }
}

/// One of the trees, contexts and runs. The hole of a context is its node 0.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_evidence_tree(
    evidence: Option<&wta_evidence>,
    index: usize,
    out: *mut *mut wta_tree,
) -> wta_status {
    unsafe {
        produce(out, || {
            let trees = &get(evidence)?.trees;
            check_index(index, trees.len(), "tree").map(|()| trees[index].clone())
        })
    }
}

/// The names of the states.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_evidence_states(
    evidence: Option<&wta_evidence>,
    out: *mut *mut wta_strings,
) -> wta_status {
    unsafe { produce(out, || Ok(get(evidence)?.states.clone())) }
}

/// The transitions.
///
/// Ownership: `*out` is borrowed from `evidence`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_evidence_transitions(
    evidence: Option<&wta_evidence>,
    out: *mut *const wta_transition,
    out_length: *mut usize,
) -> wta_status {
    unsafe { lend(out, out_length, || Ok(&get(evidence)?.transitions[..])) }
}

/// The weights.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_evidence_weights(
    evidence: Option<&wta_evidence>,
    out: *mut *mut wta_weights,
) -> wta_status {
    unsafe { produce(out, || Ok(get(evidence)?.weights.clone())) }
}

/// Frees evidence.
///
/// Ownership: takes `evidence`. Threads: one at a time on `evidence`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_evidence_free(evidence: Option<Box<wta_evidence>>) {
    drop(evidence);
}
