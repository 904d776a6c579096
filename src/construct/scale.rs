//! Multiplies every tree's weight by a constant.

use super::intersect::checked_times;
use crate::automaton::Automaton;
use crate::semiring::Semiring;
use crate::{Error, ErrorKind, Result};

impl<W: Semiring> Automaton<W> {
    /// The automaton in which each tree weighs what it did ⊗ `factor`. Only the final weights
    /// change. Takes linear time.
    ///
    /// # Errors
    /// If `factor` is a NaN or the like, or a double cannot hold a new final weight.
    pub fn scale(&self, factor: &W) -> Result<Self> {
        if let Some(reason) = factor.defect() {
            let message = format!("{factor:?} is no weight: {reason}");
            return Err(Error::new(ErrorKind::InvalidWeight, message));
        }
        self.reweigh(
            |row| Ok(self.weights().get(row.id).clone()),
            |state| checked_times(self.final_weight(state), factor),
        )
    }
}
