//! Gathers rules, and in the end tells states from symbols.

use hashbrown::HashTable;

use super::rules::Rules;
use crate::automaton::limits::{self, MAX_IDS};
use crate::automaton::{Alphabet, Names, Rows, StateId, SymbolId, TransitionId};
use crate::format::collector::Shape;
use crate::format::labels::{Labels, NO_LABEL};
use crate::support::error::Result;
use crate::support::hash::{HashMap, hash_of};
use crate::support::parallel::join;

/// The number of the start state's label.
const START: u32 = 0;

/// The places in which a label has been seen, as bits.
const LEFT_SIDE: u8 = 1;
const CHILD: u8 = 2;
const WHOLE_RIGHT_SIDE: u8 = 4;

/// Why a rule did not become the next row.
pub(super) enum Fate {
    /// It is `start -> leaf`, which may turn out to be a final weight.
    StartLeaf,
    /// It is a nested node that an earlier rule has too.
    Shared,
}

/// What the start state has turned out to be.
pub(super) enum Start {
    /// A state. The rules that were set aside for it are the next rows.
    State(StateId),
    /// No state. Its rules give the final weights of these.
    Finals(Vec<StateId>),
}

pub(super) struct Grammar {
    labels: Labels,
    places: Vec<u8>,
    /// Holds the numbers of labels in place of states and symbols.
    rows: Rows,
    /// The leaf and the tie of each [`Fate::StartLeaf`].
    start_leaves: Vec<(u32, Option<u64>)>,
    start_has_rows: bool,
    /// The rows of nested nodes, with their hashes. Equal nodes share a state.
    nested: HashTable<(u64, TransitionId)>,
    unused_symbols: Vec<(String, usize)>,
    true_names: Vec<(String, String)>,
    numbers: Vec<u32>,
}

impl Grammar {
    pub(super) fn new(start: &str) -> Result<Self> {
        let mut labels = Labels::new();
        labels.number(start)?;
        Ok(Self {
            labels,
            places: vec![0],
            rows: Rows::default(),
            start_leaves: Vec::new(),
            start_has_rows: false,
            nested: HashTable::new(),
            unused_symbols: Vec::new(),
            true_names: Vec::new(),
            numbers: Vec::new(),
        })
    }

    /// Appends a row for each rule but those that it returns, by their numbers.
    pub(super) fn add(&mut self, mut rules: Rules) -> Result<Vec<(usize, Fate)>> {
        self.unused_symbols.append(&mut rules.symbols);
        self.true_names.append(&mut rules.names);
        let mut numbers = std::mem::take(&mut self.numbers);
        self.labels.number_all(&rules.labels, &mut numbers)?;
        self.places.resize(self.labels.len(), 0);
        if self.rows.len().max(self.rows.children.len()) + numbers.len() > MAX_IDS {
            return Err(limits::exceeded(MAX_IDS, "transitions, or children of them all"));
        }

        let (mut exceptions, mut nodes) = (Vec::new(), Vec::new());
        let mut ties = rules.ties.into_iter().peekable();
        let mut rest = &mut numbers[..];
        for (number, rank) in rules.ranks.into_iter().enumerate() {
            let ([left, root, leaves @ ..], others) = rest.split_at_mut(2 + usize::from(rank))
            else {
                unreachable!("a rule has a left side and a root");
            };
            rest = others;
            if rules.is_nested {
                for leaf in leaves.iter_mut().rev().filter(|leaf| **leaf == NO_LABEL) {
                    *leaf = nodes.pop().expect("a node comes before its parent");
                }
                if *left == NO_LABEL {
                    let row_count = self.rows.len();
                    nodes.push(self.nested_node(*root, leaves)?);
                    exceptions
                        .extend((self.rows.len() == row_count).then_some((number, Fate::Shared)));
                    continue;
                }
            }
            let tie = ties.next_if(|&(tied, _)| tied == number).map(|(_, tie)| tie);
            if leaves.is_empty() {
                self.places[*root as usize] |= WHOLE_RIGHT_SIDE;
                if *left == START {
                    self.start_leaves.push((*root, tie));
                    exceptions.push((number, Fate::StartLeaf));
                    continue;
                }
            }
            self.start_has_rows |= *left == START;
            self.push(*left, *root, leaves);
            self.rows.tag_last(tie);
        }
        self.numbers = numbers;
        Ok(exceptions)
    }

