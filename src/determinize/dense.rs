//! The step for a dense block of binary transitions: a small tensor contraction.
//!
//! A latent-variable grammar has a transition for nearly every choice of annotations. Laid out as
//! rows of weights, one row for each pair of children, they are summed several targets at a time.

use crate::semiring::{Float, Scale, Semiring, is_idempotent};

/// The targets that are summed at once: two 256-bit registers of doubles.
const LANES: usize = 8;

/// The weights of the transitions from one pair of children into `LANES` neighbouring targets.
#[derive(Clone)]
pub(super) struct Lane<W> {
    children: [u32; 2],
    weights: [W; LANES],
}

/// Lays out the transitions `(left, right, target)` with their `weights`, or returns `None` if too
/// much of that would be zeros. The result is a list of lanes for each `LANES` targets.
pub(super) fn lay_out<W: Semiring>(
    places: &[[u32; 3]],
    weights: &[W],
) -> Option<Vec<Vec<Lane<W>>>> {
    // Only where ⊕ is one instruction is a zero cheaper than a branch.
    let is_cheap = match W::FLOAT {
        Some(Float { scale: Scale::Cost, .. }) => is_idempotent::<W>(),
        float => float.is_some(),
    };
    if !is_cheap || places.len() < LANES {
        return None;
    }
    let lane_of = |entry: usize| {
        let [left, right, target] = places[entry];
        (target as usize / LANES, [left, right])
    };
    let mut entries: Vec<usize> = (0..places.len()).collect();
    entries.sort_unstable_by_key(|&entry| lane_of(entry));
    let lanes = entries.chunk_by(|&a, &b| lane_of(a) == lane_of(b));
    if 3 * lanes.clone().count() > 2 * places.len() {
        return None;
    }
    let mut strips: Vec<Vec<Lane<W>>> = Vec::new();
    for entries in lanes {
        let (strip, children) = lane_of(entries[0]);
        let mut lane = Lane { children, weights: std::array::from_fn(|_| W::zero()) };
        for &entry in entries {
            lane.weights[places[entry][2] as usize % LANES] = weights[entry].clone();
        }
        strips.resize_with(strip + 1, Vec::new);
        strips[strip].push(lane);
    }
    Some(strips)
}

/// Sets `sums` to the contraction of `lanes` with the weights of the two children. `counts` tells
/// how many lanes belong to each `LANES` targets.
///
/// Wider registers change neither the order nor the rounding of the operations, so the result is
/// the same on every processor.
#[inline]
pub(super) fn contract<W: Semiring>(
    counts: &[u32],
    lanes: &[Lane<W>],
    children: [&[W]; 2],
    sums: &mut [W],
) {
    #[cfg(target_arch = "x86_64")]
    if std::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<W: Semiring>(
            counts: &[u32],
            lanes: &[Lane<W>],
            children: [&[W]; 2],
            sums: &mut [W],
        ) {
            kernel(counts, lanes, children, sums);
        }
        // SAFETY: the processor has AVX2, which is all that `with_avx2` asks.
        #[allow(unsafe_code)]
        return unsafe { with_avx2(counts, lanes, children, sums) };
    }
    kernel(counts, lanes, children, sums);
}

#[inline(always)]
fn kernel<W: Semiring>(
    counts: &[u32],
    mut lanes: &[Lane<W>],
    [left, right]: [&[W]; 2],
    sums: &mut [W],
) {
    for (sums, &count) in sums.chunks_mut(LANES).zip(counts) {
        let strip;
        (strip, lanes) = lanes.split_at(count as usize);
        let mut totals: [W; LANES] = std::array::from_fn(|_| W::zero());
        for Lane { children: [first, second], weights } in strip {
            let product = left[*first as usize].times(&right[*second as usize]);
            for (total, weight) in totals.iter_mut().zip(weights) {
                *total = total.plus(&product.times(weight));
            }
        }
        sums.clone_from_slice(&totals[..sums.len()]);
    }
}
