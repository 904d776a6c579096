//! Sums over all trees: the total, inside and outside weights, and posteriors.

use super::equations::{System, Variables, products_without_each};
use super::summable::{Summable, account, overflow};
use crate::automaton::{Automaton, Graph, StateId, TransitionId};
use crate::construct::useful_states;
use crate::semiring::{Closed, Scale, Semifield, Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Options, Result};

const OPERATION: &str = "summing";

impl<W: Summable> Automaton<W> {
    /// The sum of the weights of all trees.
    ///
    /// Takes linear time without cycles. Cycles are solved for each strongly connected component:
    /// by a fixed point if ⊕ is idempotent, by Newton's method for sums of doubles, and by
    /// elimination for exact weights. A total on the very edge of divergence has six digits or more.
    ///
    /// # Errors
    /// [`Diverges`](ErrorKind::Diverges), with the states at fault, if the magnitudes of the runs'
    /// weights have no sum. [`Unsupported`](ErrorKind::Unsupported) if the weights are exact and the
    /// total is not found to be a fraction.
    pub fn total(&self, options: &Options) -> Result<Wide<W>> {
        Ok(Sums::new(self, options)?.total())
    }

    /// For each state, the sum over all runs into it; zero for a useless state. See
    /// [`total`](Self::total) for the cost and the errors.
    pub fn inside(&self, options: &Options) -> Result<Vec<Wide<W>>> {
        let sums = Sums::new(self, options)?;
        Ok(sums.of_input(&sums.inside.values))
    }

    /// For each state, the sum over all ways to complete a run into it to an accepting one, with
    /// the final weight; zero for a useless state.
    ///
    /// # Errors
    /// Those of [`total`](Self::total). The outside weights of a critical grammar diverge although
    /// its total does not.
    pub fn outside(&self, options: &Options) -> Result<Vec<Wide<W>>> {
        let sums = Sums::new(self, options)?;
        Ok(sums.of_input(&sums.outside()?))
    }
}

impl<W: Summable + Semifield> Automaton<W> {
    /// For each transition, the sum over its uses in accepting runs, divided by the total.
    ///
    /// Under `real`, `log` and `rational` that is the expected number of uses, and in a forest the
    /// transition's probability. Under `viterbi` and `tropical` it compares the best run through
    /// the transition with the best of all.
    ///
    /// # Errors
    /// Those of [`outside`](Self::outside), and if signed weights cancel to a total of zero.
    pub fn posteriors(&self, options: &Options) -> Result<Vec<Wide<W>>> {
        let sums = Sums::new(self, options)?;
        let total = sums.total();
        if total.is_zero() && sums.automaton.state_count() > 0 {
            return Err(Error::invalid_argument("there are no posteriors: the total is zero"));
        }
        let (inside, outside) =
            (sums.of_input(&sums.inside.values), sums.of_input(&sums.outside()?));
        sums.meter.more_bytes(self.transition_count() * size_of::<Wide<W>>())?;
        let posteriors = self.graph().rows.iter().map(|row| {
            let above = outside[row.target.index()].times_weight(self.weights().get(row.id));
            let uses = product(above, row.children, &inside);
            let posterior = if uses.is_zero() { uses } else { uses.divide(&total) };
            sums.meter.work(1)?;
            account(&posterior, &sums.meter).map(|()| posterior)
        });
        posteriors.collect()
    }
}

/// The useful part of an automaton, with its inside weights.
pub(super) struct Sums<W> {
    pub(super) automaton: Automaton<W>,
    pub(super) inside: Inside<W>,
    /// The inside weights of the magnitudes, if signs and cycles meet.
    magnitudes: Option<Inside<W>>,
    is_useful: Vec<bool>,
    meter: Meter,
}

impl<W: Summable> Sums<W> {
    pub(super) fn new(input: &Automaton<W>, options: &Options) -> Result<Self> {
        let meter = Meter::new(options, OPERATION)?;
        let is_useful = useful_states(input.graph());
        let automaton = match is_useful.contains(&false) {
            true => input.restrict(&is_useful, |_| true)?.0,
            false => input.clone(),
        };
        meter.bytes(automaton.bytes_beyond(input))?;
        let (graph, weights) = (automaton.graph(), automaton.weights());
        // A series that converges only because its terms cancel has no sum of its own.
        let magnitudes = (automaton.is_signed() && !graph.is_acyclic())
            .then(|| Inside::new(graph, &|id| Wide::new(weights.get(id).magnitude()), &meter))
            .transpose()?;
        let inside = Inside::new(graph, &|id| Wide::new(weights.get(id).clone()), &meter)?;
        Ok(Self { automaton, inside, magnitudes, is_useful, meter })
    }

    pub(super) fn total(&self) -> Wide<W> {
        self.automaton.final_states().iter().fold(Wide::zero(), |sum, &state| {
            let inside = &self.inside.values[state.index()];
            sum.plus_cancelling(&inside.times_weight(self.automaton.final_weight(state)))
        })
    }

    pub(super) fn outside(&self) -> Result<Vec<Wide<W>>> {
        if let Some(magnitudes) = &self.magnitudes {
            magnitudes.outside(&self.automaton, Closed::magnitude, &self.meter)?;
        }
        self.inside.outside(&self.automaton, W::clone, &self.meter)
    }

    /// Spreads the values of the useful states over the states of the input.
    fn of_input(&self, values: &[Wide<W>]) -> Vec<Wide<W>> {
        let mut values = values.iter().cloned();
        let spread = self.is_useful.iter().map(|&useful| useful.then(|| values.next()).flatten());
        spread.map(|value| value.unwrap_or_else(Wide::zero)).collect()
    }
}

