//! The best trees where a tree weighs the sum of its runs.
//!
//! A subtree has a vector of weights, one for each state. Its inner product with the outside
//! [`Bounds`] is its *priority*: no tree that contains it weighs more. Subtrees leave the agenda in
//! that order, so a whole tree that is no lighter than all that waits there is the next best.
//!
//! A new subtree combines with the older ones, but not at once, which would take quadratic time.
//! For each block that it can be a child of, a *row* walks down the list of its next sibling's class
//! as the agenda gets there.

use std::cmp::Ordering;

use super::agenda::Agenda;
use super::blocks::Blocks;
use super::bounds::Bounds;
use super::no_better;
use crate::Result;
use crate::automaton::{Automaton, Graph, StateId};
use crate::search::nodes::{NONE, Nodes, Record};
use crate::search::summable::{Summable, account, overflow};
use crate::search::trees::Source;
use crate::semiring::{Boolean, Ordered, Semifield, Semiring, Wide};
use crate::support::buckets::Buckets;
use crate::support::meter::Meter;

/// Priorities this close are equal but for rounding, and must be seen to tie.
const ROUNDING: f64 = 1e-12;

/// Searches in the field `F` for an automaton over `W`.
pub(super) struct SumSearch<F, W> {
    search: Search<F>,
    convert: fn(Wide<F>) -> Option<Wide<W>>,
    last: Option<Wide<W>>,
}

impl<F: Summable + Semifield + Ordered, W: Semiring> SumSearch<F, W> {
    /// The automaton is trim, and has neither ε-transitions nor negative weights.
    pub(super) fn new(
        automaton: &Automaton<W>,
        into: impl Fn(&W) -> Result<Wide<F>>,
        convert: fn(Wide<F>) -> Option<Wide<W>>,
        meter: &Meter,
    ) -> Result<Self> {
        let weights = automaton.transitions().map(|transition| into(transition.weight));
        let finals = automaton.states().map(|state| into(automaton.final_weight(state)));
        let (weights, finals) = (weights.collect::<Result<_>>()?, finals.collect::<Result<_>>()?);
        let search = Search::new(automaton.unweighted(), weights, finals, meter)?;
        Ok(Self { search, convert, last: None })
    }
}

impl<F: Summable + Semifield + Ordered, W: Ordered> Source<W> for SumSearch<F, W> {
    fn advance(&mut self, meter: &Meter) -> Result<Option<(u32, Wide<W>)>> {
        let hint =
            "the sums of many runs are hard to rank: prune first, or use viterbi or tropical";
        let found = self.search.next_tree(meter);
        let found = found.map_err(|e| if e.is_budget() { e.with_note(hint) } else { e })?;
        let Some((node, weight)) = found else { return Ok(None) };
        let weight = (self.convert)(weight).ok_or_else(overflow)?;
        Ok(Some((node, no_better(weight, &mut self.last))))
    }

    fn nodes(&self) -> (&Nodes, &Graph) {
        (&self.search.nodes, self.search.shape.graph())
    }
}

struct Search<F> {
    shape: Automaton<Boolean>,
    weights: Vec<Wide<F>>,
    finals: Vec<Wide<F>>,
    blocks: Blocks,
    bounds: Bounds<F>,
    /// The subtrees. The transition of a record names its block, and a child may be `NONE` yet.
    nodes: Nodes,
    /// The vector of each node, sorted by state, and its priority.
    vectors: Buckets<(StateId, Wide<F>)>,
    priorities: Vec<Wide<F>>,
    /// The nodes of each class, best first.
    lists: Vec<Vec<u32>>,
    agenda: Agenda<Entry<F>>,
    /// The priority that the agenda has come down to.
    level: Option<Wide<F>>,
    /// For each class, the entries that it has had.
    tickets: Vec<u64>,
    /// Each state's place in the vector that is being summed; all `NONE` in between.
    slots: Vec<u32>,
    other_bytes: usize,
}

struct Entry<F> {
    priority: Wide<F>,
    /// Ties go to the class that has had the fewest turns. Countless equal subtrees of one class
    /// then keep neither its parents nor its siblings waiting.
    ticket: u64,
    task: Task<F>,
}

enum Task<F> {
    /// Give this node as a result.
    Accept(u32),
    /// Make a node of this record, whose newest child is at the given position.
    Keep(Record, u32),
    Extend(Box<Row<F>>),
}

/// The ways to choose the first missing child of a record.
struct Row<F> {
    record: Record,
    /// The position of the child that began the record. The others are no newer.
    anchor: u32,
    position: usize,
    /// The place of the next choice in the list of its class.
    next: usize,
    /// No choice gives a priority above `bound`, nor above `slope` times its own.
    bound: Wide<F>,
    slope: Wide<F>,
}

