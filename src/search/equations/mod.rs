//! The equations of one strongly connected component, and their least solution.

mod elimination;
mod exact;
mod newton;
mod optimum;
mod series;

use std::cmp::Ordering;

pub(super) use optimum::{NO_TERM, optimum};

use super::summable::{Summable, overflow, to_number};
use crate::automaton::{Graph, StateId, TransitionId};
use crate::semiring::{Semiring, Wide, is_idempotent};
use crate::support::buckets::Buckets;
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Result};

/// For each variable, the equation `x = ⊕ coefficient ⊗ factors` over the terms that it is the
/// target of.
pub(super) struct System<W> {
    size: usize,
    targets: Vec<u32>,
    factors: Buckets<u32>,
    coefficients: Vec<Wide<W>>,
}

/// The least solution of a [`System`].
pub(super) struct Solution<W> {
    pub(super) values: Vec<Wide<W>>,
    /// Whether it is on the edge of divergence, so that the mean size of a tree is infinite.
    pub(super) is_critical: bool,
}

/// For each row of a square matrix, its columns and entries.
type Matrix<W> = Buckets<(u32, Wide<W>)>;

/// Numbers the states of one component at a time.
pub(super) struct Variables {
    states: Vec<StateId>,
    numbers: Vec<u32>,
}

impl Variables {
    const OUTSIDE: u32 = u32::MAX;

    pub(super) fn new(graph: &Graph) -> Self {
        Self { states: Vec::new(), numbers: vec![Self::OUTSIDE; graph.state_count] }
    }

    pub(super) fn select(&mut self, states: impl Iterator<Item = StateId>) {
        self.states.drain(..).for_each(|state| self.numbers[state.index()] = Self::OUTSIDE);
        self.states.extend(states);
        (0..).zip(&self.states).for_each(|(number, state)| self.numbers[state.index()] = number);
    }

    pub(super) fn states(&self) -> &[StateId] {
        &self.states
    }

    #[inline]
    pub(super) fn of(&self, state: StateId) -> Option<u32> {
        Some(self.numbers[state.index()]).filter(|&number| number != Self::OUTSIDE)
    }

    /// Names these states in an error that is about their equations.
    pub(super) fn blame(&self, graph: &Graph, error: Error) -> Error {
        if !matches!(error.kind(), ErrorKind::Diverges | ErrorKind::Unsupported) {
            return error;
        }
        let mut states = self.states.clone();
        states.sort_unstable();
        error.with_states(states.into_iter().map(|state| graph.state_label(state)))
    }
}

impl<W: Semiring> System<W> {
    pub(super) fn new(size: usize) -> Self {
        Self { size, targets: Vec::new(), factors: Buckets::new(), coefficients: Vec::new() }
    }

    /// The equations for the inside weights of `variables`, given those of the states `below`, and
    /// the transition of each term.
    pub(super) fn inside(
        graph: &Graph,
        variables: &Variables,
        weight: impl Fn(TransitionId) -> Wide<W>,
        below: &[Wide<W>],
        meter: &Meter,
    ) -> Result<(Self, Vec<TransitionId>)> {
        let (mut system, mut transitions) = (Self::new(variables.states.len()), Vec::new());
        for (target, &state) in (0..).zip(&variables.states) {
            let mut constants = 0;
            for &id in graph.incoming(state) {
                let children = graph.children(id).iter();
                let known = children.clone().filter(|&&child| variables.of(child).is_none());
                let coefficient = known.fold(weight(id), |all, q| all.times(&below[q.index()]));
                if !coefficient.is_zero() {
                    constants += coefficient.heap_bytes();
                    system.push(target, coefficient, children.filter_map(|&q| variables.of(q)));
                    transitions.push(id);
                }
            }
            meter.work(graph.incoming(state).len() + constants)?;
            meter.bytes(system.bytes() + constants)?;
        }
        Ok((system, transitions))
    }

    #[inline]
    pub(super) fn push(
        &mut self,
        target: u32,
        coefficient: Wide<W>,
        factors: impl IntoIterator<Item = u32>,
    ) {
        self.targets.push(target);
        self.coefficients.push(coefficient);
        self.factors.push(factors);
    }

    /// The memory of the system and of a solver's indexes and vectors, for the byte budget.
    pub(super) fn bytes(&self) -> usize {
        2 * self.factors.bytes()
            + self.targets.len() * (12 + size_of::<Wide<W>>())
            + self.size * 6 * size_of::<Wide<W>>()
    }

    fn terms(&self) -> std::ops::Range<usize> {
        0..self.targets.len()
    }

    fn is_linear(&self) -> bool {
        self.factors.iter().all(|factors| factors.len() < 2)
    }

    fn is_signed(&self) -> bool {
        self.coefficients.iter().any(Wide::is_negative)
    }

