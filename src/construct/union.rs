//! Union: the sum.

use std::sync::Arc;

use super::relabel::fresh_name;
use crate::automaton::{Alphabet, Automaton, Draft, Graph, Names, StateId, SymbolId};
use crate::semiring::Semiring;
use crate::support::hash::HashSet;
use crate::support::meter::Meter;
use crate::{Options, Result};

impl<W: Semiring> Automaton<W> {
    /// The automaton in which each tree weighs the sum of its weights in the two, in linear time.
    ///
    /// It has the states and transitions of this automaton under their ids, and then those of
    /// `other`. A state of `other` whose name is taken gets a `'` after it.
    pub fn union(&self, other: &Self, options: &Options) -> Result<Self> {
        let meter = Meter::new(options, "union")?;
        meter.size(self.state_count() + other.state_count(), self.bytes() + other.bytes())?;
        let (alphabet, translation) = extended(&self.graph().alphabet, other.alphabet())?;
        let mut draft = Draft::new(alphabet, 0);
        draft.state_names = joint_names([self.graph(), other.graph()])?.into();
        draft.append(self, |symbol| symbol);
        meter.check()?;
        draft.append(other, |symbol| translation[symbol.index()]);
        draft.finish_distinct()
    }
}

impl<W: Semiring> Draft<W> {
    /// Adds a copy of `automaton` on new states, with each symbol replaced by its image.
    pub(crate) fn append(
        &mut self,
        automaton: &Automaton<W>,
        image: impl Fn(SymbolId) -> SymbolId,
    ) {
        let offset = self.state_count;
        let shift = |state: &StateId| StateId::at(offset + state.index());
        self.state_count += automaton.state_count();
        for transition in automaton.transitions() {
            self.push_tagged(
                transition.symbol.map_or(SymbolId::EPSILON, &image),
                transition.children.iter().map(shift),
                shift(&transition.target),
                transition.weight.clone(),
                transition.tag,
            );
        }
        let finals = automaton.final_states().iter();
        self.finals.extend(finals.map(|q| (shift(q), automaton.final_weight(*q).clone())));
    }
}

/// `alphabet` with the symbols of `more` after its own, and the id of each of those in it.
pub(super) fn extended(
    alphabet: &Arc<Alphabet>,
    more: &Alphabet,
) -> Result<(Arc<Alphabet>, Vec<SymbolId>)> {
    let mut alphabet = alphabet.clone();
    let mut ids = Vec::with_capacity(more.len());
    for (name, rank) in more.symbols().map(|symbol| (more.name(symbol), more.rank(symbol))) {
        ids.push(match alphabet.find(name, rank) {
            Some(symbol) => symbol,
            None => Arc::make_mut(&mut alphabet).insert(name, rank)?,
        });
    }
    Ok((alphabet, ids))
}

/// The names of the states of both graphs, one after the other and all distinct.
fn joint_names([first, second]: [&Graph; 2]) -> Result<Names> {
    let (own, other) = (&*first.state_names, &*second.state_names);
    let mut names = own.clone();
    let mut taken: HashSet<String> = (0..own.len()).map(|state| own.get(state).into()).collect();
    for state in (0..other.len()).filter(|&state| !other.get(state).is_empty()) {
        let name = fresh_name(other.get(state), |name| taken.contains(name));
        names.set(first.state_count + state, &name)?;
        taken.insert(name);
    }
    Ok(names)
}
