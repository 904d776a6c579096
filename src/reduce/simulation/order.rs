//! The natural order of an automaton's weights, without their type.

use crate::automaton::Automaton;
use crate::minimize::group_weights;
use crate::reduce::moves::Source;
use crate::semiring::{Scale, Semiring};
use crate::support::error::Result;
use crate::support::meter::Meter;

/// The number of a group of close weights.
pub(super) type Level = u32;

/// Compares the weights of transitions and final states.
///
/// Closeness is not transitive, and a simulation must be. So close weights are grouped first, and
/// each is compared as the first of its group.
pub(crate) struct WeightOrder<'a> {
    /// The level of each source. Empty if weights play no part.
    levels: Vec<Level>,
    /// `None` if the order is total, and the levels rise with the weights.
    is_below: Option<Box<dyn Fn(Level, Level) -> bool + 'a>>,
}

impl<'a> WeightOrder<'a> {
    /// The order in which all weights are equal.
    pub(crate) fn unweighted() -> Self {
        Self { levels: Vec::new(), is_below: None }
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
        meter.more_bytes(count * (size_of::<W>() + 40))?;
        let transitions = graph.rows.iter().map(|row| Source::transition(row.id));
        let finals = graph.final_states.iter().map(|&state| Source::final_state(graph, state));
        let sources = transitions.chain(finals);
        let weights: Vec<W> = sources.clone().map(|id| id.weight(automaton).clone()).collect();
        let groups = group_weights(&weights, tolerance);
        meter.check()?;

        let mut is_seen = vec![false; groups.len()];
        let mut firsts: Vec<(u32, &W)> = (groups.iter().zip(sources.clone()))
            .filter(|&(&group, _)| !std::mem::replace(&mut is_seen[group as usize], true))
            .map(|(&group, source)| (group, source.weight(automaton)))
            .collect();
        firsts.sort_by(|a, b| merit(a.1).total_cmp(&merit(b.1)));
        let mut level_of_group = vec![0; groups.len()];
        (0..).zip(&firsts).for_each(|(level, &(group, _))| level_of_group[group as usize] = level);
        let mut levels = vec![0; count];
        for (source, group) in sources.zip(groups) {
            levels[source.index()] = level_of_group[group as usize];
        }

        if firsts.is_sorted_by(|a, b| is_below(a.1, b.1)) {
            return Ok(Self { levels, is_below: None });
        }
        let compare =
            move |a: Level, b: Level| is_below(firsts[a as usize].1, firsts[b as usize].1);
        Ok(Self { levels, is_below: Some(Box::new(compare)) })
    }

    #[inline]
    pub(super) fn is_unweighted(&self) -> bool {
        self.levels.is_empty()
    }

    #[inline]
    pub(super) fn is_total(&self) -> bool {
        self.is_below.is_none()
    }

    #[inline]
    pub(super) fn level(&self, source: Source) -> Level {
        self.levels.get(source.index()).copied().unwrap_or(0)
    }

    /// Whether the weights of level `a` are at most those of level `b`.
    #[inline]
    pub(super) fn holds(&self, a: Level, b: Level) -> bool {
        self.is_below.as_ref().map_or(a <= b, |is_below| a == b || is_below(a, b))
    }
}

/// A number that is likely to rise with the natural order. Whether it does is checked.
fn merit<W: Semiring>(weight: &W) -> f64 {
    W::FLOAT.map_or(0.0, |float| match float.scale {
        Scale::Linear => (float.get)(weight),
        Scale::Cost => -(float.get)(weight),
    })
}
