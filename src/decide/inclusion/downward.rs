//! The downward search: proves that the trees of a state reach a set, from the root to the leaves.
//!
//! The rule is that of Holík, Lengál, Šimáček and Vojnar, *Efficient Inclusion Checking on Explicit
//! and Semi-Symbolic Tree Automata*. A tree σ(t₁ … tₖ) escapes the set if it escapes each of the set's
//! transitions for σ at some child. So for every way to assign those transitions to children, some
//! child must be unable to avoid the states assigned to it. The ways are exponentially many, and the
//! samples pick out the few that matter: a transition is assigned only when it accepts the samples
//! that have escaped so far, and a child without a sample left becomes a new goal.

use super::goals::{Goals, Task};
use super::samples::{SampleId, Samples};
use crate::automaton::StateId;
use crate::reduce::BitMatrix;
use crate::support::error::Result;

/// A downward search that can be interrupted and resumed.
pub(super) struct Downward {
    /// For each state of the first automaton, the states of the second that simulate it backward.
    simulation: Option<BitMatrix>,
    goals: Goals,
    /// The moves of the goal's set with the label of the task. Each comes after the number of its
    /// children that the simulation leaves open, so those that branch least are first.
    rivals: Vec<(usize, u32)>,
    /// For each child, the states that it must avoid.
    avoided: Vec<Vec<StateId>>,
    /// For each child, the place in its antichain of the first sample that avoids them.
    places: Vec<usize>,
    branches: Vec<Branch>,
    scratch: Vec<StateId>,
}

/// A rival that is assigned to each child in turn.
struct Branch {
    rival: u32,
    /// The next child to try.
    next: usize,
    /// The place that the child before `next` had, while the rival is assigned to it.
    undo: Option<usize>,
}

impl Downward {
    /// Starts with a goal for each final state of the first automaton. `samples` has no counterexample.
    pub(super) fn new(simulation: Option<BitMatrix>, samples: &mut Samples) -> Result<Self> {
        let [first, second] = samples.operands.graphs;
        let mut search = Self {
            simulation,
            goals: Goals::new(samples),
            rivals: Vec::new(),
            avoided: Vec::new(),
            places: Vec::new(),
            branches: Vec::new(),
            scratch: Vec::new(),
        };
        let accepting = samples.subsets.sets.intern(&second.final_states);
        for &state in &first.final_states {
            samples.spend(second.final_states.len())?;
            if !second.final_states.iter().any(|&other| search.is_simulated(state, other)) {
                search.goals.claim(state, accepting, None, samples)?;
            }
        }
        Ok(search)
    }

    /// The states and bytes that it holds.
    pub(super) fn size(&self) -> (usize, usize) {
        let (goals, bytes) = self.goals.size();
        (goals, bytes + self.simulation.as_ref().map_or(0, BitMatrix::bytes))
    }

    /// Searches until the work reaches `limit` or a counterexample is found, and returns whether it
    /// has instead proved the inclusion.
    pub(super) fn run(&mut self, samples: &mut Samples, limit: usize) -> Result<bool> {
        while !samples.must_stop(limit) {
            let Some(task) = self.goals.next_task(samples)? else { return Ok(true) };
            self.prove(task, samples, limit)?;
        }
        Ok(false)
    }

    #[inline]
    fn is_simulated(&self, state: StateId, by: StateId) -> bool {
        self.simulation.as_ref().is_some_and(|simulation| simulation.contains(state, by))
    }

    /// Rests a task on goals for its children, or finds a sample that refutes its goal.
    fn prove(&mut self, task: Task, samples: &mut Samples, limit: usize) -> Result<()> {
        let children = samples.operands.first.moves.successors(task.id);
        if !self.find_rivals(task, samples)? {
            return Ok(());
        }
        self.avoided.resize_with(self.avoided.len().max(children.len()), Vec::new);
        self.avoided[..children.len()].iter_mut().for_each(Vec::clear);
        self.places.clear();
        self.places.resize(children.len(), 0);
        self.branches.clear();
        if let Some(bare) = children.iter().position(|&q| samples.antichain(q).is_empty()) {
            return self.claim(task, bare, samples);
        }
        loop {
            let (states, bytes) = self.size();
            samples.account(states, bytes)?;
            let subtrees = children.iter().zip(&self.places);
            let subtrees: Vec<SampleId> =
                subtrees.map(|(&child, &place)| samples.antichain(child)[place]).collect();
            let Some(rival) = self.accepting_rival(&subtrees, samples)? else {
                let first = &samples.operands.first.moves;
                return samples.offer(first.label(task.id), &subtrees, [first.owner(task.id)]);
            };
            self.branches.push(Branch { rival, next: 0, undo: None });
            if !self.next_escape(task, samples)? {
                return Ok(());
            }
            if samples.must_stop(limit) {
                self.goals.postpone(task);
                return Ok(());
            }
        }
    }

