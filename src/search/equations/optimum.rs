//! The solution where ⊕ picks or joins: Knuth's algorithm, then Bellman and Ford's for what is left.

use std::cmp::{Ordering, Reverse};
use std::collections::{BinaryHeap, VecDeque};

use super::System;
use crate::semiring::{Semiring, Wide};
use crate::support::buckets::Buckets;
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Result};

/// Stands for the term of a variable whose value is zero, or comes from several.
pub(in crate::search) const NO_TERM: u32 = u32::MAX;

/// A gain this small is rounding, so that a cycle which costs 0.3 − 0.1 − 0.2 improves nothing.
const SLACK: f64 = 1e-13;

/// The best value of each variable, and how it comes about.
pub(in crate::search) struct Optimum<W> {
    pub(in crate::search) values: Vec<Wide<W>>,
    /// The term that gives each variable its value.
    pub(in crate::search) terms: Vec<u32>,
    /// The variables, each after the factors of its term.
    pub(in crate::search) order: Vec<u32>,
}

/// Solves `system` for the greatest values in the order `compare`; ⊕ joins those that do not
/// compare. Of equal derivations it prefers a small one, where a term adds its `size`.
///
/// Takes O(m log n) if no term is better than its factors (Knuth, *A generalization of Dijkstra's
/// algorithm*), and O(m n) at worst.
pub(in crate::search) fn optimum<W: Semiring>(
    system: &System<W>,
    size: &dyn Fn(usize) -> u32,
    compare: fn(&Wide<W>, &Wide<W>) -> Option<Ordering>,
    meter: &Meter,
) -> Result<Optimum<W>> {
    let uses = system.terms().flat_map(|term| {
        system.factors[term].iter().map(move |&factor| (factor as usize, term as u32))
    });
    let uses = Buckets::sort(system.size, uses);
    let mut search = Search {
        system,
        size,
        compare,
        meter,
        values: vec![Wide::zero(); system.size],
        terms: vec![NO_TERM; system.size],
        sizes: vec![u32::MAX; system.size],
        stages: vec![Stage::Open; system.size],
        agenda: BinaryHeap::new(),
        improved: VecDeque::new(),
        unchecked: 0,
    };

    let mut missing: Vec<u32> = system.factors.iter().map(|all| all.len() as u32).collect();
    system.terms().filter(|&term| missing[term] == 0).try_for_each(|term| search.offer(term))?;
    while let Some((_, Reverse((_, variable)))) = search.agenda.pop() {
        if search.stages[variable] == Stage::Open {
            search.stages[variable] = Stage::Settled;
            for &term in &uses[variable] {
                missing[term as usize] -= 1;
                if missing[term as usize] == 0 {
                    search.offer(term as usize)?;
                }
            }
        }
    }

    let mut rounds = vec![0; system.size];
    while let Some(variable) = search.improved.pop_front() {
        search.stages[variable] = Stage::Settled;
        rounds[variable] += 1;
        if rounds[variable] > system.size + 1 {
            return Err(improves_without_end());
        }
        let mut ready = uses[variable].iter().filter(|&&term| missing[term as usize] == 0);
        ready.try_for_each(|&term| search.offer(term as usize))?;
    }
    let order = search.order()?;
    Ok(Optimum { values: search.values, terms: search.terms, order })
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// Nothing depends on the value yet.
    Open,
    Settled,
    /// The value has improved since its terms last used it.
    Improved,
}

struct Search<'a, W> {
    system: &'a System<W>,
    size: &'a dyn Fn(usize) -> u32,
    compare: fn(&Wide<W>, &Wide<W>) -> Option<Ordering>,
    meter: &'a Meter,
    values: Vec<Wide<W>>,
    terms: Vec<u32>,
    sizes: Vec<u32>,
    stages: Vec<Stage>,
    /// The open variables by value, then by size. A wrong order only costs corrections.
    agenda: BinaryHeap<(i64, Reverse<(u32, usize)>)>,
    improved: VecDeque<usize>,
    /// The work on corrections since the last look for a cycle, which it pays for.
    unchecked: usize,
}

impl<W: Semiring> Search<'_, W> {
    /// Lets `term` improve its target.
    fn offer(&mut self, term: usize) -> Result<()> {
        let target = self.system.targets[term] as usize;
        let value = self.system.evaluate(term, &self.values);
        let work = 4 + value.heap_bytes();
        self.meter.work(work)?;
        let order = (self.compare)(&value, &self.values[target]);
        if order == Some(Ordering::Less) || value.is_zero() {
            return Ok(());
        }
        let below = self.system.factors[term].iter().map(|&factor| self.sizes[factor as usize]);
        let size = below.fold((self.size)(term), u32::saturating_add);
        let is_open = self.stages[target] == Stage::Open;
        let is_gain = match is_open {
            true => order != Some(Ordering::Equal) || size < self.sizes[target],
            false => !value.is_close(&self.values[target], SLACK),
        };
        if !is_gain {
            return Ok(());
        }
        self.meter.bytes(self.system.bytes() + self.system.size * value.heap_bytes())?;
        self.sizes[target] = size;
        (self.values[target], self.terms[target]) = match order {
            Some(_) => (value, term as u32),
            None => (value.plus(&self.values[target]), NO_TERM),
        };
        if is_open {
            self.agenda.push((ordinal(self.values[target].coordinate()), Reverse((size, target))));
            return Ok(());
        }
        if std::mem::replace(&mut self.stages[target], Stage::Improved) == Stage::Settled {
            self.improved.push_back(target);
        }
        self.unchecked += work;
        if self.unchecked > 4 * self.system.size {
            self.unchecked = 0;
            self.order()?;
        }
        Ok(())
    }

    /// The variables, each after the factors of its term. A cycle among those terms has improved
    /// on itself, and so will again.
    fn order(&self) -> Result<Vec<u32>> {
        let factors = |variable: usize| match self.terms[variable] {
            NO_TERM => &[],
            term => &self.system.factors[term as usize],
        };
        let mut users = vec![0u32; self.system.size];
        (0..users.len()).flat_map(factors).for_each(|&factor| users[factor as usize] += 1);
        let mut order: Vec<u32> =
            (0..users.len() as u32).filter(|&variable| users[variable as usize] == 0).collect();
        let mut next = 0;
        while let Some(&variable) = order.get(next) {
            next += 1;
            for &factor in factors(variable as usize) {
                users[factor as usize] -= 1;
                order.extend((users[factor as usize] == 0).then_some(factor));
            }
        }
        order.reverse();
        if order.len() == users.len() { Ok(order) } else { Err(improves_without_end()) }
    }
}

/// An integer that orders as `number` does.
fn ordinal(number: f64) -> i64 {
    let bits = (number + 0.0).to_bits() as i64;
    bits ^ ((bits >> 63) & i64::MAX)
}

#[cold]
fn improves_without_end() -> Error {
    Error::new(ErrorKind::Diverges, "the weights diverge: a cycle improves without end")
}
