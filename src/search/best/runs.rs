//! The best runs, and of them those that a [`Filter`] lets pass.
//!
//! Each state has a list of its runs so far, best first, which starts with the one from
//! [`FirstRuns`]. A candidate for a list differs from a run that was considered before in one child,
//! which is the next in that child's list (Huang and Chiang, *Better k-best parsing*). All
//! candidates wait on one agenda under the weight of their best completion (Pauls and Klein,
//! *k-best A\* parsing*), which stays right when a cycle leads a state back to its own duplicates.
//!
//! A run that a state keeps goes straight up that best completion, past the agenda. So no state
//! ever has more runs than there are results, and neither ties nor rounding can starve the search.
//! The completions are found on the way: a state *opens* when a candidate first has it as a child.
//!
//! So that a run has one predecessor, the children of a transition take *turns*: once one has
//! changed, none before it does. The last turn goes to the child with the largest first run, whose
//! list tends to be the longest. Few places then wait for each list, and they stay in the cache.

use super::agenda::Agenda;
use super::candidate::{Candidate, Hole, Origin};
use super::distinct::Filter;
use super::first::FirstRuns;
use super::no_better;
use super::rooted::Rooted;
use crate::Result;
use crate::automaton::{Automaton, Graph, StateId, TransitionId};
use crate::search::equations::products_without_each;
use crate::search::inside::keep;
use crate::search::nodes::{NONE, Nodes, Record};
use crate::search::trees::Source;
use crate::semiring::{Ordered, Semiring, Wide};
use crate::support::meter::Meter;
use crate::support::prefetch::prefetch;

pub(super) struct RunSearch<W> {
    automaton: Rooted<W>,
    filter: Filter,
    nodes: Nodes,
    /// One for each node.
    items: Vec<Item<W>>,
    /// The first node of each state and of the root, or `NONE`.
    first: Vec<u32>,
    /// For each transition, the position of the child that has the last turn.
    last_turns: Vec<u16>,
    /// For each state and the root, its place in `lists`, or `NONE` until it opens.
    places: Vec<u32>,
    lists: Vec<List<W>>,
    /// The open states whose transitions are not on the agenda yet.
    opening: Vec<StateId>,
    /// The candidates that are not on the agenda yet: each a hole, and the node for it.
    ready: Vec<(Hole<W>, u32)>,
    agenda: Agenda<Candidate<W>>,
    /// The number of holes that wait in the lists.
    waiting: usize,
    /// The weight of the last result.
    last: Option<Wide<W>>,
    /// The bytes that do not grow with the search, and those that exact weights own.
    other_bytes: usize,
    products: Vec<Wide<W>>,
}

struct Item<W> {
    weight: Wide<W>,
    /// The next node in the list of its state, or `NONE`.
    next: u32,
}

struct List<W> {
    last: u32,
    /// The best completion of a run into the state.
    completion: Hole<W>,
    /// The places that want the run after `last`.
    waiting: Vec<Hole<W>>,
}

impl<W: Ordered> RunSearch<W> {
    pub(super) fn new(automaton: &Automaton<W>, filter: Filter, meter: &Meter) -> Result<Self> {
        let FirstRuns { nodes, of_state, mut weights } = FirstRuns::new(automaton, meter)?;
        let graph = automaton.graph();
        let items = (0..nodes.len()).map(|node| {
            let weight = &mut weights[graph.target(nodes.get(node).0).index()];
            Item { weight: std::mem::replace(weight, Wide::zero()), next: NONE }
        });
        let items: Vec<_> = items.collect();
        let owned: usize = items.iter().map(|item| item.weight.heap_bytes()).sum();
        let mut search = Self {
            automaton: Rooted::new(automaton),
            filter,
            nodes,
            items,
            first: of_state,
            last_turns: Vec::new(),
            places: Vec::new(),
            lists: Vec::new(),
            opening: Vec::new(),
            ready: Vec::new(),
            agenda: Agenda::new(),
            waiting: 0,
            last: None,
            other_bytes: owned + 6 * graph.transition_count() + 20 * graph.state_count,
            products: Vec::new(),
        };
        let everything = Hole::everything();
        let accepting = search.automaton.incoming(search.automaton.root()).into_iter();
        let best = accepting.filter_map(|id| search.candidate(id, &everything)).max();
        let root = match best {
            Some(Candidate { origin: Origin::Transition(id), .. }) => {
                let record = search.write_first(id);
                search.keep(record, meter)?
            }
            _ => NONE,
        };
        search.first.push(root);
        Ok(search)
    }

    /// The transition above the first runs of its children, in the completion `above`.
    fn candidate(&self, id: TransitionId, above: &Hole<W>) -> Option<Candidate<W>> {
        let mut weight = above.weight.times_weight(self.automaton.weight(id));
        let mut size = above.size.saturating_add(1);
        for child in self.automaton.children(id) {
            let node = Some(self.first[child.index()]).filter(|&node| node != NONE)?;
            weight = weight.times(&self.items[node as usize].weight);
            size = size.saturating_add(self.nodes.size(node));
        }
        Some(Candidate { weight, size, origin: Origin::Transition(id) })
    }

