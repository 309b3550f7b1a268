//! Columns that are multiples of each other do the same job. At equal cost they merge into one;
//! otherwise the cheaper, if it has no limit, makes the dearer useless.

use super::fixed_column;
use super::parallel::{Member, classes};
use crate::model::{BasisStatus, Interval, Side};
use crate::presolve::postsolve::{Point, Trail, Undo};
use crate::presolve::problem::{Problem, clean_sum};
use crate::sparse::{Column, Dense};

/// Afterwards `kept` stands for itself plus `factor` times `removed`.
pub struct MergedColumns {
    kept: Column,
    removed: Column,
    factor: f64,
    kept_bounds: Interval,
    removed_bounds: Interval,
}

pub fn apply(problem: &mut Problem) {
    problem.work += problem.size;
    for mut class in classes(
        problem.columns(),
        |column| problem.matrix.column(column),
        problem.row_count(),
        &problem.threads,
    ) {
        class.sort_by(|left, right| unit_cost(problem, *left).total_cmp(&unit_cost(problem, *right)));
        class.dedup_by(|removed, kept| merge(problem, *kept, *removed));
        fix_dominated(problem, class.iter(), Side::Upper);
        fix_dominated(problem, class.iter().rev(), Side::Lower);
    }
}

/// The cost of a member for each unit of the class's first column that it supplies.
fn unit_cost(problem: &Problem, member: Member<Column>) -> f64 {
    problem.cost[member.line] / member.factor
}

/// Once a member can supply units without end towards `side`, all later ones go the other way.
fn fix_dominated<'a>(problem: &mut Problem, members: impl Iterator<Item = &'a Member<Column>>, side: Side) {
    let mut is_dominated = false;
    for &Member { line: column, factor } in members {
        let (bounds, forward) = (problem.column_bounds[column], side.times(factor));
        if problem.column_is_live[column] {
            if is_dominated && bounds[forward.opposite()].is_finite() {
                fixed_column::fix(problem, column, forward.opposite());
            }
            is_dominated |= bounds[forward].is_infinite();
        }
    }
}

fn merge(problem: &mut Problem, kept: Member<Column>, removed: Member<Column>) -> bool {
    if clean_sum(unit_cost(problem, kept), -unit_cost(problem, removed)) != 0.0 {
        return false;
    }
    let (factor, kept, removed) = (removed.factor / kept.factor, kept.line, removed.line);
    let (kept_bounds, removed_bounds) = (problem.column_bounds[kept], problem.column_bounds[removed]);
    let bounds = kept_bounds + removed_bounds.times(factor);
    // A free column may end nonbasic at zero, and both parts must then be able to rest.
    if bounds == Interval::ALL
        && rest_near(kept_bounds, 0.0).0 + factor * rest_near(removed_bounds, 0.0).0 != 0.0
    {
        return false;
    }
    problem.remove_column(removed);
    problem.set_column_bounds(kept, bounds);
    problem.trail.push(MergedColumns { kept, removed, factor, kept_bounds, removed_bounds });
    true
}

/// The value and status of a column at its bound nearest `value`, or at zero if it is free.
fn rest_near(bounds: Interval, value: f64) -> (f64, BasisStatus) {
    let side =
        if (bounds.upper - value).abs() < (value - bounds.lower).abs() { Side::Upper } else { Side::Lower };
    if bounds[side].is_finite() { (bounds[side], side.into()) } else { (0.0, BasisStatus::Free) }
}

impl Undo for MergedColumns {
    /// Splits the value so that at most one of the two is off its bounds.
    fn undo(&self, point: &mut Point, _: &Trail) {
        let Self { kept, removed, factor, kept_bounds, removed_bounds } = *self;
        let (total, status) = (point.values[kept], point.columns[kept]);
        point.reduced_costs[removed] = factor * point.reduced_costs[kept];
        let (kept_part, removed_part) = if let Some(side) = status.side() {
            ((kept_bounds[side], status), (removed_bounds[side.times(factor)], side.times(factor).into()))
        } else if status == BasisStatus::Free {
            (rest_near(kept_bounds, 0.0), rest_near(removed_bounds, 0.0))
        } else {
            let resting = rest_near(removed_bounds, 0.0);
            let rest = total - factor * resting.0;
            if kept_bounds.nearest(rest) == rest {
                ((rest, status), resting)
            } else {
                let resting = rest_near(kept_bounds, rest);
                let rest = (total - resting.0) / factor;
                (resting, (rest, status))
            }
        };
        (point.values[kept], point.columns[kept]) = kept_part;
        (point.values[removed], point.columns[removed]) = removed_part;
    }

    /// The one that has no bound in the way takes all of the rate.
    fn undo_ray(&self, ray: &mut Dense<Column, f64>, _: &Trail) {
        if self.kept_bounds[Side::facing(ray[self.kept])].is_finite() {
            ray[self.removed] = std::mem::take(&mut ray[self.kept]) / self.factor;
        }
    }
}
