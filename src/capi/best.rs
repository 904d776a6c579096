//! The best trees, random trees, and how many trees there are.

use std::io::{self, Write};
use std::sync::OnceLock;

use super::arguments::Enumeration;
use super::automaton::{wta_automaton, wta_state, wta_tag, wta_transition};
use super::buffer::{wta_buffer, wta_strings};
use super::guard::{lend, produce};
use super::handle::{get, get_mut};
use super::options::{or_default, wta_options};
use super::status::wta_status;
use super::tree::{check_size, checked_style, wta_style, wta_tree};
use super::weight::wta_weight;
use crate::any::AnyTrees;
use crate::search::{Count, Distinct, Run, WeightedTree};
use crate::semiring::Wide;
use crate::support::meter::Meter;
use crate::{AnyWeight, Error, ErrorKind, Options, Result, TransitionId};

/// One of the WTA_DISTINCT_ values: what makes two results the same.
pub type wta_distinct = u32;

/// Each tree comes once, and weighs the sum of its runs.
pub const WTA_DISTINCT_TREES: wta_distinct = 1;
/// Every run counts, so a tree comes once for each of its runs.
pub const WTA_DISTINCT_RUNS: wta_distinct = 2;
/// Each string of words comes once, with its best tree. The sum must pick the better weight.
pub const WTA_DISTINCT_YIELDS: wta_distinct = 3;

const DISTINCTIONS: Enumeration<Distinct> = Enumeration {
    name: "wta_distinct",
    values: &[
        (WTA_DISTINCT_TREES, Distinct::Trees),
        (WTA_DISTINCT_RUNS, Distinct::Runs),
        (WTA_DISTINCT_YIELDS, Distinct::Yields),
    ],
};

/// The number of accepted trees or accepting runs as a counting weight, or NULL if it is infinite.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_count(
    automaton: Option<&wta_automaton>,
    distinct: wta_distinct,
    options: Option<&wta_options>,
    out: *mut *mut wta_weight,
) -> wta_status {
    unsafe {
        produce(out, || {
            Ok(
                match get(automaton)?.count(DISTINCTIONS.value(distinct)?, &or_default(options))? {
                    Count::Finite(count) => Some(AnyWeight::from(Wide::new(count))),
                    Count::Infinite => None,
                },
            )
        })
    }
}

/// A lazy list of weighted trees, which keeps its automaton and its options alive. The timeout applies
/// to each call, and the byte budget to all that the list holds. A failure ends the list.
pub struct wta_results(Results);
handle!(wta_results(Results), "results");

pub(super) struct Results {
    trees: AnyTrees,
    left: usize,
    options: Options,
}

/// Text that is held to the byte budget, since a list may have no end.
struct Lines {
    text: Vec<u8>,
    meter: Meter,
}

impl Write for Lines {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        self.meter.more_bytes(more.len()).map_err(io::Error::other)?;
        self.text.write(more)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The `count` best trees, runs or yields, best first; SIZE_MAX is all of them. Each is found when it
/// is asked for. It needs ordered weights.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_best(
    automaton: Option<&wta_automaton>,
    count: usize,
    distinct: wta_distinct,
    options: Option<&wta_options>,
    out: *mut *mut wta_results,
) -> wta_status {
    unsafe {
        produce(out, || {
            let trees =
                get(automaton)?.best(DISTINCTIONS.value(distinct)?, &or_default(options))?;
            Ok(Results { trees, left: count, options: or_default(options) })
        })
    }
}

/// `count` random trees, each drawn in proportion to its weight. The same seed gives the same trees.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_automaton_sample(
    automaton: Option<&wta_automaton>,
    count: usize,
    seed: u64,
    options: Option<&wta_options>,
    out: *mut *mut wta_results,
) -> wta_status {
    unsafe {
        produce(out, || {
            Ok(Results {
                trees: get(automaton)?.sample(seed, &or_default(options))?,
                left: count,
                options: or_default(options),
            })
        })
    }
}

/// The next result, or NULL after the last.
///
/// Ownership: the caller frees `*out`. Threads: one at a time on `results`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_results_next(
    results: Option<&mut wta_results>,
    out: *mut *mut wta_result,
) -> wta_status {
    unsafe {
        produce(out, || {
            let results = get_mut(results)?;
            let Some(left) = results.left.checked_sub(1) else { return Ok(None) };
            results.left = left;
            Ok(results.trees.next().transpose()?.map(Found::new))
        })
    }
}

