//! The union product: runs two deterministic automata side by side.

use hashbrown::HashTable;

use super::tuples::Refinements;
use super::union::extended;
use crate::automaton::{Automaton, Draft, Row, StateId, SymbolId};
use crate::semiring::{Factorizable, Semiring, Wide};
use crate::support::hash::hash_of;
use crate::support::meter::Meter;
use crate::{Error, Options, Result};

impl<W: Factorizable> Automaton<W> {
    /// The deterministic automaton in which each tree weighs the sum of its weights in two
    /// deterministic automata.
    ///
    /// A state is a pair of states, of which one may be missing, with the proportion of the tree's
    /// two weights. Without weights there are at most (n₁ + 1)·(n₂ + 1) of them. With weights, two
    /// cycles that weigh one context differently give infinitely many, and the budget runs out.
    ///
    /// # Errors
    /// [`InvalidArgument`](crate::ErrorKind::InvalidArgument) if an operand is not deterministic.
    pub fn union_product(&self, other: &Self, options: &Options) -> Result<Self> {
        for (operand, which) in [(self, "first"), (other, "second")] {
            if !operand.is_deterministic() {
                let message =
                    format!("the {which} operand of the union product is not deterministic");
                return Err(Error::invalid_argument(message).with_note("determinize it first"));
            }
        }
        let operands = [&self.trim(), &other.trim()];
        let mut product = SideBySide::new(operands, options)?;
        while product.step()? {}
        for state in (0..product.draft.state_count).map(StateId::at) {
            let [first, second] = product.final_weights(state);
            product.draft.finals.push((state, first.plus_cancelling(&second).store()?));
        }
        Ok(product.draft.finish_deterministic()?.trim())
    }
}

/// Where a tree is in one operand, and its weight there beyond that of its run in the product. If
/// it has no run, that is `NONE` and zero.
type Share<W> = (StateId, Wide<W>);

