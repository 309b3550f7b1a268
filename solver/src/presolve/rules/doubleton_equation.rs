//! An equation in two columns gives one in terms of the other. What is left of it is a singleton
//! row, which passes the bounds on. No entry is ever added.

use super::singleton_row;
use super::substitution::{Pivot, substitute};
use crate::model::Interval;
use crate::presolve::problem::Problem;
use crate::sparse::Row;

/// Entries further apart than this factor are left alone, and within its square root either may go.
pub const WIDEST_RATIO: f64 = 1e6;

pub fn apply(problem: &mut Problem, row: Row) -> bool {
    let &[first, second] = problem.matrix.row(row) else { return false };
    let (small, large) =
        if first.value.abs() < second.value.abs() { (first, second) } else { (second, first) };
    let ratio = (large.value / small.value).abs();
    if !problem.row_bounds[row].is_point() || ratio > WIDEST_RATIO {
        return false;
    }
    // Moving the shorter column keeps a chain of these near-linear.
    let is_shorter = problem.matrix.column(small.index).len() < problem.matrix.column(large.index).len();
    let chosen = if is_shorter && ratio * ratio <= WIDEST_RATIO { small } else { large };
    let pivot = Pivot { row, column: chosen.index, value: chosen.value };
    eliminate(problem, pivot, problem.column_bounds[chosen.index]);
    true
}

/// Substitutes the `pivot`'s column, whose `bounds` pass to the other in its row.
pub fn eliminate(problem: &mut Problem, pivot: Pivot, bounds: Interval) {
    substitute(problem, pivot, bounds);
    // Left for later, such rows would pile up in the surviving column of a chain.
    if problem.row_is_live[pivot.row] {
        singleton_row::apply(problem, pivot.row);
    }
}
