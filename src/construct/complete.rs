//! Completion and complement.

use super::relabel::fresh_name;
use super::support::Support;
use super::tuples::advance;
use super::union::extended;
use crate::automaton::limits::{self, MAX_IDS};
use crate::automaton::{Alphabet, Automaton, Draft, Graph, StateId, SymbolId};
use crate::semiring::{Boolean, Semiring};
use crate::support::meter::Meter;
use crate::{Options, Result};

impl<W: Semiring> Automaton<W> {
    /// The equivalent automaton that has a transition for every left side over its own symbols and
    /// those of `alphabet`.
    ///
    /// The missing ones lead with the weight one to a new last state, `sink`, which is not final. If
    /// none is missing there is no new state. A symbol of rank k has (n + 1)ᵏ left sides.
    pub fn complete(&self, alphabet: &Alphabet, options: &Options) -> Result<Self> {
        let meter = Meter::new(options, "completion")?;
        let graph = self.graph();
        let (alphabet, _) = extended(&graph.alphabet, alphabet)?;
        let mut draft = Draft::new(alphabet.clone(), 0);
        draft.state_names = graph.state_names.clone();
        draft.append(self, |symbol| symbol);
        if missing_left_side(graph, &alphabet, &meter)?.is_none() {
            return draft.finish_distinct();
        }

        let sink = draft.add_state();
        let name = fresh_name("sink", |name| self.find_state(name).is_some());
        std::sync::Arc::make_mut(&mut draft.state_names).set(sink.index(), &name)?;
        let states = draft.state_count;
        // The sum over all left sides of `each` of their rank.
        let total = |each: &dyn Fn(usize) -> usize| {
            let ranks = alphabet.symbols().map(|symbol| alphabet.rank(symbol));
            let sizes = ranks.map(|k| states.saturating_pow(k as u32).saturating_mul(each(k)));
            sizes.fold(0, usize::saturating_add)
        };
        let bytes = total(&|rank| 12 + 4 * rank + if W::UNWEIGHTED { 0 } else { size_of::<W>() });
        meter.size(states, bytes.saturating_add(draft.bytes()))?;
        if total(&|rank| rank.max(1)) > MAX_IDS {
            return Err(limits::exceeded(MAX_IDS, "transitions, or children of them all"));
        }
        for symbol in alphabet.symbols() {
            let mut children = vec![StateId(0); alphabet.rank(symbol)];
            loop {
                meter.work(4 + children.len())?;
                if children.contains(&sink) || graph.with_left_side(symbol, &children).is_empty() {
                    draft.push(symbol, children.iter().copied(), sink, W::one());
                }
                if !advance(&mut children, |_| states) {
                    break;
                }
            }
        }
        draft.finish_distinct()
    }
}

impl<W: Support> Automaton<W> {
    /// The deterministic trim automaton of the trees over `alphabet` that are not in the
    /// [support](Self::support). For the automaton's own symbols, pass its [`alphabet`](Self::alphabet).
    ///
    /// The support is minimized, which can take exponentially many states, and then
    /// [completed](Self::complete). [`difference`](Self::difference) needs neither step.
    pub fn complement(&self, alphabet: &Alphabet, options: &Options) -> Result<Automaton<Boolean>> {
        let options = &options.start();
        complement(&self.support(options)?, alphabet, options)
    }
}

fn complement(
    support: &Automaton<Boolean>,
    alphabet: &Alphabet,
    options: &Options,
) -> Result<Automaton<Boolean>> {
    let minimal = restricted_to(support, alphabet)?.minimize(options)?;
    // Turning the final states around makes a copy, and trimming may make another.
    let half = options.max_bytes.saturating_sub(options.held_bytes) / 2;
    let complete = minimal.complete(alphabet, &options.holding(half))?;
    let mut draft = Draft { rows: complete.graph().rows.clone(), ..Draft::like(complete.graph()) };
    let rejecting = complete.states().filter(|&state| complete.final_weight(state).is_zero());
    draft.finals = rejecting.map(|state| (state, Boolean(true))).collect();
    drop(complete);
    Ok(draft.finish_deterministic()?.trim())
}

/// The automaton over `alphabet` of those trees of `automaton` that have no other symbol.
fn restricted_to(
    automaton: &Automaton<Boolean>,
    alphabet: &Alphabet,
) -> Result<Automaton<Boolean>> {
    let translation = automaton.alphabet().translate(alphabet);
    let mut draft = Draft::new(alphabet.clone().into(), automaton.state_count());
    for row in automaton.graph().rows.iter() {
        let symbol =
            if row.is_epsilon() { Some(row.symbol) } else { translation[row.symbol.index()] };
        if let Some(symbol) = symbol {
            draft.push(symbol, row.children.iter().copied(), row.target, Boolean(true));
        }
    }
    draft.finals = automaton.final_states().iter().map(|&state| (state, Boolean(true))).collect();
    draft.finish_distinct()
}

/// The first left side over `alphabet`, which extends that of `graph`, without a transition. Every
/// look-up but the last finds one, so there are at most m + 1.
pub(crate) fn missing_left_side(
    graph: &Graph,
    alphabet: &Alphabet,
    meter: &Meter,
) -> Result<Option<(SymbolId, Vec<StateId>)>> {
    for symbol in alphabet.symbols() {
        let mut children = vec![StateId(0); alphabet.rank(symbol)];
        let mut exists = children.is_empty() || graph.state_count > 0;
        while exists {
            meter.work(4 + children.len())?;
            if graph.with_left_side(symbol, &children).is_empty() {
                return Ok(Some((symbol, children)));
            }
            exists = advance(&mut children, |_| graph.state_count);
        }
    }
    Ok(None)
}