/// The union product under construction, without final weights.
pub(crate) struct SideBySide<'a, W> {
    pub(crate) draft: Draft<W>,
    operands: [&'a Automaton<W>; 2],
    /// For the symbols of each operand, those of the other.
    across: [Vec<Option<SymbolId>>; 2],
    /// For the symbols of the second operand, those of the draft.
    symbols: Vec<SymbolId>,
    /// `None` only while a step has them, and after one has failed.
    refinements: Option<[Refinements<'a>; 2]>,
    /// The number of states that were visited.
    visited: usize,
    /// For each state, its share in each operand.
    shares: Vec<[Share<W>; 2]>,
    /// The states, each with the hash of its shares.
    table: HashTable<(u64, StateId)>,
    heap_bytes: usize,
    tolerance: f64,
    meter: Meter,
    /// Scratch space.
    children: Vec<StateId>,
}

impl<'a, W: Factorizable> SideBySide<'a, W> {
    /// Starts with the leaves of two deterministic `operands`.
    pub(crate) fn new(operands: [&'a Automaton<W>; 2], options: &Options) -> Result<Self> {
        let [first, second] = operands.map(Automaton::graph);
        let (alphabet, symbols) = extended(&first.alphabet, &second.alphabet)?;
        let mut product = Self {
            draft: Draft::new(alphabet, 0),
            operands,
            across: [[first, second], [second, first]]
                .map(|[a, b]| a.alphabet.translate(&b.alphabet)),
            symbols,
            refinements: Some([first, second].map(Refinements::new)),
            visited: 0,
            shares: Vec::new(),
            table: HashTable::new(),
            heap_bytes: 0,
            tolerance: options.merge_tolerance()?,
            meter: Meter::new(options, "the union product")?,
            children: Vec::new(),
        };
        for (side, graph) in [first, second].into_iter().enumerate() {
            for &leaf in graph.starting_with(None) {
                product.add(side, graph.row(leaf), &[])?;
            }
        }
        Ok(product)
    }

    /// Visits the next state, and returns whether there was one.
    pub(crate) fn step(&mut self) -> Result<bool> {
        let Some(shares) = self.shares.get(self.visited) else { return Ok(false) };
        let (components, state) = ([shares[0].0, shares[1].0], StateId::at(self.visited));
        let Some(mut refinements) = self.refinements.take() else { return Ok(false) };
        for side in (0..2).filter(|&side| components[side] != StateId::NONE) {
            let found = &mut |row: Row, tuple: &[StateId]| self.add(side, row, tuple);
            refinements[side].visit(components[side], state, found)?;
        }
        self.refinements = Some(refinements);
        self.visited += 1;
        Ok(true)
    }

    /// What each operand makes of a tree that ends in `state`, beyond the weight of its run.
    pub(crate) fn final_weights(&self, state: StateId) -> [Wide<W>; 2] {
        [0, 1].map(|side| match &self.shares[state.index()][side] {
            (StateId::NONE, _) => Wide::zero(),
            (state, weight) => weight.times_weight(self.operands[side].final_weight(*state)),
        })
    }

    /// Adds the transition on `tuple`, for which the operand `side` has `row`.
    fn add(&mut self, side: usize, row: Row, tuple: &[StateId]) -> Result<()> {
        self.meter.work(16 * (1 + tuple.len()))?;
        let other = self.operands[1 - side].graph();
        self.children.clear();
        self.children.extend(tuple.iter().map(|child| self.shares[child.index()][1 - side].0));
        let symbol = self.across[side][row.symbol.index()];
        let twin = symbol
            .filter(|_| !self.children.contains(&StateId::NONE))
            .and_then(|symbol| other.with_left_side(symbol, &self.children).first().copied());
        let (symbol, transitions) = match (side, twin) {
            (0, _) => (row.symbol, [Some(row.id), twin]),
            (_, None) => (self.symbols[row.symbol.index()], [None, Some(row.id)]),
            // The first operand finds this left side too.
            _ => return Ok(()),
        };
        let mut states = [StateId::NONE; 2];
        let mut weights = [0, 1].map(|side| {
            let Some(id) = transitions[side] else { return Wide::zero() };
            let below = tuple.iter().map(|child| &self.shares[child.index()][side].1);
            let product = below.fold(Wide::one(), |product, weight| product.times(weight));
            let weight = product.times_weight(self.operands[side].weights().get(id));
            if !weight.is_zero() {
                states[side] = self.operands[side].graph().target(id);
            }
            weight
        });
        // A factorization takes no zeros.
        let present = usize::from(weights[0].is_zero())..2 - usize::from(weights[1].is_zero());
        if present.is_empty() {
            return Ok(());
        }
        let factor = Wide::factorize(&mut weights[present]).store()?;
        let [first, second] = weights;
        self.meter.work(first.heap_bytes() + second.heap_bytes())?;
        let target = self.intern([(states[0], first), (states[1], second)]);
        self.draft.push(symbol, tuple.iter().copied(), target, factor);
        let states = size_of_val(&self.shares[..]) + 8 * self.shares.len() + self.heap_bytes;
        let bytes = 2 * self.draft.bytes() + states + 20 * self.table.capacity();
        self.meter.size(self.shares.len(), bytes)
    }

    /// The state with these shares or close ones. Doubles are hashed by the cell in which their
    /// proportion falls, and the cells on both sides are probed.
    fn intern(&mut self, shares: [Share<W>; 2]) -> StateId {
        let [(p, x), (q, y)] = &shares;
        let hashes = if W::EXACT || self.tolerance == 0.0 {
            [hash_of(&shares); 3]
        } else {
            let proportion = x.coordinate() - y.coordinate();
            // The cast makes one cell of the infinite proportions of a missing share.
            let cell = (proportion / (8.0 * self.tolerance.max(1e-13))).floor() as i64;
            [0, -1, 1].map(|step| hash_of(&(p, q, cell.wrapping_add(step))))
        };
        let is_close = |&(_, state): &(u64, StateId)| {
            let mut sides = self.shares[state.index()].iter().zip(&shares);
            sides.all(|(a, b)| a.0 == b.0 && a.1.is_close(&b.1, self.tolerance))
        };
        if let Some(&(_, state)) = hashes.iter().find_map(|&hash| self.table.find(hash, is_close)) {
            return state;
        }
        let state = self.draft.add_state();
        self.table.insert_unique(hashes[0], (hashes[0], state), |&(hash, _)| hash);
        self.heap_bytes += x.heap_bytes() + y.heap_bytes();
        self.shares.push(shares);
        state
    }
}