    #[inline(always)]
    fn push(&mut self, left: u32, root: u32, leaves: &[u32]) {
        self.places[left as usize] |= LEFT_SIDE;
        let Rows { symbols, targets, starts, children, .. } = &mut self.rows;
        for &leaf in leaves {
            self.places[leaf as usize] |= CHILD;
            children.push(StateId(leaf));
        }
        symbols.push(SymbolId(root));
        targets.push(StateId(left));
        starts.push(children.len() as u32);
    }

    /// The nameless label whose only rule has the right side `root(leaves)`.
    fn nested_node(&mut self, root: u32, leaves: &[u32]) -> Result<u32> {
        let hash = hash_of(&(root, leaves));
        let matches = |&(_, id): &(u64, TransitionId)| {
            let row = self.rows.row(id);
            row.symbol.0 == root && row.children.iter().map(|child| &child.0).eq(leaves)
        };
        if let Some(&(_, id)) = self.nested.find(hash, matches) {
            return Ok(self.rows.targets[id.index()].0);
        }
        let label = self.labels.anonymous()?;
        self.places.push(0);
        self.nested.insert_unique(hash, (hash, TransitionId::at(self.rows.len())), |entry| entry.0);
        self.push(label, root, leaves);
        Ok(label)
    }

    /// The automaton without its weights. After the rows of the rules, and of the start's leaves if
    /// it is a state, come rows of weight one for the leaves that are symbols.
    pub(super) fn resolve(mut self, threads: usize) -> Result<(Shape, Start)> {
        let start_is_state = self.settle_start();
        let mut labels_of_states = self.labels_with_rules();
        let state_names = self.state_names(&labels_of_states)?;
        let Self { labels, places, mut rows, .. } = self;
        let has_rules = |label: u32| places[label as usize] & LEFT_SIDE != 0;
        let rule_count = rows.len();
        for label in (0..labels.len() as u32)
            .filter(|&label| places[label as usize] & (CHILD | LEFT_SIDE) == CHILD)
        {
            labels_of_states.push(label);
            rows.push(SymbolId(label), [], StateId(label));
        }
        let mut states = vec![StateId::NONE; labels.len()];
        for (state, &label) in labels_of_states.iter().enumerate() {
            states[label as usize] = StateId::at(state);
        }

        let Rows { symbols, targets, starts, children, .. } = &mut rows;
        let renumber = |ids: &mut [StateId]| ids.iter_mut().for_each(|id| *id = states[id.index()]);
        let (found, ()) = join(
            if rule_count < 1 << 16 { 1 } else { threads },
            || find_symbols(&labels, &has_rules, symbols, starts),
            || [targets, children].into_iter().for_each(|ids| renumber(ids)),
        );
        let (mut alphabet, epsilon_sources) = found?;
        insert_epsilon_children(
            &mut rows,
            epsilon_sources.iter().map(|&label| states[label as usize]),
        );
        for (name, rank) in &self.unused_symbols {
            alphabet.insert(name, *rank)?;
        }
        let start = match start_is_state {
            true => Start::State(states[START as usize]),
            false => Start::Finals(
                self.start_leaves.iter().map(|&(leaf, _)| states[leaf as usize]).collect(),
            ),
        };
        Ok((Shape { alphabet, state_count: labels_of_states.len(), state_names, rows }, start))
    }

    /// Decides whether the start is a state, and if so makes rows of the rules that were set aside.
    fn settle_start(&mut self) -> bool {
        let is_symbol = |&(leaf, _): &(u32, _)| self.places[leaf as usize] & LEFT_SIDE == 0;
        let is_on_right_side = self.places[START as usize] & (CHILD | WHOLE_RIGHT_SIDE) != 0;
        let is_state = self.start_has_rows
            || self.start_leaves.iter().any(is_symbol)
            || is_on_right_side && !self.start_leaves.is_empty();
        if is_state {
            for (leaf, tie) in std::mem::take(&mut self.start_leaves) {
                self.push(START, leaf, &[]);
                self.rows.tag_last(tie);
            }
        }
        is_state
    }

