//! An inequality that is known to bind at an optimum becomes an equation.

use crate::model::{BasisStatus, Interval, Side};
use crate::presolve::postsolve::{Point, Trail, Undo};
use crate::presolve::problem::Problem;
use crate::sparse::Row;

pub struct TightRow {
    row: Row,
    side: Side,
}

/// The caller has shown that the row's dual cannot have the sign of the other side.
pub fn make_equation(problem: &mut Problem, row: Row, side: Side) {
    if !problem.row_bounds[row].is_point() {
        problem.set_row_bounds(row, Interval::point(problem.row_bounds[row][side]));
        problem.trail.push(TightRow { row, side });
    }
}

impl Undo for TightRow {
    fn undo(&self, point: &mut Point, _: &Trail) {
        if point.rows[self.row] != BasisStatus::Basic {
            point.rows[self.row] = self.side.into();
        }
    }
}
