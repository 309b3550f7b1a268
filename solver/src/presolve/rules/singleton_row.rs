//! A row with one entry is a bound on its column.

use crate::model::{Interval, Side};
use crate::presolve::postsolve::{Point, Trail, Undo};
use crate::presolve::problem::{BoundTolerance, Problem};
use crate::sparse::{Column, Row};

pub struct SingletonRow {
    row: Row,
    column: Column,
    value: f64,
    tightened: Tightened,
}

/// The sides at which some bounds were made tighter.
#[derive(Clone, Copy)]
pub struct Tightened([bool; 2]);

impl Tightened {
    pub fn at(self, side: Side) -> bool {
        self.0[side as usize]
    }
}

/// `bounds` cut down to `limits`, or `None` if that leaves nothing. A gain within the tolerance
/// is not taken, and ends within it of each other become one.
pub fn tighten(
    bounds: Interval,
    limits: Interval,
    tolerance: BoundTolerance,
) -> Option<(Interval, Tightened)> {
    let tightened = Tightened(Side::BOTH.map(|side| bounds.excess(limits, side) > 0.0));
    let mut tight = bounds.meet(limits);
    let (width, allowed) =
        (tight.upper - tight.lower, tolerance.near(tight.lower.abs().min(tight.upper.abs())));
    if width.is_finite() && width.abs() <= allowed {
        tight = Interval::point(if tightened.at(Side::Lower) {
            bounds.nearest(tight.upper)
        } else {
            tight.lower
        });
    }
    (tight.lower <= tight.upper && tight.lower < f64::INFINITY && tight.upper > f64::NEG_INFINITY)
        .then_some((tight, tightened))
}

pub fn apply(problem: &mut Problem, row: Row) -> bool {
    let &[link] = problem.matrix.row(row) else { return false };
    let (column, value) = (link.index, link.value);
    let Some((bounds, tightened)) = tighten(
        problem.column_bounds[column],
        problem.row_bounds[row].over(value),
        problem.column_tolerance(),
    ) else {
        return false;
    };
    problem.remove_row(row);
    problem.set_column_bounds(column, bounds);
    problem.trail.push(SingletonRow { row, column, value, tightened });
    true
}

impl Undo for SingletonRow {
    /// If the column rests on a bound that came from the row, it is really the row that binds.
    fn undo(&self, point: &mut Point, _: &Trail) {
        if let Some(side) = point.columns[self.column].side().filter(|&side| self.tightened.at(side)) {
            point.swap_into_basis(self.column, self.row, self.value, side.times(self.value));
        }
    }
}
