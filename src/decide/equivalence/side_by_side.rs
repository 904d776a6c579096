//! Equivalence over any semiring, through the union product.

use super::unknown;
use crate::automaton::{Automaton, StateId};
use crate::construct::{Runs, SideBySide};
use crate::decide::Difference;
use crate::semiring::{Closed, Factorizable, Semiring};
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Options, Result};

pub(super) fn compare<W: Closed + Factorizable>(
    operands: [&Automaton<W>; 2],
    options: &Options,
) -> Result<Option<Difference<W>>> {
    attempt(operands, options).map_err(unknown)
}

fn attempt<W: Closed + Factorizable>(
    operands: [&Automaton<W>; 2],
    options: &Options,
) -> Result<Option<Difference<W>>> {
    let tolerance = options.compare_tolerance()?;
    let first = operands[0].try_determinize(options)?;
    let second = operands[1].try_determinize(&options.holding(first.bytes()))?;
    let options = &options.holding(first.bytes() + second.bytes());
    let mut product = SideBySide::new([&first, &second], options)?;
    // A step visits one state, so this sees each when it exists.
    for state in (0..).map(StateId) {
        if !product.step()? {
            break;
        }
        let [a, b] = product.final_weights(state);
        if a.is_close(&b, tolerance) {
            continue;
        }
        let product = product.draft.finish_deterministic()?;
        let runs = Runs::new(product.graph(), &Meter::new(options, "the equivalence test")?)?;
        let difference = Difference::at(runs.tree(runs.smallest(state))?, operands, options)?;
        if difference.first.is_close(&difference.second, tolerance) {
            let message =
                "equivalence cannot be decided with a factorization whose factors do not cancel";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        return Ok(Some(difference));
    }
    Ok(None)
}
