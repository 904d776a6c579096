//! Newton's method for polynomial equations over the reals.

use super::elimination::{Outcome, eliminate};
use super::series::sum_series;
use super::{Matrix, NO_TERM, Solution, System, diverges, optimum};
use crate::Result;
use crate::semiring::{Closed, Ordered, Real, Semifield, Semiring, Wide};
use crate::support::meter::Meter;

type Number = Wide<Real>;

/// At a critical solution each step is half the one before, and doubles can place it only to about
/// the square root of their precision. Steps that still halve at this size mean just that.
const CRITICAL_STEP: f64 = 5e-7;
/// A residual this small is the rounding of the coefficients.
const ROUNDING: f64 = 1e-12;

/// The least solution of `system`, by Newton's method from below (Etessami and Yannakakis,
/// *Recursive Markov chains*). It gains a bit at each step at least, and usually doubles the digits.
pub(super) fn solve(system: &System<Real>, meter: &Meter) -> Result<Solution<Real>> {
    let is_linear = system.is_linear();
    let mut values = vec![Number::zero(); system.size];
    let mut residual = match is_linear {
        true => system.apply(&values, |_| true),
        false => start_from_best_runs(system, &mut values, meter)?,
    };
    // With signs a value may cancel, so steps are measured against the sum of their magnitudes.
    let mut scales: Vec<Number> = values.iter().map(Closed::magnitude).collect();
    let mut last_size = f64::INFINITY;
    loop {
        let Some(step) = solve_linear(&system.jacobian(&values, meter)?, &residual, meter)? else {
            let is_solved = last_size.is_finite() && relative_size(&residual, &scales) < ROUNDING;
            return is_solved
                .then_some(Solution { values, is_critical: true })
                .ok_or_else(diverges);
        };
        residual = higher_order_terms(system, &values, &step);
        add(&mut values, &step);
        scales.iter_mut().zip(&step).for_each(|(scale, by)| *scale = scale.plus(&by.magnitude()));
        let size = relative_size(&step, &scales);
        if is_linear || size < 1e-14 {
            return Ok(Solution { values, is_critical: false });
        }
        if size < CRITICAL_STEP && (0.4..0.6).contains(&(size / last_size)) {
            // All further halves add up to this step once more.
            add(&mut values, &step);
            return Ok(Solution { values, is_critical: true });
        }
        last_size = size;
    }
}

/// Gives each variable the weight of its heaviest run, and returns the residual there. From zero,
/// Newton's method would take a step for each level of the lowest trees.
fn start_from_best_runs(
    system: &System<Real>,
    values: &mut [Number],
    meter: &Meter,
) -> Result<Vec<Number>> {
    let heavier = |a: &Number, b: &Number| Some(a.magnitude().compare(&b.magnitude()));
    let best = optimum(system, &|_| 1, heavier, meter).map_err(|error| match error.kind() {
        crate::ErrorKind::Diverges => diverges(),
        _ => error,
    })?;
    for variable in best.order {
        if best.terms[variable as usize] != NO_TERM {
            values[variable as usize] =
                system.evaluate(best.terms[variable as usize] as usize, values);
        }
    }
    Ok(system.apply(values, |term| best.terms[system.targets[term] as usize] != term as u32))
}

/// The residual after `step`: the part of the equations that is not linear in it. Subtracting the
/// two sides instead would lose half the digits near a critical solution.
fn higher_order_terms(system: &System<Real>, values: &[Number], step: &[Number]) -> Vec<Number> {
    let mut sums = vec![Number::zero(); system.size];
    for term in system.terms().filter(|&term| system.factors[term].len() > 1) {
        let (mut constant, mut linear, mut higher) =
            (system.coefficients[term], Number::zero(), Number::zero());
        for &factor in &system.factors[term] {
            let (value, step) = (&values[factor as usize], &step[factor as usize]);
            higher = higher.times(&value.plus(step)).plus(&linear.times(step));
            linear = linear.times(value).plus(&constant.times(step));
            constant = constant.times(value);
        }
        let sum = &mut sums[system.targets[term] as usize];
        *sum = sum.plus(&higher);
    }
    sums
}

/// Solves `x = constants + matrix · x`, or finds that it diverges.
///
/// A series is quick where paths mix well, and elimination where they do not, as on a long ring.
/// The two take turns with a growing allowance.
fn solve_linear(
    matrix: &Matrix<Real>,
    constants: &[Number],
    meter: &Meter,
) -> Result<Option<Vec<Number>>> {
    const ALWAYS_ELIMINATED: usize = 24;
    /// A product in elimination, with its hashing, costs about as much as this many in a sweep.
    const HASHING: usize = 32;
    let mut sweeps = 256usize;
    loop {
        let mut outcome = match matrix.len() {
            ..=ALWAYS_ELIMINATED => eliminate(matrix, constants, usize::MAX, meter)?,
            _ => sum_series(matrix, constants, sweeps, meter)?,
        };
        if let Outcome::Unfinished = outcome {
            let allowance = (sweeps / HASHING).saturating_mul(matrix.items().len());
            outcome = eliminate(matrix, constants, allowance, meter)?;
        }
        match outcome {
            Outcome::Solved(values) => return Ok(Some(values)),
            Outcome::Divergent { .. } => return Ok(None),
            Outcome::Unfinished => sweeps = sweeps.saturating_mul(4),
        }
    }
}

fn add(values: &mut [Number], step: &[Number]) {
    values.iter_mut().zip(step).for_each(|(value, step)| *value = value.plus_cancelling(step));
}

/// The greatest share that an entry of `vector` has in its scale.
fn relative_size(vector: &[Number], scales: &[Number]) -> f64 {
    let entries = vector.iter().zip(scales).filter(|(entry, _)| !entry.is_zero());
    entries.map(|(entry, scale)| entry.divide(scale).to_f64().abs()).fold(0.0, f64::max)
}
