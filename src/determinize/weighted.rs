//! The worklist of weighted determinization.

use super::Factorize;
use super::join::{Join, Match, leaves};
use super::output::Output;
use super::plan::Plans;
use super::unary::Unary;
use crate::Result;
use crate::automaton::{Automaton, StateId};
use crate::semiring::Semiring;
use crate::support::lists::Lists;
use crate::support::meter::Meter;

/// Determinizes a trim automaton without ε-transitions, adding with `plus`.
///
/// In plain doubles it fails with `OutOfRange` as soon as a weight comes near the end of their
/// range, and the caller starts again in `Wide` weights.
pub(super) fn determinize<W: Semiring>(
    input: &Automaton<W>,
    plus: impl Fn(&W, &W) -> W,
    factorize: Factorize<W>,
    tolerance: f64,
    meter: &Meter,
) -> Result<Automaton<W>> {
    let mut output = Output::new(input, plus, factorize, tolerance, meter);
    let mut agenda = Agenda {
        join: Join::new(input.graph()),
        unary: Unary::new(input.graph()),
        expanded: Vec::new(),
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
    output.finish()
}

/// What is known about the subsets that were expanded.
struct Agenda<'a, W> {
    join: Join<'a>,
    unary: Unary,
    plans: Plans<W>,
    /// For each support, how many of its subsets were expanded, up to 255.
    expanded: Vec<u8>,
    /// For each support that can have a sibling, its expanded subsets, oldest first.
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
        self.expanded.resize(output.supports.len(), 0);
        let earlier = self.expanded[support as usize];
        self.expanded[support as usize] = earlier.saturating_add(1);
        output.supports.states(support).clone_into(&mut self.states);
        let has_siblings = self.join.has_siblings(&self.states);
        if has_siblings {
            self.members.push(support as usize, subset);
        }
        // In a lattice most supports have one subset, so unary plans wait for a second.
        if earlier == 0 {
            self.unary.leave(&self.states);
            self.unary.edges().try_for_each(|edges| output.step_along(edges, subset))?;
            if has_siblings {
                self.make_plans(support, Rank::Higher, output)?;
            }
        } else if earlier == 1 {
            self.make_plans(support, Rank::One, output)?;
        }
        output.other_bytes = self.bytes();
        self.run_plans(subset, support, output)
    }

    /// Runs each plan that has `support` as a child, on every tuple that has its newest `subset`.
    fn run_plans(
        &mut self,
        subset: StateId,
        support: u32,
        output: &mut Output<W, impl Fn(&W, &W) -> W>,
    ) -> Result<()> {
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

    /// Makes the plans of one `rank` that have `support`, whose states are `states`, as a child.
    fn make_plans(
        &mut self,
        support: u32,
        rank: Rank,
        output: &mut Output<W, impl Fn(&W, &W) -> W>,
    ) -> Result<()> {
        let held = output.bytes() + self.bytes() - self.plans.bytes() - self.uses.bytes();
        let (Self { join, unary, plans, uses, states, .. }, meter) = (self, output.meter);
        let compile = |found: Match| {
            let plan = plans.add(output.input, &mut output.supports, found)?;
            for (position, &child) in (0..).zip(found.supports) {
                uses.push(child as usize, (plan, position));
            }
            meter.work(found.transitions.len())?;
            meter.bytes(held + plans.bytes() + uses.bytes())
        };
        match rank {
            Rank::One => {
                unary.leave(states);
                unary.matches(support, compile)
            }
            Rank::Higher => join.add(support, states, meter, compile),
        }
    }

    fn bytes(&self) -> usize {
        let by_support = self.expanded.len() + self.members.bytes() + self.uses.bytes();
        self.join.bytes() + self.unary.bytes() + self.plans.bytes() + by_support
    }
}

/// Which transitions to compile.
enum Rank {
    One,
    Higher,
}
