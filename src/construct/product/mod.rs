//! The product of two automata without its weights: its runs are the pairs of runs on one tree.

mod index;
mod pairs;
mod useful;

use index::{Entry, Group, Index};
use pairs::{PairTable, Partners};

use crate::Result;
use crate::automaton::limits::{self, MAX_IDS};
use crate::automaton::{Automaton, Draft, Graph, Rows, StateId, SymbolId, TransitionId};
use crate::semiring::Boolean;
use crate::support::meter::Meter;

/// The pairs of states that some tree reaches, and the transitions among them.
///
/// Where both operands have ε-transitions, their order at a node must be fixed, or a pair of runs
/// would count once for each interleaving. So a node is first in an *early* state, where only the
/// first operand moves, and then passes to the proper one, where only the second does.
#[derive(Default)]
pub(crate) struct Product {
    /// The components of each state.
    pub(crate) pairs: Vec<[StateId; 2]>,
    /// Over the alphabet of the first operand.
    pub(crate) rows: Rows,
    /// The transitions behind each row; `NONE` for an operand that does not move.
    pub(crate) origins: Vec<[TransitionId; 2]>,
    is_early: Vec<bool>,
}

impl Product {
    /// The whole product. Each row is charged `row_bytes` more, for what the caller makes of it.
    pub(crate) fn new(graphs: [&Graph; 2], row_bytes: usize, meter: &Meter) -> Result<Self> {
        Self::until(graphs, row_bytes, meter, &mut |_| false)
    }

    /// The product, or as much of it as there is when `is_enough` first holds. That is asked after
    /// each small step.
    pub(crate) fn until(
        graphs: [&Graph; 2],
        row_bytes: usize,
        meter: &Meter,
        is_enough: &mut dyn FnMut(&Self) -> bool,
    ) -> Result<Self> {
        let [first, second] = graphs;
        meter.bytes(graphs.iter().map(|graph| 2 * graph.rows.bytes()).sum())?;
        let own: Vec<_> = first.alphabet.symbols().map(Some).collect();
        let translation = second.alphabet.translate(&first.alphabet);
        let indexes = [Index::new(first, &own), Index::new(second, &translation)];
        let counts = graphs.map(|graph| graph.state_count);
        let mut join = Join {
            graphs,
            indexes: &indexes,
            meter,
            fixed_bytes: indexes.iter().map(Index::bytes).sum(),
            row_bytes,
            recorded: 0,
            proper: PairTable::new(counts, meter.options().max_bytes / 16),
            early: PairTable::new(counts, 0),
            partners: counts.map(Partners::new),
            children: Vec::new(),
            product: Self::default(),
        };
        let mut leaves = matching([indexes[0].leaves(), indexes[1].leaves()]);
        let mut next = 0;
        while !is_enough(&join.product) {
            if next < join.product.pairs.len() {
                join.visit(StateId::at(next))?;
                next += 1;
            } else if let Some(groups) = leaves.next() {
                join.cross(join.entries(groups), &[])?;
            } else {
                break;
            }
        }
        join.record_size()?;
        Ok(join.product)
    }

    /// Moves the rows into an automaton without final states, under the same ids.
    pub(crate) fn take_automaton(&mut self, first: &Graph) -> Result<Automaton<Boolean>> {
        let rows = std::mem::take(&mut self.rows);
        Draft { rows, ..Draft::new(first.alphabet.clone(), self.pairs.len()) }.finish_distinct()
    }
}

/// The groups with equal keys, found from the shorter list.
fn matching(groups: [&[Group]; 2]) -> impl Iterator<Item = [&Group; 2]> {
    let side = usize::from(groups[1].len() < groups[0].len());
    let mut rest = groups[1 - side];
    groups[side].iter().filter(|group| group.key.0 != SymbolId::EPSILON).filter_map(move |group| {
        if rest.first()?.key < group.key {
            rest = &rest[rest.partition_point(|other| other.key < group.key)..];
        }
        let (other, later) = rest.split_first().filter(|(other, _)| other.key == group.key)?;
        rest = later;
        Some(oriented(side, group, other))
    })
}

