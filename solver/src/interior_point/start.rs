//! Mehrotra's starting point: the least values and reduced costs that satisfy the equations, moved well inside their signs.

use super::iterate::{Iterate, Vectors};
use super::newton::NewtonSystem;
use crate::cholesky::Halt;
use crate::sparse::{Index, Variable};
use crate::transform::ScaledLp;

/// Slacks and multipliers are raised by this multiple of the most negative one.
const OVERSHOOT: f64 = 1.5;

/// And by this share of the mean value, or cost, in case none is negative.
const LEAST_SHARE: f64 = 0.1;

/// A bound is far if its slack is this many times the typical one. It would dominate every mean.
const FAR: f64 = 1e3;

pub fn choose(
    lp: &ScaledLp,
    system: &mut NewtonSystem,
    iterate: &mut Iterate,
    is_wanted: &mut dyn FnMut() -> bool,
) -> Result<(), Halt> {
    let variables = || Variable::first(lp.variables());
    variables().for_each(|at| system.weights[at.get()] = f64::from(!lp.is_fixed(at)));
    system.factorize_least_squares(is_wanted)?;

    let Iterate { bounds, point, row_residuals: by_row, cost_residuals: by_variable, .. } = iterate;
    let Vectors { values, duals, slacks, multipliers } = point;
    variables().for_each(|at| values[at.get()] = 0_f64.max(lp.lower[at]).min(lp.upper[at]));
    system.products.subtract(lp, (values, duals), by_row, by_variable);
    system.solve(by_variable, by_row);
    values.iter_mut().zip(&*by_variable).for_each(|(value, change)| *value += change);
    by_variable.copy_from_slice(&lp.cost.all()[..lp.variables()]);
    system.solve(by_variable, duals);

    for ((bound, slack), multiplier) in bounds.iter().zip(&mut *slacks).zip(&mut *multipliers) {
        let at = Variable::new(bound.variable());
        *slack = bound.sign() * (values[at.get()] - bound.value(lp));
        // The solve has left the reduced costs, negated. The two bounds of a box share one.
        let share = if (lp.upper[at] - lp.lower[at]).is_finite() { 0.5 } else { 1.0 };
        *multiplier = -share * bound.sign() * by_variable[at.get()];
    }
    let mean_cost = mean_size(lp.cost.all().iter().copied().filter(|&cost| cost != 0.0));
    let mean_value = mean_size(values.iter().copied());
    centre(slacks, multipliers, mean_value, mean_cost);
    Ok(())
}

/// 1 if there are no numbers but zeros.
fn mean_size(numbers: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = numbers.fold((0.0, 0.0), |(sum, count), number| (sum + number.abs(), count + 1.0));
    if sum > 0.0 { sum / count } else { 1.0 }
}

/// Makes all slacks and multipliers positive, and their products alike.
fn centre(slacks: &mut [f64], multipliers: &mut [f64], mean_value: f64, mean_cost: f64) {
    let lift = |numbers: &mut [f64], least: f64| {
        let shift = least - OVERSHOOT * numbers.iter().copied().fold(0.0, f64::min);
        numbers.iter_mut().for_each(|number| *number += shift);
        shift
    };
    let far = FAR * (mean_value + lift(slacks, LEAST_SHARE * mean_value));
    lift(multipliers, LEAST_SHARE * mean_cost);
    let near = || slacks.iter().zip(&*multipliers).filter(|&(&slack, _)| slack <= far);
    let product = mean_size(near().map(|(slack, multiplier)| slack * multiplier));
    let slack_shift = 0.5 * product / mean_size(near().map(|(_, &multiplier)| multiplier));
    let multiplier_shift = 0.5 * product / mean_size(near().map(|(&slack, _)| slack));
    for (slack, multiplier) in slacks.iter_mut().zip(multipliers) {
        *multiplier = (*multiplier + multiplier_shift) * (far / *slack).min(1.0);
        *slack += slack_shift;
    }
}
