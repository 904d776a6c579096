//! Pushing: moves weight along runs without changing what any tree weighs.

use crate::automaton::Automaton;
use crate::semiring::{Semifield, Semiring, Wide};
use crate::{Error, Result};

impl<W: Semifield> Automaton<W> {
    /// The equivalent automaton in which each transition is multiplied by the potential of its
    /// target and divided by those of its children, and each final weight is divided by the
    /// potential of its state. States and transitions keep their ids. Takes linear time.
    ///
    /// This is Definition 4 of Maletti and Quernheim, *Pushing for Weighted Tree Automata*, with
    /// final weights.
    ///
    /// # Errors
    /// If there is not one potential for each state, if one is zero, or if a new weight is beyond
    /// the range of a double.
    pub fn push(&self, potentials: &[Wide<W>]) -> Result<Self> {
        if potentials.len() != self.state_count() {
            let (given, states) = (potentials.len(), self.state_count());
            let message = format!("{given} potentials were given for {states} states");
            return Err(Error::invalid_argument(message));
        }
        let is_unfit = |potential: &Wide<W>| potential.is_zero() || potential.defect().is_some();
        if let Some((state, _)) = self.states().zip(potentials).find(|(_, p)| is_unfit(p)) {
            return Err(Error::invalid_argument("a potential must be a weight other than zero")
                .with_states([self.graph().state_label(state)]));
        }
        self.reweigh(
            |row| {
                let charged =
                    potentials[row.target.index()].times_weight(self.weights().get(row.id));
                let children = row.children.iter().map(|child| &potentials[child.index()]);
                children.fold(charged, |weight, potential| weight.divide(potential)).store()
            },
            |state| {
                Wide::new(self.final_weight(state).clone())
                    .divide(&potentials[state.index()])
                    .store()
            },
        )
    }
}
