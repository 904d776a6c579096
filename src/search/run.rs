//! One run of an automaton, as a search hands it back.

use crate::automaton::{StateId, TransitionId};
use crate::support::buckets::Buckets;

/// An accepting run: the transitions that it uses and the caller's tags on them.
///
/// They come in postorder: the runs on the children from left to right, then the transition. An
/// ε-transition follows the run that it continues. So a stack replays a run: each transition takes
/// as many values off it as it has children, and puts one back. A run shares its repeated parts, so
/// it can be exponentially longer than its memory: look at [`size`](Self::size) first.
#[derive(Clone, Debug)]
pub struct Run {
    /// The stored steps, each after those below it.
    pub(super) steps: Vec<(TransitionId, Option<u64>)>,
    pub(super) below: Buckets<u32>,
    pub(super) final_state: StateId,
}

impl Run {
    /// The state that it ends in, whose final weight is part of its weight.
    pub fn final_state(&self) -> StateId {
        self.final_state
    }

    /// The number of steps, or `u64::MAX` if that is more.
    pub fn size(&self) -> u64 {
        let mut sizes: Vec<u64> = Vec::with_capacity(self.steps.len());
        for below in self.below.iter() {
            sizes.push(below.iter().fold(1, |sum, &step| sum.saturating_add(sizes[step as usize])));
        }
        sizes[sizes.len() - 1]
    }

    /// Each transition with its tag, in postorder.
    pub fn steps(&self) -> impl Iterator<Item = (TransitionId, Option<u64>)> {
        let mut path = vec![(self.steps.len() - 1, 0)];
        std::iter::from_fn(move || {
            loop {
                let (step, next) = path.pop()?;
                match self.below[step].get(next) {
                    Some(&child) => path.extend([(step, next + 1), (child as usize, 0)]),
                    None => return Some(self.steps[step]),
                }
            }
        })
    }

    /// The transitions, in postorder.
    pub fn transitions(&self) -> impl Iterator<Item = TransitionId> {
        self.steps().map(|(transition, _)| transition)
    }

    /// The tags of the transitions that have one, in postorder.
    pub fn tags(&self) -> impl Iterator<Item = u64> {
        self.steps().filter_map(|(_, tag)| tag)
    }
}
