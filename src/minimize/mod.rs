//! Pushing and minimization.
//!
//! The method is that of Maletti and Quernheim, *Pushing for Weighted Tree Automata*: find the
//! states that accept the same contexts, give each such block one sign of life, push the weights
//! by it, turn the pushed weights into labels, and refine again.

mod congruence;
mod contexts;
mod counting;
mod grouping;
mod labels;
mod partition;
mod push;
mod signs;
mod state_map;

pub(crate) use congruence::Congruence;
pub(crate) use grouping::group_weights;
pub(crate) use partition::{Partition, Signatures, Touched};
pub(crate) use signs::SignsOfLife;
pub use state_map::StateMap;

use crate::automaton::{Automaton, StateId};
use crate::semiring::{Closed, Factorizable, Semifield, Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Error, Options, Result};
use contexts::Labels;

impl<W: Semifield + Closed + Factorizable> Automaton<W> {
    /// The equivalent deterministic automaton with the fewest states.
    ///
    /// States merge if their futures differ by a constant factor, within the tolerance. Each new
    /// state keeps the name and the scale of the first old one that it stands for, so weights stay
    /// near those of the input. Tags survive only if nothing merges. For a deterministic automaton
    /// of size m with n states this takes O(m log n); any other is [determinized](Self::determinize)
    /// first.
    ///
    /// ```
    /// use wta::{Automaton, Options, semiring::Real};
    ///
    /// let forest: Automaton<Real> = "s
    ///     s -> f(p) # 0.5
    ///     s -> f(q) # 0.25
    ///     p -> a
    ///     q -> b"
    ///     .parse()?;
    /// assert_eq!(forest.minimize(&Options::new())?.state_count(), 2);
    /// # Ok::<(), wta::Error>(())
    /// ```
    pub fn minimize(&self, options: &Options) -> Result<Self> {
        let options = options.start();
        let deterministic = self.determinize(&options)?;
        let options = options.holding(deterministic.bytes_beyond(self));
        Ok(deterministic.minimal_form(&options)?.automaton)
    }
}

impl<W: Semifield> Automaton<W> {
    /// [`minimize`](Self::minimize), and for each old state the new one.
    ///
    /// # Errors
    /// If the useful part of the automaton is not deterministic: its states have no one image.
    pub fn minimize_with_map(&self, options: &Options) -> Result<(Self, StateMap)> {
        let (trimmed, map) = self.trim_deterministic("a map of the states")?;
        let minimal = trimmed.minimal_form(&options.holding(trimmed.bytes_beyond(self)))?;
        Ok((minimal.automaton, map.then(&minimal.map)))
    }

    /// Minimizes a trim deterministic automaton.
    pub(crate) fn minimal_form(&self, options: &Options) -> Result<Minimal<W>> {
        let (meter, tolerance) = (Meter::new(options, "minimization")?, options.merge_tolerance()?);
        let graph = self.graph();
        let mut partition = Partition::new(graph.state_count);
        let mut congruence = Congruence::coarsest(graph, &mut partition, Labels::NONE, &meter)?;
        if congruence.is_identity() || W::UNWEIGHTED {
            return congruence.quotient(self, Vec::new(), &meter);
        }
        let mut scales = SignsOfLife::new(graph, &congruence, &meter)?.scales(self, &meter)?;
        if let Some(labels) =
            labels::of_pushed_weights(self, &congruence, &scales, tolerance, &meter)?
        {
            drop(congruence);
            let labels = Labels { transitions: &labels, ..Labels::NONE };
            congruence = Congruence::coarsest(graph, &mut partition, labels, &meter)?;
            let rescale = |state: StateId| {
                scales[state.index()].divide(&scales[congruence.representative(state).index()])
            };
            scales = graph.states().map(rescale).collect();
        }
        congruence.quotient(self, scales, &meter)
    }
}

impl<W: Semiring> Automaton<W> {
    /// Minimizes a deterministic automaton as if each weight were a part of its symbol, and gives
    /// for each old state the new one.
    ///
    /// This is for semirings without division. No weight moves, so only states with equal weights in
    /// every context merge, and a smaller equivalent automaton may exist. Takes O(m log n).
    ///
    /// # Errors
    /// If the useful part of the automaton is not deterministic.
    pub fn minimize_labelled(&self, options: &Options) -> Result<(Self, StateMap)> {
        let (meter, tolerance) = (Meter::new(options, "minimization")?, options.merge_tolerance()?);
        let (trimmed, map) = self.trim_deterministic("minimization with weights as labels")?;
        let finals: Vec<W> =
            trimmed.states().map(|state| trimmed.final_weight(state).clone()).collect();
        let labels = Labels {
            transitions: &group_weights(trimmed.weights().stored(), tolerance),
            states: &group_weights(&finals, tolerance),
        };
        let mut partition = Partition::new(trimmed.state_count());
        let congruence = Congruence::coarsest(trimmed.graph(), &mut partition, labels, &meter)?;
        let minimal = congruence.quotient(&trimmed, Vec::new(), &meter)?;
        Ok((minimal.automaton, map.then(&minimal.map)))
    }

    /// The useful part of the automaton, which must be deterministic for `purpose`.
    fn trim_deterministic(&self, purpose: &str) -> Result<(Self, StateMap)> {
        let (trimmed, map) = self.trim_with_map();
        if !trimmed.is_deterministic() {
            return Err(Error::invalid_argument(format!(
                "{purpose} needs a deterministic automaton"
            ))
            .with_note("determinize it first"));
        }
        Ok((trimmed, StateMap(map)))
    }
}

/// A minimal automaton, and how it came from its input.
pub(crate) struct Minimal<W> {
    pub(crate) automaton: Automaton<W>,
    map: StateMap,
    /// For each old state, its future divided by that of its new state. Empty if all are one.
    scales: Vec<Wide<W>>,
}
