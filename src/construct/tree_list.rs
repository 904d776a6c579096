//! An automaton from a list of weighted trees.

use std::borrow::Borrow;
use std::sync::Arc;

use hashbrown::HashTable;

use crate::automaton::{Alphabet, Automaton, Draft, Row, StateId, TransitionId, Tree};
use crate::semiring::Semiring;
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Options, Result};

impl<W: Semiring> Automaton<W> {
    /// The automaton in which each of `trees` has its weight, and every other tree zero. The weights
    /// of a tree that is listed twice add up.
    ///
    /// The result is deterministic, with one state for each distinct subtree and the weights as
    /// final weights. It takes time linear in the stored nodes.
    pub fn from_trees<T: Borrow<Tree>>(
        trees: impl IntoIterator<Item = (T, W)>,
        options: &Options,
    ) -> Result<Self> {
        Self::try_from_trees(trees.into_iter().map(Ok), options)
    }

    /// [`from_trees`](Self::from_trees) for a stream that can fail. It stops at the first error.
    pub fn try_from_trees<T: Borrow<Tree>>(
        trees: impl IntoIterator<Item = Result<(T, W)>>,
        options: &Options,
    ) -> Result<Self> {
        let meter = Meter::new(options, "building from trees")?;
        let mut subtrees = Subtrees {
            draft: Draft::new(Arc::default(), 0),
            alphabet: Alphabet::new(),
            table: HashTable::new(),
        };
        for (number, entry) in (1u64..).zip(trees) {
            let (tree, weight) = entry?;
            if let Some(reason) = weight.defect() {
                let message = format!("{weight:?} of tree {number} is no weight: {reason}");
                return Err(Error::new(ErrorKind::InvalidWeight, message));
            }
            if !weight.is_zero() {
                let root = subtrees.add(tree.borrow(), &meter)?;
                subtrees.draft.finals.push((root, weight));
            }
        }
        let draft = Draft { alphabet: subtrees.alphabet.into(), ..subtrees.draft };
        Ok(draft.finish_deterministic()?.trim())
    }
}

/// Each distinct subtree as a state, whose one transition has the same number.
struct Subtrees<W> {
    draft: Draft<W>,
    alphabet: Alphabet,
    table: HashTable<TransitionId>,
}

impl<W: Semiring> Subtrees<W> {
    fn add(&mut self, tree: &Tree, meter: &Meter) -> Result<StateId> {
        let Self { draft, alphabet, table } = self;
        let mut states: Vec<StateId> = Vec::with_capacity(tree.nodes().len());
        let mut children = Vec::new();
        for node in tree.nodes() {
            children.clear();
            children.extend(tree.children(node).iter().map(|child| states[child.index()]));
            let symbol = alphabet.insert(tree.label(node), children.len())?;
            let (id, target) = (TransitionId::at(draft.state_count), StateId::NONE);
            let hash = Row { id, symbol, children: &children, target }.left_side_hash();
            let rows = &draft.rows;
            let known = table.find(hash, |&id| {
                rows.symbols[id.index()] == symbol && rows.children(id) == children
            });
            states.push(StateId::at(known.unwrap_or(&id).index()));
            if known.is_none() {
                let target = draft.add_state();
                draft.push(symbol, children.iter().copied(), target, W::one());
                table.insert_unique(hash, id, |&id| draft.rows.row(id).left_side_hash());
            }
            meter.work(4 + children.len())?;
            let finals = size_of_val(&draft.finals[..]);
            meter.size(draft.state_count, draft.bytes() + finals + 6 * table.capacity())?;
        }
        Ok(states[tree.root().index()])
    }
}
