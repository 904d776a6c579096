//! Sparse vectors over the states, and sums that tell cancellation from a result.

use crate::automaton::StateId;
use crate::semiring::{Field, Semifield, Semiring, Wide};

/// Weights other than zero for distinct states.
pub(super) type Vector<W> = Vec<(StateId, Wide<W>)>;

/// The memory of `vector`, which is also a measure of the work that it makes.
pub(super) fn bytes<W: Semiring>(vector: &Vector<W>) -> usize {
    let heap: usize = vector.iter().map(|(_, weight)| weight.heap_bytes()).sum();
    size_of::<Vector<W>>() + size_of_val(&vector[..]) + heap
}

/// Divides `vector` by `divisor`.
pub(super) fn divide<W: Field>(vector: &mut Vector<W>, divisor: &Wide<W>) {
    vector.iter_mut().for_each(|(_, weight)| *weight = weight.divide(divisor));
}

/// Below which shares a double counts as zero, as logarithms to the base 2. Exact weights ignore it.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// The share of a weight by which it may be off.
    pub(super) error: f64,
    /// The share of its largest term below which a sum is rounding noise.
    pub(super) noise: f64,
}

impl Precision {
    pub(super) fn new(tolerance: f64) -> Self {
        const ROUNDING: f64 = -48.0;
        let error = tolerance.log2().max(ROUNDING);
        Self { error, noise: (error - 7.0).max(ROUNDING) }
    }

    /// The precision for sums whose terms are themselves only right up to the error.
    pub(super) fn coarse(self) -> Self {
        Self { noise: self.error, ..self }
    }
}

/// A sum that remembers the order of magnitude of its largest term.
#[derive(Clone)]
pub(super) struct Sum<W> {
    pub(super) value: Wide<W>,
    pub(super) peak: f64,
}

impl<W: Field> Sum<W> {
    pub(super) fn new() -> Self {
        Self { value: Wide::zero(), peak: f64::NEG_INFINITY }
    }

    pub(super) fn of(terms: impl IntoIterator<Item = Wide<W>>) -> Self {
        let mut sum = Self::new();
        terms.into_iter().for_each(|term| sum.add(&term));
        sum
    }

    /// Whether no term was added.
    #[inline]
    pub(super) fn is_new(&self) -> bool {
        self.peak == f64::NEG_INFINITY
    }

    /// Adds a term that is not zero.
    #[inline]
    pub(super) fn add(&mut self, term: &Wide<W>) {
        self.peak = self.peak.max(term.coordinate());
        self.value = self.value.plus(term);
    }

    #[inline]
    pub(super) fn is_noise(&self, precision: Precision) -> bool {
        self.value.is_zero() || !W::EXACT && self.value.coordinate() < self.peak + precision.noise
    }

    /// The sum, unless it is zero or noise.
    #[inline]
    pub(super) fn finish(self, precision: Precision) -> Option<Wide<W>> {
        (!self.is_noise(precision)).then_some(self.value)
    }
}

/// Adds up one vector at a time, at a cost in proportion to its terms.
pub(super) struct Accumulator<W> {
    sums: Vec<Sum<W>>,
    touched: Vec<StateId>,
    precision: Precision,
}

impl<W: Field> Accumulator<W> {
    pub(super) fn new(states: usize, precision: Precision) -> Self {
        Self { sums: vec![Sum::new(); states], touched: Vec::new(), precision }
    }

    #[inline]
    pub(super) fn add(&mut self, state: StateId, term: &Wide<W>) {
        let sum = &mut self.sums[state.index()];
        if sum.is_new() {
            self.touched.push(state);
        }
        sum.add(term);
    }

    /// The vector, sorted by state. The next one starts from zero.
    pub(super) fn take(&mut self) -> Vector<W> {
        self.touched.sort_unstable();
        let mut vector = Vec::with_capacity(self.touched.len());
        for state in self.touched.drain(..) {
            let sum = std::mem::replace(&mut self.sums[state.index()], Sum::new());
            vector.extend(sum.finish(self.precision).map(|weight| (state, weight)));
        }
        vector
    }
}
