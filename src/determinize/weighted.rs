//! The worklist of weighted determinization.

use std::ops::Range;

use super::Factorize;
use super::join::{Join, leaves};
use super::plan::{Plan, Plans};
use super::subsets::{BATCH, Subsets};
use super::supports::Supports;
use crate::automaton::{Automaton, Draft, StateId};
use crate::semiring::{Float, Scale, Semiring, Wide};
use crate::support::lists::Lists;
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Result};

/// Determinizes an automaton without ε-transitions, adding with `plus`.
///
/// In plain doubles it fails with [`ErrorKind::OutOfRange`] as soon as a weight comes near the end
/// of their range, and the caller starts again in [`Wide`] weights.
pub(super) fn determinize<W: Semiring>(
    input: &Automaton<W>,
    plus: impl Fn(&W, &W) -> W,
    factorize: Factorize<W>,
    tolerance: f64,
    meter: &Meter,
) -> Result<Automaton<W>> {
    let mut output = Output {
        input,
        plus,
        factorize,
        meter,
        safe: safe_range(input),
        supports: Supports::new(input.state_count()),
        subsets: Subsets::new(tolerance),
        draft: Draft::new(input.graph().alphabet.clone(), 0),
        other_bytes: 0,
        ranges: Vec::new(),
        sums: Vec::new(),
    };
    let mut agenda = Agenda {
        join: Join::new(input.graph()),
        plans: Plans::new(),
        members: Lists::default(),
        uses: Lists::default(),
        states: Vec::new(),
        tuple: Vec::new(),
        choices: Vec::new(),
    };
    leaves(input.graph(), |found| {
        let plan = agenda.plans.add(input, &mut output.supports, found)?;
        output.step(&agenda.plans, agenda.plans.get(plan), &[])
    })?;
    let mut next = 0;
    while output.has_subset(next)? {
        agenda.expand(StateId::at(next), &mut output)?;
        output.add_final_weight(StateId::at(next))?;
        next += 1;
    }
    drop(agenda);
    let Output { draft, .. } = output;
    Draft { state_count: next, ..draft }.finish_deterministic()
}

/// What is known about the subsets that were expanded.
struct Agenda<'a, W> {
    join: Join<'a>,
    plans: Plans<W>,
    /// For each support, its expanded subsets, oldest first.
    members: Lists<StateId>,
    /// For each support, the plans and positions at which it is a child.
    uses: Lists<(u32, u32)>,
    /// The rest is scratch space.
    states: Vec<StateId>,
    tuple: Vec<StateId>,
    choices: Vec<usize>,
}

impl<W: Semiring> Agenda<'_, W> {
    /// Makes every transition whose children are `subset` and subsets that were expanded before.
    fn expand(
        &mut self,
        subset: StateId,
        output: &mut Output<W, impl Fn(&W, &W) -> W>,
    ) -> Result<()> {
        let support = output.subsets.support(subset);
        if self.members[support as usize].is_empty() {
            self.make_plans(support, output)?;
        }
        self.members.push(support as usize, subset);
        output.other_bytes = self.bytes();

        let Self { plans, members, uses, tuple, choices, .. } = self;
        for &(plan, first) in &uses[support as usize] {
            let plan = plans.get(plan);
            if plan.rank == 1 {
                output.step(plans, plan, &[subset])?;
                continue;
            }
            // The subset is at `first` and nowhere before it, so that each tuple comes up once.
            let candidates = |position: usize| {
                let child = plans.supports(plan)[position];
                let all = &members[child as usize];
                match position.cmp(&(first as usize)) {
                    std::cmp::Ordering::Equal => &all[all.len() - 1..],
                    std::cmp::Ordering::Less if child == support => &all[..all.len() - 1],
                    _ => all,
                }
            };
            let rank = plans.supports(plan).len();
            tuple.clear();
            tuple.extend((0..rank).map_while(|position| candidates(position).first()));
            choices.clear();
            choices.resize(rank, 0);
            let mut has_tuple = tuple.len() == rank;
            while has_tuple {
                output.step(plans, plan, tuple)?;
                // Count on like an odometer: a position that wraps around carries to the next.
                has_tuple = (0..rank).any(|position| {
                    let candidates = candidates(position);
                    let wraps = choices[position] + 1 == candidates.len();
                    choices[position] = if wraps { 0 } else { choices[position] + 1 };
                    tuple[position] = candidates[choices[position]];
                    !wraps
                });
            }
        }
        Ok(())
    }

    /// Makes the plans that have the new `support` as a child.
    fn make_plans(&mut self, support: u32, output: &mut Output<W, impl Sized>) -> Result<()> {
        let held = output.bytes() + self.join.bytes() + self.members.bytes();
        let Self { join, plans, uses, states, .. } = self;
        output.supports.states(support).clone_into(states);
        join.add(support, states, output.meter, |found| {
            let plan = plans.add(output.input, &mut output.supports, found)?;
            for (position, &child) in (0..).zip(found.supports) {
                uses.push(child as usize, (plan, position));
            }
            output.meter.work(found.transitions.len())?;
            output.meter.bytes(held + plans.bytes() + uses.bytes())
        })
    }

    fn bytes(&self) -> usize {
        self.join.bytes() + self.plans.bytes() + self.members.bytes() + self.uses.bytes()
    }
}

