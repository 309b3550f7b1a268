//! Proofs of unboundedness.

use super::{Checker, Departure, Flaw, Margin, Place, ROUNDING, largest_size, require};
use crate::model::LinearProgram;

/// Zeroes the entries that run into a bound. If they were more than noise, the check fails.
pub fn tidy_ray(program: &LinearProgram, ray: &mut [f64]) {
    for (column, entry) in ray.iter_mut().enumerate() {
        *entry -= blocked(*entry, program.column_lower[column], program.column_upper[column]);
    }
}

impl Checker<'_> {
    /// Checks that moving along `ray` meets no bound and improves the objective.
    pub fn check_ray(&self, ray: &[f64]) -> Result<(), Flaw> {
        require(self.ray_departures(ray), Flaw::Direction).and_then(|()| self.ray_gain(ray).require())
    }

    pub(super) fn ray_departures(&self, ray: &[f64]) -> impl Iterator<Item = Departure> {
        let program = self.program;
        let departure = |place: Place, velocity, allowance| {
            let (lower, upper) = place.bounds(program);
            Departure { place, amount: blocked(velocity, lower, upper).abs(), allowance }
        };
        // The entries are only accurate relative to the largest of them. That excuses a row by its
        // smallest coefficient, so that a tiny one is never mistaken for noise.
        let mut least_coefficients = vec![1.0_f64; program.rows()];
        for (row, value) in (0..program.columns()).flat_map(|column| program.entries(column)) {
            least_coefficients[row] = least_coefficients[row].min(value.abs());
        }
        let largest = largest_size(ray);
        let rows = self.row_sums(ray).into_iter().enumerate().map(move |(row, sum)| {
            departure(
                Place::Row(row),
                sum.value(),
                sum.noise().max(ROUNDING * largest * least_coefficients[row]),
            )
        });
        ray.iter()
            .enumerate()
            .map(move |(column, &entry)| departure(Place::Column(column), entry, 0.0))
            .chain(rows)
    }

    pub(super) fn ray_gain(&self, ray: &[f64]) -> Margin {
        let change = self.cost_sum(0.0, ray);
        Margin { found: -self.program.sense.sign() * change.value(), least: change.noise() }
    }
}

/// `velocity` if it heads for a finite bound, else zero.
fn blocked(velocity: f64, lower: f64, upper: f64) -> f64 {
    if (if velocity > 0.0 { upper } else { lower }).is_finite() { velocity } else { 0.0 }
}
