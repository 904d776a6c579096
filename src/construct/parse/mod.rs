//! Parsing: the product of an automaton with a sentence or a word lattice, over its yields.

mod chart;
mod forest;
mod prefixes;

use chart::{Chart, Edge};
use forest::Item;

use super::EMPTY_WORD;
use crate::automaton::{Automaton, Draft, Graph, Names, StateId, SymbolId, limits};
use crate::semiring::{Closed, Commutative, Semiring, Wide};
use crate::support::error::excerpt;
use crate::support::hash::HashMap;
use crate::support::meter::Meter;
use crate::{Error, Options, Result};

const OPERATION: &str = "parsing";
/// The leaf that a string automaton has for the empty string.
const EMPTY_STRING: &str = "<eps>";

impl<W: Commutative> Automaton<W> {
    /// The forest of a sentence: the trim automaton that gives the trees whose yield is `words`
    /// their weight, and all others zero. It is empty if there is no parse.
    ///
    /// Any rank is allowed, and so are ε-transitions, unary cycles and the leaf [`EMPTY_WORD`].
    /// Transitions keep their tags, and the state `NP` over the first three words is `NP[0,3]`. A
    /// word that is no leaf of this automaton is parsed as the leaf `unknown`.
    ///
    /// Recognition takes O(m n³ / 64) for n words at any rank, and the rest is in proportion to the
    /// forest: up to m n^(r + 1) transitions for the rank r.
    ///
    /// # Errors
    /// If a word is no leaf and there is no `unknown`, or if that is no leaf either.
    pub fn parse(&self, words: &[&str], unknown: Option<&str>, options: &Options) -> Result<Self> {
        let meter = Meter::new(options, OPERATION)?;
        let lexicon = Lexicon::new(self.graph(), unknown)?;
        self.forest(&Lattice::of_sentence(words, &lexicon)?, &meter)
    }

    /// Fills the chart, finds the roots in it, and gives the transitions below them their weights.
    fn forest(&self, lattice: &Lattice<W>, meter: &Meter) -> Result<Self> {
        let graph = self.graph();
        let chart = Chart::new(graph, lattice.size, &lattice.edges, meter)?;
        let mut draft = Draft::new(graph.alphabet.clone(), 0);
        let mut roots = Vec::new();
        for (start, initial) in &lattice.initial {
            for (end, last) in &lattice.finals {
                meter.work(1 + graph.final_states.len())?;
                for &state in graph.final_states.iter().filter(|q| chart.has(q.0, *start, *end)) {
                    let weight = initial.times_weight(last).times_weight(self.final_weight(state));
                    draft.finals.push((StateId::at(roots.len()), weight.store()?));
                    roots.push(Item { state, start: *start, end: *end });
                }
            }
        }
        let mut is_trim = draft.finals.iter().all(|(_, weight)| !weight.is_zero());
        let items = chart.unpack(roots, &lattice.places, meter, &mut |row, edge| {
            let weight = match (self.weights().get(row.id), edge) {
                (weight, Some(edge)) => lattice.weights[edge].times_weight(weight).store()?,
                (weight, None) => weight.clone(),
            };
            is_trim &= !weight.is_zero();
            let (children, tag) = (row.children.iter().copied(), graph.rows.tag(row.id));
            draft.push_tagged(row.symbol, children, row.target, weight, tag);
            Ok(draft.bytes())
        })?;
        meter.more_bytes(draft.bytes())?;
        draft.state_count = items.len();
        draft.state_names = names(graph, &items, meter)?.into();
        let forest = draft.finish_distinct()?;
        Ok(if is_trim { forest } else { forest.trim() })
    }
}

impl<W: Commutative + Closed> Automaton<W> {
    /// The forest of a word lattice: each tree weighs its weight in this automaton ⊗ the weight of
    /// its yield in `lattice`. Otherwise as [`parse`](Self::parse), with 0 as the start
    /// and the lattice's states, from 1 on, as the other positions.
    ///
    /// The lattice is a string automaton in the form that AT&T acceptors are read in: the string
    /// `a b c` is the tree `c(b(a))`. The leaves `<eps>` and [`EMPTY_WORD`] are no word, so
    /// `c(b(a(<eps>)))` is that string too. It may have ε-transitions and cycles.
    ///
    /// # Errors
    /// Those of [`parse`](Self::parse), and if the lattice has a symbol of a higher rank.
    pub fn parse_lattice(
        &self,
        lattice: &Self,
        unknown: Option<&str>,
        options: &Options,
    ) -> Result<Self> {
        let meter = Meter::new(options, OPERATION)?;
        let lexicon = Lexicon::new(self.graph(), unknown)?;
        let plain = lattice.remove_epsilon(&meter.options())?;
        self.forest(&Lattice::of_automaton(&plain, &lexicon)?, &meter)
    }
}

