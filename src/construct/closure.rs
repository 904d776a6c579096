//! The sum over all paths of ε-transitions.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use crate::automaton::{Automaton, Graph, StateId};
use crate::semiring::{Closed, Semiring, Wide};
use crate::support::buckets::Buckets;
use crate::support::components::strong_components;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::meter::Meter;

/// Carries weights on states along all ε-paths.
///
/// For a vector `b`, the result `x` solves `x = b ⊕ x·E`, where `E` holds the ε-transitions. Sparse
/// Gaussian elimination in topological order factors that system once. Without cycles the factors
/// are just the transitions, and a cycle adds entries only for its own states. ⊗ need not commute.
pub(crate) struct EpsilonClosure<W> {
    /// The states in the order of elimination. Everything below is indexed by place in it.
    order: Vec<StateId>,
    places: Vec<u32>,
    /// The star of the paths from a place back to itself through earlier places.
    stars: Vec<Wide<W>>,
    /// The paths from a place to each later one through earlier places.
    forward: Buckets<(u32, Wide<W>)>,
    /// The paths from a place to each earlier one through places before that, times its star.
    backward: Buckets<(u32, Wide<W>)>,
    /// Scratch space, all zero and all false between calls.
    values: Vec<Wide<W>>,
    queued: Vec<bool>,
}

impl<W: Closed> EpsilonClosure<W> {
    /// Factors the ε-transitions of `automaton`. Trim it first, or a useless cycle may diverge.
    pub(crate) fn new(automaton: &Automaton<W>, meter: &Meter) -> Result<Self> {
        if automaton.is_signed() {
            // A series that converges only because its terms cancel has no sum of its own.
            Self::factor(automaton.graph(), &|id| automaton.weights().get(id).magnitude(), meter)?;
        }
        Self::factor(automaton.graph(), &|id| automaton.weights().get(id).clone(), meter)
    }

    fn factor(
        graph: &Graph,
        weight: &dyn Fn(crate::TransitionId) -> W,
        meter: &Meter,
    ) -> Result<Self> {
        let epsilons = graph.rows.iter().filter(|row| row.is_epsilon());
        let sources = epsilons.clone().map(|row| (row.target.index(), row.children[0].0));
        let components = strong_components(&Buckets::sort(graph.state_count, sources));
        let order: Vec<StateId> = components.items().iter().copied().map(StateId::new).collect();
        let mut places = vec![0; order.len()];
        (0..).zip(&order).for_each(|(place, state)| places[state.index()] = place);
        let leaving = epsilons.map(|row| (places[row.children[0].index()] as usize, row.id));
        let leaving = Buckets::sort(order.len(), leaving);

        let (mut stars, mut forward, mut backward) = (Vec::new(), Buckets::new(), Buckets::new());
        for place in 0..order.len() {
            let mut paths: BTreeMap<u32, Wide<W>> = leaving[place]
                .iter()
                .map(|&id| (places[graph.target(id).index()], Wide::new(weight(id))))
                .collect();
            let mut earlier = Vec::new();
            while let Some(entry) = paths.first_entry().filter(|to| (*to.key() as usize) < place) {
                let (via, path) = entry.remove_entry();
                let path = path.times(&stars[via as usize]);
                let onward: &[(u32, Wide<W>)] = &forward[via as usize];
                meter.work(8 * (1 + onward.len()))?;
                for (to, step) in onward {
                    let sum = paths.entry(*to).or_insert_with(Wide::zero);
                    *sum = sum.plus_cancelling(&path.times(step));
                }
                earlier.push((via, path));
            }
            let star =
                paths.remove(&(place as u32)).map_or(Some(Wide::one()), |cycle| cycle.star());
            stars.push(star.ok_or_else(|| diverges(graph, &components, order[place]))?);
            let entries = paths.values().chain(earlier.iter().map(|(_, path)| path));
            meter.more_bytes(
                entries.map(|path| size_of::<(u32, Wide<W>)>() + path.heap_bytes()).sum(),
            )?;
            forward.push(paths);
            backward.push(earlier);
        }
        let (values, queued) = (vec![Wide::zero(); order.len()], vec![false; order.len()]);
        Ok(Self { order, places, stars, forward, backward, values, queued })
    }

    /// Shortens the paths that only pass through states that are not `wanted`. From then on
    /// [`apply`](Self::apply) gives the right weights for the wanted states alone, and takes a chain
    /// or a ring of the others in one step.
    pub(super) fn bypass_unwanted(&mut self, wanted: &[bool], meter: &Meter) -> Result<()> {
        let Self { order, stars, forward, backward, .. } = self;
        let is_unwanted = |place: usize| !wanted[order[place].index()];
        // A place with paths to earlier ones needs its value for those.
        let passage = |place: usize| {
            (is_unwanted(place) && backward[place].is_empty()).then(|| stars[place].clone())
        };
        bypass(forward, (0..order.len()).rev(), &passage, meter)?;
        bypass(backward, 0..order.len(), &|place| is_unwanted(place).then(Wide::one), meter)
    }

