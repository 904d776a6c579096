//! Solutions in exact arithmetic.

use dashu_ratio::RBig;

use super::elimination::{Outcome, eliminate};
use super::{Solution, System, diverges, newton};
use crate::search::summable::{Summable, to_number};
use crate::semiring::{Closed, Rational, Real, Semiring, Wide};
use crate::support::meter::Meter;
use crate::{Error, ErrorKind, Result};

/// The least solution of `system`, exactly or not at all.
///
/// Linear equations are eliminated. The solution of others is in general irrational, so it is found
/// in doubles, and the simplest fractions near it count only if they are proved to be it.
pub(super) fn solve<W: Summable>(system: &System<W>, meter: &Meter) -> Result<Solution<W>> {
    if system.is_linear() {
        let zeros = vec![Wide::zero(); system.size];
        let (matrix, constants) = (system.jacobian(&zeros, meter)?, system.apply(&zeros, |_| true));
        return match eliminate(&matrix, &constants, usize::MAX, meter)? {
            Outcome::Solved(values) => Ok(Solution { values, is_critical: false }),
            _ => Err(diverges()),
        };
    }
    let estimate = newton::solve(&system.map(to_number).map_err(|_| inexact())?, meter)?.values;
    for precision in [1e-14, 1e-11, 1e-6] {
        let guess =
            estimate.iter().map(|value| W::from_fraction(&simplest_near(value, precision)?));
        let Some(values) = guess.map(|value| value.map(Wide::new)).collect::<Option<Vec<_>>>()
        else {
            continue;
        };
        if system.apply(&values, |_| true) != values {
            continue;
        }
        // A solution is the one that the runs sum to if the equations do not expand around it.
        let magnitudes: Vec<_> = values.iter().map(Closed::magnitude).collect();
        let slopes = system.map(|weight| Ok(weight.magnitude()))?;
        match eliminate(&slopes.jacobian(&magnitudes, meter)?, &values, usize::MAX, meter)? {
            Outcome::Solved(_) => return Ok(Solution { values, is_critical: false }),
            Outcome::Divergent { barely: true } if !system.is_signed() => {
                return Ok(Solution { values, is_critical: true });
            }
            _ => {}
        }
    }
    Err(inexact())
}

/// The fraction with the least denominator within a relative `precision` of `number`.
fn simplest_near(number: &Wide<Real>, precision: f64) -> Option<Rational> {
    let bound = |factor: f64| RBig::try_from(number.narrow()?.0 * factor).ok();
    Some(Rational(RBig::simplest_in(bound(1.0 - precision)?, bound(1.0 + precision)?)))
}

fn inexact() -> Error {
    let message = "the sum over all trees solves equations that are not linear, and no exact \
                   solution was found";
    Error::new(ErrorKind::Unsupported, message).with_note("it may be irrational: use real or log")
}
