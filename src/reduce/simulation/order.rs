//! The natural order of an automaton's weights, without their type.

use crate::automaton::Automaton;
use crate::minimize::group_weights;
use crate::reduce::moves::Source;
use crate::semiring::Semiring;
use crate::support::error::Result;
use crate::support::hash::HashMap;
use crate::support::meter::Meter;

/// Compares the weights of transitions and final states.
///
/// Closeness is not transitive, and a simulation must be. So close weights are grouped first, and
/// each is compared as the first of its group.
pub(crate) struct WeightOrder<'a> {
    /// For each source, the first with a close weight. Empty if weights play no part.
    firsts: Vec<Source>,
    is_below: Box<dyn Fn(Source, Source) -> bool + 'a>,
}

impl<'a> WeightOrder<'a> {
    /// The order in which all weights are equal.
    pub(crate) fn unweighted() -> Self {
        Self { firsts: Vec::new(), is_below: Box::new(|_, _| true) }
    }

    /// The weights of `automaton` under `is_below`. The memory is added to the meter's total.
    pub(super) fn new<W: Semiring>(
        automaton: &'a Automaton<W>,
        is_below: fn(&W, &W) -> bool,
        meter: &Meter,
    ) -> Result<Self> {
        let tolerance = meter.options().merge_tolerance()?;
        if W::UNWEIGHTED {
            return Ok(Self::unweighted());
        }
        let graph = automaton.graph();
        let count = graph.transition_count() + graph.state_count;
        meter.more_bytes(count * (size_of::<W>() + 32))?;
        let transitions = graph.rows.iter().map(|row| Source::transition(row.id));
        let finals = graph.final_states.iter().map(|&state| Source::final_state(graph, state));
        let sources = transitions.chain(finals);
        let weights: Vec<W> = sources.clone().map(|id| id.weight(automaton).clone()).collect();
        let mut firsts = vec![Source::default(); count];
        let mut first_of_group = HashMap::default();
        for (source, group) in sources.zip(group_weights(&weights, tolerance)) {
            firsts[source.index()] = *first_of_group.entry(group).or_insert(source);
        }
        let is_below =
            move |a: Source, b: Source| is_below(a.weight(automaton), b.weight(automaton));
        Ok(Self { firsts, is_below: Box::new(is_below) })
    }

    #[inline]
    pub(super) fn is_unweighted(&self) -> bool {
        self.firsts.is_empty()
    }

    /// Whether the weight of `a` is at most that of `b`.
    #[inline]
    pub(super) fn holds(&self, a: Source, b: Source) -> bool {
        self.is_unweighted() || {
            let (a, b) = (self.firsts[a.index()], self.firsts[b.index()]);
            a == b || (self.is_below)(a, b)
        }
    }
}
