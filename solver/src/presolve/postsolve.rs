//! The record of the reductions, and the point that is carried back through them.

use std::ops::Range;

use super::matrix::Link;
use crate::model::{BasisStatus, Side};
use crate::sparse::{Column, Dense, Index, Row};

/// Rows or columns as they were when a rule used them, in one buffer.
#[derive(Default)]
pub struct SavedLines<I>(Vec<(I, f64)>);

/// One of a [`SavedLines`]' lines.
pub struct Saved<I>(Range<usize>, std::marker::PhantomData<I>);

impl<I: Index> SavedLines<I> {
    /// Saves `links`, but for the one at `except`.
    pub fn save(&mut self, links: &[Link<I>], except: Option<I>) -> Saved<I> {
        let start = self.0.len();
        self.0.extend(
            links.iter().filter(|link| Some(link.index) != except).map(|link| (link.index, link.value)),
        );
        Saved(start..self.0.len(), std::marker::PhantomData)
    }

    pub fn get(&self, line: &Saved<I>) -> &[(I, f64)] {
        &self.0[line.0.clone()]
    }

    /// The inner product of a saved line with `values`.
    pub fn dot(&self, line: &Saved<I>, values: &Dense<I, f64>) -> f64 {
        self.get(line).iter().fold(0.0, |sum, &(index, value)| sum + value * values[index])
    }
}

/// The record of one reduction.
pub trait Undo: Sync {
    /// Turns a basic solution of the model after the reduction into one of the model before.
    fn undo(&self, point: &mut Point, trail: &Trail);

    /// Carries a ray back. A column that is not given a rate stays where it is.
    fn undo_ray(&self, _: &mut Dense<Column, f64>, _: &Trail) {}
}

/// Every reduction so far, in order.
#[derive(Default)]
pub struct Trail {
    steps: Vec<Box<dyn Undo>>,
    pub rows: SavedLines<Column>,
    pub columns: SavedLines<Row>,
}

impl Trail {
    pub fn push(&mut self, step: impl Undo + 'static) {
        self.steps.push(Box::new(step));
    }

    pub fn undo(&self, point: &mut Point) {
        self.steps.iter().rev().for_each(|step| step.undo(point, self));
    }

    pub fn undo_ray(&self, ray: &mut Dense<Column, f64>) {
        self.steps.iter().rev().for_each(|step| step.undo_ray(ray, self));
    }
}

/// A basic solution of the minimisation at some stage, in the original's numbering.
///
/// A row that has not been restored yet is basic with a zero dual, so removing a redundant row
/// needs no record.
pub struct Point {
    pub values: Dense<Column, f64>,
    pub reduced_costs: Dense<Column, f64>,
    pub duals: Dense<Row, f64>,
    pub columns: Dense<Column, BasisStatus>,
    pub rows: Dense<Row, BasisStatus>,
    /// The row that last made a column without cost basic, in case another needs more of it.
    pub last_freed: Row,
    /// 1 for a solution. 0 for a Farkas vector, which is a dual solution of the model without costs.
    pub cost_weight: f64,
}

impl Point {
    /// Makes `row` nonbasic at `side` and `column` basic, by giving the row the dual that takes the
    /// column's reduced cost to zero. `value` is their entry. Returns that dual.
    pub fn swap_into_basis(&mut self, column: Column, row: Row, value: f64, side: Side) -> f64 {
        self.duals[row] = std::mem::take(&mut self.reduced_costs[column]) / value;
        (self.columns[column], self.rows[row]) = (BasisStatus::Basic, side.into());
        self.duals[row]
    }
}

/// The status of a nonbasic variable with equal bounds: at the one that `dual` presses it against.
pub fn pressed_by(dual: f64) -> BasisStatus {
    Side::facing(-dual).into()
}
