//! A row bound that the column bounds already ensure is dropped, and a row with none left is removed.
//! This covers empty and free rows. There is nothing to undo: such a row is basic.

use crate::model::{Interval, Side};
use crate::presolve::problem::Problem;
use crate::sparse::Row;

/// A row must miss its bound by this many tolerances to be a conflict. A narrower miss is left to
/// the simplex method, whose own tolerance may accept it.
const CONFLICT_TOLERANCES: f64 = 1e7;

/// Returns whether the row is dealt with: removed, or found to be a conflict.
pub fn apply(problem: &mut Problem, row: Row) -> bool {
    let (activity, bounds) = (problem.activities[row].total(), problem.row_bounds[row]);
    let mut needed = bounds;
    for side in Side::BOTH.into_iter().filter(|&side| bounds[side].is_finite()) {
        let tolerance = problem.row_tolerance(row).near(bounds[side]);
        if side.outward() * (activity[side.opposite()] - bounds[side]) > CONFLICT_TOLERANCES * tolerance {
            problem.conflict = Some((row, side));
            return true;
        }
        if activity.excess(bounds, side) <= tolerance {
            needed[side] = Interval::ALL[side];
        }
    }
    if needed == Interval::ALL {
        problem.remove_row(row);
    } else if needed != bounds && !bounds.is_point() {
        // An equation keeps both sides: it is worth more as a means of substitution.
        problem.set_row_bounds(row, needed);
    }
    needed == Interval::ALL
}
