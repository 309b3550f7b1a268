//! Room for the rounding of a model's decimals to doubles.
//!
//! Equations that agree as decimals can contradict each other in the last bit, and costs that balance can
//! leave a gain. The check forgives that much, so bounds or costs may move by half of it.

use super::system::BasicSolution;
use crate::check::{Checker, Point, Prices};
use crate::model::{LinearProgram, Place, Side};
use crate::precise::Sum;

/// The share of the check's allowance for rounding that is used. The rest is for rounding the answer.
const SHARE: f64 = 0.5;

/// New numbers for a model. They are measured from the one that is checked, so easings do not add up.
pub enum Easing {
    Bounds(Vec<(Place, Side, f64)>),
    Costs(Vec<(usize, f64)>),
}

impl Easing {
    /// Wider bounds for the rows that `weights` combine, if that brings `leaving` within its own.
    pub fn of_rows(
        checker: Checker<'_>,
        program: &LinearProgram,
        BasicSolution { point, .. }: &BasicSolution,
        leaving: Place,
        weights: &Prices,
    ) -> Option<Self> {
        let (mut bounds, mut room) = (Vec::new(), 0.0);
        for row in (0..program.rows()).map(Place::Row) {
            let weight = weights.at(row).value();
            let side = Side::facing(-weight);
            let bound = checker.program.bound(row, side);
            let wider =
                bound + side.outward() * SHARE * checker.primal_rounding(row, point.at(row).size, bound);
            let gained = weight * (program.bound(row, side) - wider);
            if gained > 0.0 {
                bounds.push((row, side, wider));
                room += gained;
            }
        }
        let violation = point.violation(program, leaving).map(|(amount, _)| amount)?;
        (room > weights.at(leaving).value().abs() * violation).then_some(Self::Bounds(bounds))
    }

    /// Worse costs for the columns that move at these `rates`, if that takes away the gain.
    pub fn of_costs(
        checker: Checker<'_>,
        program: &LinearProgram,
        BasicSolution { prices, .. }: &BasicSolution,
        rates: &Point,
    ) -> Option<Self> {
        let (mut costs, mut change) = (Vec::new(), program.cost_sum(0.0, &rates.values));
        let gains = |change: Sum| program.sense.sign() * change.value() < 0.0;
        let did_gain = gains(change);
        for (column, &rate) in rates.values.rounded().iter().enumerate().filter(|&(_, &rate)| rate != 0.0) {
            let shift = SHARE * checker.dual_rounding(column, prices.reduced_costs[column].size);
            let cost = checker.program.cost[column] + program.sense.sign() * rate.signum() * shift;
            if cost != program.cost[column] {
                costs.push((column, cost));
                change.add(cost - program.cost[column], rate);
            }
        }
        (did_gain && !gains(change)).then_some(Self::Costs(costs))
    }

    pub fn apply(self, program: &mut LinearProgram) {
        match self {
            Self::Bounds(bounds) => {
                bounds.into_iter().for_each(|(row, side, bound)| *program.bound_mut(row, side) = bound);
            }
            Self::Costs(costs) => costs.into_iter().for_each(|(column, cost)| program.cost[column] = cost),
        }
    }
}
