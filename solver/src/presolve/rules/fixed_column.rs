//! A column with a known value moves into the row bounds and the objective's constant.

use crate::model::{BasisStatus, Side};
use crate::presolve::postsolve::{Point, Saved, Trail, Undo, pressed_by};
use crate::presolve::problem::Problem;
use crate::sparse::{Column, Row};

pub struct FixedColumn {
    column: Column,
    value: f64,
    cost: f64,
    entries: Saved<Row>,
    /// `None` if its bounds were equal, so that either will do.
    status: Option<BasisStatus>,
}

/// Removes `column` if its bounds are equal.
pub fn apply(problem: &mut Problem, column: Column) -> bool {
    let is_fixed = problem.column_bounds[column].is_point();
    if is_fixed {
        fix(problem, column, Side::Lower);
    }
    is_fixed
}

/// Removes `column` at its bound at `side`, or at zero if it has none there.
pub fn fix(problem: &mut Problem, column: Column, side: Side) {
    let (bounds, cost) = (problem.column_bounds[column], problem.cost[column]);
    let (value, status) =
        if bounds[side].is_finite() { (bounds[side], side.into()) } else { (0.0, BasisStatus::Free) };
    let entries = problem.trail.columns.save(problem.matrix.column(column), None);
    if value != 0.0 {
        for place in 0..problem.matrix.column(column).len() {
            let link = problem.matrix.column(column)[place];
            problem.shift_row(link.index, -link.value * value);
        }
        problem.constant += cost * value;
    }
    problem.remove_column(column);
    let status = (!bounds.is_point()).then_some(status);
    problem.trail.push(FixedColumn { column, value, cost, entries, status });
}

impl Undo for FixedColumn {
    fn undo(&self, point: &mut Point, trail: &Trail) {
        let reduced_cost = point.cost_weight * self.cost - trail.columns.dot(&self.entries, &point.duals);
        point.values[self.column] = self.value;
        point.reduced_costs[self.column] = reduced_cost;
        point.columns[self.column] = self.status.unwrap_or(pressed_by(reduced_cost));
    }
}