/// Takes up to `count` further results, as lines "TREE # WEIGHT". This is several times as fast as
/// printing each.
///
/// Ownership: the caller frees `*out`. Threads: one at a time on `results`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_results_take_text(
    results: Option<&mut wta_results>,
    count: usize,
    style: wta_style,
    out: *mut *mut wta_buffer,
) -> wta_status {
    unsafe {
        produce(out, || {
            let (results, style) = (get_mut(results)?, checked_style(style)?);
            let mut lines =
                Lines { text: Vec::new(), meter: Meter::new(&results.options, "printing")? };
            results.left -= results.trees.write(count.min(results.left), style, &mut lines)?;
            Ok(lines.text)
        })
    }
}

/// Frees a list of results.
///
/// Ownership: takes `results`. Threads: one at a time on `results`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_results_free(results: Option<Box<wta_results>>) {
    drop(results);
}

/// A tree with its weight and, as a rule, its run.
pub struct wta_result(Found);
handle!(wta_result(Found), "result");

/// A result, and the arrays that C borrows from it, which are made on first use.
pub(super) struct Found {
    item: WeightedTree<AnyWeight>,
    transitions: OnceLock<Vec<TransitionId>>,
    tags: OnceLock<Vec<wta_tag>>,
}

impl Found {
    fn new(item: WeightedTree<AnyWeight>) -> Self {
        Self { item, transitions: OnceLock::new(), tags: OnceLock::new() }
    }

    fn run(&self) -> Result<&Run> {
        self.item.run.as_ref().ok_or_else(|| {
            Error::new(
                ErrorKind::Unsupported,
                "this tree weighs the sum of its runs, so it has no one run",
            )
            .with_note("ask for the best runs, or use viterbi or tropical")
        })
    }

    fn flatten<'a, T>(
        &self,
        array: &'a OnceLock<Vec<T>>,
        make: fn(&Run) -> Vec<T>,
    ) -> Result<&'a [T]> {
        let run = self.run()?;
        if array.get().is_none() {
            check_size(run.size())?;
        }
        Ok(array.get_or_init(|| make(run)))
    }
}

/// The tree.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_result_tree(
    result: Option<&wta_result>,
    out: *mut *mut wta_tree,
) -> wta_status {
    unsafe { produce(out, || Ok(get(result)?.item.tree.clone())) }
}

/// The weight of the tree, the run or the yield, whichever was asked for.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_result_weight(
    result: Option<&wta_result>,
    out: *mut *mut wta_weight,
) -> wta_status {
    unsafe { produce(out, || Ok(get(result)?.item.weight.clone())) }
}

/// The yield: the tree's leaves from left to right, without the empty word.
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_result_words(
    result: Option<&wta_result>,
    out: *mut *mut wta_strings,
) -> wta_status {
    unsafe {
        produce(out, || {
            let item = &get(result)?.item;
            check_size(item.tree.size())?;
            Ok(item.words().map(String::from).collect::<Vec<_>>())
        })
    }
}

/// The result as "TREE # WEIGHT".
///
/// Ownership: the caller frees `*out`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_result_to_text(
    result: Option<&wta_result>,
    style: wta_style,
    out: *mut *mut wta_buffer,
) -> wta_status {
    unsafe {
        produce(out, || {
            let item = &get(result)?.item;
            Ok(format!("{} # {}", checked_style(style)?.format(&item.tree), item.weight))
        })
    }
}

/// Whether there is a run: the one that was listed or drawn, or the best one of the tree or yield.
/// The best trees of a nondeterministic automaton whose sum adds have none.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_result_has_run(
    result: Option<&wta_result>,
    out: *mut bool,
) -> wta_status {
    unsafe { produce(out, || Ok(get(result)?.item.run.is_some())) }
}

/// The state that the run ends in.
///
/// Ownership: none passes. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_result_final_state(
    result: Option<&wta_result>,
    out: *mut wta_state,
) -> wta_status {
    unsafe { produce(out, || Ok(get(result)?.run()?.final_state())) }
}

/// The transitions of the run in postorder: those below from left to right, then the one above.
///
/// Ownership: `*out` is borrowed from `result`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_result_transitions(
    result: Option<&wta_result>,
    out: *mut *const wta_transition,
    out_length: *mut usize,
) -> wta_status {
    unsafe {
        lend(out, out_length, || {
            let found = get(result)?;
            found.flatten(&found.transitions, |run| run.transitions().collect())
        })
    }
}

/// The caller's ids on the transitions of the run that have one, in postorder.
///
/// Ownership: `*out` is borrowed from `result`. Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wta_result_tags(
    result: Option<&wta_result>,
    out: *mut *const wta_tag,
    out_length: *mut usize,
) -> wta_status {
    unsafe {
        lend(out, out_length, || {
            let found = get(result)?;
            found.flatten(&found.tags, |run| run.tags().collect())
        })
    }
}

/// Frees a result.
///
/// Ownership: takes `result`. Threads: one at a time on `result`.
#[unsafe(no_mangle)]
pub extern "C" fn wta_result_free(result: Option<Box<wta_result>>) {
    drop(result);
}
