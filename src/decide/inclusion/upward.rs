//! The upward search: closes the antichains under the transitions of the first automaton.
//!
//! After Bouajjani, Habermehl, Holík, Touili and Vojnar, *Antichain-Based Universality and Inclusion
//! Testing over Nondeterministic Finite Tree Automata*.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::samples::{SampleId, Samples};
use crate::reduce::Use;
use crate::support::error::Result;

/// An upward search that can be interrupted and resumed.
#[derive(Default)]
pub(super) struct Upward {
    /// The samples to extend. Small sets go first: they make the most others needless, and are the
    /// closest to a counterexample. Among those, small trees do.
    agenda: BinaryHeap<Reverse<(u32, u32, SampleId)>>,
    /// For each sample that the agenda has seen, whether it has been taken from it.
    is_taken: Vec<bool>,
    /// The sample being extended, and how many uses of its state are done.
    current: Option<(SampleId, usize)>,
    /// For each child of the pattern under way, its range of `choices` and the place reached there.
    dials: Vec<Dial>,
    choices: Vec<SampleId>,
    subtrees: Vec<SampleId>,
}

struct Dial {
    start: usize,
    place: usize,
    end: usize,
}

impl Upward {
    /// Starts with the trees of one node.
    pub(super) fn new(samples: &mut Samples) -> Result<Self> {
        let moves = &samples.operands.first.moves;
        for id in moves.ids().filter(|&id| moves.successors(id).is_empty()) {
            samples.offer(moves.label(id), &[], [moves.owner(id)])?;
            samples.account(0, 0)?;
        }
        Ok(Self::default())
    }

    /// Searches until the work reaches `limit` or a counterexample is found, and returns whether it
    /// has instead proved the inclusion. `held` is the states and bytes of the other search.
    pub(super) fn run(
        &mut self,
        samples: &mut Samples,
        limit: usize,
        held: (usize, usize),
    ) -> Result<bool> {
        let first = samples.operands.first;
        while !samples.must_stop(limit) {
            let Some((sample, done)) = self.current.or_else(|| Some((self.take(samples)?, 0)))
            else {
                return Ok(true);
            };
            let uses = first.uses(samples.get(sample).state);
            let Some(place) = uses.get(done).filter(|_| samples.get(sample).is_minimal) else {
                self.current = None;
                self.dials.clear();
                continue;
            };
            if self.dials.is_empty() {
                self.set_dials(samples, sample, place)?;
            }
            while !self.dials.is_empty() && !samples.must_stop(limit) {
                self.subtrees.clear();
                self.subtrees.extend(self.dials.iter().map(|dial| self.choices[dial.place]));
                let owners = first.members(place.pattern).iter().map(|member| member.owner);
                samples.offer(place.label, &self.subtrees, owners)?;
                samples.account(held.0, held.1)?;
                self.turn_dials();
            }
            self.current = Some((sample, done + usize::from(self.dials.is_empty())));
        }
        Ok(false)
    }

    /// The next sample to extend.
    fn take(&mut self, samples: &Samples) -> Option<SampleId> {
        for id in self.is_taken.len() as SampleId..samples.len() as SampleId {
            let sample = samples.get(id);
            let set_size = samples.sets().members(sample.set).len() as u32;
            self.agenda.push(Reverse((set_size, sample.size, id)));
        }
        self.is_taken.resize(samples.len(), false);
        let Reverse((_, _, id)) = self.agenda.pop()?;
        self.is_taken[id as usize] = true;
        Some(id)
    }

    /// Prepares the tuples of taken samples for a pattern in which `sample` first occurs at `at`.
    /// There are no dials if there is no such tuple.
    fn set_dials(&mut self, samples: &mut Samples, sample: SampleId, at: &Use) -> Result<()> {
        let position = at.position as usize;
        self.choices.clear();
        for (place, &child) in samples.operands.first.successors(at.pattern).iter().enumerate() {
            let start = self.choices.len();
            let all = if place == position { &[sample] } else { samples.antichain(child) };
            let fits = |&&other: &&SampleId| {
                self.is_taken.get(other as usize) == Some(&true)
                    && (other != sample || place >= position)
            };
            self.choices.extend(all.iter().filter(fits));
            samples.spend(1 + all.len())?;
            if self.choices.len() == start {
                self.dials.clear();
                break;
            }
            self.dials.push(Dial { start, place: start, end: self.choices.len() });
        }
        Ok(())
    }

    /// Goes on to the next tuple, or clears the dials after the last.
    fn turn_dials(&mut self) {
        for dial in &mut self.dials {
            dial.place += 1;
            if dial.place < dial.end {
                return;
            }
            dial.place = dial.start;
        }
        self.dials.clear();
    }
}
