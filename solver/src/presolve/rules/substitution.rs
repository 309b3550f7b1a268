//! Eliminates a column by an equation, which then only has to keep that column within its bounds.
//!
//! The doubleton, slack and implied-free rules differ only in when they ask for this.

use crate::model::{BasisStatus, Interval};
use crate::presolve::postsolve::{Point, Saved, Trail, Undo, pressed_by};
use crate::presolve::problem::{Problem, clean_sum};
use crate::sparse::{Column, Dense, Row};

/// A pivot must be this share of the largest entry in its row or in its column. Smaller ones
/// magnify the errors of postsolve beyond the tolerance.
const LEAST_PIVOT_SHARE: f64 = 0.01;

/// Where an equation and a column cross.
#[derive(Clone, Copy)]
pub struct Pivot {
    pub row: Row,
    pub column: Column,
    pub value: f64,
}

pub struct Substitution {
    pivot: Pivot,
    right_side: f64,
    cost: f64,
    rest_of_row: Saved<Column>,
    rest_of_column: Saved<Row>,
}

impl Pivot {
    pub fn is_stable(self, problem: &Problem, work: &mut usize) -> bool {
        let (row, column) = (problem.matrix.row(self.row), problem.matrix.column(self.column));
        *work += row.len() + column.len();
        let largest = self.value.abs() / LEAST_PIVOT_SHARE;
        row.iter().all(|link| link.value.abs() <= largest)
            || column.iter().all(|link| link.value.abs() <= largest)
    }
}

/// Substitutes for the pivot's column, whose value must stay within `bounds`.
pub fn substitute(problem: &mut Problem, pivot: Pivot, bounds: Interval) {
    let Pivot { row, column, value } = pivot;
    let (right_side, cost) = (problem.row_bounds[row].lower, problem.cost[column]);
    let rest_of_row = problem.trail.rows.save(problem.matrix.row(row), Some(column));
    let rest_of_column = problem.trail.columns.save(problem.matrix.column(column), Some(row));
    problem.remove_column(column);

    for place in 0..problem.trail.columns.get(&rest_of_column).len() {
        let (target, entry) = problem.trail.columns.get(&rest_of_column)[place];
        let multiple = -entry / value;
        problem.shift_row(target, multiple * right_side);
        for place in 0..problem.matrix.row(row).len() {
            let link = problem.matrix.row(row)[place];
            problem.add_to_entry(target, link.index, multiple * link.value);
        }
    }
    for link in problem.matrix.row(row) {
        problem.cost[link.index] = clean_sum(problem.cost[link.index], -cost / value * link.value);
        problem.changed_columns.push(link.index);
    }
    problem.work += 2 * problem.matrix.row(row).len();
    problem.constant += cost / value * right_side;
    if bounds == Interval::ALL {
        problem.remove_row(row);
    } else {
        problem.row_bounds[row] = bounds.times(-value);
        problem.shift_row(row, right_side);
    }
    problem.trail.push(Substitution { pivot, right_side, cost, rest_of_row, rest_of_column });
}

impl Undo for Substitution {
    /// The column takes the status that the row had as its stand-in, and the row is an equation again.
    fn undo(&self, point: &mut Point, trail: &Trail) {
        let Pivot { row, column, value } = self.pivot;
        point.values[column] = (self.right_side - trail.rows.dot(&self.rest_of_row, &point.values)) / value;
        point.reduced_costs[column] = -value * point.duals[row];
        point.columns[column] =
            point.rows[row].side().map_or(BasisStatus::Basic, |side| side.times(-value).into());
        point.duals[row] +=
            (point.cost_weight * self.cost - trail.columns.dot(&self.rest_of_column, &point.duals)) / value;
        point.rows[row] = pressed_by(point.duals[row]);
    }

    fn undo_ray(&self, ray: &mut Dense<Column, f64>, trail: &Trail) {
        ray[self.pivot.column] = -trail.rows.dot(&self.rest_of_row, ray) / self.pivot.value;
    }
}
