//! A column whose bounds follow from the rows is as good as free. It can be eliminated together
//! with any of its rows that is an equation, or must bind.

use super::substitution::{Pivot, substitute};
use super::tight_row::make_equation;
use crate::model::{Interval, Side};
use crate::presolve::matrix::Link;
use crate::presolve::problem::Problem;
use crate::sparse::{Column, Row};

/// A substitution may add this many more entries than it removes. A row and a column less are
/// worth a few.
const MOST_NET_FILL: usize = 4;

/// A pivot whose row and column could meet in more places than this is not even tried.
const MOST_UPDATES: usize = 400;

/// A pivot whose row can be held at `side`.
#[derive(Clone, Copy)]
pub struct Binding {
    pub pivot: Pivot,
    pub side: Side,
}

/// Eliminates `column` if it can.
pub fn apply(problem: &mut Problem, column: Column) -> bool {
    let mut work = 0;
    let binding = find(problem, column, &mut work);
    problem.work += work;
    binding.map(|binding| eliminate(problem, binding)).is_some()
}

pub fn eliminate(problem: &mut Problem, Binding { pivot, side }: Binding) {
    make_equation(problem, pivot.row, side);
    substitute(problem, pivot, Interval::ALL);
}

/// A sparse, stable pivot in `column`, if that is implied free.
pub fn find(problem: &Problem, column: Column, work: &mut usize) -> Option<Binding> {
    let links = problem.matrix.column(column);
    *work += links.len();
    let length = |&(link, _): &(Link<Row>, Side)| problem.matrix.row(link.index).len();
    let equations = links
        .iter()
        .filter(|link| problem.row_bounds[link.index].is_point())
        .map(|&link| (link, Side::Lower));
    let (link, side) = equations.chain(binding_row(problem, column)).min_by_key(length)?;
    let updates = (problem.matrix.row(link.index).len() - 1) * (links.len() - 1);
    let pivot = Pivot { row: link.index, column, value: link.value };
    let is_cheap = updates <= MOST_UPDATES || links.len() == 2;
    (is_cheap
        && is_implied_free(problem, column)
        && pivot.is_stable(problem, work)
        && fills_little(problem, pivot, updates, work))
    .then_some(Binding { pivot, side })
}

/// The row and side that alone stop the column in a direction that costs nothing or gains.
/// A free column might as well go that far.
pub fn binding_row(problem: &Problem, column: Column) -> Option<(Link<Row>, Side)> {
    Side::BOTH.into_iter().filter(|side| side.outward() * problem.cost[column] <= 0.0).find_map(|side| {
        let mut locks =
            problem.matrix.column(column).iter().filter(|link| problem.locks(link.index, link.value, side));
        locks.next().filter(|_| locks.next().is_none()).map(|&link| (link, side.times(link.value)))
    })
}

fn is_implied_free(problem: &Problem, column: Column) -> bool {
    let bounds = problem.column_bounds[column];
    let by_row = |link: &Link<Row>| problem.implied_bounds(link.index, column, link.value);
    let implied = problem.matrix.column(column).iter().map(by_row).fold(Interval::ALL, Interval::meet);
    Side::BOTH
        .into_iter()
        .all(|side| implied.excess(bounds, side) <= problem.column_tolerance().near(bounds[side]))
}

fn fills_little(problem: &Problem, pivot: Pivot, updates: usize, work: &mut usize) -> bool {
    let (row, column) = (problem.matrix.row(pivot.row), problem.matrix.column(pivot.column));
    let mut allowed = row.len() + column.len() - 1 + MOST_NET_FILL;
    if updates <= allowed {
        return true;
    }
    for target in column.iter().filter(|link| link.index != pivot.row) {
        for source in row.iter().filter(|link| link.index != pivot.column) {
            *work +=
                2 + problem.matrix.row(target.index).len().min(problem.matrix.column(source.index).len()) / 2;
            if problem.matrix.find(target.index, source.index).is_none() {
                let Some(left) = allowed.checked_sub(1) else { return false };
                allowed = left;
            }
        }
    }
    true
}
