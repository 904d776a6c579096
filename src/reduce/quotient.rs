//! Merges the states of each class into one.

use super::Direction;
use super::moves::Source;
use crate::automaton::{Automaton, Draft, StateId};
use crate::minimize::StateMap;
use crate::semiring::{Semiring, Wide};
use crate::support::error::Result;
use crate::support::meter::Meter;

/// A partition of the states, numbered in the order of the classes' least states.
pub(super) struct Classes {
    /// The class of each state.
    pub(super) of: Vec<StateId>,
    /// The least state of each class, which stands for it.
    pub(super) least: Vec<StateId>,
}

impl Classes {
    pub(super) fn singletons(state_count: usize) -> Self {
        let states: Vec<StateId> = (0..state_count).map(StateId::at).collect();
        Self { of: states.clone(), least: states }
    }

    pub(super) fn are_singletons(&self) -> bool {
        self.least.len() == self.of.len()
    }

    /// The state that stands for the class of `state`.
    #[inline]
    pub(super) fn representative(&self, state: StateId) -> StateId {
        self.least[self.of[state.index()].index()]
    }
}

/// The automaton of the `classes`, from the transitions and final weights that pass `keep`.
///
/// The states of a class agree on their moves in `direction`, so only the representative's are
/// copied: adding up all would count each run once for every member. On the other side the weights of
/// the members add up. `factors` tells by how much each state outweighs its representative.
pub(super) fn quotient<W: Semiring>(
    automaton: &Automaton<W>,
    direction: Direction,
    classes: Classes,
    keep: impl Fn(Source) -> bool,
    factors: Option<&[Wide<W>]>,
    meter: &Meter,
) -> Result<(Automaton<W>, StateMap)> {
    // Adding up parallel transitions and trimming each make a copy.
    meter.more_bytes(2 * automaton.bytes())?;
    let graph = automaton.graph();
    let class = |state: &StateId| classes.of[state.index()];
    let represent = |states: &[StateId]| states.iter().all(|&q| classes.representative(q) == q);
    let scaled = |weight: &W, states: &[StateId]| match factors {
        Some(factors) if !represent(states) => {
            let factors = states.iter().map(|state| &factors[state.index()]);
            factors.fold(Wide::new(weight.clone()), |product, factor| product.times(factor)).store()
        }
        _ => Ok(weight.clone()),
    };

    let mut draft = Draft::new(graph.alphabet.clone(), classes.least.len());
    draft.state_names = graph.state_names.select(classes.least.iter().map(|q| q.index())).into();
    for row in graph.rows.iter() {
        meter.work(1 + row.children.len())?;
        let (owners, successors) = match direction {
            Direction::Backward => (&[row.target][..], row.children),
            Direction::Forward => (row.children, &[row.target][..]),
        };
        if represent(owners) && keep(Source::transition(row.id)) {
            let weight = scaled(automaton.weights().get(row.id), successors)?;
            let (children, tag) = (row.children.iter().map(class), graph.rows.tag(row.id));
            draft.push_tagged(row.symbol, children, class(&row.target), weight, tag);
        }
    }
    for &state in &graph.final_states {
        let counts = direction == Direction::Backward || represent(&[state]);
        if counts && keep(Source::final_state(graph, state)) {
            draft.finals.push((class(&state), scaled(automaton.final_weight(state), &[state])?));
        }
    }
    Ok((draft.finish()?, StateMap(classes.of)))
}