/// `own` at the place `side` and `other` at the other.
#[inline]
fn oriented<T>(side: usize, own: T, other: T) -> [T; 2] {
    if side == 0 { [own, other] } else { [other, own] }
}

/// Visits the states in the order of their numbers. A row is made at the visit of its highest child,
/// from the first position that has it.
struct Join<'a> {
    graphs: [&'a Graph; 2],
    indexes: &'a [Index; 2],
    meter: &'a Meter,
    fixed_bytes: usize,
    row_bytes: usize,
    /// The rows and their children when the meter was last told the size.
    recorded: usize,
    proper: PairTable,
    early: PairTable,
    /// The proper states that were visited.
    partners: [Partners; 2],
    /// Scratch space.
    children: Vec<StateId>,
    product: Product,
}

impl<'a> Join<'a> {
    #[inline]
    fn entries(&self, groups: [&Group; 2]) -> [&'a [Entry]; 2] {
        [self.indexes[0].entries(groups[0]), self.indexes[1].entries(groups[1])]
    }

    fn visit(&mut self, state: StateId) -> Result<()> {
        let pair = self.product.pairs[state.index()];
        let indexes = self.indexes;
        if self.graphs[0].epsilon_count + self.graphs[1].epsilon_count > 0 {
            self.follow_epsilons(state)?;
        }
        if self.product.is_early[state.index()] {
            return Ok(());
        }
        self.partners[0].add(pair[0], state);
        self.partners[1].add(pair[1], state);
        let groups = [indexes[0].groups(pair[0]), indexes[1].groups(pair[1])];
        self.meter.work(1 + groups[0].len().min(groups[1].len()))?;
        for groups in matching(groups) {
            let entries = self.entries(groups);
            match entries[0][0].sibling {
                StateId::NONE => self.cross(entries, &[state])?,
                _ => self.join_siblings(entries, state, groups[0].key.1 as usize)?,
            }
        }
        Ok(())
    }

    /// Adds the ε-transitions from `state`, and from an early one the passage to the proper one.
    fn follow_epsilons(&mut self, state: StateId) -> Result<()> {
        const STILL: TransitionId = TransitionId::NONE;
        let [first, second] = self.product.pairs[state.index()];
        let is_early = self.product.is_early[state.index()];
        if is_early || self.graphs[1].epsilon_count == 0 {
            for entry in self.indexes[0].epsilons(first) {
                let target = self.enter([self.graphs[0].target(entry.transition), second]);
                self.push(SymbolId::EPSILON, &[state], target, [entry.transition, STILL]);
            }
        }
        if is_early {
            let target = self.state([first, second], false);
            self.push(SymbolId::EPSILON, &[state], target, [STILL; 2]);
        } else {
            for entry in self.indexes[1].epsilons(second) {
                let target = self.state([first, self.graphs[1].target(entry.transition)], false);
                self.push(SymbolId::EPSILON, &[state], target, [STILL, entry.transition]);
            }
        }
        self.account(1)
    }