    #[inline]
    fn evaluate(&self, term: usize, values: &[Wide<W>]) -> Wide<W> {
        let factors = self.factors[term].iter().map(|&factor| &values[factor as usize]);
        factors.fold(self.coefficients[term].clone(), |product, value| product.times(value))
    }

    /// For each variable, the sum at `values` of its terms that are `wanted`.
    fn apply(&self, values: &[Wide<W>], wanted: impl Fn(usize) -> bool) -> Vec<Wide<W>> {
        let mut sums = vec![Wide::zero(); self.size];
        for term in self.terms().filter(|&term| wanted(term)) {
            let sum = &mut sums[self.targets[term] as usize];
            *sum = sum.plus_cancelling(&self.evaluate(term, values));
        }
        sums
    }

    /// The partial derivatives at `values`.
    fn jacobian(&self, values: &[Wide<W>], meter: &Meter) -> Result<Matrix<W>> {
        const VACANT: u32 = u32::MAX;
        let terms = self.terms().map(|term| (self.targets[term] as usize, term as u32));
        let mut matrix = Matrix::new();
        let mut places = vec![VACANT; self.size];
        let (mut row, mut products) = (Vec::<(u32, Wide<W>)>::new(), Vec::new());
        for terms in Buckets::sort(self.size, terms).iter() {
            for &term in terms {
                let factors = &self.factors[term as usize];
                let known = factors.iter().map(|&factor| &values[factor as usize]);
                products_without_each(&self.coefficients[term as usize], known, &mut products);
                for (&column, product) in factors.iter().zip(products.drain(..)) {
                    match row.get_mut(places[column as usize] as usize) {
                        Some((_, sum)) => *sum = sum.plus_cancelling(&product),
                        None => {
                            places[column as usize] = row.len() as u32;
                            row.push((column, product));
                        }
                    }
                }
            }
            row.iter().for_each(|(column, _)| places[*column as usize] = VACANT);
            matrix.push(row.drain(..));
            meter.work(4 * terms.len())?;
            meter.bytes(self.bytes() + matrix.bytes())?;
        }
        Ok(matrix)
    }

    fn map<V>(&self, map: impl Fn(&Wide<W>) -> Result<Wide<V>>) -> Result<System<V>> {
        let coefficients = self.coefficients.iter().map(map).collect::<Result<_>>()?;
        let (targets, factors) = (self.targets.clone(), self.factors.clone());
        Ok(System { size: self.size, targets, factors, coefficients })
    }
}

impl<W: Summable> System<W> {
    /// The least solution. With signed coefficients, the caller has checked their magnitudes.
    pub(super) fn solve(&self, meter: &Meter) -> Result<Solution<W>> {
        if is_idempotent::<W>() {
            let values = optimum(self, &|_| 1, natural_order, meter)?.values;
            return Ok(Solution { values, is_critical: false });
        }
        if W::FLOAT.is_none() {
            return exact::solve(self, meter);
        }
        meter.bytes(self.bytes())?;
        let meter = Meter::new(&meter.options(), "summing")?;
        let Solution { values, is_critical } = newton::solve(&self.map(to_number)?, &meter)?;
        let values = values.into_iter().map(Wide::from_real).collect::<Option<_>>();
        Ok(Solution { values: values.ok_or_else(overflow)?, is_critical })
    }
}

/// The order that an idempotent ⊕ defines.
fn natural_order<W: Semiring>(a: &Wide<W>, b: &Wide<W>) -> Option<Ordering> {
    let sum = a.plus(b);
    match (sum == *a, sum == *b) {
        (true, true) => Some(Ordering::Equal),
        (true, false) => Some(Ordering::Greater),
        (false, true) => Some(Ordering::Less),
        (false, false) => None,
    }
}

/// Sets `products` to `coefficient` ⊗ all `factors` but the first, but the second, and so on, in
/// linear time and without dividing.
#[inline]
pub(super) fn products_without_each<'a, W: Semiring>(
    coefficient: &Wide<W>,
    factors: impl DoubleEndedIterator<Item = &'a Wide<W>> + ExactSizeIterator + Clone,
    products: &mut Vec<Wide<W>>,
) {
    products.clear();
    let Some(last) = factors.len().checked_sub(1) else { return };
    products.push(coefficient.clone());
    for (place, factor) in factors.clone().take(last).enumerate() {
        products.push(products[place].times(factor));
    }
    let mut after: Option<Wide<W>> = None;
    for (product, factor) in products[..last].iter_mut().rev().zip(factors.rev()) {
        let suffix = after.map_or_else(|| factor.clone(), |after| after.times(factor));
        *product = product.times(&suffix);
        after = Some(suffix);
    }
}

#[cold]
pub(super) fn diverges() -> Error {
    Error::new(ErrorKind::Diverges, "the sum over all trees diverges")
}
