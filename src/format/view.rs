//! What a writer sees of an automaton. The semiring is behind a trait object, so each writer is
//! compiled once.

use std::fmt::Write as _;
use std::io::Write;

use super::Format;
use super::labels::Labels;
use super::stream::in_order;
use crate::automaton::{Automaton, Graph, Row, StateId, SymbolId, TransitionId};
use crate::semiring::Named;
use crate::support::error::Result;
use crate::support::meter::Meter;

/// One of the weights that a file may need.
#[derive(Clone, Copy)]
pub(super) enum Weight {
    Transition(TransitionId),
    Final(StateId),
    Zero,
}

pub(super) trait View: Sync {
    fn graph(&self) -> &Graph;

    /// The name of the semiring.
    fn semiring(&self) -> &'static str;

    /// Whether the semiring has weights other than zero and one.
    fn is_weighted(&self) -> bool;

    fn is_one(&self, weight: Weight) -> bool;

    /// Appends the text of a weight.
    fn push(&self, text: &mut String, weight: Weight);
}

impl<W: Named> View for Automaton<W> {
    fn graph(&self) -> &Graph {
        Automaton::graph(self)
    }

    fn semiring(&self) -> &'static str {
        W::NAME
    }

    fn is_weighted(&self) -> bool {
        !W::UNWEIGHTED
    }

    fn is_one(&self, weight: Weight) -> bool {
        match weight {
            Weight::Transition(id) => self.weights().get(id).is_one(),
            Weight::Final(state) => self.final_weight(state).is_one(),
            Weight::Zero => false,
        }
    }

    fn push(&self, text: &mut String, weight: Weight) {
        // Writing to a string cannot fail.
        let _ = match weight {
            Weight::Transition(id) => write!(text, "{}", self.weights().get(id)),
            Weight::Final(state) => write!(text, "{}", self.final_weight(state)),
            // Java and OpenFst know no other spelling.
            Weight::Zero if W::zero().to_string() == "inf" => text.write_str("Infinity"),
            Weight::Zero => write!(text, "{}", W::zero()),
        };
    }
}

/// Where a writer's output goes.
pub(super) struct Sink<'a> {
    pub(super) output: &'a mut dyn Write,
    pub(super) meter: &'a Meter,
}

impl Sink<'_> {
    pub(super) fn put(&mut self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.meter.work(bytes.as_ref().len())?;
        Ok(self.output.write_all(bytes.as_ref())?)
    }

    /// Writes what `print` makes of each transition, on several threads and in order.
    pub(super) fn put_rows(
        &mut self,
        graph: &Graph,
        print: &(dyn Fn(&mut String, Row) + Sync),
    ) -> Result<()> {
        const ROWS_PER_BLOCK: usize = 1 << 12;
        let count = graph.transition_count();
        let mut starts = (0..count).step_by(ROWS_PER_BLOCK);
        let print_block = |start: usize| {
            let rows = start..count.min(start + ROWS_PER_BLOCK);
            let mut text = String::with_capacity(64 * rows.len());
            graph.rows.range(rows).for_each(|row| print(&mut text, row));
            text
        };
        in_order(self.meter.threads(), &mut || Ok(starts.next()), &print_block, &mut |text| {
            self.put(text)
        })
    }
}

/// Short texts by number, ready to be copied into the output.
pub(super) struct Spellings {
    text: String,
    starts: Vec<usize>,
}

impl Spellings {
    /// What `spell` appends for each number below `count`.
    pub(super) fn new(count: usize, mut spell: impl FnMut(&mut String, usize)) -> Self {
        let (mut text, mut starts) = (String::new(), vec![0]);
        for number in 0..count {
            spell(&mut text, number);
            starts.push(text.len());
        }
        Self { text, starts }
    }

    /// A different label for each state, as `spell` writes it.
    ///
    /// A state keeps its name if it is the first with that name and the name `fits` the format. Any
    /// other is called `q` and its number, with as many `_` as it takes to be new and to fit.
    pub(super) fn of_states(
        graph: &Graph,
        fits: &dyn Fn(&str) -> bool,
        spell: fn(&mut String, &str),
    ) -> Result<Self> {
        let (names, mut taken) = (&graph.state_names, Labels::new());
        let mut keeps_name = vec![false; graph.state_count];
        for (state, keeps) in keeps_name.iter_mut().enumerate().take(names.len()) {
            let (name, next) = (names.get(state), taken.len() as u32);
            *keeps = !name.is_empty() && fits(name) && taken.number(name)? == next;
        }
        let mut label = String::new();
        Ok(Self::new(graph.state_count, |text, state| {
            if keeps_name[state] {
                return spell(text, names.get(state));
            }
            label.clear();
            let _ = write!(label, "q{state}");
            while taken.find(&label).is_some() || !fits(&label) {
                label.push('_');
            }
            spell(text, &label);
        }))
    }

    /// The name of each symbol, as `spell` writes it.
    pub(super) fn of_symbols(graph: &Graph, spell: fn(&mut String, &str)) -> Self {
        let mut names = graph.alphabet.symbols().map(|symbol| graph.alphabet.name(symbol));
        Self::new(graph.alphabet.len(), |text, _| spell(text, names.next().unwrap_or_default()))
    }

    #[inline]
    pub(super) fn get(&self, id: impl Into<u32>) -> &str {
        let number = id.into() as usize;
        &self.text[self.starts[number]..self.starts[number + 1]]
    }

    /// Appends `(first second …)` with `separator` between the children, if there are any.
    #[inline]
    pub(super) fn push_children(&self, text: &mut String, children: &[StateId], separator: &str) {
        let Some((&first, others)) = children.split_first() else { return };
        text.push('(');
        text.push_str(self.get(first));
        for &child in others {
            text.push_str(separator);
            text.push_str(self.get(child));
        }
        text.push(')');
    }
}

/// The symbols that some transition has.
pub(super) fn used_symbols(graph: &Graph) -> impl Iterator<Item = SymbolId> {
    let used = symbol_usage(graph);
    graph.alphabet.symbols().filter(move |symbol| used[symbol.index()])
}

/// For each symbol, whether a transition has it.
pub(super) fn symbol_usage(graph: &Graph) -> Vec<bool> {
    let mut used = vec![false; graph.alphabet.len()];
    for symbol in &graph.rows.symbols {
        if let Some(used) = used.get_mut(symbol.index()) {
            *used = true;
        }
    }
    used
}

/// Fails if there are ε-transitions, for a `format` that has none.
pub(super) fn refuse_epsilons(graph: &Graph, format: Format) -> Result<()> {
    match graph.epsilon_count {
        0 => Ok(()),
        _ => Err(format.cannot_hold("ε-transitions").with_note("remove them first")),
    }
}