/// The result so far, and the arithmetic that extends it.
struct Output<'a, W, Plus> {
    input: &'a Automaton<W>,
    plus: Plus,
    factorize: Factorize<'a, W>,
    meter: &'a Meter,
    safe: Range<f64>,
    supports: Supports,
    subsets: Subsets<W>,
    draft: Draft<W>,
    other_bytes: usize,
    /// The rest is scratch space.
    ranges: Vec<Range<usize>>,
    sums: Vec<W>,
}

impl<W: Semiring, Plus> Output<'_, W, Plus> {
    #[inline]
    fn bytes(&self) -> usize {
        let finals = size_of_val(&self.draft.finals[..]) + self.subsets.len() * size_of::<W>();
        self.supports.bytes() + self.subsets.bytes() + self.draft.bytes() + finals
    }
}

impl<W: Semiring, Plus: Fn(&W, &W) -> W> Output<'_, W, Plus> {
    /// Adds the transition that `plan` gives for the subsets `children`.
    fn step(&mut self, plans: &Plans<W>, plan: &Plan, children: &[StateId]) -> Result<()> {
        self.ranges.clear();
        self.ranges.extend(children.iter().map(|&child| self.subsets.range(child)));
        self.sums.clear();
        self.sums.resize(self.supports.states(plan.target).len(), W::zero());
        plans.run(plan, self.subsets.weights(), &self.ranges, &self.plus, &mut self.sums);
        self.check_range()?;
        self.meter.work(plan.length as usize * (1 + self.sums[0].heap_bytes()) + 8)?;

        let mut support = plan.target;
        if self.sums.iter().any(W::is_zero) {
            let states = self.supports.states(support).iter().zip(&self.sums);
            let states: Vec<StateId> =
                states.filter(|(_, sum)| !sum.is_zero()).map(|(&q, _)| q).collect();
            if states.is_empty() {
                return Ok(());
            }
            self.sums.retain(|sum| !sum.is_zero());
            support = self.supports.number(&states)?;
        }
        let factor = (self.factorize)(&mut self.sums)?;
        self.check_range()?;
        self.draft.push(plan.symbol, children.iter().copied(), StateId::NONE, factor);
        self.subsets.request(support, &self.sums, &mut self.draft.rows.targets);
        if self.draft.rows.len().is_multiple_of(BATCH) {
            self.find_targets()?;
        }
        Ok(())
    }

    /// Gives the latest transitions their targets.
    fn find_targets(&mut self) -> Result<()> {
        self.subsets.answer(&mut self.draft.rows.targets)?;
        self.draft.check_growth(self.subsets.len())?;
        self.meter.size(self.subsets.len(), self.bytes() + self.other_bytes)
    }

    /// Whether the transitions so far lead to a subset with this number.
    fn has_subset(&mut self, number: usize) -> Result<bool> {
        if number == self.subsets.len() {
            self.find_targets()?;
        }
        Ok(number < self.subsets.len())
    }

    fn add_final_weight(&mut self, subset: StateId) -> Result<()> {
        let states = self.supports.states(self.subsets.support(subset));
        let mut sum = W::zero();
        for (&state, weight) in
            states.iter().zip(&self.subsets.weights()[self.subsets.range(subset)])
        {
            let final_weight = self.input.final_weight(state);
            if !final_weight.is_zero() {
                sum = (self.plus)(
                    &sum,
                    &Wide::new(weight.clone()).times_weight(final_weight).store()?,
                );
            }
        }
        if !sum.is_zero() {
            self.draft.finals.push((subset, Wide::new(sum).store()?));
        }
        Ok(())
    }

    /// Fails if a plain double among the sums may have lost digits, or may do so in the next step.
    #[inline]
    fn check_range(&self) -> Result<()> {
        let Some(Float { scale: Scale::Linear, get, .. }) = W::FLOAT else { return Ok(()) };
        match self.sums.iter().all(|sum| self.safe.contains(&get(sum))) {
            true => Ok(()),
            false => Err(Error::new(ErrorKind::OutOfRange, "a subset needs wide weights")),
        }
    }
}

/// The sums, in plain doubles, in which a product that underflowed cannot have mattered: the
/// weights of a subset are at most one, so only a transition's weight can lift a product again.
fn safe_range<W: Semiring>(input: &Automaton<W>) -> Range<f64> {
    let weights = input.weights().stored().iter();
    let heaviest = W::FLOAT.map_or(1.0, |float| weights.map(float.get).fold(1.0, f64::max));
    1e-290 * heaviest..1e290
}
