//! Variables that rest at a huge bound for no gain.
//!
//! Their terms cancel in the objective, which then turns on the last bits of the model's numbers. Among
//! the tied optima there is mostly one of ordinary size.

use super::system::{BasicSolution, BasisSystem};
use crate::check::{Checker, cancels};
use crate::model::{BasisStatus, Place};

/// A value is needlessly far if it is this many times a typical one, or its own rounding spoils the objective.
const FAR: f64 = 1e6;

/// The nonbasic columns that could as well be zero, if the objective's terms cancel too much to leave them.
pub fn needlessly_far(
    system: &BasisSystem<'_>,
    solution: &BasicSolution,
    checker: Checker<'_>,
) -> Vec<Place> {
    let (program, point) = (system.program, &solution.point);
    let objective = program.cost_sum(program.constant, &point.values);
    let spoils =
        |terms: f64| f64::EPSILON * terms > checker.objective_allowance(objective.value(), f64::INFINITY);
    if !spoils(objective.size) {
        return Vec::new();
    }
    let prices = checker.tidy_duals(&solution.prices.duals, &point.values);
    let is_far = |&place: &Place| {
        let ((lower, upper), reduced_cost, size) =
            (program.bounds(place), prices.at(place), point.at(place).size);
        system.basis.status(place) != BasisStatus::Basic
            && (lower..=upper).contains(&0.0)
            && cancels(reduced_cost)
            && (size > FAR * checker.sizes.value || spoils(reduced_cost.size * size))
    };
    (0..program.columns()).map(Place::Column).filter(is_far).collect()
}
