//! A row that can only just reach its bound holds every one of its columns at a bound.

use super::fixed_column;
use crate::model::Side;
use crate::presolve::matrix::Link;
use crate::presolve::postsolve::{Point, Saved, Trail, Undo};
use crate::presolve::problem::Problem;
use crate::sparse::{Column, Row};

pub struct ForcingRow {
    row: Row,
    /// The bound that it just reaches.
    side: Side,
    entries: Saved<Column>,
}

pub fn apply(problem: &mut Problem, row: Row) -> bool {
    let (activity, bounds) = (problem.activities[row].total(), problem.row_bounds[row]);
    let gap = |side: Side| (activity[side.opposite()] - bounds[side]).abs();
    let Some(side) = Side::BOTH
        .into_iter()
        .find(|&side| bounds[side].is_finite() && gap(side) <= problem.row_tolerance(row).near(bounds[side]))
    else {
        return false;
    };
    // The gap must be negligible for each column too, however small its entry.
    let links = problem.matrix.row(row);
    problem.work += links.len();
    let leaves_room = |link: &Link<Column>| {
        let bound = problem.column_bounds[link.index][side.opposite().times(link.value)];
        gap(side) > link.value.abs() * problem.column_tolerance().near(bound)
    };
    if links.is_empty() || links.iter().any(leaves_room) {
        return false;
    }
    let entries = problem.trail.rows.save(links, None);
    problem.trail.push(ForcingRow { row, side, entries });
    while let Some(&link) = problem.matrix.row(row).last() {
        fixed_column::fix(problem, link.index, side.opposite().times(link.value));
    }
    problem.remove_row(row);
    true
}

impl Undo for ForcingRow {
    /// Gives the row the least dual at which none of its columns wants to leave its bound.
    fn undo(&self, point: &mut Point, trail: &Trail) {
        let entries = trail.rows.get(&self.entries);
        let pull =
            |&(column, value): &(Column, f64)| -self.side.outward() * point.reduced_costs[column] / value;
        let strongest = entries.iter().max_by(|left, right| pull(left).total_cmp(&pull(right)));
        let Some(&(pivot, value)) = strongest.filter(|entry| pull(entry) > 0.0) else {
            return self.seat_columns(point, entries, None, 0.0);
        };
        let dual = point.swap_into_basis(pivot, self.row, value, self.side);
        self.seat_columns(point, entries, Some(pivot), dual);
    }
}

impl ForcingRow {
    fn seat_columns(&self, point: &mut Point, entries: &[(Column, f64)], basic: Option<Column>, dual: f64) {
        for &(column, value) in entries.iter().filter(|&&(column, _)| Some(column) != basic) {
            point.reduced_costs[column] -= value * dual;
            point.columns[column] = self.side.opposite().times(value).into();
        }
    }
}
