//! Of rows that are multiples of each other, one is enough, with the tightest of their bounds.

use super::parallel::{Member, classes};
use super::singleton_row::{Tightened, tighten};
use crate::model::BasisStatus;
use crate::presolve::postsolve::{Point, Trail, Undo};
use crate::presolve::problem::Problem;
use crate::sparse::Row;

pub struct MergedRows {
    kept: Row,
    /// Its entries are `factor` times the kept row's.
    removed: Row,
    factor: f64,
    tightened: Tightened,
}

pub fn apply(problem: &mut Problem) {
    problem.work += problem.size;
    for class in
        classes(problem.rows(), |row| problem.matrix.row(row), problem.column_count(), &problem.threads)
    {
        let kept = class[0].line;
        for &Member { line: removed, factor } in &class[1..] {
            if let Some((bounds, tightened)) = tighten(
                problem.row_bounds[kept],
                problem.row_bounds[removed].over(factor),
                problem.row_tolerance(kept),
            ) {
                problem.remove_row(removed);
                problem.set_row_bounds(kept, bounds);
                problem.trail.push(MergedRows { kept, removed, factor, tightened });
            }
        }
    }
}

impl Undo for MergedRows {
    /// The dual belongs to the row whose bound binds.
    fn undo(&self, point: &mut Point, _: &Trail) {
        if let Some(side) = point.rows[self.kept].side().filter(|&side| self.tightened.at(side)) {
            point.duals[self.removed] = std::mem::take(&mut point.duals[self.kept]) / self.factor;
            (point.rows[self.kept], point.rows[self.removed]) =
                (BasisStatus::Basic, side.times(self.factor).into());
        }
    }
}
