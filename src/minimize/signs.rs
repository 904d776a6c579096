//! Signs of life: for each state, a context that leads it into a final state.

use super::congruence::Congruence;
use crate::automaton::{Automaton, Graph, Occurrence, StateId, TransitionId};
use crate::semiring::{Semifield, Semiring, Wide};
use crate::support::buckets::Buckets;
use crate::support::meter::Meter;
use crate::{Options, Result};

impl<W: Semifield> Automaton<W> {
    /// For each state of a deterministic automaton, the weight of its sign of life: the potentials
    /// that minimization [pushes](Self::push) by.
    ///
    /// States that accept the same contexts get the same sign, so after pushing, states with the
    /// same future up to a factor have equal weights. A useless state gets one. This is Algorithm 1
    /// of Maletti and Quernheim, *Pushing for Weighted Tree Automata*, and takes O(m log n).
    ///
    /// # Errors
    /// If the useful part of the automaton is not deterministic.
    pub fn signs_of_life(&self, options: &Options) -> Result<Vec<Wide<W>>> {
        let meter = Meter::new(options, "the search for signs of life")?;
        let (trimmed, map) = self.trim_deterministic("pushing by signs of life")?;
        let congruence = Congruence::of(trimmed.graph(), &meter)?;
        let signs = SignsOfLife::new(trimmed.graph(), &congruence, &meter)?;
        let potentials = signs.fold(&meter, |state, known| signs.weight(&trimmed, state, known))?;
        Ok(map
            .iter()
            .map(|new| new.map_or_else(Wide::one, |new| potentials[new.index()].clone()))
            .collect())
    }
}

/// One shortest sign of life for each block of a congruence, as it applies to each state.
pub(crate) struct SignsOfLife {
    /// For each state the first step of its sign, whose other children are representatives. A final
    /// state has no transition here.
    steps: Vec<Occurrence>,
    /// The states, each after the target of its step and not before its representative.
    order: Vec<StateId>,
}

const FINAL: Occurrence = Occurrence { transition: TransitionId::NONE, position: 0 };

impl SignsOfLife {
    /// Searches breadth first from the final blocks of a trim graph, in linear time.
    pub(crate) fn new(graph: &Graph, congruence: &Congruence, meter: &Meter) -> Result<Self> {
        let Congruence { blocks, classes, rows, .. } = congruence;
        let block_count = congruence.representatives.len();
        meter.more_bytes(16 * (graph.state_count + block_count) + 5 * rows.len())?;
        let targets = rows.targets.iter().enumerate();
        let incoming =
            Buckets::sort(block_count, targets.map(|(id, to)| (to.index(), TransitionId::at(id))));

        // For each block, the class and position of its first step.
        let mut signs = vec![FINAL; block_count];
        let mut is_sign = vec![false; rows.len()];
        let mut is_live = vec![false; block_count];
        let mut awakes = |block: StateId| !std::mem::replace(&mut is_live[block.index()], true);
        let mut queue: Vec<StateId> =
            graph.final_states.iter().map(|q| blocks[q.index()]).collect();
        queue.retain(|&block| awakes(block));
        let mut next = 0;
        while queue.len() < block_count {
            for &class in &incoming[queue[next].index()] {
                for (position, &child) in (0..).zip(rows.children(class)) {
                    if awakes(child) {
                        signs[child.index()] = Occurrence { transition: class, position };
                        is_sign[class.index()] = true;
                        queue.push(child);
                    }
                }
            }
            meter.work(1 + incoming[queue[next].index()].len())?;
            next += 1;
        }

        let mut steps = vec![FINAL; graph.state_count];
        for (id, &class) in classes.iter().enumerate().filter(|(_, class)| is_sign[class.index()]) {
            let row = graph.row(TransitionId::at(id));
            let is_stranger =
                |child: StateId| usize::from(congruence.representative(child) != child);
            let strangers: usize = row.children.iter().copied().map(is_stranger).sum();
            for (position, &child) in (0..).zip(row.children) {
                let sign = signs[blocks[child.index()].index()];
                if sign == (Occurrence { transition: class, position })
                    && strangers == is_stranger(child)
                {
                    steps[child.index()] = Occurrence { transition: row.id, position };
                }
            }
        }
        let members =
            Buckets::sort(block_count, graph.states().map(|q| (blocks[q.index()].index(), q)));
        let order = queue.iter().flat_map(|block| &members[block.index()]).copied().collect();
        Ok(Self { steps, order })
    }

    /// The steps of the sign of life of `state`, from the hole up.
    pub(crate) fn path(&self, graph: &Graph, state: StateId) -> impl Iterator<Item = Occurrence> {
        let step = |state: StateId| Some(self.steps[state.index()]).filter(|&step| step != FINAL);
        std::iter::successors(step(state), move |below| step(graph.target(below.transition)))
    }

    /// For each state, the weight of its sign of life divided by that of its representative.
    ///
    /// Within a block this is as good a potential as the weight itself, and it stays small where
    /// that would be the product of a long chain.
    pub(crate) fn scales<W: Semifield>(
        &self,
        automaton: &Automaton<W>,
        congruence: &Congruence,
        meter: &Meter,
    ) -> Result<Vec<Wide<W>>> {
        let mut unit = Wide::one();
        self.fold(meter, |state, known| {
            let weight = self.weight(automaton, state, known);
            // A block's states come together, its representative first.
            if congruence.representative(state) == state {
                unit = weight;
                return Wide::one();
            }
            weight.divide(&unit)
        })
    }

    /// The weight of the first step of a state's sign, times what is `known` of its target.
    #[inline]
    fn weight<W: Semiring>(
        &self,
        automaton: &Automaton<W>,
        state: StateId,
        known: &[Wide<W>],
    ) -> Wide<W> {
        match self.steps[state.index()].transition {
            TransitionId::NONE => Wide::new(automaton.final_weight(state).clone()),
            id => known[automaton.graph().target(id).index()]
                .times_weight(automaton.weights().get(id)),
        }
    }

    /// Computes a weight for each state in order, given those before it.
    fn fold<W: Semiring>(
        &self,
        meter: &Meter,
        mut weigh: impl FnMut(StateId, &[Wide<W>]) -> Wide<W>,
    ) -> Result<Vec<Wide<W>>> {
        meter.more_bytes(size_of::<Wide<W>>() * self.steps.len())?;
        let mut weights = vec![Wide::one(); self.steps.len()];
        for &state in &self.order {
            weights[state.index()] = weigh(state, &weights);
            let heap_bytes = weights[state.index()].heap_bytes();
            meter.work(1 + heap_bytes)?;
            meter.more_bytes(heap_bytes)?;
        }
        Ok(weights)
    }
}
