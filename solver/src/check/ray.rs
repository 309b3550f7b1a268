//! Proofs of unboundedness.

use super::sums::{cost_sum, row_sums};
use super::{Flaw, Place, ROUNDING, largest_size, require_within};
use crate::model::LinearProgram;

/// Zeroes the entries that run into a bound. If they were more than noise, the check fails.
pub fn tidy_ray(program: &LinearProgram, ray: &mut [f64]) {
    for (column, entry) in ray.iter_mut().enumerate() {
        *entry -= blocked(*entry, program.column_lower[column], program.column_upper[column]);
    }
}

/// Checks that moving along `ray` meets no bound and improves the objective.
pub fn check_ray(program: &LinearProgram, ray: &[f64]) -> Result<(), Flaw> {
    for (column, &entry) in ray.iter().enumerate() {
        let amount = blocked(entry, program.column_lower[column], program.column_upper[column]).abs();
        require_within(amount, 0.0, |amount| Flaw::Direction(Place::Column(column), amount))?;
    }
    // The entries are only accurate relative to the largest of them. That excuses a row by its
    // smallest coefficient, so that a tiny one is never mistaken for noise.
    let mut least_coefficients = vec![1.0_f64; program.rows()];
    for (row, value) in (0..program.columns()).flat_map(|column| program.entries(column)) {
        least_coefficients[row] = least_coefficients[row].min(value.abs());
    }
    let largest = largest_size(ray);
    for (row, sum) in row_sums(program, ray).into_iter().enumerate() {
        let amount = blocked(sum.value, program.row_lower[row], program.row_upper[row]).abs();
        let noise = sum.noise().max(ROUNDING * largest * least_coefficients[row]);
        require_within(amount, noise, |amount| Flaw::Direction(Place::Row(row), amount))?;
    }
    let change = cost_sum(program, ray);
    if -program.sense.sign() * change.value > change.noise() { Ok(()) } else { Err(Flaw::NoMargin) }
}

/// `velocity` if it heads for a finite bound, else zero.
fn blocked(velocity: f64, lower: f64, upper: f64) -> f64 {
    if (if velocity > 0.0 { upper } else { lower }).is_finite() { velocity } else { 0.0 }
}
