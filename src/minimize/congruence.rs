//! The coarsest congruence of a deterministic automaton, and the quotient by it.

use super::contexts::{ContextHashes, Labels};
use super::partition::Partition;
use super::{Minimal, StateMap};
use crate::automaton::{Automaton, Draft, Graph, LeftSides, Rows, StateId, TransitionId};
use crate::semiring::{Semiring, Wide};
use crate::support::error::Result;
use crate::support::hash::mix;
use crate::support::meter::Meter;
use crate::support::parallel;
use crate::support::prefetch::{AHEAD, prefetch};

/// Blocks of states that no context tells apart, and the classes of transitions that follow.
///
/// A block's *representative* is its least state. A *class* is all transitions with one symbol and
/// the same blocks as children; its *leader* is the one whose children are all representatives.
pub(crate) struct Congruence {
    /// For each state, the number of its block.
    pub(super) blocks: Vec<StateId>,
    /// For each block.
    pub(super) representatives: Vec<StateId>,
    /// For each transition, the number of its class.
    pub(super) classes: Vec<TransitionId>,
    /// For each class.
    pub(super) leaders: Vec<TransitionId>,
    /// A transition between blocks for each class.
    pub(super) rows: Rows,
}

impl Congruence {
    /// Refines `partition` to the coarsest congruence of a trim deterministic graph that respects
    /// finality and `labels`, in O(m log n).
    pub(super) fn coarsest(
        graph: &Graph,
        partition: &mut Partition,
        labels: Labels,
        meter: &Meter,
    ) -> Result<Self> {
        meter
            .bytes(Partition::BYTES_PER_STATE * graph.state_count + 8 * graph.transition_count())?;
        // With 64-bit hashes a second seed is all but never needed.
        let mut seed = 0;
        loop {
            seed += 1;
            partition.refine(&mut ContextHashes::new(graph, labels, mix(0, seed), meter), meter)?;
            if let Some(congruence) = Self::confirm(graph, partition, labels, meter)? {
                return Ok(congruence);
            }
        }
    }

    /// The coarsest congruence of a trim deterministic graph that respects finality.
    pub(crate) fn of(graph: &Graph, meter: &Meter) -> Result<Self> {
        Self::coarsest(graph, &mut Partition::new(graph.state_count), Labels::NONE, meter)
    }

    /// Checks by comparing that `partition` is a congruence, and sorts the transitions into classes.
    ///
    /// It is one if every transition agrees with its leader in label and in the block of its
    /// target, and if every class has a transition for each choice of children from their blocks.
    fn confirm(
        graph: &Graph,
        partition: &Partition,
        labels: Labels,
        meter: &Meter,
    ) -> Result<Option<Self>> {
        let (blocks, representatives) = partition.numbering();
        let is_final = graph.finality();
        let mark = |state: StateId| (is_final[state.index()], labels.of_state(state));
        if graph
            .states()
            .any(|state| mark(state) != mark(representatives[blocks[state.index()].index()]))
        {
            return Ok(None);
        }

        let (mut congruence, shared, class_members) =
            Self::with_leaders(graph, blocks, representatives);
        let Self { rows, leaders, .. } = &congruence;
        meter.more_bytes(
            rows.bytes() + 4 * leaders.len() + (4 + LeftSides::BYTES_PER_ROW) * shared.len(),
        )?;
        meter.check()?;
        let is_congruence = class_members == graph.transition_count() as u64
            && congruence.join_leaders(graph, &shared, labels, meter.threads());
        meter.check()?;
        Ok(is_congruence.then_some(congruence))
    }

    /// Makes a class of each leader. Also returns the classes that must have other members, and how
    /// many members all classes must have together.
    fn with_leaders(
        graph: &Graph,
        blocks: Vec<StateId>,
        representatives: Vec<StateId>,
    ) -> (Self, Vec<TransitionId>, u64) {
        let block = |state: &StateId| blocks[state.index()];
        // The size of its block for a representative, and 0 for any other state.
        let mut sizes = vec![0u32; graph.state_count];
        blocks.iter().for_each(|block| sizes[representatives[block.index()].index()] += 1);
        let (mut rows, mut leaders) = (Rows::default(), Vec::new());
        let mut classes = vec![TransitionId::NONE; graph.transition_count()];
        let (mut members, mut shared) = (0u64, Vec::new());
        for row in graph.rows.iter() {
            prefetch(&blocks, graph.rows.target_ahead(row.id));
            let sizes = row.children.iter().map(|child| u64::from(sizes[child.index()]));
            let size = sizes.fold(1, u64::saturating_mul);
            if size > 0 {
                classes[row.id.index()] = TransitionId::at(leaders.len());
                shared.extend((size > 1).then_some(classes[row.id.index()]));
                members = members.saturating_add(size);
                leaders.push(row.id);
                rows.push(row.symbol, row.children.iter().map(block), block(&row.target));
            }
        }
        (Self { blocks, representatives, classes, leaders, rows }, shared, members)
    }

