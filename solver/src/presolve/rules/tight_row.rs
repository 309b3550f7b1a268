//! An inequality that is known to bind at an optimum becomes an equation.

use super::Undo;
use crate::model::{BasisStatus, Side};
use crate::presolve::interval::Interval;
use crate::presolve::postsolve::Point;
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
        problem.trail.steps.push(Undo::TightRow(TightRow { row, side }));
    }
}

impl TightRow {
    pub fn undo(&self, point: &mut Point) {
        if point.rows[self.row] != BasisStatus::Basic {
            point.rows[self.row] = self.side.into();
        }
    }
}
