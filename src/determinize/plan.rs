//! The step from the subsets of the children to the weights of their parent, compiled.

use std::ops::Range;

use super::join::Match;
use super::supports::Supports;
use crate::automaton::{Automaton, SymbolId};
use crate::semiring::Semiring;
use crate::support::error::Result;

/// One [`Match`], with each state replaced by its place in its support.
#[derive(Clone)]
pub(super) struct Plan {
    pub(super) symbol: SymbolId,
    /// The support of the result, unless weights cancel.
    pub(super) target: u32,
    rank: u32,
    /// The number of transitions.
    pub(super) length: u32,
    /// Where its part of [`Plans::numbers`] starts: the supports of the children, and then for each
    /// transition the places of its children and of its target.
    numbers: usize,
    /// Where its transitions' weights start.
    weights: usize,
}

/// All plans, in flat arrays.
pub(super) struct Plans<W> {
    plans: Vec<Plan>,
    numbers: Vec<u32>,
    weights: Vec<W>,
    heap_bytes: usize,
}

impl<W: Semiring> Plans<W> {
    pub(super) fn new() -> Self {
        Self { plans: Vec::new(), numbers: Vec::new(), weights: Vec::new(), heap_bytes: 0 }
    }

    /// Compiles a match, and returns the number of its plan.
    pub(super) fn add(
        &mut self,
        input: &Automaton<W>,
        supports: &mut Supports,
        found: Match,
    ) -> Result<u32> {
        let target = supports.of_targets(input.graph(), found.transitions)?;
        self.plans.push(Plan {
            symbol: found.symbol,
            target,
            rank: found.supports.len() as u32,
            length: found.transitions.len() as u32,
            numbers: self.numbers.len(),
            weights: self.weights.len(),
        });
        self.numbers.extend(found.supports);
        for &id in found.transitions {
            let row = input.graph().row(id);
            let children = found.supports.iter().zip(row.children);
            self.numbers.extend(children.map(|(&support, &child)| supports.place(support, child)));
            self.numbers.push(supports.place(target, row.target));
            self.heap_bytes += input.weights().get(id).heap_bytes();
            self.weights.push(input.weights().get(id).clone());
        }
        Ok(self.plans.len() as u32 - 1)
    }

    #[inline]
    pub(super) fn get(&self, plan: u32) -> &Plan {
        &self.plans[plan as usize]
    }

    /// The support of each child.
    #[inline]
    pub(super) fn supports(&self, plan: &Plan) -> &[u32] {
        &self.numbers[plan.numbers..][..plan.rank as usize]
    }

    /// Adds the step's result to `sums`, which has a weight for each state of the plan's target.
    /// The weights of the children are the ranges `children` of `all`.
    #[inline]
    pub(super) fn run(
        &self,
        plan: &Plan,
        all: &[W],
        children: &[Range<usize>],
        plus: impl Fn(&W, &W) -> W,
        sums: &mut [W],
    ) {
        let rank = plan.rank as usize;
        let weights = &self.weights[plan.weights..][..plan.length as usize];
        let places = &self.numbers[plan.numbers + rank..][..weights.len() * (rank + 1)];
        let mut add = |target: u32, product: W| {
            sums[target as usize] = plus(&sums[target as usize], &product);
        };
        match children {
            [only] => {
                let only = &all[only.clone()];
                for (&[child, target], weight) in places.as_chunks().0.iter().zip(weights) {
                    add(target, only[child as usize].times(weight));
                }
            }
            [left, right] => {
                let (left, right) = (&all[left.clone()], &all[right.clone()]);
                for (&[first, second, target], weight) in places.as_chunks().0.iter().zip(weights) {
                    add(target, left[first as usize].times(&right[second as usize]).times(weight));
                }
            }
            _ => {
                for (places, weight) in places.chunks_exact(rank + 1).zip(weights) {
                    let below = children
                        .iter()
                        .zip(places)
                        .map(|(child, &at)| &all[child.start + at as usize]);
                    add(
                        places[rank],
                        below.fold(W::one(), |product, w| product.times(w)).times(weight),
                    );
                }
            }
        }
    }

    /// The memory in use, for the byte budget.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.plans[..])
            + size_of_val(&self.numbers[..])
            + size_of_val(&self.weights[..])
            + self.heap_bytes
    }
}
