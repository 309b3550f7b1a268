//! An inequality in two columns binds if nothing else stops one of them in a direction that gains or is free. That is the
//! usual tie between a flow and the capacity that is bought for it. It then goes as a doubleton equation does.

use super::doubleton_equation::{self, WIDEST_RATIO};
use super::implied_free::{Binding, binding_row};
use super::substitution::Pivot;
use super::tight_row;
use crate::model::Interval;
use crate::presolve::problem::Problem;
use crate::sparse::Column;

pub fn find(problem: &Problem, column: Column) -> Option<Binding> {
    let (link, side) = binding_row(problem, column)?;
    let (row, direction) = (link.index, side.times(link.value));
    let &[first, second] = problem.matrix.row(row) else { return None };
    let other = if first.index == column { second } else { first };
    let (ratio, bounds) = ((other.value / link.value).abs(), problem.column_bounds[column]);
    let is_stable = (WIDEST_RATIO.recip()..=WIDEST_RATIO).contains(&ratio);
    let overreach = problem.implied_bounds(row, column, link.value).excess(bounds, direction);
    if !is_stable || overreach > problem.column_tolerance().near(bounds[direction]) {
        return None;
    }
    Some(Binding { pivot: Pivot { row, column, value: link.value }, side })
}

pub fn eliminate(problem: &mut Problem, Binding { pivot, side }: Binding) {
    // Without the bound that the row implies, the column cannot take over the row's dual, or turn its sign.
    let (mut bounds, direction) = (problem.column_bounds[pivot.column], side.times(pivot.value));
    bounds[direction] = Interval::ALL[direction];
    tight_row::make_equation(problem, pivot.row, side);
    doubleton_equation::eliminate(problem, pivot, bounds);
}