    /// Puts every other transition into one of the `shared` classes. Returns whether each has a
    /// leader there, and agrees with it.
    fn join_leaders(
        &mut self,
        graph: &Graph,
        shared: &[TransitionId],
        labels: Labels,
        threads: usize,
    ) -> bool {
        let Self { blocks, representatives, classes, leaders, rows } = self;
        let (blocks, leaders) = (&blocks[..], &leaders[..]);
        let block = |state: StateId| blocks[state.index()];
        let table = LeftSides::new(rows, shared, representatives.len(), graph.alphabet.len());
        let all_agree = parallel::fill(threads, classes, |start, classes| {
            table.find_all(&graph.rows, start..start + classes.len(), block, |row, found| {
                prefetch(blocks, graph.rows.target_ahead(row.id));
                let class = &mut classes[row.id.index() - start];
                *class != TransitionId::NONE
                    || found.is_some_and(|(found, target)| {
                        *class = found;
                        target == block(row.target)
                            && labels.agree(row.id, || leaders[found.index()])
                    })
            })
        });
        !all_agree.contains(&false)
    }

    /// Whether every block is a single state.
    pub(super) fn is_identity(&self) -> bool {
        self.blocks.len() == self.representatives.len()
    }

    #[inline]
    pub(crate) fn representative(&self, state: StateId) -> StateId {
        self.representatives[self.blocks[state.index()].index()]
    }

    /// The target of a leader some way after that of `class`, to prefetch by.
    #[inline]
    pub(super) fn target_ahead(&self, graph: &Graph, class: usize) -> usize {
        self.leaders.get(class + AHEAD).map_or(0, |&leader| graph.target(leader).index())
    }

    /// The automaton of the blocks. Each class gets the weight of its leader, times the scale of
    /// the leader's target against its representative. Empty `scales` are all one.
    pub(super) fn quotient<W: Semiring>(
        self,
        automaton: &Automaton<W>,
        scales: Vec<Wide<W>>,
        meter: &Meter,
    ) -> Result<Minimal<W>> {
        if self.is_identity() {
            return Ok(Minimal {
                automaton: automaton.clone(),
                map: StateMap(self.blocks),
                scales,
            });
        }
        let graph = automaton.graph();
        meter.more_bytes(size_of::<W>() * self.leaders.len())?;
        let weigh = |(class, &leader): (usize, &TransitionId)| {
            prefetch(&scales, self.target_ahead(graph, class));
            let weight = automaton.weights().get(leader);
            match scales.get(graph.target(leader).index()) {
                Some(scale) => scale.times_weight(weight).store(),
                None => Ok(weight.clone()),
            }
        };
        let weights: Vec<W> = self.leaders.iter().enumerate().map(weigh).collect::<Result<_>>()?;
        let finals =
            graph.final_states.iter().filter(|&&state| self.representative(state) == state);
        let draft = Draft {
            finals: finals
                .map(|&q| (self.blocks[q.index()], automaton.final_weight(q).clone()))
                .collect(),
            state_names: graph
                .state_names
                .select(self.representatives.iter().map(|q| q.index()))
                .into(),
            rows: self.rows,
            weights: weights.into(),
            ..Draft::new(graph.alphabet.clone(), self.representatives.len())
        };
        Ok(Minimal { automaton: draft.finish_deterministic()?, map: StateMap(self.blocks), scales })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::semiring::Boolean;

    /// What a collision of hashes would leave behind must not pass.
    #[test]
    fn a_partition_that_is_too_coarse_is_not_confirmed() {
        let meter = Meter::new(&Options::new(), "test").unwrap();
        let confirmed = |rules: &str, labels: &[u32]| {
            let automaton: Automaton<Boolean> = format!("start\n{rules}").parse().unwrap();
            let labels = Labels { transitions: labels, ..Labels::NONE };
            let one_block = Partition::new(automaton.state_count());
            Congruence::confirm(automaton.graph(), &one_block, labels, &meter).unwrap().is_some()
        };
        let finals = "start -> p\nstart -> q\n";
        let swap = "p -> a\nq -> g(p)\np -> g(q)\n";
        assert!(confirmed(&format!("{finals}{swap}"), &[]));
        assert!(!confirmed(&format!("{finals}{swap}"), &[0, 0, 1]));
        assert!(!confirmed(&format!("start -> p\n{swap}"), &[]));
        assert!(!confirmed(&format!("{finals}p -> a\nq -> g(p)\n"), &[]));
        assert!(!confirmed(&format!("{finals}p -> a\nq -> g(p)\np -> h(q)\n"), &[]));
    }
}
