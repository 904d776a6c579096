//! Difference: removes the trees of another automaton.

use hashbrown::HashTable;

use super::support::Support;
use super::tuples::Refinements;
use crate::automaton::{Automaton, Draft, Graph, Row, Rows, StateId, SymbolId, TransitionId};
use crate::semiring::Semiring;
use crate::support::buckets::Buckets;
use crate::support::hash::{HashMap, hash_of};
use crate::support::meter::Meter;
use crate::{Options, Result};

impl<W: Semiring> Automaton<W> {
    /// The trim automaton in which the trees in the [support](Self::support) of `other` weigh zero,
    /// and all others what they do here. Transitions keep their tags.
    ///
    /// This is the intersection with the complement of `other` over the symbols of both. But `other`
    /// is determinized only along the trees of this automaton, and never completed. In the worst
    /// case that still takes exponentially many states.
    pub fn difference<V: Support>(&self, other: &Automaton<V>, options: &Options) -> Result<Self> {
        let options = &options.start();
        let (kept, removed) = (self.trim(), other.support(options)?.remove_epsilon(options)?);
        let meter = Meter::new(&options.holding(removed.bytes()), "difference")?;
        let weight_bytes = kept.weights().bytes().div_ceil(kept.transition_count().max(1));
        let product = Subtraction::run(kept.graph(), removed.graph(), 2 * weight_bytes, &meter)?;

        let mut draft = Draft::new(kept.graph().alphabet.clone(), product.states.len());
        for (row, &origin) in product.rows.iter().zip(&product.origins) {
            let (weight, tag) = (kept.weights().get(origin).clone(), kept.graph().rows.tag(origin));
            draft.push_tagged(row.symbol, row.children.iter().copied(), row.target, weight, tag);
        }
        for (state, &(own, subset)) in (0..).map(StateId).zip(&product.states) {
            if product.subsets[subset as usize].iter().all(|&q| removed.final_weight(q).is_zero()) {
                draft.finals.push((state, kept.final_weight(own).clone()));
            }
        }
        drop(product);
        Ok(draft.finish_distinct()?.trim())
    }
}

/// The product of one automaton with the subset automaton of another.
struct Subtraction<'a> {
    removed: &'a Graph,
    /// For the symbols of the kept automaton, those of the removed.
    translation: Vec<Option<SymbolId>>,
    /// A state of the kept automaton and the number of a subset.
    states: Vec<(StateId, u32)>,
    numbers: HashMap<(StateId, u32), StateId>,
    rows: Rows,
    /// The transition of the kept automaton behind each row.
    origins: Vec<TransitionId>,
    subsets: Lists,
    /// The left sides of the subset automaton met so far: the numbers of the subsets, and then that of
    /// the symbol, all stored as if they were states.
    left_sides: Lists,
    /// The subset that each of those leads to.
    steps: Vec<u32>,
    /// Scratch space.
    list: Vec<StateId>,
}

impl<'a> Subtraction<'a> {
    /// The accessible part. Each row is charged `row_bytes` more, for its weight.
    fn run(kept: &Graph, removed: &'a Graph, row_bytes: usize, meter: &Meter) -> Result<Self> {
        let mut product = Self {
            removed,
            translation: kept.alphabet.translate(&removed.alphabet),
            states: Vec::new(),
            numbers: HashMap::default(),
            rows: Rows::default(),
            origins: Vec::new(),
            subsets: Lists::new(),
            left_sides: Lists::new(),
            steps: Vec::new(),
            list: Vec::new(),
        };
        let add = |product: &mut Self, row: Row, tuple: &[StateId]| {
            product.add(row, tuple, meter)?;
            let Self { states, rows, subsets, left_sides, .. } = &*product;
            let made = 2 * rows.bytes() + (4 + row_bytes) * rows.len() + 48 * states.len();
            meter.size(states.len(), made + subsets.bytes() + left_sides.bytes())
        };
        for &leaf in kept.starting_with(None) {
            add(&mut product, kept.row(leaf), &[])?;
        }
        let mut refinements = Refinements::new(kept);
        let mut next = 0;
        while let Some(&(own, _)) = product.states.get(next) {
            meter.work(kept.occurrences(own).len())?;
            refinements
                .visit(own, StateId::at(next), &mut |row, tuple| add(&mut product, row, tuple))?;
            next += 1;
        }
        Ok(product)
    }

    /// Adds the copy of the kept automaton's `row` that has the children `tuple`.
    fn add(&mut self, row: Row, tuple: &[StateId], meter: &Meter) -> Result<()> {
        meter.work(8 + tuple.len())?;
        let subset = match row.is_epsilon() {
            true => self.states[tuple[0].index()].1,
            false => self.step(row.symbol, tuple, meter)?,
        };
        let target = *self.numbers.entry((row.target, subset)).or_insert_with(|| {
            self.states.push((row.target, subset));
            StateId::at(self.states.len() - 1)
        });
        self.rows.push(row.symbol, tuple.iter().copied(), target);
        self.origins.push(row.id);
        Ok(())
    }

    /// The subset that `symbol` leads to from the subsets of `tuple`.
    fn step(&mut self, symbol: SymbolId, tuple: &[StateId], meter: &Meter) -> Result<u32> {
        let Self { removed, states, subsets, list, .. } = self;
        let Some(symbol) = self.translation[symbol.index()] else { return Ok(subsets.number(&[])) };
        list.clear();
        list.extend(tuple.iter().map(|child| StateId(states[child.index()].1)));
        list.push(StateId(symbol.0));
        if let Some(&known) = self.steps.get(self.left_sides.number(list) as usize) {
            return Ok(known);
        }
        let subset = |child: &StateId| &subsets[states[child.index()].1 as usize];
        list.clear();
        if tuple.iter().all(|child| subset(child).len() == 1) {
            let children: Vec<StateId> = tuple.iter().map(|child| subset(child)[0]).collect();
            list.extend(
                removed.with_left_side(symbol, &children).iter().map(|&t| removed.target(t)),
            );
        } else if tuple.iter().all(|child| !subset(child).is_empty()) {
            for &first in subset(&tuple[0]) {
                let candidates = removed.with_symbol(symbol, Some(first));
                meter.work(4 * (1 + candidates.len()))?;
                let fits = |row: &Row| {
                    let mut rest = row.children.iter().zip(tuple).skip(1);
                    rest.all(|(state, child)| subset(child).binary_search(state).is_ok())
                };
                let rows = candidates.iter().map(|&id| removed.row(id));
                list.extend(rows.filter(fits).map(|row| row.target));
            }
            list.sort_unstable();
            list.dedup();
        }
        let number = subsets.number(list);
        self.steps.push(number);
        Ok(number)
    }
}

/// Numbers distinct lists in the order in which they come.
struct Lists {
    lists: Buckets<StateId>,
    table: HashTable<u32>,
}

impl Lists {
    fn new() -> Self {
        Self { lists: Buckets::new(), table: HashTable::new() }
    }

    fn number(&mut self, list: &[StateId]) -> u32 {
        let Self { lists, table } = self;
        let hash = hash_of(list);
        table.find(hash, |&known| lists[known as usize] == *list).copied().unwrap_or_else(|| {
            let number = lists.len() as u32;
            lists.push(list.iter().copied());
            table.insert_unique(hash, number, |&known| hash_of(&lists[known as usize]));
            number
        })
    }

    fn bytes(&self) -> usize {
        self.lists.bytes() + 10 * self.table.capacity()
    }
}

impl std::ops::Index<usize> for Lists {
    type Output = [StateId];

    fn index(&self, number: usize) -> &[StateId] {
        &self.lists[number]
    }
}
