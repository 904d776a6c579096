//! The step for a dense block of binary transitions: a small tensor contraction.
//!
//! A latent-variable grammar has a transition for nearly every choice of annotations. Laid out as
//! rows of weights, one row for each pair of children, they are summed several targets at a time.

use super::{Float, Scale, Semiring, is_idempotent};

/// The targets that are summed at once: two 256-bit registers of doubles.
pub(crate) const LANES: usize = 8;

/// The weights of the transitions from one pair of children into `LANES` neighbouring targets.
#[derive(Clone)]
pub(crate) struct Lane<W> {
    children: [u32; 2],
    weights: [W; LANES],
}

/// Transitions in lanes: first those of the lowest `LANES` targets, then of the next, and so on.
pub(crate) struct Block<W> {
    /// The number of lanes for each `LANES` targets.
    pub(crate) counts: Vec<u32>,
    pub(crate) lanes: Vec<Lane<W>>,
}

/// Lays out the transitions `(left, right, target)` with their `weights`. Returns `None` if that
/// takes more than `most_lanes`, or if the semiring gains nothing by it.
pub(crate) fn lay_out<W: Semiring>(
    places: &[[u32; 3]],
    weights: &[W],
    most_lanes: usize,
) -> Option<Block<W>> {
    // Only where ⊕ is one instruction is a zero cheaper than a branch.
    let is_cheap = match W::FLOAT {
        Some(Float { scale: Scale::Cost, .. }) => is_idempotent::<W>(),
        float => float.is_some(),
    };
    if !is_cheap {
        return None;
    }
    let lane_of = |entry: usize| {
        let [left, right, target] = places[entry];
        (target as usize / LANES, [left, right])
    };
    let mut entries: Vec<usize> = (0..places.len()).collect();
    entries.sort_unstable_by_key(|&entry| lane_of(entry));
    let lanes = entries.chunk_by(|&a, &b| lane_of(a) == lane_of(b));
    let count = lanes.clone().count();
    if count > most_lanes {
        return None;
    }
    let mut block = Block { counts: Vec::new(), lanes: Vec::with_capacity(count) };
    for entries in lanes {
        let (strip, children) = lane_of(entries[0]);
        let mut lane = Lane { children, weights: std::array::from_fn(|_| W::zero()) };
        for &entry in entries {
            lane.weights[places[entry][2] as usize % LANES] = weights[entry].clone();
        }
        block.counts.resize(strip + 1, 0);
        block.counts[strip] += 1;
        block.lanes.push(lane);
    }
    Some(block)
}

/// Sets `sums` to the contraction of a [`Block`]'s parts with the weights of the two children.
///
/// Wider registers change neither the order nor the rounding of the operations, so the result is
/// the same on every processor.
#[inline]
pub(crate) fn contract<W: Semiring>(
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
