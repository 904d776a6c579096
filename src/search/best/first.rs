//! The best run into each state: Viterbi's algorithm, with a fixed point for the cycles.

use std::cmp::Ordering;

use crate::Result;
use crate::automaton::{Automaton, StateId, TransitionId};
use crate::construct::useful_states;
use crate::search::equations::{NO_TERM, System, Variables, optimum};
use crate::search::inside::{index_bytes, keep, product};
use crate::search::nodes::{NONE, Nodes};
use crate::search::summable::overflow;
use crate::semiring::{Ordered, Semiring, Wide};
use crate::support::meter::Meter;

/// The best run into each useful state.
pub(super) struct FirstRuns<W> {
    pub(super) nodes: Nodes,
    /// The node of each state, or `NONE`.
    pub(super) of_state: Vec<u32>,
    /// The weight of each state, or zero.
    pub(super) weights: Vec<Wide<W>>,
}

impl<W: Ordered> FirstRuns<W> {
    pub(super) fn new(automaton: &Automaton<W>, meter: &Meter) -> Result<Self> {
        let graph = automaton.graph();
        meter.more_bytes(index_bytes(graph) + graph.state_count * (32 + size_of::<Wide<W>>()))?;
        let mut first = Self {
            nodes: Nodes::default(),
            of_state: vec![NONE; graph.state_count],
            weights: vec![Wide::zero(); graph.state_count],
        };
        // A useless cycle may improve as it likes.
        let is_useful = useful_states(graph);
        let mut variables = Variables::new(graph);
        for component in graph.components().iter() {
            let states = component.iter().rev().map(|&state| StateId::new(state));
            let mut states = states.filter(|state| is_useful[state.index()]);
            if graph.is_cyclic(component) {
                variables.select(states);
                first.settle_cycles(automaton, &variables, meter)?;
            } else if let Some(state) = states.next() {
                first.settle(automaton, graph.incoming(state), meter)?;
            }
        }
        Ok(first)
    }

    fn settle_cycles(
        &mut self,
        automaton: &Automaton<W>,
        variables: &Variables,
        meter: &Meter,
    ) -> Result<()> {
        let graph = automaton.graph();
        let inner = Meter::new(&meter.options(), "the search")?;
        let weight = |id| Wide::new(automaton.weights().get(id).clone());
        let (system, transitions) =
            System::inside(graph, variables, weight, &self.weights, &inner)?;
        let size = |term: usize| {
            let below = graph.children(transitions[term]).iter().map(|q| self.of_state[q.index()]);
            self.nodes.size_above(below.filter(|&node| node != NONE))
        };
        let best = optimum(&system, &size, |a, b| Some(a.compare(b)), &inner)
            .map_err(|error| variables.blame(graph, error))?;
        for variable in best.order {
            match best.terms[variable as usize] {
                NO_TERM => return Err(overflow()),
                term => self.settle(automaton, &[transitions[term as usize]], meter)?,
            }
        }
        Ok(())
    }

    /// Makes the best of `transitions`, which share their target, its first run.
    fn settle(
        &mut self,
        automaton: &Automaton<W>,
        transitions: &[TransitionId],
        meter: &Meter,
    ) -> Result<()> {
        let graph = automaton.graph();
        let below = |id| graph.children(id).iter().map(|child| self.of_state[child.index()]);
        let size = |id| self.nodes.size_above(below(id));
        let (mut best, mut best_weight) = (transitions[0], Wide::zero());
        for &id in transitions {
            let weight = Wide::new(automaton.weights().get(id).clone());
            let weight = product(weight, graph.children(id), &self.weights);
            meter.work(2 + weight.heap_bytes())?;
            let is_better = match weight.compare(&best_weight) {
                Ordering::Equal => !weight.is_zero() && size(id) < size(best),
                order => order == Ordering::Greater,
            };
            if is_better {
                (best, best_weight) = (id, weight);
            }
        }
        keep(&best_weight, meter)?;
        let record = self.nodes.write(best, below(best));
        self.of_state[graph.target(best).index()] = self.nodes.keep(record);
        self.weights[graph.target(best).index()] = best_weight;
        Ok(())
    }
}
