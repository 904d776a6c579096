//! Signs of life: for each state, a context that leads it into a final state.

use super::congruence::Congruence;
use crate::automaton::{Automaton, Graph, Occurrence, StateId, TransitionId};
use crate::semiring::{Semifield, Semiring, Wide};
use crate::support::buckets::Buckets;
use crate::support::meter::Meter;
use crate::support::prefetch::{AHEAD, prefetch};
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
        let potentials = signs.weigh(&trimmed, &meter, |_, weight| weight)?;
        Ok(map
            .iter()
            .map(|new| new.map_or_else(Wide::one, |new| potentials[new.index()].clone()))
            .collect())
    }
}

/// One shortest sign of life for each block of a congruence, as it applies to each state.
pub(crate) struct SignsOfLife {
    /// For each state the first step of its sign, whose other children are representatives.
    steps: Vec<Occurrence>,
    /// Each state after the target of its step, and a block together, its representative first.
    order: Vec<Link>,
}

/// The step of a final state.
const FINAL: Occurrence = Occurrence { transition: TransitionId::NONE, position: 0 };

#[derive(Clone, Copy, Default)]
struct Link {
    state: StateId,
    /// The target of its step, or `NONE`.
    target: StateId,
    is_representative: bool,
}

/// Searches breadth first from the final blocks. Returns the blocks in the order found, and for each
/// the class and position through which it was.
fn search(
    graph: &Graph,
    congruence: &Congruence,
    meter: &Meter,
) -> Result<(Vec<StateId>, Vec<Occurrence>)> {
    let block_count = congruence.representatives.len();
    let steps = congruence.rows.iter().flat_map(|row| {
        row.children.iter().map(move |&child| (row.target.index(), (child, row.id)))
    });
    let below = Buckets::sort(block_count, steps);
    let mut is_live = vec![false; block_count];
    let mut awakes = |block: StateId| !std::mem::replace(&mut is_live[block.index()], true);
    let finals = graph.final_states.iter().map(|state| congruence.blocks[state.index()]);
    let mut queue: Vec<StateId> = finals.filter(|&block| awakes(block)).collect();
    let mut signs = vec![FINAL; block_count];
    let mut next = 0;
    while queue.len() < block_count {
        queue.get(next + AHEAD).inspect(|ahead| prefetch(&below[ahead.index()], 0));
        for &(child, class) in &below[queue[next].index()] {
            if awakes(child) {
                signs[child.index()].transition = class;
                queue.push(child);
            }
        }
        meter.work(1 + below[queue[next].index()].len())?;
        next += 1;
    }
    for (block, sign) in signs.iter_mut().enumerate().filter(|(_, sign)| **sign != FINAL) {
        let children = congruence.rows.children(sign.transition);
        sign.position = children.iter().take_while(|child| child.index() != block).count() as u32;
    }
    Ok((queue, signs))
}

impl SignsOfLife {
    /// Finds the signs of a trim graph, in linear time.
    pub(crate) fn new(graph: &Graph, congruence: &Congruence, meter: &Meter) -> Result<Self> {
        let Congruence { blocks, classes, rows, .. } = congruence;
        let (queue, signs) = search(graph, congruence, meter)?;
        let mut is_sign = vec![false; rows.len()];
        for sign in signs.iter().filter(|&&sign| sign != FINAL) {
            is_sign[sign.transition.index()] = true;
        }

        let mut steps = vec![FINAL; graph.state_count];
        for (id, &class) in classes.iter().enumerate().filter(|(_, class)| is_sign[class.index()]) {
            let row = graph.row(TransitionId::at(id));
            let is_stranger =
                |child: StateId| usize::from(congruence.representative(child) != child);
            let strangers: usize = row.children.iter().copied().map(is_stranger).sum();
            for (position, &child) in (0..).zip(row.children) {
                let is_step = signs[blocks[child.index()].index()]
                    == Occurrence { transition: class, position };
                if is_step && strangers == is_stranger(child) {
                    steps[child.index()] = Occurrence { transition: row.id, position };
                }
            }
        }

        let mut places = vec![0u32; queue.len()];
        (0..).zip(&queue).for_each(|(place, block)| places[block.index()] = place);
        let links = graph.states().zip(&steps).map(|(state, step)| {
            let target =
                graph.rows.targets.get(step.transition.index()).copied().unwrap_or(StateId::NONE);
            let link = Link {
                state,
                target,
                is_representative: congruence.representative(state) == state,
            };
            (places[blocks[state.index()].index()] as usize, link)
        });
        let order = Buckets::sort(queue.len(), links).into_items();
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
        meter: &Meter,
    ) -> Result<Vec<Wide<W>>> {
        let mut unit = Wide::one();
        self.weigh(automaton, meter, |link, weight| {
            if link.is_representative {
                unit = weight;
                return Wide::one();
            }
            weight.divide(&unit)
        })
    }

    /// Gives each state what `rescale` makes of its step's weight times that of the step's target.
    fn weigh<W: Semifield>(
        &self,
        automaton: &Automaton<W>,
        meter: &Meter,
        mut rescale: impl FnMut(Link, Wide<W>) -> Wide<W>,
    ) -> Result<Vec<Wide<W>>> {
        let step_weight = |(state, step): (StateId, &Occurrence)| match step.transition {
            TransitionId::NONE => Wide::new(automaton.final_weight(state).clone()),
            id => Wide::new(automaton.weights().get(id).clone()),
        };
        let mut weights: Vec<Wide<W>> =
            automaton.states().zip(&self.steps).map(step_weight).collect();
        for (place, &link) in self.order.iter().enumerate() {
            if let Some(ahead) = self.order.get(place + AHEAD) {
                prefetch(&weights, ahead.state.index());
                prefetch(&weights, ahead.target.index());
            }
            let own = &weights[link.state.index()];
            let weight = rescale(
                link,
                weights
                    .get(link.target.index())
                    .map_or_else(|| own.clone(), |above| own.times(above)),
            );
            meter.work(1 + weight.heap_bytes())?;
            meter.more_bytes(weight.heap_bytes())?;
            weights[link.state.index()] = weight;
        }
        Ok(weights)
    }
}
