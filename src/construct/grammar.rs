//! Weighted context-free grammars, and their conversion to automata and back.

use crate::automaton::{Alphabet, Automaton, Builder, Graph, StateId, SymbolId, TransitionId};
use crate::semiring::Semiring;
use crate::support::meter::Meter;
use crate::{Options, Result};

/// The leaf that yields no word: the one child of a node for a rule with an empty right side.
pub const EMPTY_WORD: &str = "*e*";

/// A symbol on the right side of a [`Production`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GrammarSymbol<'a> {
    /// A word.
    Terminal(&'a str),
    /// A symbol that productions rewrite.
    Nonterminal(&'a str),
}

/// One production of a [`Grammar`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Production<'a, W> {
    /// The nonterminal that it rewrites.
    pub left: &'a str,
    /// What that becomes, which may be nothing.
    pub right: Vec<GrammarSymbol<'a>>,
    /// Its weight, which is not zero.
    pub weight: &'a W,
    /// The id that the caller gave it.
    pub tag: Option<u64>,
}

/// A weighted context-free grammar. A string weighs the sum over its derivations.
///
/// It is held as the automaton of its derivation trees (Definition 1.6.1 of Cotterell and others,
/// *Advanced Formal Language Theory*). Make one with a [`GrammarBuilder`], or with
/// [`Automaton::to_grammar`].
#[derive(Clone, Debug)]
pub struct Grammar<W> {
    /// A nonterminal is a named state. A terminal is a nameless one with one transition, a leaf.
    derivations: Automaton<W>,
}

impl<W: Semiring> Grammar<W> {
    /// The start symbol.
    pub fn start(&self) -> &str {
        self.derivations.graph().state_names.get(0)
    }

    /// The productions, in the order in which they were added.
    pub fn productions(&self) -> impl Iterator<Item = Production<'_, W>> {
        let graph = self.derivations.graph();
        let symbol = move |&state: &StateId| match self.derivations.state_name(state) {
            Some(name) => GrammarSymbol::Nonterminal(name),
            None => {
                GrammarSymbol::Terminal(graph.alphabet.name(graph.symbol(graph.incoming(state)[0])))
            }
        };
        let is_something = |symbol: &GrammarSymbol| *symbol != GrammarSymbol::Terminal(EMPTY_WORD);
        self.derivations.transitions().filter_map(move |transition| {
            let left = self.derivations.state_name(transition.target)?;
            let right = transition.children.iter().map(symbol).filter(is_something).collect();
            Some(Production { left, right, weight: transition.weight, tag: transition.tag })
        })
    }

    /// The automaton in which each derivation tree has the weight of its derivation. It has a state
    /// for each nonterminal, under its name, and one for each terminal. It costs nothing.
    pub fn to_automaton(&self) -> Automaton<W> {
        self.derivations.clone()
    }
}

/// Collects the productions of a [`Grammar`].
///
/// ```
/// use wta::construct::{GrammarBuilder, GrammarSymbol::*};
/// use wta::semiring::Real;
///
/// let mut builder = GrammarBuilder::new("S")?;
/// builder.add("S", &[Terminal("a"), Nonterminal("S")], Real(0.4))?;
/// builder.add("S", &[], Real(0.6))?;
/// assert_eq!(builder.build()?.productions().count(), 2);
/// # Ok::<(), wta::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GrammarBuilder<W> {
    builder: Builder<W>,
    /// The state of each symbol that is a terminal.
    terminals: Vec<StateId>,
}

impl<W: Semiring> GrammarBuilder<W> {
    /// A builder with the start symbol `start` and no productions.
    pub fn new(start: &str) -> Result<Self> {
        let mut builder = Builder::new();
        let start = builder.state(start)?;
        builder.add_final(start, W::one())?;
        Ok(Self { builder, terminals: Vec::new() })
    }

    /// Adds the production `left → right`. The weights of equal productions add up, and the
    /// terminal [`EMPTY_WORD`] stands for nothing.
    pub fn add(&mut self, left: &str, right: &[GrammarSymbol], weight: W) -> Result<()> {
        self.add_tagged(left, right, weight, None)
    }