/// A string automaton over the leaves of the grammar, with positions below `size` for states.
struct Lattice<W> {
    size: u32,
    edges: Vec<Edge>,
    weights: Vec<Wide<W>>,
    /// The place of each edge in `edges`.
    places: HashMap<Edge, usize>,
    initial: Vec<(u32, Wide<W>)>,
    finals: Vec<(u32, W)>,
}

impl<W: Semiring> Lattice<W> {
    fn new(size: u32) -> Self {
        let (edges, weights, places, initial, finals) = Default::default();
        Self { size, edges, weights, places, initial, finals }
    }

    /// The lattice with one path.
    fn of_sentence(words: &[&str], lexicon: &Lexicon) -> Result<Self> {
        let mut lattice = Self::new(1);
        for (number, &word) in (1..).zip(words).filter(|(_, word)| **word != EMPTY_WORD) {
            let word = lexicon.find(word, format_args!("word {number} of the sentence"))?;
            lattice.add(Edge { word, from: lattice.size - 1, to: lattice.size }, &W::one());
            lattice.size += 1;
        }
        lattice.initial.push((0, Wide::one()));
        lattice.finals.push((lattice.size - 1, W::one()));
        Ok(lattice)
    }

    /// The lattice of the ε-free string automaton `plain`, whose leaves are edges from position 0.
    fn of_automaton(plain: &Automaton<W>, lexicon: &Lexicon) -> Result<Self> {
        let mut lattice = Self::new(plain.state_count() as u32 + 1);
        let mut initial = vec![Wide::zero(); plain.state_count() + 1];
        initial[0] = Wide::one();
        let position = |state: &StateId| state.0 + 1;
        for row in plain.graph().rows.iter() {
            let (label, weight) = (plain.alphabet().name(row.symbol), plain.weights().get(row.id));
            match row.children {
                [] if [EMPTY_STRING, EMPTY_WORD].contains(&label) => {
                    let sum = &mut initial[position(&row.target) as usize];
                    *sum = sum.plus_cancelling(&Wide::new(weight.clone()));
                }
                [] | [_] => {
                    let word = lexicon.find(label, format_args!("a word of the lattice"))?;
                    let from = row.children.first().map_or(0, position);
                    lattice.add(Edge { word, from, to: position(&row.target) }, weight);
                }
                children => {
                    let (label, rank) = (excerpt(label), children.len());
                    return Err(Error::invalid_argument(format!(
                        "the lattice is no string automaton: its symbol `{label}` has rank {rank}"
                    )));
                }
            }
        }
        lattice.initial = (0..).zip(initial).filter(|(_, weight)| !weight.is_zero()).collect();
        lattice.finals = plain
            .final_states()
            .iter()
            .map(|q| (position(q), plain.final_weight(*q).clone()))
            .collect();
        Ok(lattice)
    }

    /// Unknown words make parallel edges, which add up.
    fn add(&mut self, edge: Edge, weight: &W) {
        let place = *self.places.entry(edge).or_insert_with(|| {
            self.edges.push(edge);
            self.weights.push(Wide::zero());
            self.edges.len() - 1
        });
        self.weights[place] = self.weights[place].plus_cancelling(&Wide::new(weight.clone()));
    }
}

/// The words that a grammar has.
struct Lexicon<'a> {
    graph: &'a Graph,
    is_used: Vec<bool>,
    unknown: Option<SymbolId>,
}

impl<'a> Lexicon<'a> {
    fn new(graph: &'a Graph, unknown: Option<&str>) -> Result<Self> {
        let mut is_used = vec![false; graph.alphabet.len()];
        let leaves = graph.rows.iter().filter(|row| row.children.is_empty());
        leaves.for_each(|row| is_used[row.symbol.index()] = true);
        let mut lexicon = Self { graph, is_used, unknown: None };
        let find = |label| lexicon.find(label, format_args!("the symbol for unknown words"));
        lexicon.unknown = unknown.map(find).transpose()?;
        Ok(lexicon)
    }

    fn find(&self, word: &str, place: std::fmt::Arguments) -> Result<SymbolId> {
        let leaf = self.graph.alphabet.find(word, 0).filter(|_| word != EMPTY_WORD);
        leaf.filter(|leaf| self.is_used[leaf.index()]).or(self.unknown).ok_or_else(|| {
            Error::invalid_argument(format!("the grammar lacks `{}`, {place}", excerpt(word)))
        })
    }
}

/// `NP[0,3]` for each item whose state has a name, unless that is too long.
fn names(graph: &Graph, items: &[Item], meter: &Meter) -> Result<Names> {
    let mut names = Names::default();
    for (number, Item { state, start, end }) in items.iter().enumerate() {
        let own = graph.state_names.get(state.index());
        let name = format!("{own}[{start},{end}]");
        if !own.is_empty() && name.len() <= limits::MAX_LABEL_BYTES {
            meter.more_bytes(8 + name.len())?;
            names.set(number, &name)?;
        }
    }
    Ok(names)
}
