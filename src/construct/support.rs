//! The unweighted support.

use crate::automaton::{Automaton, Draft};
use crate::semiring::{Boolean, Counting, Log, Rational, Real, Semiring, Set, Tropical, Viterbi};
use crate::support::meter::Meter;
use crate::{Options, Result};

/// A semiring whose automata have a [support](Automaton::support).
///
/// Where no product of weights is zero unless a factor is, `impl Support for MyWeight {}` is all.
pub trait Support: Semiring {
    /// An automaton of the trees that have an accepting run whose weight is not zero.
    fn support(automaton: &Automaton<Self>, options: &Options) -> Result<Automaton<Boolean>> {
        let _ = options;
        Ok(automaton.unweighted())
    }
}

impl Support for Boolean {}
impl Support for Real {}
impl Support for Log {}
impl Support for Viterbi {}
impl Support for Tropical {}
impl Support for Rational {}
impl Support for Counting {}

/// A run counts only if all its sets share an element, so each element gets a copy of the states.
impl Support for Set {
    fn support(automaton: &Automaton<Self>, options: &Options) -> Result<Automaton<Boolean>> {
        let meter = Meter::new(options, "the support")?;
        let mut draft = Draft::new(automaton.graph().alphabet.clone(), 0);
        for element in distinct_elements(&[automaton]) {
            meter.work(automaton.transition_count())?;
            let layer = automaton.layer(element)?;
            if layer.transition_count() == automaton.transition_count()
                && layer.final_states() == automaton.final_states()
            {
                return Ok(layer);
            }
            draft.append(&layer.trim(), |symbol| symbol);
            meter.size(draft.state_count, draft.bytes())?;
        }
        draft.finish_distinct()
    }
}

impl<W: Support> Automaton<W> {
    /// The unweighted automaton of the trees that have an accepting run whose weight is not zero.
    ///
    /// These are the trees whose weight is not zero, and with negative weights also those whose
    /// runs cancel: without them the set need not be regular. The result shares its transitions
    /// with this automaton, except under [`Set`], where it can have a copy for each element.
    pub fn support(&self, options: &Options) -> Result<Automaton<Boolean>> {
        W::support(self, options)
    }
}

impl Automaton<Set> {
    /// The automaton of the trees whose weight has `element`.
    pub(crate) fn layer(&self, element: u32) -> Result<Automaton<Boolean>> {
        self.map_weights(|set| Ok(Boolean(set.0 >> element & 1 == 1)))
    }
}

/// One element from each class of those that no weight of `automata` tells apart.
pub(crate) fn distinct_elements(automata: &[&Automaton<Set>]) -> Vec<u32> {
    let mut classes = vec![u64::MAX];
    for automaton in automata {
        let finals = automaton.final_states().iter().map(|&state| automaton.final_weight(state));
        for &Set(set) in automaton.weights().stored().iter().chain(finals) {
            for index in 0..classes.len() {
                let (inside, outside) = (classes[index] & set, classes[index] & !set);
                if inside != 0 && outside != 0 {
                    classes[index] = inside;
                    classes.push(outside);
                }
            }
        }
    }
    classes.into_iter().map(u64::trailing_zeros).collect()
}