    /// Joins transitions that have `state` at `position` on their siblings. For each sibling in the
    /// shorter list it scans the other list or that sibling's partners, whichever is less work.
    fn join_siblings(
        &mut self,
        entries: [&[Entry]; 2],
        state: StateId,
        position: usize,
    ) -> Result<()> {
        let side = usize::from(entries[1].len() < entries[0].len());
        let others = entries[1 - side];
        // The sibling may be `state` itself only if it stands to the right, or the row would be made
        // twice. `NONE` is above the bound too.
        let bound = StateId(state.0 + u32::from(position == 0));
        let same_sibling = |a: &Entry, b: &Entry| a.sibling == b.sibling;
        for own in entries[side].chunk_by(same_sibling) {
            let (mut partner, count) = self.partners[side].head(own[0].sibling);
            self.meter.work(1 + count.min(others.len()))?;
            if 4 * count < others.len() || count == 0 {
                while partner != StateId::NONE {
                    let wanted = self.product.pairs[partner.index()][1 - side];
                    let rest = &others[others.partition_point(|entry| entry.sibling < wanted)..];
                    let found = rest.iter().take_while(|entry| entry.sibling == wanted).count();
                    if found > 0 && partner < bound {
                        let entries = oriented(side, own, &rest[..found]);
                        self.join_rest(entries, state, position, partner)?;
                    }
                    partner = self.partners[side].next(partner);
                }
            } else {
                for other in others.chunk_by(same_sibling) {
                    let partner = self.proper.get(oriented(side, own[0].sibling, other[0].sibling));
                    if partner < bound {
                        self.join_rest(oriented(side, own, other), state, position, partner)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Joins transitions that have `state` at `position` and `sibling` as their first other child.
    #[inline]
    fn join_rest(
        &mut self,
        entries: [&[Entry]; 2],
        state: StateId,
        position: usize,
        sibling: StateId,
    ) -> Result<()> {
        let [first, second] = self.graphs;
        if first.alphabet.rank(entries[0][0].symbol) == 2 {
            return self.cross(entries, &oriented(position, state, sibling));
        }
        let mut children = std::mem::take(&mut self.children);
        for a in entries[0].chunks(1) {
            for b in entries[1].chunks(1) {
                let left = first.children(a[0].transition);
                let pairs = left.iter().zip(second.children(b[0].transition));
                children.clear();
                children.extend(pairs.enumerate().map_while(|(place, (&p, &q))| {
                    let child = self.proper.get([p, q]);
                    (child < state || child == state && place >= position).then_some(child)
                }));
                self.meter.work(1 + children.len())?;
                if children.len() == left.len() {
                    self.cross([a, b], &children)?;
                }
            }
        }
        self.children = children;
        Ok(())
    }

    /// Makes a row with `children` for each pair of the transitions.
    #[inline]
    fn cross(&mut self, entries: [&[Entry]; 2], children: &[StateId]) -> Result<()> {
        let [first, second] = self.graphs;
        for a in entries[0] {
            let (symbol, target) = (a.symbol, first.target(a.transition));
            for b in entries[1] {
                let target = self.enter([target, second.target(b.transition)]);
                self.push(symbol, children, target, [a.transition, b.transition]);
            }
            self.account(entries[1].len())?;
        }
        Ok(())
    }

    /// The state for `pair` while the first operand may still move.
    #[inline]
    fn enter(&mut self, pair: [StateId; 2]) -> StateId {
        let is_early =
            self.graphs[1].epsilon_count > 0 && !self.indexes[0].epsilons(pair[0]).is_empty();
        self.state(pair, is_early)
    }

    /// The state for `pair`, which is made if it is new.
    #[inline]
    fn state(&mut self, pair: [StateId; 2], is_early: bool) -> StateId {
        let table = if is_early { &mut self.early } else { &mut self.proper };
        let mut state = table.get(pair);
        if state == StateId::NONE {
            state = StateId::at(self.product.pairs.len());
            table.insert(pair, state);
            self.product.pairs.push(pair);
            self.product.is_early.push(is_early);
        }
        state
    }

    #[inline]
    fn push(
        &mut self,
        symbol: SymbolId,
        children: &[StateId],
        target: StateId,
        origin: [TransitionId; 2],
    ) {
        self.product.rows.push(symbol, children.iter().copied(), target);
        self.product.origins.push(origin);
    }

    #[inline]
    fn account(&mut self, work: usize) -> Result<()> {
        const INTERVAL: usize = 512;
        let size = self.product.rows.len() + self.product.rows.children.len();
        if size > self.recorded + INTERVAL {
            self.recorded = size;
            self.record_size()?;
        }
        self.meter.work(work)
    }

    fn record_size(&self) -> Result<()> {
        let Product { pairs, rows, .. } = &self.product;
        if rows.len().max(rows.children.len()) > MAX_IDS {
            return Err(limits::exceeded(MAX_IDS, "transitions, or children of them all"));
        }
        let tables = self.proper.bytes() + self.early.bytes() + 32 * pairs.len();
        let rows = rows.bytes() + (8 + self.row_bytes) * rows.len();
        self.meter.size(pairs.len(), self.fixed_bytes + tables + rows)
    }
}