    fn write_first(&mut self, id: TransitionId) -> Record {
        let children = self.automaton.children(id);
        self.nodes.write(id, children.iter().map(|child| self.first[child.index()]))
    }

    /// Makes a node of `record`.
    #[inline]
    fn keep(&mut self, record: Record, meter: &Meter) -> Result<u32> {
        let (id, children) = self.nodes.read(record);
        let below = children.iter().map(|&child| &self.items[child as usize].weight);
        let weight =
            below.fold(Wide::new(self.automaton.weight(id).clone()), |all, one| all.times(one));
        keep(&weight, meter)?;
        self.other_bytes += weight.heap_bytes();
        self.items.push(Item { weight, next: NONE });
        Ok(self.nodes.keep(record))
    }

    /// Prepares for the results after the first, which needs none of this.
    fn start(&mut self, meter: &Meter) -> Result<()> {
        for node in 0..self.nodes.len() {
            let record = self.nodes.record(node);
            let target = self.automaton.target(self.nodes.read(record).0);
            self.filter.admits(record, target, &self.nodes, self.automaton.graph(), meter)?;
            meter.work(4)?;
        }
        let largest_child = |id| {
            let first_runs = self.automaton.children(id).iter().map(|q| self.first[q.index()]);
            let sizes = first_runs.map(|node| if node == NONE { 0 } else { self.nodes.size(node) });
            sizes.zip(0..u16::MAX).max().map_or(0, |(_, position)| position)
        };
        self.last_turns = self.automaton.transitions().map(largest_child).collect();
        self.places = vec![NONE; self.first.len()];
        self.open(self.automaton.root(), Hole::everything());
        Ok(())
    }

    fn open(&mut self, state: StateId, completion: Hole<W>) {
        self.places[state.index()] = self.lists.len() as u32;
        self.other_bytes += completion.weight.heap_bytes();
        self.lists.push(List { last: self.first[state.index()], completion, waiting: Vec::new() });
        self.opening.push(state);
    }

    /// Puts the candidates of the states that have just opened on the agenda.
    fn finish_opening(&mut self, meter: &Meter) -> Result<()> {
        while let Some(state) = self.opening.pop() {
            let first = self.nodes.record(self.first[state.index()]);
            let taken = self.nodes.read(first).0;
            let completion = self.lists[self.places[state.index()] as usize].completion.clone();
            for id in self.automaton.incoming(state).into_iter().filter(|&id| id != taken) {
                if let Some(candidate) = self.candidate(id, &completion) {
                    self.push(candidate);
                }
                meter.work(4)?;
            }
            self.offer_successors(first, state, 0);
            self.check_size(meter)?;
        }
        Ok(())
    }

    /// The turn of a child of `record`: its position, or the rank for the last turn.
    #[inline]
    fn turn(&self, record: Record, position: usize) -> usize {
        let (id, below) = self.nodes.read(record);
        if position == self.last_turns[id.index()].into() { below.len() } else { position }
    }

    /// Offers the successors of `record`, a run into `target`, for the turns from `from` on.
    #[inline]
    fn offer_successors(&mut self, record: Record, target: StateId, from: usize) {
        let (id, below) = self.nodes.read(record);
        let (rank, last) = (below.len(), usize::from(self.last_turns[id.index()]));
        if rank == 0 || from > rank {
            return;
        }
        let above = &self.lists[self.places[target.index()] as usize].completion;
        let sizes = below.iter().map(|&child| u64::from(self.nodes.size(child)));
        let size = sizes.sum::<u64>() + u64::from(above.size) + 1;
        let weights = below.iter().map(|&child| &self.items[child as usize].weight);
        let weight = above.weight.times_weight(self.automaton.weight(id));
        products_without_each(&weight, weights, &mut self.products);
        for position in (from..rank).filter(|&position| position != last).chain([last]) {
            let child = self.nodes.read(record).1[position];
            let hole = Hole {
                weight: self.products[position].clone(),
                size: u32::try_from(size - u64::from(self.nodes.size(child))).unwrap_or(u32::MAX),
                base: record,
                position: position as u32,
            };
            self.offer_after(child, id, hole);
        }
    }

    /// Offers the run after `node` for `hole`, which is a child of the transition `id`.
    #[inline]
    fn offer_after(&mut self, node: u32, id: TransitionId, hole: Hole<W>) {
        let state = self.automaton.children(id)[hole.position as usize];
        match (self.places[state.index()], self.items[node as usize].next) {
            (NONE, _) => self.open(state, hole),
            (place, NONE) => {
                self.waiting += 1;
                self.lists[place as usize].waiting.push(hole);
            }
            (_, next) => self.ready.push((hole, next)),
        }
    }

