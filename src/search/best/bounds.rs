//! Bounds on what any one tree, and any one context, weighs in a state.
//!
//! The inside and outside weights would do, but they add up all trees. One tree uses one block at
//! each node, so it is enough to add within a block and take the greatest of the blocks. That bound
//! is far tighter, is exact for a deterministic automaton, and often exists where the total does not.

use std::collections::VecDeque;

use super::blocks::{Blocks, Member};
use crate::automaton::{Graph, StateId};
use crate::search::equations::Variables;
use crate::search::inside::product;
use crate::search::summable::{Summable, account, to_number};
use crate::semiring::{Ordered, Rational, Real, Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Result};

/// On a cycle the bounds may be reached only in the limit. An attempt raises each value by a margin
/// beyond what its equation asks, which ends above the limit, and gives up after so many raises.
/// The first has no margin, which a cycle of weight one could not bear.
const ATTEMPTS: [(f64, u32); 3] = [(0.0, 64), (1e-4, 2_000), (1e-7, 20_000)];

pub(super) struct Bounds<F> {
    pub(super) inside: Vec<Wide<F>>,
    pub(super) outside: Vec<Wide<F>>,
}

impl<F: Summable + Ordered> Bounds<F> {
    /// The bounds for a trim graph with these weights, none of them negative.
    pub(super) fn new(
        graph: &Graph,
        blocks: &Blocks,
        weights: &[Wide<F>],
        finals: &[Wide<F>],
        meter: &Meter,
    ) -> Result<Self> {
        let mut solver = Solver { graph, variables: Variables::new(graph), meter };
        let mut inside = vec![Wide::zero(); graph.state_count];
        let from_below = |state: StateId, inside: &[Wide<F>]| {
            greatest_sum(&blocks.incoming[state.index()], Wide::zero(), meter, |member| {
                let id = member.transition;
                product(weights[id.index()].clone(), graph.children(id), inside)
            })
        };
        let parents = |state: StateId, found: &mut dyn FnMut(StateId)| {
            blocks.uses[state.index()].iter().for_each(|at| found(graph.target(at.transition)));
        };
        for component in graph.components().iter() {
            solver.solve(component, &mut inside, &from_below, &parents)?;
        }

        let mut outside = vec![Wide::zero(); graph.state_count];
        let from_above = |state: StateId, outside: &[Wide<F>]| {
            greatest_sum(&blocks.uses[state.index()], finals[state.index()].clone(), meter, |at| {
                let row = graph.row(at.transition);
                let above = outside[row.target.index()].times(&weights[row.id.index()]);
                let (before, after) = row.children.split_at(at.position as usize);
                product(product(above, before, &inside), &after[1..], &inside)
            })
        };
        let children = |state: StateId, found: &mut dyn FnMut(StateId)| {
            graph.incoming(state).iter().flat_map(|&id| graph.children(id)).for_each(|&q| found(q));
        };
        for component in graph.components().iter().rev() {
            solver.solve(component, &mut outside, &from_above, &children)?;
        }
        Ok(Self { inside, outside })
    }
}

/// The greatest of `least` and the sums of `term` over each place among `members`.
fn greatest_sum<F: Ordered>(
    members: &[Member],
    least: Wide<F>,
    meter: &Meter,
    term: impl Fn(&Member) -> Wide<F>,
) -> Result<Wide<F>> {
    members.chunk_by(|a, b| a.place() == b.place()).try_fold(least, |greatest, members| {
        let sum = members.iter().fold(Wide::zero(), |sum, member| sum.plus(&term(member)));
        meter.work(members.len() * (4 + sum.heap_bytes()))?;
        Ok(std::cmp::max_by(greatest, sum, Ordered::compare))
    })
}

type Equation<'a, F> = &'a dyn Fn(StateId, &[Wide<F>]) -> Result<Wide<F>>;
/// Calls back with each state whose equation reads the given one.
type Readers<'a> = &'a dyn Fn(StateId, &mut dyn FnMut(StateId));

struct Solver<'a> {
    graph: &'a Graph,
    variables: Variables,
    meter: &'a Meter,
}

impl Solver<'_> {
    /// Gives the states of `component` values that are no less than their `equation` asks.
    fn solve<F: Summable + Ordered>(
        &mut self,
        component: &[u32],
        values: &mut [Wide<F>],
        equation: Equation<F>,
        readers: Readers,
    ) -> Result<()> {
        if !self.graph.is_cyclic(component) {
            values[component[0] as usize] = equation(StateId::new(component[0]), values)?;
            return account(&values[component[0] as usize], self.meter);
        }
        self.variables.select(component.iter().map(|&state| StateId::new(state)));
        for attempt in ATTEMPTS {
            if self.raise(attempt, values, equation, readers)? {
                return component
                    .iter()
                    .try_for_each(|&q| account(&values[q as usize], self.meter));
            }
        }
        let message = "the weight of a tree has no bound that could be found: the automaton is \
                       ambiguous, and the sums over its cycles diverge";
        let error = Error::new(ErrorKind::Diverges, message)
            .with_note("ask for runs, use viterbi or tropical, or determinize first");
        Err(self.variables.blame(self.graph, error))
    }

    /// One attempt, and whether it succeeded.
    fn raise<F: Summable + Ordered>(
        &self,
        (margin, patience): (f64, u32),
        values: &mut [Wide<F>],
        equation: Equation<F>,
        readers: Readers,
    ) -> Result<bool> {
        /// A value that has grown by this many bytes or binary places will not come to rest.
        const RUNAWAY: f64 = (1 << 14) as f64;
        let bulk = |value: &Wide<F>| value.coordinate() + value.heap_bytes() as f64;
        let states = self.variables.states();
        states.iter().for_each(|state| values[state.index()] = Wide::zero());
        let mut queue: VecDeque<usize> = (0..states.len()).collect();
        let mut is_queued = vec![true; states.len()];
        // How often each value was raised, and its bulk after the first few of those.
        let mut raises = vec![(0, 0.0); states.len()];
        while let Some(variable) = queue.pop_front() {
            is_queued[variable] = false;
            let state = states[variable];
            let (asked, value) = (equation(state, values)?, &values[state.index()]);
            if asked.compare(value).is_le() || asked.is_close(value, 1e-14) {
                continue;
            }
            let (count, early) = &mut raises[variable];
            *count += 1;
            if *count <= 4 {
                *early = bulk(&asked);
            }
            if *count > patience || bulk(&asked) > *early + RUNAWAY {
                return Ok(false);
            }
            values[state.index()] = if margin > 0.0 { round_up(asked, margin) } else { asked };
            readers(state, &mut |reader| {
                let reader = self.variables.of(reader).map(|reader| reader as usize);
                queue.extend(reader.filter(|&at| !std::mem::replace(&mut is_queued[at], true)));
            });
        }
        Ok(true)
    }
}

/// About `value` × (1 + `margin`), with few digits if it is a fraction.
fn round_up<F: Summable>(value: Wide<F>, margin: f64) -> Wide<F> {
    let rounded = to_number(&value).ok().and_then(|number| {
        let raised = number.times_weight(&Real(1.0 + margin));
        let fraction = || F::from_fraction(&Rational::from_f64(raised.narrow()?.0)?);
        Wide::from_real(raised).or_else(|| fraction().map(Wide::new))
    });
    rounded.unwrap_or(value)
}
