//! Groups weights by closeness, without a rounding grid.

use crate::semiring::Semiring;
use crate::support::hash::HashMap;

/// A label for each weight, below their number. Weights with one label are within `tolerance` of
/// each other.
///
/// The weights are sorted, and neighbours are joined from the narrowest gap up. So two weights
/// that differ by rounding alone stay together, wherever they lie.
pub(crate) fn group_weights<W: Semiring>(weights: &[W], tolerance: f64) -> Vec<u32> {
    if W::EXACT || tolerance == 0.0 {
        let mut labels = HashMap::default();
        let label = |weight| {
            let next = labels.len() as u32;
            *labels.entry(weight).or_insert(next)
        };
        return weights.iter().map(label).collect();
    }
    let place = |(index, weight): (usize, &W)| (weight.is_negative(), weight.coordinate(), index);
    let mut sorted: Vec<(bool, f64, usize)> = weights.iter().enumerate().map(place).collect();
    sorted.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2)));

    let mut labels = vec![0; weights.len()];
    let is_close =
        |a: usize, b: usize| weights[sorted[a].2].is_close(&weights[sorted[b].2], tolerance);

    let mut gaps: Vec<usize> =
        (1..sorted.len()).filter(|&right| is_close(right - 1, right)).collect();
    let width = |right: usize| (sorted[right].1 - sorted[right - 1].1).max(0.0);
    gaps.sort_by(|&a, &b| width(a).total_cmp(&width(b)));
    // Each end of a group knows the other.
    let mut other_end: Vec<usize> = (0..sorted.len()).collect();
    for right in gaps {
        let (first, last) = (other_end[right - 1], other_end[right]);
        if is_close(first, last) {
            (other_end[first], other_end[last]) = (last, first);
        }
    }
    let (mut first, mut label) = (0, 0);
    while first < sorted.len() {
        sorted[first..=other_end[first]].iter().for_each(|&(_, _, index)| labels[index] = label);
        (first, label) = (other_end[first] + 1, label + 1);
    }
    labels
}

#[cfg(test)]
mod tests {
    use super::group_weights;
    use crate::semiring::{Real, Tropical};

    #[test]
    fn no_border_parts_weights_that_differ_by_rounding() {
        // Pairs 1e-15 apart, every 0.3 tolerances: any grid would part some pair.
        let costs: Vec<_> =
            (0..2000).map(|i| Tropical((i / 2) as f64 * 3e-11 + (i % 2) as f64 * 1e-15)).collect();
        let labels = group_weights(&costs, 1e-10);
        assert!(labels.chunks(2).all(|pair| pair[0] == pair[1]));
        for (a, b) in (0..2000).flat_map(|a| (0..a).map(move |b| (a, b))) {
            assert!(labels[a] != labels[b] || costs[a].0 - costs[b].0 <= 1e-10);
        }
    }

    #[test]
    fn signs_and_zero_stay_apart() {
        let weights = [1.0, -1.0, 0.0, 1.0 + 1e-12, -1.0 - 1e-12, 0.0, 1e-300].map(Real);
        let labels = group_weights(&weights, 1e-10);
        assert_eq!(labels[..3], labels[3..6]);
        assert_eq!(labels.iter().collect::<std::collections::BTreeSet<_>>().len(), 4);
    }
}