    /// Puts the candidates that are ready on the agenda. One that is a duplicate already need not
    /// wait for its turn, and gives way to its successors now, while its parts are in the cache. In
    /// a latent forest that is most of them.
    fn schedule(&mut self, meter: &Meter) -> Result<()> {
        while let Some((hole, child)) = self.ready.pop() {
            meter.work(8)?;
            let position = hole.position as usize;
            if let Filter::Trees(_) = self.filter {
                let record = self.nodes.write_with(hole.base, position, child);
                let (id, below) = self.nodes.read(record);
                let (target, turn) = (self.automaton.target(id), self.turn(record, position));
                let is_known =
                    self.filter.rejects(record, target, &self.nodes, self.automaton.graph());
                if is_known && turn < below.len() {
                    self.offer_successors(record, target, turn);
                    self.check_size(meter)?;
                    continue;
                }
                self.nodes.erase(record);
                if is_known {
                    // After the last turn there is one successor, and it fits the same hole.
                    self.offer_after(child, id, hole);
                    continue;
                }
            }
            self.push(Candidate {
                weight: hole.weight.times(&self.items[child as usize].weight),
                size: hole.size.saturating_add(self.nodes.size(child)),
                origin: Origin::Successor { base: hole.base, position: position as u16, child },
            });
        }
        Ok(())
    }

    #[inline]
    fn push(&mut self, candidate: Candidate<W>) {
        self.other_bytes += candidate.weight.heap_bytes();
        self.agenda.push(candidate);
    }

    /// Carries the candidate up its best completion, and returns the root's node unless some state
    /// on the way has its like already.
    fn complete(&mut self, origin: Origin, meter: &Meter) -> Result<Option<u32>> {
        let (mut record, mut from) = match origin {
            Origin::Transition(id) => (self.write_first(id), 0),
            Origin::Successor { base, position, child } => {
                let position = usize::from(position);
                (self.nodes.write_with(base, position, child), self.turn(base, position))
            }
        };
        loop {
            let (id, below) = self.nodes.read(record);
            let target = self.automaton.target(id);
            meter.work(8 + 4 * below.len())?;
            self.offer_successors(record, target, from);
            if !self.filter.admits(record, target, &self.nodes, self.automaton.graph(), meter)? {
                return Ok(None);
            }
            let node = self.keep(record, meter)?;
            let place = self.places[target.index()] as usize;
            self.items[std::mem::replace(&mut self.lists[place].last, node) as usize].next = node;
            self.waiting -= self.lists[place].waiting.len();
            self.ready.extend(self.lists[place].waiting.drain(..).map(|hole| (hole, node)));
            if target == self.automaton.root() {
                return Ok(Some(node));
            }
            // The successor at the hole itself is the next run that comes up this way.
            let Hole { base, position, .. } = self.lists[place].completion;
            record = self.nodes.write_with(base, position as usize, node);
            from = self.turn(base, position as usize) + 1;
        }
    }

    fn next_root(&mut self, meter: &Meter) -> Result<Option<u32>> {
        let first = self.first[self.automaton.root().index()];
        if self.last.is_none() || first == NONE {
            return Ok(Some(first).filter(|&node| node != NONE));
        }
        if self.lists.is_empty() {
            self.start(meter)?;
        }
        loop {
            self.finish_opening(meter)?;
            self.schedule(meter)?;
            let Some(candidate) = self.agenda.pop() else { return Ok(None) };
            self.prefetch_upcoming();
            self.other_bytes -= candidate.weight.heap_bytes();
            self.check_size(meter)?;
            if let Some(root) = self.complete(candidate.origin, meter)? {
                return Ok(Some(root));
            }
        }
    }

    /// Asks for the memory that the next candidates will start from.
    #[inline]
    fn prefetch_upcoming(&self) {
        let upcoming = self.agenda.upcoming(1).map(|candidate| &candidate.origin);
        if let Some(&Origin::Successor { base, child, .. }) = upcoming {
            prefetch(&self.items, child as usize);
            self.nodes.prefetch(base, child);
            self.filter.prefetch(child);
        }
    }

    #[inline]
    fn check_size(&self, meter: &Meter) -> Result<()> {
        self.nodes.check_size()?;
        meter.bytes(
            self.other_bytes
                + self.nodes.bytes()
                + self.filter.bytes()
                + size_of_val(&self.items[..])
                + self.agenda.bytes()
                + self.lists.len() * size_of::<List<W>>()
                + (self.lists.len() + self.waiting + self.ready.len()) * 2 * size_of::<Hole<W>>(),
        )
    }
}

impl<W: Ordered> Source<W> for RunSearch<W> {
    fn advance(&mut self, meter: &Meter) -> Result<Option<(u32, Wide<W>)>> {
        let Some(root) = self.next_root(meter)? else { return Ok(None) };
        let weight = no_better(self.items[root as usize].weight.clone(), &mut self.last);
        Ok(Some((self.nodes.get(root).1[0], weight)))
    }

    fn nodes(&self) -> (&Nodes, &Graph) {
        (&self.nodes, self.automaton.graph())
    }
}
