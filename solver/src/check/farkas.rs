//! Proofs of infeasibility.

use super::sums::Sum;
use super::{Checker, Departure, Flaw, Margin, Place, ROUNDING, largest_size, require};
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

impl Checker<'_> {
    /// Checks that the row bounds force `yᵀAx` above the most that the column bounds allow.
    pub fn check_farkas(&self, multipliers: &[f64]) -> Result<(), Flaw> {
        let (departures, margin) = self.weigh_farkas(multipliers);
        require(departures.into_iter(), Flaw::Direction).and_then(|()| margin.require())
    }

    /// Where the multipliers lean on a missing bound, and by how much the others are contradicted.
    pub(super) fn weigh_farkas(&self, multipliers: &[f64]) -> (Vec<Departure>, Margin) {
        let (program, largest) = (self.program, largest_size(multipliers));
        let (mut departures, mut margin) = (Vec::new(), Sum::default());
        for (row, &multiplier) in multipliers.iter().enumerate().filter(|&(_, &multiplier)| multiplier != 0.0)
        {
            match row_bound(program, row, multiplier) {
                bound if bound.is_finite() => margin.add(multiplier, bound, self.summation),
                _ => departures.push(Departure {
                    place: Place::Row(row),
                    amount: multiplier.abs(),
                    allowance: 0.0,
                }),
            }
        }
        for column in 0..program.columns() {
            let sum = self.less_column_sum(0.0, column, multipliers);
            let bound =
                if sum.value() < 0.0 { program.column_upper[column] } else { program.column_lower[column] };
            if bound.is_finite() {
                margin.add(sum.value(), bound, self.summation);
            } else if sum.value() != 0.0 {
                // The multipliers are themselves only accurate relative to the largest of them.
                let allowance =
                    sum.noise().max(ROUNDING * largest * largest_size(program.column(column).1).min(1.0));
                departures.push(Departure {
                    place: Place::Column(column),
                    amount: sum.value().abs(),
                    allowance,
                });
            }
        }
        (departures, Margin { found: margin.value(), least: LEAST_MARGIN * margin.size })
    }
}

pub(super) fn row_bound(program: &LinearProgram, row: usize, multiplier: f64) -> f64 {
    if multiplier > 0.0 { program.row_lower[row] } else { program.row_upper[row] }
}