/// The inside weights of a trim graph.
pub(super) struct Inside<W> {
    pub(super) values: Vec<Wide<W>>,
    /// A state of a component that is on the edge of divergence.
    critical: Option<StateId>,
}

impl<W: Summable> Inside<W> {
    pub(super) fn new(
        graph: &Graph,
        weight: &dyn Fn(TransitionId) -> Wide<W>,
        meter: &Meter,
    ) -> Result<Self> {
        meter.more_bytes(index_bytes(graph) + graph.state_count * size_of::<Wide<W>>())?;
        let (mut values, mut critical) = (vec![Wide::zero(); graph.state_count], None);
        let mut variables = Variables::new(graph);
        for component in graph.components().iter() {
            if graph.is_cyclic(component) {
                // The search that found the component met targets before their children.
                variables.select(component.iter().rev().copied().map(StateId::new));
                let meter = Meter::new(&meter.options(), OPERATION)?;
                let (system, _) = System::inside(graph, &variables, weight, &values, &meter)?;
                let solution = system.solve(&meter).map_err(|e| variables.blame(graph, e))?;
                critical = critical.or(solution.is_critical.then(|| variables.states()[0]));
                for (state, value) in variables.states().iter().zip(solution.values) {
                    values[state.index()] = value;
                }
            } else {
                let mut sum = Wide::zero();
                for &id in graph.incoming(StateId::new(component[0])) {
                    sum = sum.plus_cancelling(&product(weight(id), graph.children(id), &values));
                    meter.work(2 + sum.heap_bytes())?;
                }
                values[component[0] as usize] = sum;
            }
            component.iter().try_for_each(|&state| keep(&values[state as usize], meter))?;
        }
        Ok(Self { values, critical })
    }

    /// The outside weights, with each weight of `automaton` seen through `view`.
    fn outside(
        &self,
        automaton: &Automaton<W>,
        view: fn(&W) -> W,
        meter: &Meter,
    ) -> Result<Vec<Wide<W>>> {
        let graph = automaton.graph();
        meter.more_bytes(size_of_val(&self.values[..]))?;
        let mut outside: Vec<_> =
            graph.states().map(|state| Wide::new(view(automaton.final_weight(state)))).collect();
        let (mut variables, mut products) = (Variables::new(graph), Vec::new());
        // What the transition passes to each child when its target has the weight `above`.
        let pass_down = |id: TransitionId, above: &Wide<W>, products: &mut Vec<Wide<W>>| {
            let siblings = graph.children(id).iter().map(|child| &self.values[child.index()]);
            let above = above.times_weight(&view(automaton.weights().get(id)));
            products_without_each(&above, siblings, products);
            meter.work(products.iter().map(|product| 2 + product.heap_bytes()).sum())
        };
        for component in graph.components().iter().rev() {
            variables.select(component.iter().copied().map(StateId::new));
            if self.critical.is_some_and(|state| variables.of(state).is_some()) {
                return Err(variables.blame(graph, critical()));
            }
            if graph.is_cyclic(component) {
                let meter = Meter::new(&meter.options(), OPERATION)?;
                let mut system = System::new(component.len());
                for (target, &state) in (0..).zip(variables.states()) {
                    system.push(target, outside[state.index()].clone(), None);
                    for &id in graph.incoming(state) {
                        let children = graph.children(id).iter().map(|&q| variables.of(q));
                        if children.clone().any(|child| child.is_some()) {
                            pass_down(id, &Wide::one(), &mut products)?;
                        }
                        for (child, product) in children.zip(products.drain(..)) {
                            child.inspect(|&child| system.push(child, product, Some(target)));
                        }
                    }
                    meter.bytes(system.bytes())?;
                }
                let solution = system.solve(&meter).map_err(|e| variables.blame(graph, e))?;
                for (state, value) in variables.states().iter().zip(solution.values) {
                    outside[state.index()] = value;
                }
            }
            for &state in variables.states() {
                keep(&outside[state.index()], meter)?;
                for &id in graph.incoming(state) {
                    pass_down(id, &outside[state.index()], &mut products)?;
                    for (&child, product) in graph.children(id).iter().zip(products.drain(..)) {
                        if variables.of(child).is_none() {
                            outside[child.index()] =
                                outside[child.index()].plus_cancelling(&product);
                        }
                    }
                }
            }
        }
        Ok(outside)
    }
}

/// `weight` ⊗ the values of `states`.
#[inline]
pub(super) fn product<W: Semiring>(
    weight: Wide<W>,
    states: &[StateId],
    values: &[Wide<W>],
) -> Wide<W> {
    states.iter().fold(weight, |product, state| product.times(&values[state.index()]))
}

/// Accounts for the value of a useful state. Costs do not cancel, so an infinite one overflowed.
#[inline]
pub(super) fn keep<W: Semiring>(value: &Wide<W>, meter: &Meter) -> Result<()> {
    let is_cost = W::FLOAT.is_some_and(|float| float.scale == Scale::Cost);
    if is_cost && value.is_zero() { Err(overflow()) } else { account(value, meter) }
}

/// The memory for the transitions by target and for the search of the components.
pub(super) fn index_bytes(graph: &Graph) -> usize {
    4 * (graph.transition_count() + graph.rows.children.len()) + 32 * graph.state_count
}

fn critical() -> Error {
    Error::new(ErrorKind::Diverges, "the outside weights diverge")
        .with_note("the grammar is critical: its total is finite, but not the mean size of a tree")
}