    /// Adds a production that may carry the caller's own id, as the tag of its transition.
    pub fn add_tagged(
        &mut self,
        left: &str,
        right: &[GrammarSymbol],
        weight: W,
        tag: Option<u64>,
    ) -> Result<()> {
        let target = self.builder.state(left)?;
        let mut children = Vec::with_capacity(right.len());
        for symbol in right {
            match *symbol {
                GrammarSymbol::Terminal(EMPTY_WORD) => {}
                GrammarSymbol::Terminal(word) => children.push(self.terminal(word)?),
                GrammarSymbol::Nonterminal(name) => children.push(self.builder.state(name)?),
            }
        }
        if children.is_empty() {
            children.push(self.terminal(EMPTY_WORD)?);
        }
        let symbol = self.builder.symbol(left, children.len())?;
        self.builder.add(Some(symbol), &children, target, weight, tag)
    }

    /// The grammar.
    pub fn build(self) -> Result<Grammar<W>> {
        Ok(Grammar { derivations: self.builder.build()? })
    }

    fn terminal(&mut self, word: &str) -> Result<StateId> {
        let symbol = self.builder.symbol(word, 0)?;
        self.terminals.resize(self.builder.alphabet().len(), StateId::NONE);
        if self.terminals[symbol.index()] == StateId::NONE {
            let state = self.builder.add_state()?;
            self.builder.add_transition(symbol, &[], state, W::one())?;
            self.terminals[symbol.index()] = state;
        }
        Ok(self.terminals[symbol.index()])
    }
}

impl<W: Semiring> Automaton<W> {
    /// The grammar in which a string weighs the sum over the trees that yield it, in linear time.
    ///
    /// Each useful state becomes a nonterminal and each transition a production; inner labels are
    /// lost. A state that stands for just one leaf becomes that terminal, so a grammar that was made
    /// an automaton comes back as it was. No nonterminal has the name of a terminal.
    pub fn to_grammar(&self, options: &Options) -> Result<Grammar<W>> {
        let meter = Meter::new(options, "conversion to a grammar")?;
        meter.bytes(3 * self.bytes())?;
        let trimmed = self.trim();
        let graph = trimmed.graph();
        let word =
            |id: TransitionId| GrammarSymbol::Terminal(graph.alphabet.name(graph.symbol(id)));
        let leaf = |state: StateId| match *graph.incoming(state) {
            [id] if graph.children(id).is_empty()
                && trimmed.weights().get(id).is_one()
                && graph.rows.tag(id).is_none()
                && trimmed.final_weight(state).is_zero() =>
            {
                Some(word(id))
            }
            _ => None,
        };
        let names = nonterminal_names(graph)?;
        let name = |index: usize| names.name(SymbolId::at(index));
        let symbol = |&q: &StateId| leaf(q).unwrap_or(GrammarSymbol::Nonterminal(name(q.index())));

        let mut builder = match *trimmed.final_states() {
            [only] if trimmed.final_weight(only).is_one() => {
                GrammarBuilder::new(name(only.index()))?
            }
            ref finals => {
                let start = name(graph.state_count);
                let mut builder = GrammarBuilder::new(start)?;
                for state in finals {
                    builder.add(start, &[symbol(state)], trimmed.final_weight(*state).clone())?;
                }
                builder
            }
        };
        for row in graph.rows.iter().filter(|row| leaf(row.target).is_none()) {
            meter.work(8 * (1 + row.children.len()))?;
            let right: Vec<GrammarSymbol> = match row.children {
                [] => vec![word(row.id)],
                children => children.iter().map(symbol).collect(),
            };
            let (weight, tag) = (trimmed.weights().get(row.id).clone(), graph.rows.tag(row.id));
            builder.add_tagged(name(row.target.index()), &right, weight, tag)?;
        }
        builder.build()
    }
}

/// A name for each state, and one more for a start symbol: all distinct, and none that of a leaf.
fn nonterminal_names(graph: &Graph) -> Result<Alphabet> {
    let mut names = Alphabet::new();
    let wishes = graph.states().map(|state| graph.state_label(state));
    for (number, wish) in wishes.chain(["START".into()]).enumerate() {
        let mut name = wish.into_owned();
        while name == EMPTY_WORD || graph.alphabet.find(&name, 0).or(names.find(&name, 0)).is_some()
        {
            name = format!("{name}_{number}");
        }
        names.insert(&name, 0)?;
    }
    Ok(names)
}
