//! The inside and outside passes, one strongly connected component at a time.

use super::equations::{System, Variables, products_without_each};
use super::summable::{Summable, account, overflow};
use crate::automaton::{Automaton, Graph, StateId, TransitionId};
use crate::semiring::{Scale, Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Result};

pub(super) const OPERATION: &str = "summing";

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
    pub(super) fn outside(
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
                let system = outside_system(graph, &variables, &outside, &pass_down, &meter)?;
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

/// Sets the last argument to what a transition passes to each child, given its target's weight.
type PassDown<'a, W> = &'a dyn Fn(TransitionId, &Wide<W>, &mut Vec<Wide<W>>) -> Result<()>;

/// The linear equations for the outside weights of a component. `outside` has what its states got
/// from the components above.
fn outside_system<W: Summable>(
    graph: &Graph,
    variables: &Variables,
    outside: &[Wide<W>],
    pass_down: PassDown<W>,
    meter: &Meter,
) -> Result<System<W>> {
    let (mut system, mut products) = (System::new(variables.states().len()), Vec::new());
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
    Ok(system)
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
