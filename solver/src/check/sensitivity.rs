//! How much an optimum owes to the rounding of the model's decimals to doubles.
//!
//! With more digits in the answer, huge terms can cancel exactly and leave an objective that is true of
//! the doubles but not of the decimals that were meant. Such an answer is no proof.

use super::verification::Tally;
use super::{Checker, Point, Prices};
use crate::model::Place;

/// A fraction whose last so many bits are zero was not rounded, but for a chance of one in a million.
const SPARE_BITS: u32 = 20;

/// The most by which `number` differs from what was written. Whole numbers are taken as they are.
fn rounding(number: f64) -> f64 {
    let is_exact = number.fract() == 0.0 || number.to_bits().trailing_zeros() >= SPARE_BITS;
    if is_exact { 0.0 } else { 0.5 * f64::EPSILON * number.abs() }
}

impl Checker<'_> {
    /// The most that the objective moves, to first order, as each cost and entry is off by its rounding.
    pub(super) fn sensitivity(&self, point: &Point, prices: &Prices) -> Tally {
        let (mut sensitivity, duals) = (Tally::default(), prices.duals.rounded());
        for (column, value) in point.values.rounded().iter().enumerate().filter(|&(_, &value)| value != 0.0) {
            let entries: f64 =
                self.program.entries(column).map(|(row, entry)| rounding(entry) * duals[row].abs()).sum();
            sensitivity
                .add(Place::Column(column), (rounding(self.program.cost[column]) + entries) * value.abs());
        }
        sensitivity
    }
}
