//! Finds the transitions that apply to each tuple of supports, without trying all tuples.

use crate::automaton::limits::{self, MAX_IDS};
use crate::automaton::{Graph, Occurrence, StateId, SymbolId, TransitionId};
use crate::support::error::Result;
use crate::support::lists::Lists;
use crate::support::meter::Meter;

/// A symbol, a support for each child, and all transitions with that symbol whose children lie in
/// those supports. There is at least one.
#[derive(Clone, Copy)]
pub(super) struct Match<'a> {
    pub(super) symbol: SymbolId,
    pub(super) supports: &'a [u32],
    pub(super) transitions: &'a [TransitionId],
}

/// Calls `visit` with the match of each symbol of rank 0.
pub(super) fn leaves(graph: &Graph, mut visit: impl FnMut(Match) -> Result<()>) -> Result<()> {
    let mut leaves: Vec<_> =
        graph.rows.iter().filter(|row| row.children.is_empty()).map(|row| row.id).collect();
    leaves.sort_by_key(|&id| graph.symbol(id));
    leaves.chunk_by(|&a, &b| graph.symbol(a) == graph.symbol(b)).try_for_each(|transitions| {
        visit(Match { symbol: graph.symbol(transitions[0]), supports: &[], transitions })
    })
}

/// Joins each support, as it is added, with those added before. Every match of rank 2 or more is
/// found once.
pub(super) struct Join<'a> {
    graph: &'a Graph,
    /// For each state that can have a sibling, the added supports that contain it, oldest first.
    containing: Lists<u32>,
    has_siblings: Vec<bool>,
    index_bytes: usize,
    /// The rest is scratch space.
    occurrences: Vec<(SymbolId, u32, TransitionId)>,
    tuple: Vec<u32>,
    levels: Vec<Level>,
    /// For each support; all 0 between calls.
    counts: Vec<u32>,
}

/// Transitions in groups, by the support that holds their child at one position.
#[derive(Default)]
struct Level {
    transitions: Vec<TransitionId>,
    /// A support, and where its group starts. Groups are taken off the end.
    groups: Vec<(u32, usize)>,
}

impl<'a> Join<'a> {
    pub(super) fn new(graph: &'a Graph) -> Self {
        let mut has_siblings = vec![false; graph.state_count];
        for row in graph.rows.iter().filter(|row| row.children.len() > 1) {
            row.children.iter().for_each(|child| has_siblings[child.index()] = true);
        }
        let (containing, occurrences, tuple, counts) = Default::default();
        Self {
            graph,
            // A string automaton never has its occurrences indexed.
            index_bytes: if has_siblings.contains(&true) {
                8 * graph.rows.children.len()
            } else {
                0
            },
            containing,
            has_siblings,
            occurrences,
            tuple,
            levels: vec![Level::default()],
            counts,
        }
    }

    /// Whether one of `states` is a child of a transition that has several.
    #[inline]
    pub(super) fn has_siblings(&self, states: &[StateId]) -> bool {
        states.iter().any(|state| self.has_siblings[state.index()])
    }

