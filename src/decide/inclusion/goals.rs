//! The claims of the downward search, and which of them rest on which.

use std::collections::VecDeque;

use super::samples::{SampleId, Samples};
use super::sets::SetId;
use crate::automaton::StateId;
use crate::support::error::Result;

/// Ends a list of dependents.
const END: u32 = u32::MAX;

/// The claim that every tree of a state of the first automaton reaches a state of `set`.
struct Goal {
    set: SetId,
    is_refuted: bool,
    /// The head of the list of the tasks whose proof rests on it.
    dependents: u32,
}

/// The part of a goal that concerns one move of its state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Task {
    goal: u32,
    pub(super) id: u32,
}

/// Goals count as true until a sample refutes them, so a cycle needs no special care and no proof is
/// thrown away unless it rested on a false goal.
pub(super) struct Goals {
    goals: Vec<Goal>,
    /// For each state of the first automaton, its goals that are not refuted.
    standing: Vec<Vec<u32>>,
    /// Linked lists: a task, and the next entry.
    dependents: Vec<(Task, u32)>,
    agenda: VecDeque<Task>,
    /// The samples below this number have been held against the goals.
    samples_seen: usize,
}

impl Goals {
    pub(super) fn new(samples: &Samples) -> Self {
        Self {
            goals: Vec::new(),
            standing: vec![Vec::new(); samples.operands.first.moves.state_count()],
            dependents: Vec::new(),
            agenda: VecDeque::new(),
            samples_seen: samples.len(),
        }
    }

    /// The number of goals, and their bytes.
    pub(super) fn size(&self) -> (usize, usize) {
        let lists = size_of_val(&self.dependents[..]) + size_of::<Task>() * self.agenda.capacity();
        (self.goals.len(), 24 * self.goals.len() + 40 * self.standing.len() + lists)
    }

    pub(super) fn set(&self, task: Task) -> SetId {
        self.goals[task.goal as usize].set
    }

    /// Claims that the trees of `state` reach `set`, which no sample may refute yet. A standing goal
    /// with a subset serves as well. If the claim falls, `dependent` is due again.
    pub(super) fn claim(
        &mut self,
        state: StateId,
        set: SetId,
        dependent: Option<Task>,
        samples: &mut Samples,
    ) -> Result<()> {
        let standing = &mut self.standing[state.index()];
        samples.spend(1 + standing.len())?;
        let implies = |&goal: &u32| samples.sets().is_subset(self.goals[goal as usize].set, set);
        let goal = standing.iter().copied().find(implies).unwrap_or_else(|| {
            let goal = self.goals.len() as u32;
            self.goals.push(Goal { set, is_refuted: false, dependents: END });
            standing.push(goal);
            self.agenda.extend(samples.operands.first.moves.of(state).map(|id| Task { goal, id }));
            goal
        });
        let head = &mut self.goals[goal as usize].dependents;
        if let Some(task) = dependent
            && self.dependents.get(*head as usize).is_none_or(|&(latest, _)| latest != task)
        {
            self.dependents.push((task, *head));
            *head = self.dependents.len() as u32 - 1;
        }
        Ok(())
    }

    /// The next task of a standing goal, once the new samples have refuted what they can.
    pub(super) fn next_task(&mut self, samples: &mut Samples) -> Result<Option<Task>> {
        while self.samples_seen < samples.len() {
            self.refute_by(self.samples_seen as SampleId, samples)?;
            self.samples_seen += 1;
        }
        let mut tasks = std::iter::from_fn(|| self.agenda.pop_back());
        Ok(tasks.find(|task| !self.goals[task.goal as usize].is_refuted))
    }

    /// Puts back a task that was interrupted.
    pub(super) fn postpone(&mut self, task: Task) {
        self.agenda.push_back(task);
    }

    fn refute_by(&mut self, id: SampleId, samples: &mut Samples) -> Result<()> {
        let sample = samples.get(id);
        let standing = &mut self.standing[sample.state.index()];
        samples.spend(1 + standing.len())?;
        standing.retain(|&goal| {
            let goal = &mut self.goals[goal as usize];
            goal.is_refuted = samples.sets().avoids(sample.set, samples.sets().members(goal.set));
            let mut next = if goal.is_refuted { goal.dependents } else { END };
            while let Some(&(task, after)) = self.dependents.get(next as usize) {
                self.agenda.push_back(task);
                next = after;
            }
            !goal.is_refuted
        });
        Ok(())
    }
}
