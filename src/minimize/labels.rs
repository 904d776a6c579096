//! Turns pushed weights into labels.

use super::congruence::Congruence;
use super::grouping::group_weights;
use crate::automaton::{Automaton, Row, TransitionId};
use crate::semiring::{Semifield, Semiring, Wide};
use crate::support::buckets::Buckets;
use crate::support::error::Result;
use crate::support::meter::Meter;
use crate::support::parallel;
use crate::support::prefetch::{AHEAD, prefetch};

/// A label for each transition, equal within a class where the weights are close after pushing by
/// `scales`. `None` if each class needs only one, so that `congruence` holds with weights too.
///
/// Only transitions of one class can ever merge, so no others are compared.
pub(super) fn of_pushed_weights<W: Semifield>(
    automaton: &Automaton<W>,
    congruence: &Congruence,
    scales: &[Wide<W>],
    tolerance: f64,
    meter: &Meter,
) -> Result<Option<Vec<u32>>> {
    let (graph, classes) = (automaton.graph(), &congruence.classes);
    let charged =
        |row: Row| scales[row.target.index()].times_weight(automaton.weights().get(row.id));
    let times_children = |weight: Wide<W>, row: Row| {
        row.children.iter().fold(weight, |weight, child| weight.times(&scales[child.index()]))
    };

    // A leader's children have the scale one, so its pushed weight needs no division. Most classes
    // lie within half the tolerance of it, and need no sorting.
    meter.more_bytes(size_of::<Wide<W>>() * congruence.leaders.len() + classes.len())?;
    let mut leaders = vec![Wide::zero(); congruence.leaders.len()];
    parallel::fill(meter.threads(), &mut leaders, |start, leaders| {
        for (class, weight) in (start..).zip(leaders) {
            prefetch(scales, congruence.target_ahead(graph, class));
            *weight = charged(graph.row(congruence.leaders[class]));
        }
    });
    let mut strays = vec![false; classes.len()];
    parallel::fill(meter.threads(), &mut strays, |start, strays| {
        for (row, strays) in graph.rows.range(start..start + strays.len()).zip(strays) {
            prefetch(scales, graph.rows.target_ahead(row.id));
            prefetch(
                &leaders,
                classes.get(row.id.index() + AHEAD).map_or(0, |class| class.index()),
            );
            let expected = times_children(leaders[classes[row.id.index()].index()].clone(), row);
            *strays = !charged(row).is_close(&expected, tolerance / 2.0);
        }
    });
    meter.check()?;
    if !strays.contains(&true) {
        return Ok(None);
    }

    meter.more_bytes(8 * classes.len())?;
    let mut is_mixed = vec![false; leaders.len()];
    classes.iter().zip(strays).for_each(|(class, strays)| is_mixed[class.index()] |= strays);
    let members =
        classes.iter().enumerate().map(|(id, class)| (class.index(), TransitionId::at(id)));
    let members = Buckets::sort(is_mixed.len(), members.filter(|&(class, _)| is_mixed[class]));
    let mut labels = vec![0; classes.len()];
    let mut pushed = Vec::new();
    for members in members.iter().filter(|members| !members.is_empty()) {
        let rows = members.iter().map(|&id| graph.row(id));
        pushed.clear();
        pushed.extend(rows.map(|row| charged(row).divide(&times_children(Wide::one(), row))));
        for (id, label) in members.iter().zip(group_weights(&pushed, tolerance)) {
            labels[id.index()] = label;
        }
        meter.work(8 * members.len())?;
    }
    Ok(Some(labels))
}