    /// Adds the support `new`, whose `states` these are, and calls `visit` with each match that has it.
    pub(super) fn add(
        &mut self,
        new: u32,
        states: &[StateId],
        meter: &Meter,
        mut visit: impl FnMut(Match) -> Result<()>,
    ) -> Result<()> {
        let graph = self.graph;
        self.counts.resize(self.counts.len().max(new as usize + 1), 0);
        let mut occurrences = std::mem::take(&mut self.occurrences);
        occurrences.clear();
        for &state in states.iter().filter(|state| self.has_siblings[state.index()]) {
            self.containing.push(state.index(), new);
            let key = |at: &Occurrence| (graph.symbol(at.transition), at.position, at.transition);
            let all = graph.occurrences(state).iter().map(key);
            occurrences.extend(all.filter(|&(symbol, ..)| graph.alphabet.rank(symbol) > 1));
        }
        meter.work(1 + occurrences.len())?;
        occurrences.sort_unstable_by_key(|&(symbol, position, id)| {
            u128::from(symbol.0) << 64 | u128::from(position) << 32 | u128::from(id.0)
        });
        for group in occurrences.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (symbol, position, _) = group[0];
            self.levels[0].transitions.clear();
            self.levels[0].transitions.extend(group.iter().map(|&(_, _, id)| id));
            self.complete(symbol, position as usize, new, meter, &mut visit)?;
        }
        self.occurrences = occurrences;
        Ok(())
    }

    /// Searches depth first for the supports of the other children, given the transitions in
    /// `levels[0]`, whose child at `first` is in `new`. That is the first position to have `new`.
    fn complete(
        &mut self,
        symbol: SymbolId,
        first: usize,
        new: u32,
        meter: &Meter,
        visit: &mut impl FnMut(Match) -> Result<()>,
    ) -> Result<()> {
        let rank = self.graph.alphabet.rank(symbol);
        self.tuple.resize(rank, new);
        self.levels.resize_with(self.levels.len().max(rank), Level::default);
        let position = |depth: usize| match depth {
            0 => first,
            _ if depth <= first => depth - 1,
            _ => depth,
        };
        self.levels[0].groups.push((new, 0));
        let mut depth = 0;
        loop {
            let Some((support, start)) = self.levels[depth].groups.pop() else {
                let Some(above) = depth.checked_sub(1) else { return Ok(()) };
                depth = above;
                continue;
            };
            self.tuple[position(depth)] = support;
            let is_complete = depth + 1 == rank;
            if is_complete {
                let transitions = &self.levels[depth].transitions[start..];
                visit(Match { symbol, supports: &self.tuple, transitions })?;
            } else {
                let next = position(depth + 1);
                self.split(depth, start, next, (next < first).then_some(new), meter)?;
            }
            self.levels[depth].transitions.truncate(start);
            depth += usize::from(!is_complete);
        }
    }

    /// Sorts the transitions of `levels[depth]` from `start` on into the next level, by counting.
    /// Each goes to every support, but the `excluded` one, that holds its child at `position`.
    fn split(
        &mut self,
        depth: usize,
        start: usize,
        position: usize,
        excluded: Option<u32>,
        meter: &Meter,
    ) -> Result<()> {
        let [level, next] =
            self.levels.get_disjoint_mut([depth, depth + 1]).expect("both levels exist");
        let holders = |id: TransitionId| {
            let holders = &self.containing[self.graph.children(id)[position].index()];
            // Only the newest support is ever excluded.
            &holders[..holders.len()
                - usize::from(excluded.is_some() && holders.last() == excluded.as_ref())]
        };
        for &id in &level.transitions[start..] {
            meter.work(1 + holders(id).len())?;
            for &support in holders(id) {
                if self.counts[support as usize] == 0 {
                    next.groups.push((support, 0));
                }
                self.counts[support as usize] += 1;
            }
        }
        let mut total = 0;
        for (support, start) in &mut next.groups {
            *start = total;
            total += std::mem::replace(&mut self.counts[*support as usize], total as u32) as usize;
        }
        if total > next.transitions.capacity() {
            if total > MAX_IDS {
                return Err(limits::exceeded(MAX_IDS, "transitions that match one subset"));
            }
            meter.more_bytes(size_of::<TransitionId>() * total)?;
        }
        next.transitions.resize(total, TransitionId::NONE);
        for &id in &level.transitions[start..] {
            for &support in holders(id) {
                next.transitions[self.counts[support as usize] as usize] = id;
                self.counts[support as usize] += 1;
            }
        }
        next.groups.iter().for_each(|&(support, _)| self.counts[support as usize] = 0);
        Ok(())
    }

    /// The memory in use, for the byte budget.
    pub(super) fn bytes(&self) -> usize {
        let levels = self.levels.iter().map(|level| 4 * level.transitions.capacity());
        self.containing.bytes() + 4 * self.counts.len() + levels.sum::<usize>() + self.index_bytes
    }
}
