//! Holds a reduced basis in doubles to the vectors that it was made from.
//!
//! Elimination can leave a trace of rounding where a weight should be zero. Beside the other weights
//! that is nothing, but it would give weight to a tree that had none.

use super::vector::{Precision, Sum, Vector, bytes};
use crate::Result;
use crate::automaton::StateId;
use crate::semiring::{Field, Semiring, Wide};
use crate::support::hash::{HashSet, mix};
use crate::support::meter::Meter;

/// Beyond this much memory, only the vectors of the basis are kept.
const MAX_BYTES: usize = 32 << 20;
/// A weight may be off by this many powers of two more than the precision of one step.
const SLACK: f64 = 5.0;

/// The vectors of a basis, and one more for each set of states that a vector has had.
pub(super) struct Samples<W> {
    vectors: Vec<Vector<W>>,
    /// Those sets, hashed. A collision only loses a sample.
    supports: HashSet<u64>,
    pub(super) bytes: usize,
}

impl<W: Field> Samples<W> {
    pub(super) fn new() -> Self {
        Self { vectors: Vec::new(), supports: HashSet::default(), bytes: 0 }
    }

    /// Sees a vector of the subspace, sorted by state.
    pub(super) fn offer(&mut self, vector: &Vector<W>, is_basic: bool) {
        let support = vector.iter().fold(0, |hash, (state, _)| mix(hash, u64::from(state.0)));
        let is_new = self.bytes < MAX_BYTES && self.supports.insert(support);
        if is_new || is_basic {
            self.bytes += bytes(vector) + 16;
            self.vectors.push(vector.clone());
        }
    }

    /// Removes from `reduced` the weights that a sample shows to be zero. Then it makes a pivot of
    /// each state whose weight in a sample still does not follow from the pivots: that is always
    /// sound, and costs one state.
    pub(super) fn correct(
        &self,
        reduced: &mut [Option<Vector<W>>],
        precision: Precision,
        meter: &Meter,
    ) -> Result<()> {
        for is_last in [false, true] {
            for vector in &self.vectors {
                let mut terms = Self::terms(vector, reduced);
                meter.work(8 * (vector.len() + terms.len()))?;
                terms.sort_by_key(|&(state, ..)| state);
                for terms in terms.chunk_by(|a, b| a.0 == b.0) {
                    let (state, pivot, _) = terms[0];
                    let sum = Sum::of(terms.iter().map(|(.., term)| term.clone()));
                    if sum.value.coordinate() < sum.peak + precision.error + SLACK {
                        continue;
                    }
                    if is_last {
                        reduced[state.index()] = Some(Vec::new());
                    } else if let (1, Some(row)) = (terms.len(), &mut reduced[pivot.index()]) {
                        row.retain(|&(other, _)| other != state);
                    }
                }
            }
        }
        let is_pivot: Vec<bool> = reduced.iter().map(Option::is_some).collect();
        reduced.iter_mut().flatten().for_each(|row| row.retain(|(q, _)| !is_pivot[q.index()]));
        Ok(())
    }

    /// For the states that are no pivots, terms that should sum to zero, each with the state of
    /// `vector` that it comes from.
    fn terms(
        vector: &Vector<W>,
        reduced: &[Option<Vector<W>>],
    ) -> Vec<(StateId, StateId, Wide<W>)> {
        let mut terms = Vec::new();
        for (source, weight) in vector {
            match &reduced[source.index()] {
                None => terms.push((*source, *source, weight.negate())),
                Some(row) => {
                    let open = row.iter().filter(|(state, _)| reduced[state.index()].is_none());
                    terms.extend(open.map(|(state, share)| (*state, *source, weight.times(share))));
                }
            }
        }
        terms
    }
}
