//! A column goes all the way in a direction that no row opposes and that costs nothing or gains.
//! This covers empty columns.

use super::fixed_column;
use crate::model::{BasisStatus, Side};
use crate::presolve::postsolve::{Point, Saved, Trail, Undo};
use crate::presolve::problem::Problem;
use crate::sparse::{Column, Dense, Row};

/// A row that a column without cost can always satisfy, by moving towards a missing bound.
pub struct FreedRow {
    row: Row,
    column: Column,
    value: f64,
    /// The row's one finite bound.
    side: Side,
    bound: f64,
    others: Saved<Column>,
}

pub fn apply(problem: &mut Problem, column: Column) -> bool {
    let (cost, bounds) = (problem.cost[column], problem.column_bounds[column]);
    let mut is_open = |side: Side| {
        let links = problem.matrix.column(column);
        side.outward() * cost <= 0.0 && {
            let lock = links.iter().position(|link| problem.locks(link.index, link.value, side));
            problem.work += lock.unwrap_or(links.len());
            lock.is_none()
        }
    };
    let open = Side::BOTH.map(|side| is_open(side).then_some(side));
    if let Some(side) = open.into_iter().flatten().find(|&side| bounds[side].is_finite()) {
        fixed_column::fix(problem, column, side);
        return true;
    }
    // With a gain and no bound the model is unbounded or infeasible; a search for a feasible point finds out which.
    let Some(direction) = open.into_iter().flatten().next().filter(|_| cost == 0.0) else { return false };
    while let Some(&link) = problem.matrix.column(column).last() {
        let (row, value, side) = (link.index, link.value, direction.opposite().times(link.value));
        let bound = problem.row_bounds[row][side];
        if bound.is_finite() {
            let others = problem.trail.rows.save(problem.matrix.row(row), Some(column));
            problem.trail.push(FreedRow { row, column, value, side, bound, others });
        }
        problem.remove_row(row);
    }
    fixed_column::fix(problem, column, direction.opposite());
    true
}

impl Undo for FreedRow {
    /// Moves the column as far as this row needs. The row that needs most ends up nonbasic.
    fn undo(&self, point: &mut Point, trail: &Trail) {
        let needed = (self.bound - trail.rows.dot(&self.others, &point.values)) / self.value;
        let is_violated = self.side.outward() * self.value * (point.values[self.column] - needed) > 0.0;
        if is_violated {
            if point.columns[self.column] == BasisStatus::Basic {
                point.rows[point.last_freed] = BasisStatus::Basic;
            }
            point.swap_into_basis(self.column, self.row, self.value, self.side);
            (point.values[self.column], point.last_freed) = (needed, self.row);
        }
    }

    fn undo_ray(&self, ray: &mut Dense<Column, f64>, trail: &Trail) {
        let needed = -trail.rows.dot(&self.others, ray) / self.value;
        if self.side.outward() * self.value * (ray[self.column] - needed) > 0.0 {
            ray[self.column] = needed;
        }
    }
}
