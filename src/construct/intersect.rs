//! Intersection: the Hadamard product.

use super::product::Product;
use crate::automaton::{Automaton, Draft, NO_TAG, TransitionId};
use crate::semiring::{Commutative, Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Options, Result};

impl<W: Commutative> Automaton<W> {
    /// The trim automaton in which each tree weighs the product of its weights in the two.
    ///
    /// Only the pairs of states that some tree reaches are made, and transitions meet through
    /// indexes, so the time is close to linear in their number, which is at most m₁·m₂. Both operands
    /// may have ε-transitions. The result has this automaton's alphabet and tags.
    ///
    /// # Errors
    /// [`OutOfRange`](crate::ErrorKind::OutOfRange) if a double cannot hold the product of two weights.
    pub fn intersect(&self, other: &Self, options: &Options) -> Result<Self> {
        let meter = Meter::new(options, "intersection")?;
        let (first, second) = (self.trim(), other.trim());
        let graphs = [first.graph(), second.graph()];
        let tags = &graphs[0].rows.tags;
        // What the weight and the tag of a transition will take.
        let row_bytes = size_of::<W>().max(8) + if tags.is_empty() { 0 } else { 8 };
        let mut product = Product::new(graphs, row_bytes, &meter)?;
        let finals = product.trim(graphs, &meter)?;

        let mut draft = Draft::new(graphs[0].alphabet.clone(), product.pairs.len());
        for (state, [p, q]) in finals {
            draft
                .finals
                .push((state, checked_times(first.final_weight(p), second.final_weight(q))?));
        }
        let one = W::one();
        let mut weights = Vec::with_capacity(if W::UNWEIGHTED { 0 } else { product.origins.len() });
        for &[a, b] in product.origins.iter().filter(|_| !W::UNWEIGHTED) {
            let a = if a == TransitionId::NONE { &one } else { first.weights().get(a) };
            let b = if b == TransitionId::NONE { &one } else { second.weights().get(b) };
            let weight = checked_times(a, b)?;
            meter.work(1 + weight.heap_bytes())?;
            if weight.heap_bytes() > 0 {
                meter.more_bytes(weight.heap_bytes())?;
            }
            weights.push(weight);
        }
        let Product { mut rows, origins, .. } = product;
        if !tags.is_empty() {
            let tag = |[a, _]: &[TransitionId; 2]| tags.get(a.index()).copied().unwrap_or(NO_TAG);
            rows.tags = origins.iter().map(tag).collect();
        }
        drop(origins);
        if !weights.iter().chain(draft.finals.iter().map(|(_, weight)| weight)).any(W::is_zero) {
            (draft.rows, draft.weights) = (rows, weights.into());
            return draft.finish_distinct();
        }
        // Weights whose product is zero can leave more states without a use.
        meter.more_bytes(2 * (rows.bytes() + size_of_val(&weights[..])))?;
        for (row, weight) in rows.iter().zip(weights) {
            let children = row.children.iter().copied();
            draft.push_tagged(row.symbol, children, row.target, weight, rows.tag(row.id));
        }

        Ok(draft.finish_distinct()?.trim())
    }
}

/// `a` ⊗ `b`, or an error where a double cannot hold it.
#[inline]
pub(super) fn checked_times<W: Semiring>(a: &W, b: &W) -> Result<W> {
    let product = a.times(b);
    // Binary orders of magnitude within which a double is normal.
    if W::EXACT || product.coordinate().abs() < 1000.0 {
        return Ok(product);
    }
    let wide = Wide::new(a.clone()).times_weight(b);
    if wide.is_zero() && !a.is_zero() && !b.is_zero() {
        let message = "a cost of the result is beyond the range of a double";
        return Err(crate::Error::new(crate::ErrorKind::OutOfRange, message));
    }
    wide.store()
}
