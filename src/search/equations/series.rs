//! Linear equations over the reals by Gauss–Seidel sweeps, with bounds on what is still to come.

use super::Matrix;
use super::elimination::Outcome;
use crate::Result;
use crate::semiring::{Closed, Real, Semifield, Semiring, Wide};
use crate::support::meter::Meter;

type Number = Wide<Real>;

/// The terms of a periodic matrix never settle into one direction. From this sweep on, each keeps
/// a share of the one before, which leaves their sum as it is.
const DAMPED_FROM: usize = 12;
const DAMPING: f64 = 0.25;
/// Ratios this close are equal but for rounding.
const NOISE: f64 = 1e-14;

/// Solves `x = constants + matrix · x` as a series of at most `sweeps` terms.
///
/// Without signs, the least and the greatest ratio of a term to the one before bound all later
/// ratios (Collatz and Wielandt). That proves divergence, and it gives the rest of the series as
/// soon as the terms keep their direction, however slowly they shrink.
pub(super) fn sum_series(
    matrix: &Matrix<Real>,
    constants: &[Number],
    sweeps: usize,
    meter: &Meter,
) -> Result<Outcome<Real>> {
    let number = |value: f64| Wide::new(Real(value));
    let is_signed =
        matrix.items().iter().map(|(_, entry)| entry).chain(constants).any(Wide::is_negative);
    let stars = (0..).zip(matrix.iter()).map(|(variable, row)| {
        let cycle = row.iter().find(|(column, _)| *column == variable);
        cycle.map_or(Some(Wide::one()), |(_, cycle)| cycle.star())
    });
    let Some(stars) = stars.collect::<Option<Vec<Number>>>() else {
        return Ok(Outcome::Divergent { barely: false });
    };
    let sweep = |term: &mut [Number], constants: &[Number]| {
        for (variable, row) in matrix.iter().enumerate() {
            let others = row.iter().filter(|(column, _)| *column as usize != variable);
            let start = constants.get(variable).copied().unwrap_or_else(Wide::zero);
            let sum = others.fold(start, |sum, (at, w)| sum.plus(&w.times(&term[*at as usize])));
            term[variable] = sum.times(&stars[variable]);
            meter.work(1 + row.len())?;
        }
        Result::<()>::Ok(())
    };

    let mut term = vec![Number::zero(); constants.len()];
    let (mut sums, mut magnitudes) = (term.clone(), term.clone());
    sweep(&mut term, constants)?;
    for count in 0..sweeps {
        if count == DAMPED_FROM {
            term.iter_mut().for_each(|value| *value = value.times(&number(1.0 - DAMPING)));
        }
        let mut next = term.clone();
        sweep(&mut next, &[])?;
        // The range of the ratios, and the greatest share that this term has in a sum.
        let (mut low, mut high, mut share) = (f64::INFINITY, 0f64, 0f64);
        for (variable, (old, new)) in term.iter().zip(&mut next).enumerate() {
            if count >= DAMPED_FROM {
                *new = new.times(&number(1.0 - DAMPING)).plus(&old.times(&number(DAMPING)));
            }
            if !old.is_zero() {
                sums[variable] = sums[variable].plus(old);
                magnitudes[variable] = magnitudes[variable].plus(&old.magnitude());
                let ratio = new.divide(old).to_f64();
                (low, high) = (low.min(ratio), high.max(ratio));
                share = share.max(old.divide(&magnitudes[variable]).to_f64().abs());
            } else if !new.is_zero() {
                (high, share) = (f64::INFINITY, 1.0);
            }
        }
        term = next;
        if share < 1e-20 {
            return Ok(Outcome::Solved(sums));
        }
        if is_signed {
            continue;
        }
        if number(low).star().is_none() {
            return Ok(Outcome::Divergent { barely: false });
        }
        let doubt = share * (1.0 / (1.0 - high) - 1.0 / (1.0 - low));
        if high < 1.0 && (doubt < f64::EPSILON || high - low < NOISE) {
            let rest = number(1.0 / (1.0 - low.midpoint(high)));
            sums.iter_mut().zip(&term).for_each(|(sum, next)| *sum = sum.plus(&next.times(&rest)));
            return Ok(Outcome::Solved(sums));
        }
    }
    Ok(Outcome::Unfinished)
}
