//! Feasibility and optimality of a point with duals.

use super::sums::Sum;
use super::{Checker, Departure, Flaw, Place, require};

/// Values and duals, with all that follows from them.
pub struct Point<'a> {
    checker: Checker<'a>,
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

impl<'a> Checker<'a> {
    /// The point with a value for each column and a dual for each row.
    pub fn point(self, values: &'a [f64], duals: &'a [f64]) -> Point<'a> {
        let reduced_cost = |(column, &cost)| self.less_column_sum(cost, column, duals);
        let reduced_costs = self.program.cost.iter().enumerate().map(reduced_cost).collect();
        Point { checker: self, values, duals, activities: self.row_sums(values), reduced_costs }
    }
}

impl Point<'_> {
    /// The objective, with its constant.
    pub fn objective(&self) -> f64 {
        self.checker.cost_sum(0.0, self.values).value() + self.checker.program.constant
    }

    /// `A·values`.
    pub fn activities(&self) -> Vec<f64> {
        self.activities.iter().map(|sum| sum.value()).collect()
    }

    /// `cost − Aᵀ·duals`.
    pub fn reduced_costs(&self) -> Vec<f64> {
        self.reduced_costs.iter().map(|sum| sum.value()).collect()
    }

    fn items(&self) -> impl Iterator<Item = Item> {
        let program = self.checker.program;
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

    /// Checks that every column and row is within its bounds.
    pub fn check_feasible(&self) -> Result<(), Flaw> {
        require(self.bound_departures(), Flaw::Bound)
    }

    /// Checks that the point is feasible, and that no column or row with room to move would gain by it.
    pub fn check_optimal(&self) -> Result<(), Flaw> {
        self.check_feasible().and_then(|()| require(self.dual_departures(), Flaw::DualSign))
    }

    pub(super) fn bound_departures(&self) -> impl Iterator<Item = Departure> {
        self.items().map(|Item { place, value, lower, upper, .. }| Departure {
            place,
            amount: (lower - value.value()).max(value.value() - upper),
            allowance: self.checker.tolerances.feasibility + value.noise(),
        })
    }

    pub(super) fn dual_departures(&self) -> impl Iterator<Item = Departure> {
        let Checker { program, tolerances, .. } = self.checker;
        self.items().map(move |Item { place, value, lower, upper, dual }| {
            let gains_by_falling = program.sense.sign() * dual.value() > 0.0;
            let room = if gains_by_falling { value.value() - lower } else { upper - value.value() };
            let amount = if room > tolerances.feasibility + value.noise() { dual.value().abs() } else { 0.0 };
            Departure { place, amount, allowance: tolerances.optimality + dual.noise() }
        })
    }

    /// Each one's part of the duality gap: its dual times its distance from the bound that this presses on.
    /// A distance counts only up to the value's own size, so that a far bound does not magnify rounding.
    pub(super) fn gap_departures(&self, allowance: f64) -> impl Iterator<Item = Departure> {
        let sign = self.checker.program.sense.sign();
        self.items().map(move |Item { place, value, lower, upper, dual }| {
            let bound = if sign * dual.value() > 0.0 { lower } else { upper };
            let distance = (value.value() - bound).abs().min(value.value().abs());
            Departure { place, amount: dual.value().abs() * distance, allowance }
        })
    }
}
