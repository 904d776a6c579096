//! Equivalence of deterministic automata in O(m log n).
//!
//! Both automata are minimized, and then each is mapped into the other: a state goes to the one that
//! its smallest tree reaches there, with the ratio of that tree's two weights. The automata are
//! equivalent if every transition and final weight agrees with this map. No weight is rounded or
//! labelled for that, so none can fall on the wrong side of a border. A disagreement points to one
//! or two trees, and the answer is "no" only once such a tree has been weighed in the inputs.

mod embedding;
mod map;
mod separation;

use std::sync::Arc;

use super::Difference;
use crate::automaton::{Alphabet, Automaton, Draft, SymbolId, Tree};
use crate::semiring::{Closed, Factorizable, Semifield, Semiring};
use crate::support::meter::Meter;
use crate::support::parallel;
use crate::{ErrorKind, Options, Resource, Result};
use embedding::Outcome;

/// Tells whether a tree is a witness: whether its two weights differ by more than the tolerance.
type Judge<'a> = &'a mut dyn FnMut(Tree) -> Result<bool>;

/// A tree that `a` and `b` weigh differently, or `None` if they are equivalent. An automaton that
/// is not deterministic is determinized first.
pub(crate) fn difference<W: Semifield + Closed + Factorizable>(
    a: &Automaton<W>,
    b: &Automaton<W>,
    options: &Options,
) -> Result<Option<Difference<W>>> {
    let (meter, tolerance) =
        (Meter::new(options, "the equivalence test")?, options.compare_tolerance()?);
    let merging = |options: Options| {
        options.tolerance(tolerance * (Options::MERGE_TOLERANCE / Options::COMPARE_TOLERANCE))
    };
    let first = a.try_determinize(&merging(meter.options()))?;
    meter.more_bytes(first.bytes_beyond(a))?;
    let second = b.try_determinize(&merging(meter.options()))?;
    meter.more_bytes(second.bytes_beyond(b))?;
    let [first, second] = shrink_both([first, second], merging, &meter)?;
    let second = renumber_symbols(second, &first.graph().alphabet)?;
    meter.bytes(2 * (first.bytes() + second.bytes()))?;

    let mut witness = None;
    let mut judge = |tree| {
        let difference = Difference::at(tree, [a, b], &meter.options())?;
        witness = Some(difference).filter(|found| !found.first.is_close(&found.second, tolerance));
        Ok(witness.is_some())
    };
    let alphabet = &second.graph().alphabet;
    if embedding::check(&first, &second, alphabet, tolerance, &mut judge, &meter)?
        == Outcome::Embedded
    {
        embedding::check(&second, &first, alphabet, tolerance, &mut judge, &meter)?;
    }
    Ok(witness)
}

/// Shrinks two automata: side by side with half of the budget each, and in turn if that is too little.
fn shrink_both<W: Semifield>(
    [first, second]: [Automaton<W>; 2],
    merging: impl Fn(Options) -> Options,
    meter: &Meter,
) -> Result<[Automaton<W>; 2]> {
    if meter.threads() > 1 && first.bytes() > 1 << 18 {
        let half = |options: Options| {
            let left = options.max_bytes.saturating_sub(options.held_bytes);
            merging(options.holding(left / 2).threads(1))
        };
        let (here, there) = (half(meter.options()), half(meter.worker_options()));
        let (one, other) = parallel::join(2, || shrink(&first, &here), || shrink(&second, &there));
        match one.and_then(|one| Ok([one, other?])) {
            Err(error) if error.kind() == ErrorKind::Budget(Resource::Bytes) => {}
            both => return both,
        }
    }
    let options = merging(meter.options());
    Ok([shrink(&first, &options)?, shrink(&second, &options)?])
}

/// The minimal form, unless doubles cannot hold its weights. The test is right without it too.
fn shrink<W: Semifield>(automaton: &Automaton<W>, options: &Options) -> Result<Automaton<W>> {
    match automaton.minimal_form(options) {
        Err(error) if error.kind() == ErrorKind::OutOfRange => Ok(automaton.clone()),
        minimal => Ok(minimal?.automaton),
    }
}

/// The same deterministic automaton over an alphabet that starts with the symbols of `start`.
fn renumber_symbols<W: Semiring>(
    automaton: Automaton<W>,
    start: &Arc<Alphabet>,
) -> Result<Automaton<W>> {
    let (graph, own) = (automaton.graph(), automaton.alphabet());
    let mut alphabet = Alphabet::clone(start);
    let symbols = own.symbols().map(|symbol| alphabet.insert(own.name(symbol), own.rank(symbol)));
    let symbols: Vec<SymbolId> = symbols.collect::<Result<_>>()?;
    if alphabet.symbols().eq(symbols.iter().copied()) {
        return Ok(automaton);
    }
    let mut rows = graph.rows.clone();
    rows.symbols.iter_mut().for_each(|symbol| *symbol = symbols[symbol.index()]);
    let finals =
        graph.final_states.iter().map(|&q| (q, automaton.final_weight(q).clone())).collect();
    let weights = automaton.weights().clone();
    Draft { alphabet: alphabet.into(), rows, weights, finals, ..Draft::like(graph) }
        .finish_deterministic()
}
