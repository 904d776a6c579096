//! Backward and forward simulation, after Maletti, *Simulations for Weighted Tree Automata*.

mod cover;
mod dominated;
mod matrix;
mod order;
mod refine;
mod relation;

pub(crate) use matrix::BitMatrix;
pub(crate) use order::WeightOrder;
pub(crate) use refine::greatest_simulation;
pub use relation::Simulation;

use super::Direction;
use super::moves::Moves;
use super::patterns::IndexedMoves;
use super::quotient::{Classes, quotient};
use crate::automaton::{Automaton, Graph, StateId};
use crate::minimize::StateMap;
use crate::semiring::{Idempotent, Semiring};
use crate::support::meter::Meter;
use crate::{Options, Result};

impl<W: Idempotent> Automaton<W> {
    /// The greatest simulation ⪯, with weights in their natural order ⊑.
    ///
    /// - Backward, p ⪯ q if each transition σ(p₁ … pₖ) → p has a match σ(q₁ … qₖ) → q that is no
    ///   lighter, with every pᵢ ⪯ qᵢ. Then no tree weighs more in p than in q.
    /// - Forward, p ⪯ q if the final weight of p is ⊑ that of q, and each transition σ(… p …) → p′ has
    ///   a match σ(… q …) → q′ that is no lighter, with the same other children and p′ ⪯ q′. Then no
    ///   context weighs more above p than above q.
    ///
    /// ε counts as a symbol of rank one, useless states take part, and weights within the tolerance
    /// count as equal. The relation takes n² bits, which count against the byte budget. A transition
    /// is checked again only when a state next to it has lost a simulator, and only against those
    /// transitions that can still match: O(n·m²) at worst, and close to linear where few states are
    /// similar. See Maletti, *Simulations for Weighted Tree Automata*.
    ///
    /// ```
    /// use wta::{Automaton, Options, reduce::Direction, semiring::Viterbi};
    /// let automaton: Automaton<Viterbi> = "s\n s -> f(p q)\n p -> a # 0.2\n q -> a # 0.4".parse()?;
    /// let simulation = automaton.simulation(Direction::Backward, &Options::new())?;
    /// let [p, q] = ["p", "q"].map(|name| automaton.find_state(name).unwrap());
    /// assert!(simulation.contains(p, q) && !simulation.contains(q, p));
    /// # Ok::<(), wta::Error>(())
    /// ```
    pub fn simulation(&self, direction: Direction, options: &Options) -> Result<Simulation> {
        let meter = Meter::new(options, "simulation")?;
        let order = WeightOrder::new(self, W::is_below, &meter)?;
        Ok(Simulation { direction, matrix: simulate(self.graph(), direction, &order, &meter)? })
    }

    /// The equivalent automaton in which states that [simulate](Self::simulation) each other are one,
    /// and where each state went. Nothing else is removed.
    ///
    /// The least state of a class stands for it. Backward, the class gets that state's incoming
    /// transitions and the sum of all final weights. Forward, it gets that state's outgoing
    /// transitions and final weight. The cost is that of the simulation.
    pub fn simulation_quotient(
        &self,
        direction: Direction,
        options: &Options,
    ) -> Result<(Self, StateMap)> {
        let meter = Meter::new(options, "simulation")?;
        let order = WeightOrder::new(self, W::is_below, &meter)?;
        let classes = similar_states(&simulate(self.graph(), direction, &order, &meter)?, &meter)?;
        quotient(self, direction, classes, |_| true, None, &meter)
    }

    /// The equivalent automaton without the transitions that the [simulation](Self::simulation) shows
    /// to be dominated. All states stay, with their ids; [`trim`](Self::trim) drops those now useless.
    ///
    /// Backward, a transition goes if another with its symbol and target is no lighter and has
    /// children that simulate its own, but not the other way round; a final weight goes likewise.
    /// Forward, it goes if another with its left side is no lighter and has a target that simulates
    /// its own, but not the other way round. The cost is that of the simulation.
    pub fn remove_dominated(&self, direction: Direction, options: &Options) -> Result<Self> {
        let meter = Meter::new(options, "simulation")?;
        let order = WeightOrder::new(self, W::is_below, &meter)?;
        let matrix = simulate(self.graph(), direction, &order, &meter)?;
        let dominated = dominated::dominated(self.graph(), direction, &matrix, &order, &meter)?;
        let classes = Classes::singletons(self.state_count());
        Ok(quotient(self, direction, classes, |id| !dominated[id.index()], None, &meter)?.0)
    }
}

/// Removes what is dominated and merges similar states, or returns `None` if there is neither.
///
/// One simulation serves both steps, as it is still a simulation after the first.
pub(super) fn reduce<W: Semiring>(
    automaton: &Automaton<W>,
    direction: Direction,
    is_below: fn(&W, &W) -> bool,
    options: &Options,
) -> Result<Option<(Automaton<W>, StateMap)>> {
    let meter = Meter::new(options, "simulation")?;
    let graph = automaton.graph();
    // Where the matrix does not fit, fail before any work is done.
    meter.briefly(BitMatrix::bytes_for(graph.state_count, graph.state_count))?;
    let order = WeightOrder::new(automaton, is_below, &meter)?;
    let matrix = simulate(graph, direction, &order, &meter)?;
    if graph.states().all(|state| matrix.count(state) == 1) {
        return Ok(None);
    }
    let dominated = dominated::dominated(graph, direction, &matrix, &order, &meter)?;
    let classes = similar_states(&matrix, &meter)?;
    if classes.are_singletons() && !dominated.contains(&true) {
        return Ok(None);
    }
    quotient(automaton, direction, classes, |id| !dominated[id.index()], None, &meter).map(Some)
}

fn simulate(
    graph: &Graph,
    direction: Direction,
    order: &WeightOrder,
    meter: &Meter,
) -> Result<BitMatrix> {
    let moves = IndexedMoves::new(Moves::new(graph, direction, meter)?, meter)?;
    greatest_simulation(&moves, &moves, order, meter)
}

/// The classes of states that simulate each other.
fn similar_states(simulation: &BitMatrix, meter: &Meter) -> Result<Classes> {
    let mut classes =
        Classes { of: vec![StateId::NONE; simulation.row_count()], least: Vec::new() };
    for state in (0..simulation.row_count()).map(StateId::at) {
        if classes.of[state.index()] == StateId::NONE {
            meter.work(simulation.span(state) + simulation.count(state))?;
            // In a preorder, the row of a higher state is a subset, so equal sizes mean equal rows.
            let is_similar = |&above: &StateId| simulation.count(above) == simulation.count(state);
            for similar in simulation.members(state).filter(is_similar) {
                classes.of[similar.index()] = StateId::at(classes.least.len());
            }
            classes.least.push(state);
        }
    }
    Ok(classes)
}
