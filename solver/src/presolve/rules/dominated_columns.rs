//! Bounds on the duals show which columns must rest on a bound, and which rows must bind.
//!
//! A column without an upper bound cannot have a negative reduced cost, which limits the duals of
//! its rows. Only strict consequences are drawn. A condition that holds strictly everywhere was
//! never among those that shaped the limits, so dropping it leaves them valid.

use super::{fixed_column, tight_row};
use crate::model::{Interval, IntervalSum, Place, Side};
use crate::presolve::problem::Problem;
use crate::presolve::sweep::{Progress, Sweep};
use crate::sparse::{Column, Dense, Index, Row};

/// Sweeps over the columns to tighten the duals' bounds. More rarely find anything.
const SWEEPS: usize = 2;

/// A reduced cost or dual is surely not zero beyond this, relative to the cost and to a typical one.
const STRICT: f64 = 1e-7;

/// A derived bound beyond this many times a typical dual is too inexact to build on.
const LARGEST_BOUND: f64 = 1e8;

/// The signs that a dual may have, given the bounds of its row or column.
fn dual_signs(bounds: Interval) -> Interval {
    let reach = |side: Side| if bounds[side].is_finite() { -side.outward() * f64::INFINITY } else { 0.0 };
    Interval { lower: reach(Side::Upper), upper: reach(Side::Lower) }
}

pub fn apply(problem: &mut Problem) {
    let mut duals: Dense<Row, Interval> =
        problem.row_bounds.all().iter().map(|&b| dual_signs(b)).collect::<Vec<_>>().into();
    for _ in 0..SWEEPS {
        let (mut changed, mut sweep) = (false, Sweep::new(problem.column_count(), &problem.threads));
        while let Some(Progress { find, .. }) =
            sweep.advance(|column, _| limiting_sum(problem, column, &duals))
        {
            changed |=
                find.is_some_and(|(column, priced)| tighten_duals(problem, column, priced, &mut duals));
        }
        problem.work += problem.size;
        if !changed {
            break;
        }
    }
    // Crossed bounds mean that there is no optimum, about which nothing can be concluded.
    let margin = |row| STRICT * (typical_dual(problem, row) + duals[row].upper.abs());
    if problem.rows().any(|row| duals[row].lower > duals[row].upper + margin(row)) {
        return;
    }
    problem.work += problem.size;
    let mut sweep = Sweep::new(problem.column_count(), &problem.threads);
    while let Some(Progress { find, .. }) = sweep.advance(|column, _| resting_side(problem, column, &duals)) {
        find.into_iter().for_each(|(column, side)| fixed_column::fix(problem, column, side));
    }
    for row in Row::first(problem.row_count()) {
        if let Some(side) = pressed_side(duals[row], typical_dual(problem, row))
            .filter(|&side| problem.row_bounds[row][side].is_finite())
            && problem.row_is_live[row]
        {
            tight_row::make_equation(problem, row, side);
        }
    }
}

fn typical_dual(problem: &Problem, row: Row) -> f64 {
    problem.sizes.dual(Place::Row(row.get()))
}

/// The bound that every value in `dual` presses against, by more than the error in a number of this `size`.
fn pressed_side(dual: Interval, size: f64) -> Option<Side> {
    Side::BOTH.into_iter().find(|&side| -side.outward() * dual[side] > STRICT * size)
}

/// The bound that a live column must rest on.
fn resting_side(problem: &Problem, column: Column, duals: &Dense<Row, Interval>) -> Option<Side> {
    let cost = problem.column_is_live[column].then(|| problem.cost[column])?;
    let terms = problem.matrix.column(column).iter().map(|link| duals[link.index].times(link.value));
    let reduced_cost = terms.fold(Interval::point(cost), |rest, term| rest - term);
    pressed_side(reduced_cost, problem.sizes.cost + cost.abs())
        .filter(|&side| problem.column_bounds[column][side].is_finite())
}

/// What the duals may add up to in a column, by the sign that its reduced cost must have.
fn allowed_sum(problem: &Problem, column: Column) -> Interval {
    Interval::point(problem.cost[column]) - dual_signs(problem.column_bounds[column])
}

/// What they can add up to in a live column, if that may limit one of them.
fn limiting_sum(problem: &Problem, column: Column, duals: &Dense<Row, Interval>) -> Option<IntervalSum> {
    let (allowed, mut priced) = (allowed_sum(problem, column), IntervalSum::default());
    if allowed == Interval::ALL || !problem.column_is_live[column] {
        return None;
    }
    for link in problem.matrix.column(column) {
        priced.add(duals[link.index].times(link.value));
        if priced.bounds_no_term(allowed) {
            return None;
        }
    }
    Some(priced)
}

/// Narrows the duals of a column's rows, which add up to `priced`.
fn tighten_duals(
    problem: &Problem,
    column: Column,
    priced: IntervalSum,
    duals: &mut Dense<Row, Interval>,
) -> bool {
    let (allowed, mut changed) = (allowed_sum(problem, column), false);
    for link in problem.matrix.column(column) {
        let (dual, typical) = (&mut duals[link.index], typical_dual(problem, link.index));
        let implied = (allowed - priced.without(dual.times(link.value))).over(link.value);
        for side in Side::BOTH {
            if implied[side].abs() < LARGEST_BOUND * typical && dual.excess(implied, side) > STRICT * typical
            {
                (dual[side], changed) = (implied[side], true);
            }
        }
    }
    changed
}
