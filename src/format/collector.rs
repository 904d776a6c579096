//! Gathers what a reader finds. The semiring is behind a trait object, so each reader is compiled once.

use super::labels::Labels;
use super::scanner::Scanner;
use crate::automaton::{Alphabet, Automaton, Draft, Names, Rows, StateId, SymbolId};
use crate::semiring::{Named, Real, Scale, Semiring, Wide};
use crate::support::error::{Error, ErrorKind, Result, excerpt};

/// A weight as a file gives it.
#[derive(Clone, Copy)]
pub(super) enum Number<'a> {
    /// None is given.
    One,
    /// The text of a weight, whichever the semiring.
    Text(&'a str),
    /// A number that the format defines as a probability.
    Probability(&'a str),
    /// A number that the format defines as the natural logarithm of a probability.
    LogProbability(&'a str),
}

impl<'a> From<Option<&'a str>> for Number<'a> {
    fn from(text: Option<&'a str>) -> Self {
        text.map_or(Self::One, Self::Text)
    }
}

impl Number<'_> {
    /// The weight, or an error at its place in `line`.
    pub(super) fn weight<W: Named>(self, line: &Scanner) -> Result<W> {
        let is_cost = W::FLOAT.is_some_and(|float| float.scale == Scale::Cost);
        let (text, weight) = match self {
            Self::One => return Ok(W::one()),
            Self::Probability(text) if is_cost => (text, cost_of_probability(text)),
            Self::Text(text) | Self::Probability(text) => (text, text.parse()),
            Self::LogProbability(text) => (text, from_log_probability(text)),
        };
        weight.map_err(|error| line.locate(error, text))
    }
}

fn cost_of_probability<W: Named>(text: &str) -> Result<W> {
    let cost = Wide::from_real(Wide::new(text.parse::<Real>()?)).and_then(|cost| cost.narrow());
    cost.ok_or_else(|| invalid(text, "is not a probability"))
}

fn from_log_probability<W: Named>(text: &str) -> Result<W> {
    let ln = match fast_float2::parse::<f64, _>(text) {
        Ok(f64::NEG_INFINITY) if !text.contains(|c: char| c.is_ascii_digit()) => {
            return Ok(W::zero());
        }
        _ => text.parse::<Real>()?.0,
    };
    match W::FLOAT {
        Some(float) if float.scale == Scale::Cost => Ok((float.make)(0.0 - ln)),
        _ if W::UNWEIGHTED => Ok(W::one()),
        _ if !ln.exp().is_normal() => {
            Err(invalid(text, "is the logarithm of a number beyond the range of a double")
                .with_note("read the file in the log or tropical semiring"))
        }
        Some(float) => Ok((float.make)(ln.exp())),
        None => Real(ln.exp()).to_string().parse(),
    }
}

fn invalid(text: &str, reason: &str) -> Error {
    Error::new(ErrorKind::InvalidWeight, format!("`{}` {reason}", excerpt(text)))
}

/// The weights so far, zeros included.
pub(super) struct Columns<W> {
    pub(super) transitions: Vec<W>,
    pub(super) finals: Vec<(StateId, W)>,
}

trait Weigh {
    /// Appends the weight of a transition, or the final weight of a state.
    fn push(&mut self, state: Option<StateId>, number: Number, line: &Scanner) -> Result<()>;
}

impl<W: Named> Weigh for Columns<W> {
    fn push(&mut self, state: Option<StateId>, number: Number, line: &Scanner) -> Result<()> {
        let weight = number.weight(line)?;
        match state {
            Some(state) => self.finals.push((state, weight)),
            None => self.transitions.push(weight),
        }
        Ok(())
    }
}

/// An automaton as it is being read. Every error is placed in the line that is passed.
pub(super) struct Collector<'a> {
    pub(super) states: Labels,
    pub(super) alphabet: Alphabet,
    pub(super) rows: Rows,
    weights: &'a mut dyn Weigh,
    /// The state that accepts just this leaf, for each symbol that has one.
    leaves: Vec<StateId>,
    is_final: Vec<bool>,
}