    /// Replaces `vector` by its closure, without zeros and sorted by state.
    pub(crate) fn apply(
        &mut self,
        vector: &mut Vec<(StateId, Wide<W>)>,
        meter: &Meter,
    ) -> Result<()> {
        self.substitute(vector, meter).inspect_err(|_| {
            self.values.fill(Wide::zero());
            self.queued.fill(false);
        })
    }

    /// Substitutes forwards through the factors, and then backwards.
    fn substitute(&mut self, vector: &mut Vec<(StateId, Wide<W>)>, meter: &Meter) -> Result<()> {
        let Self { order, places, stars, forward, backward, values, queued } = self;
        // Exact weights grow along a path, so their bytes count while this call holds them.
        let mut held = 0;
        let mut account = |value: &Wide<W>, paths: usize| {
            held += value.heap_bytes();
            meter.work((1 + paths) * (1 + value.heap_bytes()))?;
            meter.briefly(held)
        };
        // Adds to a place, and tells whether the place is new.
        let mut add = |values: &mut [Wide<W>], place: u32, weight: Wide<W>| {
            values[place as usize] = values[place as usize].plus_cancelling(&weight);
            !std::mem::replace(&mut queued[place as usize], true)
        };

        let mut ascending = BinaryHeap::new();
        for (state, weight) in vector.drain(..) {
            let place = places[state.index()];
            ascending.extend(add(values, place, weight).then_some(Reverse(place)));
        }
        let mut descending = BinaryHeap::new();
        while let Some(Reverse(place)) = ascending.pop() {
            descending.push(place);
            let value = values[place as usize].times(&stars[place as usize]);
            account(&value, forward[place as usize].len())?;
            for (to, path) in &forward[place as usize] {
                ascending.extend(add(values, *to, value.times(path)).then_some(Reverse(*to)));
            }
            values[place as usize] = value;
        }
        while let Some(place) = descending.pop() {
            let value = std::mem::replace(&mut values[place as usize], Wide::zero());
            meter.work((1 + backward[place as usize].len()) * (1 + value.heap_bytes()))?;
            for (to, path) in &backward[place as usize] {
                descending.extend(add(values, *to, value.times(path)).then_some(*to));
            }
            vector.push((order[place as usize], value));
        }
        vector.iter().for_each(|(state, _)| queued[places[state.index()] as usize] = false);
        vector.retain(|(_, weight)| !weight.is_zero());
        vector.sort_unstable_by_key(|&(state, _)| state);
        Ok(())
    }
}

/// Leads `paths` past each place that has a `passage`, the weight of going through it, and whose own
/// paths all end in one place. So there are never more paths than before. In `places`, each comes
/// after those that its paths lead to.
fn bypass<W: Semiring>(
    paths: &mut Buckets<(u32, Wide<W>)>,
    places: impl Iterator<Item = usize>,
    passage: &dyn Fn(usize) -> Option<Wide<W>>,
    meter: &Meter,
) -> Result<()> {
    meter.briefly(paths.len() * size_of::<Option<(u32, Wide<W>)>>())?;
    let mut shortcuts: Vec<Option<(u32, Wide<W>)>> = vec![None; paths.len()];
    for place in places {
        for (to, path) in paths.bucket_mut(place) {
            if let Some((end, onward)) = &shortcuts[*to as usize] {
                (*to, *path) = (*end, path.times(onward));
                // Exact weights grow along a path, and a shortcut may hold a copy.
                meter.more_bytes(2 * path.heap_bytes())?;
            }
            meter.work(1 + path.heap_bytes())?;
        }
        if let [(end, first), rest @ ..] = &paths[place]
            && rest.iter().all(|(to, _)| to == end)
            && let Some(passage) = passage(place)
        {
            let sum = rest.iter().fold(first.clone(), |sum, (_, path)| sum.plus_cancelling(path));
            shortcuts[place] = Some((*end, passage.times(&sum)));
        }
    }
    Ok(())
}

fn diverges(graph: &Graph, components: &Buckets<u32>, state: StateId) -> Error {
    let cycle = components.iter().find(|component| component.contains(&state.0));
    let cycle: BTreeSet<StateId> = cycle.into_iter().flatten().copied().map(StateId::new).collect();
    Error::new(ErrorKind::Diverges, "the weights of a cycle of ε-transitions diverge")
        .with_states(cycle.into_iter().map(|state| graph.state_label(state)))
}