impl<F: Summable + Semifield + Ordered> Search<F> {
    fn new(
        shape: Automaton<Boolean>,
        weights: Vec<Wide<F>>,
        finals: Vec<Wide<F>>,
        meter: &Meter,
    ) -> Result<Self> {
        let graph = shape.graph();
        let blocks = Blocks::new(graph, meter)?;
        let bounds = Bounds::new(graph, &blocks, &weights, &finals, meter)?;
        let states = graph.state_count;
        let fixed = [&weights, &finals, &bounds.inside, &bounds.outside].into_iter().flatten();
        let other_bytes = Blocks::bytes(graph) + 36 * states + fixed.map(bytes_of).sum::<usize>();
        let leaves =
            blocks.incoming.items().iter().filter(|member| member.block == member.transition);
        let leaves: Vec<_> =
            leaves.map(|member| member.block).filter(|&id| graph.children(id).is_empty()).collect();
        let mut search = Self {
            shape,
            weights,
            finals,
            blocks,
            bounds,
            nodes: Nodes::default(),
            vectors: Buckets::new(),
            priorities: Vec::new(),
            lists: vec![Vec::new(); states],
            agenda: Agenda::new(),
            level: None,
            tickets: vec![0; states],
            slots: vec![NONE; states],
            other_bytes,
        };
        for block in leaves {
            let record = search.nodes.write(block, std::iter::empty());
            search.consider(record, 0, meter)?;
        }
        Ok(search)
    }

    fn next_tree(&mut self, meter: &Meter) -> Result<Option<(u32, Wide<F>)>> {
        while let Some(Entry { priority, task, .. }) = self.agenda.pop() {
            self.other_bytes -= priority.heap_bytes() + task.bytes();
            self.level = Some(priority);
            match task {
                Task::Accept(node) => return Ok(Some((node, self.weight_of(node)))),
                Task::Keep(record, anchor) => self.keep(record, anchor, meter)?,
                Task::Extend(mut row) => {
                    let child = self.lists[self.class_at(row.record, row.position)][row.next];
                    let record = self.nodes.write_with(row.record, row.position, child);
                    self.consider(record, row.anchor, meter)?;
                    row.next += 1;
                    self.push_row(row);
                }
            }
            self.nodes.check_size()?;
            meter.bytes(self.other_bytes + self.nodes.bytes() + self.agenda.bytes())?;
        }
        Ok(None)
    }

    fn weight_of(&self, node: u32) -> Wide<F> {
        inner_product(&self.vectors[node as usize], &self.finals)
    }

    fn class_at(&self, record: Record, position: usize) -> usize {
        self.blocks.class(self.shape.graph().children(self.nodes.read(record).0)[position])
    }

    fn class_of(&self, record: Record) -> usize {
        self.blocks.class(self.shape.graph().target(self.nodes.read(record).0))
    }

    /// Makes a node of `record`, and begins the rows that it is the newest child of.
    fn keep(&mut self, record: Record, anchor: u32, meter: &Meter) -> Result<()> {
        let mut vector = self.contract(record, anchor, None, meter)?;
        vector.sort_unstable_by_key(|&(state, _)| state);
        let priority = inner_product(&vector, &self.bounds.outside);
        account(&priority, meter)?;
        let mut places = Vec::new();
        for (state, weight) in &vector {
            let uses = &self.blocks.uses[state.index()];
            places.extend(uses.chunk_by(|a, b| a.place() == b.place()).map(|all| all[0].place()));
            self.other_bytes += 8 + bytes_of(weight);
        }
        places.sort_unstable();
        places.dedup();
        self.other_bytes += 12 + bytes_of(&priority);
        self.priorities.push(priority);
        self.vectors.push(vector);
        let (node, class) = (self.nodes.keep(record), self.class_of(record));
        self.lists[class].push(node);

        let weight = self.weight_of(node);
        if !weight.is_zero() {
            self.push(weight, 0, Task::Accept(node));
        }
        for (block, position) in places {
            let rank = self.shape.graph().children(block).len() as u32;
            let children = (0..rank).map(|at| if at == position { node } else { NONE });
            let record = self.nodes.write(block, children);
            self.consider(record, position, meter)?;
        }
        Ok(())
    }

    /// Puts the last record on the agenda: as a subtree if it is complete, and else as a row.
    fn consider(&mut self, record: Record, anchor: u32, meter: &Meter) -> Result<()> {
        let missing = self.nodes.read(record).1.iter().position(|&child| child == NONE);
        let has_choice = missing.is_none_or(|at| self.choice(record, anchor, at, 0).is_some());
        let vector =
            if has_choice { self.contract(record, anchor, missing, meter)? } else { Vec::new() };
        if vector.is_empty() {
            self.nodes.erase(record);
        } else if let Some(position) = missing {
            let bound = inner_product(&vector, &self.bounds.inside);
            let slopes = vector.iter().map(|(q, w)| w.divide(&self.bounds.outside[q.index()]));
            let slope = slopes.max_by(Ordered::compare).unwrap_or_else(Wide::zero);
            self.push_row(Box::new(Row { record, anchor, position, next: 0, bound, slope }));
        } else {
            let priority = inner_product(&vector, &self.bounds.outside);
            self.push_in_turn(priority, record, Task::Keep(record, anchor));
        }
        Ok(())
    }