    /// The label of each state that has rules. If they are `q0`, `q1` and so on without a gap, as
    /// nameless states are written, each gets its number back. Else the first to appear is first,
    /// and nested nodes come last, so that the order does not depend on where blocks end.
    fn labels_with_rules(&self) -> Vec<u32> {
        let nodes: Vec<u32> = {
            let mut nodes: Vec<_> =
                self.nested.iter().map(|&(_, id)| self.rows.targets[id.index()].0).collect();
            nodes.sort_unstable();
            nodes
        };
        let mut later_nodes = nodes.iter().peekable();
        let mut named: Vec<u32> = (0..self.labels.len() as u32)
            .filter(|label| {
                later_nodes.next_if_eq(&label).is_none()
                    && self.places[*label as usize] & LEFT_SIDE != 0
            })
            .collect();
        let mut by_number = vec![0; named.len()];
        let is_numbered = named.iter().all(|&label| {
            let place = default_number(self.labels.name(label))
                .and_then(|number| by_number.get_mut(number));
            place.map(|place| *place = label).is_some()
        });
        if is_numbered {
            named = by_number;
        }
        named.extend(nodes);
        named
    }

    fn state_names(&self, labels_of_states: &[u32]) -> Result<Names> {
        let true_names: HashMap<u32, &str> = (self.true_names.iter())
            .filter_map(|(label, name)| Some((self.labels.find(label)?, name.as_str())))
            .collect();
        let mut names = Names::default();
        for (state, label) in labels_of_states.iter().enumerate() {
            names.set(state, true_names.get(label).copied().unwrap_or(self.labels.name(*label)))?;
        }
        Ok(names)
    }
}

/// The number of the nameless state that has this label by default.
fn default_number(label: &str) -> Option<usize> {
    match label.strip_prefix('q')? {
        "0" => Some(0),
        digits if digits.starts_with(['0', '+']) => None,
        digits => digits.parse().ok(),
    }
}

/// Turns the labels in `roots` into symbols. Returns those, and the label of the state that each
/// ε-transition leaves.
fn find_symbols(
    labels: &Labels,
    has_rules: &dyn Fn(u32) -> bool,
    roots: &mut [SymbolId],
    starts: &[u32],
) -> Result<(Alphabet, Vec<u32>)> {
    let (mut alphabet, mut epsilon_sources) = (Alphabet::new(), Vec::new());
    // For each label, one more than the rank that it last had, and that symbol.
    let mut latest = vec![(0u32, 0u32); labels.len()];
    for (root, bounds) in roots.iter_mut().zip(starts.windows(2)) {
        let (label, rank) = (root.0, bounds[1] - bounds[0]);
        let entry = &mut latest[label as usize];
        if entry.0 != rank + 1 {
            if rank == 0 && has_rules(label) {
                epsilon_sources.push(label);
                *root = SymbolId::EPSILON;
                continue;
            }
            *entry = (rank + 1, alphabet.insert(labels.name(label), rank as usize)?.0);
        }
        *root = SymbolId(entry.1);
    }
    Ok((alphabet, epsilon_sources))
}

/// Gives each ε-transition, which has no child so far, the next of `sources`.
fn insert_epsilon_children(
    rows: &mut Rows,
    mut sources: impl ExactSizeIterator<Item = StateId> + DoubleEndedIterator,
) {
    // From the back, each row moves up by the number of ε-transitions before it.
    rows.children.resize(rows.children.len() + sources.len(), StateId::NONE);
    for row in (0..rows.len()).rev() {
        let shift = sources.len();
        if shift == 0 {
            break;
        }
        let old = rows.starts[row] as usize..rows.starts[row + 1] as usize;
        rows.starts[row + 1] += shift as u32;
        if rows.symbols[row] == SymbolId::EPSILON {
            rows.children[old.end + shift - 1] = sources.next_back().unwrap_or(StateId::NONE);
        } else {
            rows.children.copy_within(old.clone(), old.start + shift);
        }
    }
}
