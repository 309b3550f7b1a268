//! A column whose only entry is in an equation is that row's slack: the row takes over its range.

use super::substitution::{Pivot, substitute};
use crate::presolve::problem::Problem;
use crate::sparse::Column;

pub fn apply(problem: &mut Problem, column: Column) -> bool {
    let &[link] = problem.matrix.column(column) else { return false };
    // A cost would be spread over the row's other columns, and spoil the dual feasibility of the
    // logical basis.
    let applies = problem.row_bounds[link.index].is_point() && problem.cost[column] == 0.0;
    if applies {
        substitute(
            problem,
            Pivot { row: link.index, column, value: link.value },
            problem.column_bounds[column],
        );
    }
    applies
}
