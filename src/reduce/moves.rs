//! An automaton seen from its states, so that one algorithm serves both directions.

use std::ops::Range;

use super::Direction;
use super::contexts::number_contexts;
use crate::automaton::{Automaton, Graph, StateId, SymbolId, TransitionId};
use crate::semiring::Semiring;
use crate::support::buckets::Buckets;
use crate::support::error::Result;
use crate::support::meter::Meter;

/// What carries a weight: a transition by its number, or a final state after all transitions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Source(pub(super) u32);

impl Source {
    #[inline]
    pub(super) fn transition(id: TransitionId) -> Self {
        Self(id.0)
    }

    #[inline]
    pub(super) fn final_state(graph: &Graph, state: StateId) -> Self {
        Self(graph.transition_count() as u32 + state.0)
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(super) fn weight<W: Semiring>(self, automaton: &Automaton<W>) -> &W {
        match self.index().checked_sub(automaton.transition_count()) {
            None => automaton.weights().get(TransitionId(self.0)),
            Some(state) => automaton.final_weight(StateId::at(state)),
        }
    }
}

/// The moves of each state, its *owner*, sorted by label and successors.
///
/// Backward, a state has a move for each transition into it: the label is the symbol, and the
/// successors are the children. Forward, it has one for each place where it is a child: the label is
/// the one-step context, and the successor is the target. A final weight is then a move without
/// successors. In both, the label tells the number of successors, and ε is a symbol of rank one.
pub(crate) struct Moves {
    label_count: usize,
    starts: Vec<u32>,
    owners: Vec<StateId>,
    labels: Vec<u32>,
    sources: Vec<Source>,
    successors: Buckets<StateId>,
}

impl Moves {
    /// The moves in a direction. Their memory is added to the meter's total.
    pub(super) fn new(graph: &Graph, direction: Direction, meter: &Meter) -> Result<Self> {
        match direction {
            Direction::Backward => {
                let epsilon = graph.alphabet.len() as u32;
                Self::backward(graph, epsilon as usize + 1, |id| Some(id.0.min(epsilon)), meter)
            }
            Direction::Forward => Self::forward(graph, meter),
        }
    }

    /// The backward moves of the transitions whose symbol has a `label`, which is below
    /// `label_count`. Their memory is added to the meter's total.
    pub(crate) fn backward(
        graph: &Graph,
        label_count: usize,
        label: impl Fn(SymbolId) -> Option<u32>,
        meter: &Meter,
    ) -> Result<Self> {
        let children = graph.rows.children.len();
        meter.more_bytes(24 * graph.transition_count() + 4 * children + 8 * graph.state_count)?;
        let moves = graph.rows.iter().filter_map(|row| {
            Some((row.target.index(), (label(row.symbol)?, Source::transition(row.id))))
        });
        let successors = |source: Source| graph.children(TransitionId(source.0));
        Self::sorted(Buckets::sort(graph.state_count, moves), label_count, successors, meter)
    }

    fn forward(graph: &Graph, meter: &Meter) -> Result<Self> {
        let count = graph.rows.children.len() + graph.final_states.len();
        meter.more_bytes(28 * count + 8 * graph.state_count)?;
        let (contexts, context_count) = number_contexts(graph, meter)?;
        let places = graph.rows.iter().flat_map(|row| {
            row.children.iter().map(move |child| (child.index(), Source::transition(row.id)))
        });
        let steps = places.zip(&contexts).map(|((child, source), &label)| (child, (label, source)));
        let stops = (graph.final_states.iter())
            .map(|&state| (state.index(), (context_count, Source::final_state(graph, state))));
        let by_owner = Buckets::sort(graph.state_count, steps.chain(stops));
        drop(contexts);
        let successors =
            |source: Source| graph.rows.targets.get(source.index()..=source.index()).unwrap_or(&[]);
        Self::sorted(by_owner, context_count as usize + 1, successors, meter)
    }

    fn sorted<'a>(
        mut by_owner: Buckets<(u32, Source)>,
        label_count: usize,
        successors: impl Fn(Source) -> &'a [StateId],
        meter: &Meter,
    ) -> Result<Self> {
        let count = by_owner.items().len();
        let mut moves = Self {
            label_count,
            starts: vec![0],
            owners: Vec::with_capacity(count),
            labels: Vec::with_capacity(count),
            sources: Vec::with_capacity(count),
            successors: Buckets::new(),
        };
        for owner in 0..by_owner.len() {
            let own = by_owner.bucket_mut(owner);
            meter.work(1 + 4 * own.len())?;
            own.sort_unstable_by(|a, b| {
                a.0.cmp(&b.0).then_with(|| successors(a.1).cmp(successors(b.1)))
            });
            for &mut (label, source) in own {
                moves.owners.push(StateId::at(owner));
                moves.labels.push(label);
                moves.sources.push(source);
                moves.successors.push(successors(source).iter().copied());
            }
            moves.starts.push(moves.len() as u32);
        }
        Ok(moves)
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.labels.len()
    }

    #[inline]
    pub(crate) fn state_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn label_count(&self) -> usize {
        self.label_count
    }

    /// The number of successors of all moves together.
    pub(super) fn successor_count(&self) -> usize {
        self.successors.items().len()
    }

    /// All moves.
    pub(crate) fn ids(&self) -> Range<u32> {
        0..self.len() as u32
    }

    #[inline]
    pub(crate) fn owner(&self, id: u32) -> StateId {
        self.owners[id as usize]
    }

    #[inline]
    pub(crate) fn label(&self, id: u32) -> u32 {
        self.labels[id as usize]
    }

    #[inline]
    pub(super) fn source(&self, id: u32) -> Source {
        self.sources[id as usize]
    }

    #[inline]
    pub(crate) fn successors(&self, id: u32) -> &[StateId] {
        &self.successors[id as usize]
    }

    /// The moves of a state.
    #[inline]
    pub(crate) fn of(&self, owner: StateId) -> Range<u32> {
        self.starts[owner.index()]..self.starts[owner.index() + 1]
    }

    /// The moves of a state that have a label.
    #[inline]
    pub(crate) fn labelled(&self, owner: StateId, label: u32) -> Range<u32> {
        let Range { start, end } = self.of(owner);
        let labels = &self.labels[start as usize..end as usize];
        let before = labels.partition_point(|&other| other < label);
        let count = labels[before..].partition_point(|&other| other == label);
        start + before as u32..start + (before + count) as u32
    }

    /// The moves from `first` on that have its owner and its label.
    #[inline]
    pub(super) fn group_from(&self, first: u32) -> Range<u32> {
        let (label, end) = (self.label(first), self.of(self.owner(first)).end);
        first..(first + 1..end).find(|&id| self.label(id) != label).unwrap_or(end)
    }

    /// For each state, the moves that have it as a successor, once for each time.
    pub(super) fn users(&self, meter: &Meter) -> Result<Buckets<u32>> {
        meter.more_bytes(4 * (self.successor_count() + self.state_count()))?;
        let places =
            self.ids().flat_map(|id| self.successors(id).iter().map(move |q| (q.index(), id)));
        Ok(Buckets::sort(self.state_count(), places))
    }
}
