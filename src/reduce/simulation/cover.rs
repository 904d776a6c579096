//! Compares the weights of many moves at once.

use std::cmp::Reverse;

use super::matrix::Columns;
use super::order::{Level, WeightOrder};
use crate::automaton::StateId;
use crate::support::error::Result;
use crate::support::meter::Meter;

/// Lower and upper moves that match in all but their weights, each as its weight and its owner.
pub(super) struct Cover {
    pub(super) lower: Vec<(Level, StateId)>,
    pub(super) upper: Vec<(Level, StateId)>,
    pub(super) kept: Columns,
}

impl Cover {
    pub(super) fn new(columns: usize) -> Self {
        Self { lower: Vec::new(), upper: Vec::new(), kept: Columns::new(columns) }
    }

    /// Calls `cut` with the owner of each lower move, and the owners of the upper ones that weigh at
    /// least as much. Both lists are left empty.
    ///
    /// A lexicon has thousands of words under one symbol. So where the order is total, both lists are
    /// sorted, and the kept states only grow from one lower move to the next.
    pub(super) fn sweep(
        &mut self,
        order: &WeightOrder,
        meter: &Meter,
        mut cut: impl FnMut(StateId, &Columns) -> Result<()>,
    ) -> Result<()> {
        let Self { lower, upper, kept } = self;
        lower.sort_unstable_by_key(|&(level, owner)| (Reverse(level), owner));
        let levels = lower.chunk_by(|a, b| a.0 == b.0);
        let is_sorted =
            order.is_total() && levels.clone().count() > upper.len().max(2).ilog2() as usize;
        if is_sorted {
            upper.sort_unstable_by_key(|&(level, _)| Reverse(level));
            meter.work(8 * upper.len())?;
            kept.clear();
        }
        let mut heaviest = upper.iter().peekable();
        for same in levels {
            let weighs_enough = |other: &&(Level, StateId)| order.holds(same[0].0, other.0);
            if is_sorted {
                while let Some(&(_, owner)) = heaviest.next_if(weighs_enough) {
                    kept.insert(owner);
                }
            } else {
                kept.clear();
                upper.iter().filter(weighs_enough).for_each(|&(_, owner)| kept.insert(owner));
                meter.work(upper.len())?;
            }
            same.iter().try_for_each(|&(_, owner)| cut(owner, kept))?;
        }
        lower.clear();
        upper.clear();
        Ok(())
    }
}
