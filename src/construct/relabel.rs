//! New names for symbols and states.

use crate::Result;
use crate::automaton::{Alphabet, Automaton, Draft, Names};
use crate::semiring::Semiring;
use crate::support::hash::HashSet;

impl<W: Semiring> Automaton<W> {
    /// The automaton with each symbol renamed by `rename`, which gets its name and rank and returns
    /// `None` to keep it. Where symbols get one name, a tree weighs the sum over the trees that
    /// become it. States keep their ids. Takes linear time.
    ///
    /// # Errors
    /// If a name is too long, or a double cannot hold a sum.
    pub fn relabel(&self, mut rename: impl FnMut(&str, usize) -> Option<String>) -> Result<Self> {
        let (old, mut new) = (self.alphabet(), Alphabet::new());
        let images = old.symbols().map(|symbol| {
            let (name, rank) = (old.name(symbol), old.rank(symbol));
            new.insert(rename(name, rank).as_deref().unwrap_or(name), rank)
        });
        let images = images.collect::<Result<Vec<_>>>()?;
        let state_names = self.graph().state_names.clone();
        let mut draft = Draft { state_names, ..Draft::new(new.into(), 0) };
        draft.append(self, |symbol| images[symbol.index()]);
        draft.finish()
    }

    /// The automaton in which every state has a name, so that it is still known after trimming. A
    /// nameless state is named by its number, as in messages.
    pub(crate) fn with_all_states_named(&self) -> Result<Self> {
        if self.states().all(|state| self.state_name(state).is_some()) {
            return Ok(self.clone());
        }
        let taken: HashSet<&str> = self.states().filter_map(|q| self.state_name(q)).collect();
        let mut names = Names::default();
        for state in self.states() {
            let is_nameless = self.state_name(state).is_none();
            let label = self.graph().state_label(state);
            names.set(
                state.index(),
                &fresh_name(&label, |name| is_nameless && taken.contains(name)),
            )?;
        }
        let alphabet = self.graph().alphabet.clone();
        let mut draft = Draft { state_names: names.into(), ..Draft::new(alphabet, 0) };
        draft.append(self, |symbol| symbol);
        draft.finish_distinct()
    }
}

/// `wish` with as many `'` after it as make it free.
pub(super) fn fresh_name(wish: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = wish.to_owned();
    while is_taken(&name) {
        name.push('\'');
    }
    name
}
