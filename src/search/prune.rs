//! Beam pruning.

use super::inside::product;
use super::summable::{Summable, to_cost};
use super::total::Sums;
use crate::automaton::{Automaton, Draft, StateId};
use crate::semiring::{Ordered, Tropical, Wide};
use crate::support::meter::Meter;
use crate::{Error, Options, Result};

impl<W: Summable + Ordered> Automaton<W> {
    /// The trim automaton of the transitions and final weights that lie on a run within `beam` of
    /// the best run. They keep their weights and tags, and states their names.
    ///
    /// The beam is a cost in every semiring: a run of probability `p` stays if ln(best / `p`) is at
    /// most `beam`. So 0 keeps only the best runs, and 6.9 those within a factor of 1,000. A signed
    /// weight counts by its magnitude. Takes two passes if there are no cycles.
    ///
    /// # Errors
    /// If the beam is negative, and [`Diverges`](crate::ErrorKind::Diverges) if a cycle improves
    /// without end.
    pub fn prune(&self, beam: f64, options: &Options) -> Result<Self> {
        if beam.is_nan() || beam < 0.0 {
            return Err(Error::invalid_argument(format!("the beam must be 0 or more, not {beam}")));
        }
        let meter = Meter::new(options, "pruning")?;
        let trimmed = self.trim();
        meter.bytes(trimmed.bytes_beyond(self) + 8 * trimmed.transition_count())?;
        let costs = trimmed.map_weights(|weight| to_cost(weight).map(Tropical))?;
        let (keeps_transition, keeps_final) = within_beam(&costs, beam, &meter)?;

        let graph = trimmed.graph();
        let mut draft = Draft::like(graph);
        for row in graph.rows.iter().filter(|row| keeps_transition[row.id.index()]) {
            let (weight, tag) = (trimmed.weights().get(row.id).clone(), graph.rows.tag(row.id));
            draft.push_tagged(row.symbol, row.children.iter().copied(), row.target, weight, tag);
        }
        meter.more_bytes(2 * draft.bytes())?;
        draft.finals =
            keeps_final.into_iter().map(|q| (q, trimmed.final_weight(q).clone())).collect();
        Ok(draft.finish_distinct()?.trim())
    }
}

/// For each transition of the trim `costs` whether it stays, and the final states that do.
fn within_beam(
    costs: &Automaton<Tropical>,
    beam: f64,
    meter: &Meter,
) -> Result<(Vec<bool>, Vec<StateId>)> {
    let sums = Sums::new(costs, &meter.options())?;
    let (inside, outside) = (&sums.inside.values, sums.outside()?);
    let cost = |weight: Wide<Tropical>| weight.narrow().map_or(f64::INFINITY, |cost| cost.0);
    let best = cost(sums.total());
    // Rounding must not cut a run that is exactly on the edge, least of all the best one.
    let limit = best + beam + 1e-9 + 1e-14 * best.abs();
    let transitions = costs.graph().rows.iter().map(|row| {
        let above = outside[row.target.index()].times_weight(costs.weights().get(row.id));
        cost(product(above, row.children, inside)) <= limit
    });
    let finals = costs.final_states().iter().copied();
    let finals =
        finals.filter(|&q| cost(inside[q.index()].times_weight(costs.final_weight(q))) <= limit);
    Ok((transitions.collect(), finals.collect()))
}