    /// Lists the rivals of a task, unless the simulation shows that one accepts all its trees.
    fn find_rivals(&mut self, task: Task, samples: &mut Samples) -> Result<bool> {
        let (first, second) = (&samples.operands.first.moves, &samples.operands.second.moves);
        let members = samples.sets().members(self.goals.set(task));
        self.rivals.clear();
        for rival in members.iter().flat_map(|&state| second.labelled(state, first.label(task.id)))
        {
            let pairs = first.successors(task.id).iter().zip(second.successors(rival));
            let open = pairs.filter(|&(&child, &other)| !self.is_simulated(child, other)).count();
            self.rivals.push((open, rival));
            if open == 0 {
                break;
            }
        }
        samples.spend(4 * (1 + members.len() + self.rivals.len()))?;
        self.rivals.sort_unstable();
        Ok(self.rivals.first().is_none_or(|&(open, _)| open > 0))
    }

    /// The first rival whose children accept `subtrees`.
    fn accepting_rival(&self, subtrees: &[SampleId], samples: &mut Samples) -> Result<Option<u32>> {
        let second = &samples.operands.second.moves;
        let accepts = |&(_, rival): &(usize, u32)| {
            let mut pairs = subtrees.iter().zip(second.successors(rival));
            pairs.all(|(&subtree, &state)| samples.sets().contains(samples.get(subtree).set, state))
        };
        let place = self.rivals.iter().position(accepts);
        samples.spend(subtrees.len() + 2 * place.unwrap_or(self.rivals.len()))?;
        Ok(place.map(|place| self.rivals[place].1))
    }

    /// Goes on to the next assignment that a tuple of samples escapes, and returns whether there is
    /// one. Each assignment passed on the way is ruled out by the simulation or by a goal.
    fn next_escape(&mut self, task: Task, samples: &mut Samples) -> Result<bool> {
        let children = samples.operands.first.moves.successors(task.id);
        while let Some(mut branch) = self.branches.pop() {
            if let Some(place) = branch.undo.take() {
                self.avoided[branch.next - 1].pop();
                self.places[branch.next - 1] = place;
            }
            let others = samples.operands.second.moves.successors(branch.rival);
            let is_open = |&child: &usize| !self.is_simulated(children[child], others[child]);
            let Some(child) = (branch.next..children.len()).find(is_open) else { continue };
            self.branches.push(Branch {
                next: child + 1,
                undo: Some(self.places[child]),
                ..branch
            });
            self.avoided[child].push(others[child]);

            let avoided = &self.avoided[child];
            let rest = &samples.antichain(children[child])[self.places[child]..];
            let escapes = |&id: &SampleId| samples.sets().avoids(samples.get(id).set, avoided);
            let skipped = rest.iter().position(escapes);
            samples.spend(4 + skipped.unwrap_or(rest.len()) * avoided.len())?;
            match skipped {
                Some(skipped) => {
                    self.places[child] += skipped;
                    return Ok(true);
                }
                None => self.claim(task, child, samples)?,
            }
        }
        Ok(false)
    }

    /// Claims that a child of the task cannot avoid the states assigned to it.
    fn claim(&mut self, task: Task, child: usize, samples: &mut Samples) -> Result<()> {
        self.scratch.clone_from(&self.avoided[child]);
        self.scratch.sort_unstable();
        let set = samples.subsets.sets.intern(&self.scratch);
        let state = samples.operands.first.moves.successors(task.id)[child];
        self.goals.claim(state, set, Some(task), samples)
    }
}
