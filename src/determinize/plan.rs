//! The step from the subsets of the children to the weights of their parent, compiled.

use std::ops::Range;

use super::join::Match;
use super::supports::Supports;
use crate::automaton::{Automaton, SymbolId};
use crate::semiring::Semiring;
use crate::semiring::dense::{self, Block, Lane};
use crate::support::error::Result;

/// One [`Match`], with each state replaced by its place in its support.
#[derive(Clone)]
pub(super) struct Plan {
    pub(super) symbol: SymbolId,
    /// The support of the result, unless weights cancel.
    pub(super) target: u32,
    pub(super) rank: u32,
    /// The number of transitions.
    pub(super) length: u32,
    /// Where its part of [`Plans::numbers`] starts: the supports of the children, and then for each
    /// transition the places of its children and of its target.
    numbers: usize,
    /// Where its transitions' weights start, in [`Plans::weights`] or [`Plans::lanes`].
    weights: usize,
    /// Whether it is laid out in lanes. Then the number of lanes in each strip follows the supports.
    is_dense: bool,
}

/// All plans, in flat arrays.
pub(super) struct Plans<W> {
    plans: Vec<Plan>,
    numbers: Vec<u32>,
    weights: Vec<W>,
    lanes: Vec<Lane<W>>,
    heap_bytes: usize,
}

impl<W: Semiring> Plans<W> {
    pub(super) fn new() -> Self {
        Self {
            plans: Vec::new(),
            numbers: Vec::new(),
            weights: Vec::new(),
            lanes: Vec::new(),
            heap_bytes: 0,
        }
    }

    /// Compiles a match, and returns the number of its plan.
    pub(super) fn add(
        &mut self,
        input: &Automaton<W>,
        supports: &mut Supports,
        found: Match,
    ) -> Result<u32> {
        let target = supports.of_targets(input.graph(), found.transitions)?;
        let mut plan = Plan {
            symbol: found.symbol,
            target,
            rank: found.supports.len() as u32,
            length: found.transitions.len() as u32,
            numbers: self.numbers.len(),
            weights: self.weights.len(),
            is_dense: false,
        };
        self.numbers.extend(found.supports);
        for &id in found.transitions {
            let row = input.graph().row(id);
            let children = found.supports.iter().zip(row.children);
            self.numbers.extend(children.map(|(&support, &child)| supports.place(support, child)));
            self.numbers.push(supports.place(target, row.target));
            self.heap_bytes += input.weights().get(id).heap_bytes();
            self.weights.push(input.weights().get(id).clone());
        }
        if plan.rank == 2
            && found.transitions.len() >= dense::LANES
            && let Some(Block { counts, lanes }) = dense::lay_out(
                self.numbers[plan.numbers + 2..].as_chunks().0,
                &self.weights[plan.weights..],
                2 * found.transitions.len() / 3,
            )
        {
            self.numbers.truncate(plan.numbers + 2);
            self.weights.truncate(plan.weights);
            plan = Plan { weights: self.lanes.len(), is_dense: true, ..plan };
            self.numbers.extend(counts);
            self.lanes.extend(lanes);
        }
        self.plans.push(plan);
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

    /// Puts the step's result in `sums`, which has a zero for each state of the plan's target.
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
        if const { W::FLOAT.is_some() } && plan.is_dense {
            let children = [0, 1].map(|position| &all[children[position].clone()]);
            let (counts, lanes) = (&self.numbers[plan.numbers + 2..], &self.lanes[plan.weights..]);
            return dense::contract(counts, lanes, children, sums);
        }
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
            + size_of_val(&self.lanes[..])
            + self.heap_bytes
    }
}
