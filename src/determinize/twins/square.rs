//! The product of an automaton with itself, whose runs are the pairs of runs on one tree.

use crate::Result;
use crate::automaton::{Automaton, Graph, Occurrence, Row, StateId, TransitionId};
use crate::construct::{HOLE, Product, RunId, Runs};
use crate::semiring::Boolean;
use crate::support::meter::Meter;

/// What the indexes and the tests take for each transition of the square.
const ROW_BYTES: usize = 40;

/// The accessible part of the square. Its states are the pairs of *siblings*.
pub(crate) struct Square {
    automaton: Automaton<Boolean>,
    pub(crate) pairs: Vec<[StateId; 2]>,
    pub(super) origins: Vec<[TransitionId; 2]>,
}

impl Square {
    /// The square of `graph`, or as much of it as there is when `is_enough` first holds.
    pub(crate) fn new(
        graph: &Graph,
        meter: &Meter,
        is_enough: &mut dyn FnMut(&Product) -> bool,
    ) -> Result<Self> {
        let mut product = Product::until([graph; 2], ROW_BYTES, meter, is_enough)?;
        meter.more_bytes(64 * product.pairs.len())?;
        let automaton = product.take_automaton(graph)?;
        Ok(Self { automaton, pairs: product.pairs, origins: product.origins })
    }

    pub(crate) fn graph(&self) -> &Graph {
        self.automaton.graph()
    }

    /// Whether both runs are in one state.
    pub(crate) fn is_diagonal(&self, state: StateId) -> bool {
        self.pairs[state.index()][0] == self.pairs[state.index()][1]
    }

    /// Whether the two runs read a symbol with different transitions.
    pub(crate) fn is_split(&self, row: Row) -> bool {
        let [first, second] = self.origins[row.id.index()];
        first != second && !row.is_epsilon()
    }

    /// Adds to `into` the two runs that `run`, a run of the square, is made of.
    pub(crate) fn project(&self, runs: &Runs, run: RunId, into: &mut Runs) -> Result<[RunId; 2]> {
        runs.fold(run, |row, below: &[[RunId; 2]]| {
            let Some(row) = row else { return Ok([HOLE; 2]) };
            Ok([0, 1].map(|side| match self.origins[row.id.index()][side] {
                TransitionId::NONE => below[0][side],
                origin => into.above(origin, &below.iter().map(|b| b[side]).collect::<Vec<_>>()),
            }))
        })
    }
}

/// For each state, a run into it that has a marked transition, if there is one.
pub(crate) struct Detours {
    /// The last transition of that run, and the child that has the mark unless it does itself.
    last: Vec<Option<(TransitionId, Option<u32>)>>,
}

impl Detours {
    /// Every state of `graph` is accessible.
    pub(crate) fn new(
        graph: &Graph,
        meter: &Meter,
        is_marked: &mut dyn FnMut(Row) -> Result<bool>,
    ) -> Result<Self> {
        let mut last = vec![None; graph.state_count];
        let mut found = Vec::new();
        for row in graph.rows.iter() {
            meter.work(1)?;
            if last[row.target.index()].is_none() && is_marked(row)? {
                last[row.target.index()] = Some((row.id, None));
                found.push(row.target);
            }
        }
        let mut next = 0;
        while let Some(&state) = found.get(next) {
            meter.work(1 + graph.occurrences(state).len())?;
            for &Occurrence { transition, position } in graph.occurrences(state) {
                let target = graph.target(transition);
                if last[target.index()].is_none() {
                    last[target.index()] = Some((transition, Some(position)));
                    found.push(target);
                }
            }
            next += 1;
        }
        Ok(Self { last })
    }

    pub(crate) fn has(&self, state: StateId) -> bool {
        self.last[state.index()].is_some()
    }

    /// The run into `state`, or its smallest run if it has no other. Away from the path to the
    /// marked transition it has smallest runs.
    pub(crate) fn run(&self, mut state: StateId, runs: &mut Runs) -> RunId {
        let mut path = Vec::new();
        let bottom = loop {
            match self.last[state.index()] {
                None => break runs.smallest(state),
                Some((transition, None)) => break runs.through(transition, &[]),
                Some((transition, Some(position))) => {
                    path.push(Occurrence { transition, position });
                    state = runs.graph.children(transition)[position as usize];
                }
            }
        };
        runs.extend(bottom, path.into_iter().rev())
    }

    /// A child of `row` other than that at `position` which has such a run.
    pub(super) fn beside(&self, row: Row, position: u32) -> Option<(u32, StateId)> {
        let mut children = (0..).zip(row.children.iter().copied());
        children.find(|&(place, child)| place != position && self.has(child))
    }
}
