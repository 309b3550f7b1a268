//! Values and duals with what follows from them, and the check that a point is feasible.

use super::{Checker, Condition, Departure, NOISE, Verification};
use crate::model::{Flaw, FlawKind, LinearProgram, Place};
use crate::precise::{PreciseVector, Sum};

/// A number for each column, and the sum that they give each row.
#[derive(Clone)]
pub struct Point {
    pub values: PreciseVector,
    pub activities: Vec<Sum>,
}

impl Point {
    pub fn new(program: &LinearProgram, values: PreciseVector) -> Self {
        Self { activities: program.row_sums(&values), values }
    }

    #[inline]
    pub fn at(&self, place: Place) -> Sum {
        match place {
            Place::Column(column) => self.values.get(column),
            Place::Row(row) => self.activities[row],
        }
    }

    /// How far a column or row lies outside its bounds, and which bound that is. A NaN lies outside.
    #[inline(always)]
    pub fn violation(&self, program: &LinearProgram, place: Place) -> Option<(f64, f64)> {
        let (value, (lower, upper)) = (self.at(place), program.bounds(place));
        let (above_lower, above_upper) = (value.less(lower), value.less(upper));
        if above_lower >= 0.0 && above_upper <= 0.0 {
            None
        } else {
            Some(if above_lower < 0.0 { (-above_lower, lower) } else { (above_upper, upper) })
        }
    }
}

/// A dual for each row, and the reduced cost that they give each column.
#[derive(Clone)]
pub struct Prices {
    pub duals: PreciseVector,
    pub reduced_costs: Vec<Sum>,
}

impl Prices {
    pub fn new(program: &LinearProgram, duals: PreciseVector) -> Self {
        Self { reduced_costs: program.column_sums(|column| program.cost[column], &duals), duals }
    }

    /// Those of the model without its costs, as a Farkas vector is.
    pub fn without_costs(program: &LinearProgram, duals: PreciseVector) -> Self {
        Self { reduced_costs: program.column_sums(|_| 0.0, &duals), duals }
    }

    #[inline]
    pub fn at(&self, place: Place) -> Sum {
        match place {
            Place::Column(column) => self.reduced_costs[column],
            Place::Row(row) => self.duals.get(row),
        }
    }
}

/// What the feasibility tolerance is a share of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Measure {
    /// One of the model's units, as other solvers and a user who widens the tolerance have it.
    Absolute,
    /// That, or the numbers at hand if they are smaller.
    Relative,
}

impl Checker<'_> {
    /// Checks a point that claims only to be feasible.
    pub fn check_feasible(&self, point: &Point) -> Verification {
        self.check_bounds(point, Measure::Absolute, |_| 0.0, |_| {})
    }

    /// Drops the doubt about a basic `point` if each violation is noise beside the terms that its value was computed from.
    ///
    /// Those may lie in other rows, as where a bound is the rounded optimum of an earlier solve. So the basis is asked
    /// how the values `respond` if each row changes by its terms. With any signs, that understates what rounding can do.
    pub fn reconsider_doubt(
        &self,
        point: &Point,
        respond: impl FnOnce(&[f64]) -> Vec<f64>,
        verification: &mut Verification,
    ) {
        // The Thue-Morse signs: equal ones would cancel along a chain of balances.
        let signed = |(row, sum): (usize, &Sum)| if row.count_ones() % 2 == 0 { sum.size } else { -sum.size };
        let changes: Vec<_> = point.activities.iter().enumerate().map(signed).collect();
        let response = Point::new(self.program, respond(&changes).into());
        let is_beyond_noise = |&place: &Place| {
            point.violation(self.program, place).is_some_and(|(amount, bound)| {
                let terms = point.at(place).size + response.at(place).size;
                !(terms.is_finite() && amount <= self.primal_noise(place, terms, bound))
            })
        };
        if self.program.places().filter(is_beyond_noise).count() == 0 {
            verification.doubt = None;
        }
    }

    /// The measure for the point of a proof.
    pub(super) fn measure(&self) -> Measure {
        if self.tolerances.widens_feasibility() { Measure::Absolute } else { Measure::Relative }
    }

    /// Checks the bounds, each with its `leeway` beyond the tolerance, and tells `on_violation` of each
    /// violation that is more than noise in any sense.
    pub(super) fn check_bounds(
        &self,
        point: &Point,
        measure: Measure,
        leeway: impl Fn(Place) -> f64,
        mut on_violation: impl FnMut(Departure),
    ) -> Verification {
        let (mut bounds, mut verification) = (Condition::new(FlawKind::Bound), Verification::default());
        let keep_largest = |largest: &mut Option<Flaw>, departure: Departure| {
            if largest.is_none_or(|largest| departure.amount > largest.amount) {
                *largest = Some(departure.flaw(FlawKind::Bound));
            }
        };
        self.program.places().for_each(|place| {
            let Some((amount, bound)) = point.violation(self.program, place) else { return };
            let terms = point.at(place).size;
            let at_hand = bound.abs().max(self.sizes.primal(place));
            let unit = if measure == Measure::Relative { terms.max(at_hand).min(1.0) } else { 1.0 };
            let allowance = self.tolerances.feasibility * unit
                + self.primal_rounding(place, terms, bound)
                + leeway(place);
            let departure = Departure { place, amount, allowance };
            bounds.add(departure);
            if amount > self.primal_noise(place, terms, bound) {
                if measure == Measure::Relative {
                    keep_largest(&mut verification.doubt, departure);
                }
                if amount > NOISE * at_hand {
                    keep_largest(&mut verification.tolerated, departure);
                    on_violation(departure);
                }
            }
        });
        verification.conditions.push(bounds);
        verification.objective = Some(self.program.cost_sum(self.program.constant, &point.values).value());
        verification
    }
}
