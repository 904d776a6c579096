//! The result of weighted determinization so far, and the arithmetic that extends it.

use std::ops::Range;

use super::Factorize;
use super::plan::{Plan, Plans};
use super::subsets::{BATCH, Subsets};
use super::supports::Supports;
use super::unary::Edge;
use crate::automaton::{Automaton, Draft, StateId, SymbolId};
use crate::semiring::{Float, Scale, Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Result};

/// The subsets that were reached, and the transitions between them.
pub(super) struct Output<'a, W, Plus> {
    pub(super) input: &'a Automaton<W>,
    pub(super) meter: &'a Meter,
    pub(super) supports: Supports,
    pub(super) subsets: Subsets<W>,
    /// What the caller holds besides, for the byte budget.
    pub(super) other_bytes: usize,
    plus: Plus,
    factorize: Factorize<'a, W>,
    safe: Range<f64>,
    draft: Draft<W>,
    /// Whether weights may have cancelled, which can leave a subset without a future.
    may_have_dead_ends: bool,
    /// The rest is scratch space.
    ranges: Vec<Range<usize>>,
    states: Vec<StateId>,
    sums: Vec<W>,
}

impl<'a, W: Semiring, Plus: Fn(&W, &W) -> W> Output<'a, W, Plus> {
    pub(super) fn new(
        input: &'a Automaton<W>,
        plus: Plus,
        factorize: Factorize<'a, W>,
        tolerance: f64,
        meter: &'a Meter,
    ) -> Self {
        Self {
            input,
            meter,
            supports: Supports::new(input.state_count()),
            subsets: Subsets::new(tolerance),
            other_bytes: 0,
            plus,
            factorize,
            safe: safe_range(input),
            draft: Draft::new(input.graph().alphabet.clone(), 0),
            may_have_dead_ends: false,
            ranges: Vec::new(),
            states: Vec::new(),
            sums: Vec::new(),
        }
    }

    /// Adds the transition that `plan` gives for the subsets `children`.
    pub(super) fn step(
        &mut self,
        plans: &Plans<W>,
        plan: &Plan,
        children: &[StateId],
    ) -> Result<()> {
        self.ranges.clear();
        self.ranges.extend(children.iter().map(|&child| self.subsets.range(child)));
        self.sums.clear();
        self.sums.resize(self.supports.states(plan.target).len(), W::zero());
        plans.run(plan, self.subsets.weights(), &self.ranges, &self.plus, &mut self.sums);
        self.add_transition(plan.symbol, children, plan.target, plan.length as usize)
    }

    /// Adds the transition that `edges`, all of one symbol, give for the subset `child`.
    pub(super) fn step_along(&mut self, edges: &[Edge], child: StateId) -> Result<()> {
        let below = &self.subsets.weights()[self.subsets.range(child)];
        let product =
            |edge: &Edge| below[edge.place as usize].times(self.input.weights().get(edge.id));
        self.states.clear();
        self.sums.clear();
        for edges in edges.chunk_by(|a, b| a.target == b.target) {
            let add = |sum, edge| (self.plus)(&sum, &product(edge));
            self.sums.push(edges[1..].iter().fold(product(&edges[0]), add));
            self.states.push(edges[0].target);
        }
        let support = self.supports.number(&self.states)?;
        self.add_transition(edges[0].symbol, &[child], support, edges.len())
    }

    /// Adds a transition into the subset that has the weights `sums` on `support`. They are the sums
    /// of `terms` products.
    #[inline(always)]
    fn add_transition(
        &mut self,
        symbol: SymbolId,
        children: &[StateId],
        mut support: u32,
        terms: usize,
    ) -> Result<()> {
        self.check_range()?;
        self.meter.work(terms * (1 + self.sums[0].heap_bytes()) + 8)?;
        if self.sums.iter().any(W::is_zero) {
            let Some(rest) = self.drop_zeros(support)? else { return Ok(()) };
            support = rest;
        }
        let factor = (self.factorize)(&mut self.sums)?;
        self.check_range()?;
        self.draft.push(symbol, children.iter().copied(), StateId::NONE, factor);
        self.subsets.request(support, &self.sums, &mut self.draft.rows.targets);
        if self.draft.rows.len().is_multiple_of(BATCH) {
            self.find_targets()?;
        }
        Ok(())
    }

    /// Takes the zeros out of `sums`, and returns what is left of `support`, if anything is.
    fn drop_zeros(&mut self, support: u32) -> Result<Option<u32>> {
        self.may_have_dead_ends = true;
        let states = self.supports.states(support).iter().zip(&self.sums);
        self.states.clear();
        self.states.extend(states.filter(|(_, sum)| !sum.is_zero()).map(|(&state, _)| state));
        self.sums.retain(|sum| !sum.is_zero());
        (!self.states.is_empty()).then(|| self.supports.number(&self.states)).transpose()
    }

    /// Gives the latest transitions their targets.
    fn find_targets(&mut self) -> Result<()> {
        self.subsets.answer(&mut self.draft.rows.targets)?;
        self.draft.check_growth(self.subsets.len())?;
        self.meter.size(self.subsets.len(), self.bytes() + self.other_bytes)
    }

    /// Whether the transitions so far lead to a subset with this number.
    pub(super) fn has_subset(&mut self, number: usize) -> Result<bool> {
        if number == self.subsets.len() {
            self.find_targets()?;
        }
        Ok(number < self.subsets.len())
    }

    pub(super) fn add_final_weight(&mut self, subset: StateId) -> Result<()> {
        let states = self.supports.states(self.subsets.support(subset));
        let weights = &self.subsets.weights()[self.subsets.range(subset)];
        let mut sum = W::zero();
        for (&state, weight) in states.iter().zip(weights) {
            let final_weight = self.input.final_weight(state);
            if !final_weight.is_zero() {
                let term = Wide::new(weight.clone()).times_weight(final_weight).store()?;
                sum = (self.plus)(&sum, &term);
                self.may_have_dead_ends |= sum.is_zero();
            }
        }
        if !sum.is_zero() {
            self.draft.finals.push((subset, Wide::new(sum).store()?));
        }
        Ok(())
    }

    /// The trim result, once every subset is expanded.
    pub(super) fn finish(self) -> Result<Automaton<W>> {
        let Self { draft, subsets, supports, may_have_dead_ends, .. } = self;
        let state_count = subsets.len();
        drop((subsets, supports));
        let result = Draft { state_count, ..draft }.finish_deterministic()?;
        Ok(if may_have_dead_ends { result.trim() } else { result })
    }

    /// The memory in use, for the byte budget.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        let finals = size_of_val(&self.draft.finals[..]) + self.subsets.len() * size_of::<W>();
        self.supports.bytes() + self.subsets.bytes() + self.draft.bytes() + finals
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
