//! Feasibility and optimality of a point with duals.

use super::sums::{Sum, column_sum, cost_sum, row_sums};
use super::{Flaw, Place, TOLERANCE, require_within};
use crate::model::LinearProgram;

/// Values and duals, with all that follows from them.
pub struct Point<'a> {
    program: &'a LinearProgram,
    values: &'a [f64],
    duals: &'a [f64],
    activities: Vec<Sum>,
    reduced_costs: Vec<Sum>,
}

/// A column or a row at a point.
struct Item {
    place: Place,
    value: Sum,
    lower: f64,
    upper: f64,
    dual: Sum,
}

impl<'a> Point<'a> {
    /// The point with a value for each column and a dual for each row.
    pub fn new(program: &'a LinearProgram, values: &'a [f64], duals: &'a [f64]) -> Self {
        let reduced_cost = |column| {
            let priced = column_sum(program, column, duals);
            Sum { value: program.cost[column] - priced.value, size: program.cost[column].abs() + priced.size }
        };
        let reduced_costs = (0..program.columns()).map(reduced_cost).collect();
        Self { program, values, duals, activities: row_sums(program, values), reduced_costs }
    }

    /// The objective, with its constant.
    pub fn objective(&self) -> f64 {
        cost_sum(self.program, self.values).value + self.program.constant
    }

    /// `A·values`.
    pub fn activities(&self) -> Vec<f64> {
        self.activities.iter().map(|sum| sum.value).collect()
    }

    /// `cost − Aᵀ·duals`.
    pub fn reduced_costs(&self) -> Vec<f64> {
        self.reduced_costs.iter().map(|sum| sum.value).collect()
    }

    fn items(&self) -> impl Iterator<Item = Item> {
        let program = self.program;
        let columns = (0..program.columns()).map(|column| Item {
            place: Place::Column(column),
            value: Sum::of(self.values[column]),
            lower: program.column_lower[column],
            upper: program.column_upper[column],
            dual: self.reduced_costs[column],
        });
        columns.chain((0..program.rows()).map(|row| Item {
            place: Place::Row(row),
            value: self.activities[row],
            lower: program.row_lower[row],
            upper: program.row_upper[row],
            dual: Sum::of(self.duals[row]),
        }))
    }
}

/// Checks that every column and row is within its bounds.
pub fn check_feasible(point: &Point<'_>) -> Result<(), Flaw> {
    point.items().try_for_each(|Item { place, value, lower, upper, .. }| {
        let violation = (lower - value.value).max(value.value - upper);
        require_within(violation, TOLERANCE + value.noise(), |amount| Flaw::Bound(place, amount))
    })
}

/// Checks that the point is feasible, and that no column or row with room to move would gain by it.
pub fn check_optimal(point: &Point<'_>) -> Result<(), Flaw> {
    check_feasible(point)?;
    let sign = point.program.sense.sign();
    point.items().try_for_each(|Item { place, value, lower, upper, dual }| {
        let room = if sign * dual.value > 0.0 { value.value - lower } else { upper - value.value };
        let gain = if room > TOLERANCE + value.noise() { dual.value.abs() } else { 0.0 };
        require_within(gain, TOLERANCE + dual.noise(), |amount| Flaw::DualSign(place, amount))
    })
}