    /// The node at `place` in the list for a missing child, if the record may have it there. Each
    /// subtree has one anchor: the first of its newest children.
    fn choice(&self, record: Record, anchor: u32, position: usize, place: usize) -> Option<u32> {
        let newest = self.nodes.read(record).1[anchor as usize];
        let choice = *self.lists[self.class_at(record, position)].get(place)?;
        (choice < newest || choice == newest && position > anchor as usize).then_some(choice)
    }

    fn push_row(&mut self, row: Box<Row<F>>) {
        if let Some(choice) = self.choice(row.record, row.anchor, row.position, row.next) {
            let by_slope = row.slope.times(&self.priorities[choice as usize]);
            let priority = std::cmp::min_by(row.bound.clone(), by_slope, Ordered::compare);
            self.push_in_turn(priority, row.record, Task::Extend(row));
        }
    }

    fn push_in_turn(&mut self, priority: Wide<F>, record: Record, task: Task<F>) {
        let class = self.class_of(record);
        self.tickets[class] += 1;
        self.push(priority, self.tickets[class], task);
    }

    fn push(&mut self, priority: Wide<F>, ticket: u64, task: Task<F>) {
        let ties = |level: &&Wide<F>| {
            priority.compare(level).is_gt() || priority.is_close(level, ROUNDING)
        };
        let priority = self.level.as_ref().filter(ties).cloned().unwrap_or(priority);
        self.other_bytes += priority.heap_bytes() + task.bytes();
        self.agenda.push(Entry { priority, ticket, task });
    }

    /// Multiplies the block of `record` with the vectors of its children. That gives the vector of
    /// a complete record. With a `missing` child it gives what each state of that child is worth:
    /// the target and the other missing children then count by their bounds.
    fn contract(
        &mut self,
        record: Record,
        anchor: u32,
        missing: Option<usize>,
        meter: &Meter,
    ) -> Result<Vec<(StateId, Wide<F>)>> {
        let graph = self.shape.graph();
        let (block, children) = self.nodes.read(record);
        let Some(&newest) = children.get(anchor as usize) else {
            let leaves = graph.with_symbol(graph.symbol(block), None).iter();
            return Ok(leaves
                .map(|&id| (graph.target(id), self.weights[id.index()].clone()))
                .collect());
        };
        let factor = |child: u32, state: StateId| {
            if child == NONE {
                return Some(&self.bounds.inside[state.index()]);
            }
            let vector = &self.vectors[child as usize];
            vector.binary_search_by_key(&state, |entry| entry.0).ok().map(|at| &vector[at].1)
        };
        let mut sums: Vec<(StateId, Wide<F>)> = Vec::new();
        let mut work = 16;
        for (state, weight) in &self.vectors[newest as usize] {
            let members = self.blocks.uses_at(*state, (block, anchor));
            work += members.len() * (children.len() + weight.heap_bytes());
            for member in members {
                let row = graph.row(member.transition);
                let mut others =
                    (0..children.len()).filter(|&at| at != anchor as usize && Some(at) != missing);
                let start = weight.times(&self.weights[row.id.index()]);
                let Some(term) = others.try_fold(start, |product, at| {
                    Some(product.times(factor(children[at], row.children[at])?))
                }) else {
                    continue;
                };
                let (state, term) = match missing {
                    None => (row.target, term),
                    Some(at) => {
                        (row.children[at], term.times(&self.bounds.outside[row.target.index()]))
                    }
                };
                match sums.get_mut(self.slots[state.index()] as usize) {
                    Some((_, sum)) => *sum = sum.plus(&term),
                    None => {
                        self.slots[state.index()] = sums.len() as u32;
                        sums.push((state, term));
                    }
                }
            }
        }
        sums.iter().for_each(|(state, _)| self.slots[state.index()] = NONE);
        meter.work(work).map(|()| sums)
    }
}

fn inner_product<F: Semiring>(vector: &[(StateId, Wide<F>)], values: &[Wide<F>]) -> Wide<F> {
    vector.iter().fold(Wide::zero(), |sum, (q, weight)| sum.plus(&weight.times(&values[q.index()])))
}

fn bytes_of<F: Semiring>(weight: &Wide<F>) -> usize {
    size_of_val(weight) + weight.heap_bytes()
}

impl<F: Semiring> Task<F> {
    fn bytes(&self) -> usize {
        match self {
            Self::Extend(row) => 40 + bytes_of(&row.bound) + bytes_of(&row.slope),
            _ => 0,
        }
    }
}

impl<F: Ordered> Ord for Entry<F> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.priority.compare(&other.priority).then_with(|| other.ticket.cmp(&self.ticket))
    }
}

order_by_cmp!(Entry);