impl Collector<'_> {
    /// The automaton that `read` collects.
    pub(super) fn collect<W: Named>(
        read: &mut dyn FnMut(&mut Collector) -> Result<()>,
    ) -> Result<Automaton<W>> {
        let (shape, weights) = Self::collect_parts(read)?;
        shape.with_weights(weights)
    }

    /// What `read` collects, for a format that has more to do before it is an automaton.
    pub(super) fn collect_parts<W: Named>(
        read: &mut dyn FnMut(&mut Collector) -> Result<()>,
    ) -> Result<(Shape, Columns<W>)> {
        let mut weights = Columns { transitions: Vec::new(), finals: Vec::new() };
        let (alphabet, rows, leaves, is_final) = Default::default();
        let mut collector = Collector {
            states: Labels::new(),
            alphabet,
            rows,
            weights: &mut weights,
            leaves,
            is_final,
        };
        read(&mut collector)?;
        let Collector { states, alphabet, rows, .. } = collector;
        let (state_count, state_names) = (states.len(), states.into_names());
        Ok((Shape { alphabet, state_count, state_names, rows }, weights))
    }

    pub(super) fn state(&mut self, name: &str, line: &Scanner) -> Result<StateId> {
        self.states.number(name).map(StateId).map_err(|error| line.locate(error, name))
    }

    pub(super) fn symbol(&mut self, name: &str, rank: usize, line: &Scanner) -> Result<SymbolId> {
        self.alphabet.insert(name, rank).map_err(|error| line.locate(error, name))
    }

    /// The nameless state that accepts the leaf `word` and nothing else.
    pub(super) fn leaf(&mut self, word: &str, line: &Scanner) -> Result<StateId> {
        let symbol = self.symbol(word, 0, line)?;
        self.leaves.resize(self.alphabet.len(), StateId::NONE);
        if self.leaves[symbol.index()] == StateId::NONE {
            let state = StateId(self.states.anonymous()?);
            self.leaves[symbol.index()] = state;
            self.push(symbol, &[], state, Number::One, line)?;
        }
        Ok(self.leaves[symbol.index()])
    }

    /// Adds the transition `name(children) → target`.
    pub(super) fn transition(
        &mut self,
        name: &str,
        children: &[StateId],
        target: StateId,
        weight: Number,
        line: &Scanner,
    ) -> Result<()> {
        let symbol = self.symbol(name, children.len(), line)?;
        self.push(symbol, children, target, weight, line)
    }

    pub(super) fn push(
        &mut self,
        symbol: SymbolId,
        children: &[StateId],
        target: StateId,
        weight: Number,
        line: &Scanner,
    ) -> Result<()> {
        self.weights.push(None, weight, line)?;
        self.rows.push(symbol, children.iter().copied(), target);
        Ok(())
    }

    /// Gives `state` the final weight one, however often it is called.
    pub(super) fn make_final(&mut self, state: StateId, line: &Scanner) -> Result<()> {
        self.is_final.resize(self.states.len(), false);
        match std::mem::replace(&mut self.is_final[state.index()], true) {
            true => Ok(()),
            false => self.add_final(state, Number::One, line),
        }
    }

    /// Adds to the final weight of `state`.
    pub(super) fn add_final(
        &mut self,
        state: StateId,
        weight: Number,
        line: &Scanner,
    ) -> Result<()> {
        self.weights.push(Some(state), weight, line)
    }
}

/// All of an automaton but its weights.
pub(super) struct Shape {
    pub(super) alphabet: Alphabet,
    pub(super) state_count: usize,
    pub(super) state_names: Names,
    pub(super) rows: Rows,
}

impl Shape {
    /// The automaton. A transition of weight zero is dropped, and parallel ones add up.
    pub(super) fn with_weights<W: Semiring>(self, weights: Columns<W>) -> Result<Automaton<W>> {
        let Self { alphabet, state_count, state_names, rows } = self;
        let Columns { transitions, finals } = weights;
        let state_names = state_names.into();
        let mut draft = Draft { state_names, finals, ..Draft::new(alphabet.into(), state_count) };
        if transitions.iter().any(W::is_zero) {
            for (row, weight) in rows.iter().zip(transitions) {
                let children = row.children.iter().copied();
                draft.push_tagged(row.symbol, children, row.target, weight, rows.tag(row.id));
            }
            drop(rows);
        } else {
            (draft.rows, draft.weights) = (rows, transitions.into());
        }
        draft.finish()
    }
}
