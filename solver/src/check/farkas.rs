//! Proofs of infeasibility.

use super::sums::{Sum, column_sum};
use super::{Flaw, Place, ROUNDING, largest_size, require_within};
use crate::model::{CrossedBounds, LinearProgram};

/// The contradiction must exceed this share of its terms: some hundred roundings' worth.
const LEAST_MARGIN: f64 = 1e-13;

/// The first column or row whose lower bound exceeds its upper bound.
pub fn crossed_bounds(program: &LinearProgram) -> Option<CrossedBounds> {
    let first =
        |lower: &[f64], upper: &[f64]| lower.iter().zip(upper).position(|(lower, upper)| lower > upper);
    let column = first(&program.column_lower, &program.column_upper).map(CrossedBounds::Column);
    column.or_else(|| first(&program.row_lower, &program.row_upper).map(CrossedBounds::Row))
}

/// Zeroes the multipliers that lean on a missing bound. If they were more than noise, the check fails.
pub fn tidy_farkas(program: &LinearProgram, multipliers: &mut [f64]) {
    for (row, multiplier) in multipliers.iter_mut().enumerate() {
        if row_bound(program, row, *multiplier).is_infinite() {
            *multiplier = 0.0;
        }
    }
}

/// Checks that the row bounds force `yᵀAx` above the most that the column bounds allow.
pub fn check_farkas(program: &LinearProgram, multipliers: &[f64]) -> Result<(), Flaw> {
    let largest = largest_size(multipliers);
    let mut margin = Sum::default();
    for (row, &multiplier) in multipliers.iter().enumerate().filter(|&(_, &multiplier)| multiplier != 0.0) {
        let bound = row_bound(program, row, multiplier);
        if bound.is_infinite() {
            return Err(Flaw::Direction(Place::Row(row), multiplier.abs()));
        }
        margin.add(multiplier * bound);
    }
    for column in 0..program.columns() {
        let sum = column_sum(program, column, multipliers);
        let bound = if sum.value > 0.0 { program.column_upper[column] } else { program.column_lower[column] };
        if bound.is_finite() {
            margin.add(-sum.value * bound);
        } else {
            // The multipliers are themselves only accurate relative to the largest of them.
            let noise = sum.noise().max(ROUNDING * largest * largest_size(program.column(column).1).min(1.0));
            require_within(sum.value.abs(), noise, |amount| Flaw::Direction(Place::Column(column), amount))?;
        }
    }
    if margin.value > LEAST_MARGIN * margin.size { Ok(()) } else { Err(Flaw::NoMargin) }
}

fn row_bound(program: &LinearProgram, row: usize, multiplier: f64) -> f64 {
    if multiplier > 0.0 { program.row_lower[row] } else { program.row_upper[row] }
}
