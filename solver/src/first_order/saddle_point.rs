//! The scaled LP as a saddle-point problem, in single precision.
//!
//! That is ample for a point that only has to suggest a basis, and halves the memory that a step reads.

use std::array::from_fn;

use super::scaled_lines::ScaledLines;
use super::working_set::WorkingSet;
use crate::model::{Errors, Estimate};
use crate::sparse::{Dense, Index, LANES, Lanes, Row, Variable};
use crate::transform::ScaledLp;

/// A bound this many times a value counts as none in the duality gap, where it would magnify the
/// rounding of the dual.
const FAR: f32 = 1e4;

/// Values and duals.
#[derive(Clone)]
pub struct Iterate {
    values: Vec<Lanes>,
    duals: Vec<Lanes>,
}

impl Iterate {
    /// The squared primal and dual lengths of the way to `other`.
    pub fn squared_distances(&self, other: &Self) -> (f64, f64) {
        let sum = |left: &[Lanes], right: &[Lanes]| {
            sum_of_squares(left.iter().zip(right).map(|(left, right)| from_fn(|at| left[at] - right[at])))
        };
        (sum(&self.values, &other.values), sum(&self.duals, &other.duals))
    }

    pub fn squared_norms(&self) -> (f64, f64) {
        (sum_of_squares(self.values.iter().copied()), sum_of_squares(self.duals.iter().copied()))
    }
}

/// In double precision, and apart by lanes so that it vectorises.
#[inline(always)]
fn sum_of_products(factors: impl Iterator<Item = (Lanes, Lanes)>) -> f64 {
    let add = |sums: [f64; LANES], (left, right): (Lanes, Lanes)| {
        from_fn(|at| sums[at] + f64::from(left[at]) * f64::from(right[at]))
    };
    factors.fold([0.0; LANES], add).iter().sum()
}

fn sum_of_squares(terms: impl Iterator<Item = Lanes>) -> f64 {
    sum_of_products(terms.map(|terms| (terms, terms)))
}

#[derive(Clone, Copy)]
struct Bounds {
    lower: Lanes,
    upper: Lanes,
}

impl Bounds {
    fn along(
        lines: &ScaledLines,
        lp: &ScaledLp,
        scaled: impl Fn(&Dense<Variable, f64>, usize, f64) -> f64,
    ) -> Vec<Self> {
        let [lower, upper] =
            [&lp.lower, &lp.upper].map(|bounds| lines.arrange(|index, scale| scaled(bounds, index, scale)));
        lower.into_iter().zip(upper).map(|(lower, upper)| Self { lower, upper }).collect()
    }

    #[inline(always)]
    fn project(&self, at: usize, value: f32) -> f32 {
        clamp(value, self.lower[at], self.upper[at])
    }

    /// The factors of the dual objective's terms: `duals`, and the bounds that they press `values` against.
    fn pressed(&self, duals: Lanes, values: Lanes) -> (Lanes, Lanes) {
        let bound = |at: usize| if duals[at] > 0.0 { self.lower[at] } else { self.upper[at] };
        let is_near = |at: usize| bound(at).abs() <= FAR * (1.0 + values[at].abs());
        (duals, from_fn(|at| if is_near(at) { bound(at) } else { 0.0 }))
    }

    /// The size of the larger finite bound.
    fn sizes(&self) -> Lanes {
        let size = |bound: f32| if bound.is_finite() { bound.abs() } else { 0.0 };
        from_fn(|at| size(self.lower[at]).max(size(self.upper[at])))
    }
}

/// Unlike `f32::clamp`, this is two vector instructions and never panics.
#[inline(always)]
fn clamp(value: f32, lower: f32, upper: f32) -> f32 {
    let raised = if value > lower { value } else { lower };
    if raised < upper { raised } else { upper }
}

/// The sizes of one step.
#[derive(Clone, Copy)]
pub struct StepSizes {
    pub primal: f32,
    pub dual: f32,
    /// How far the point goes beyond the plain step, as a share of that.
    pub reflection: f32,
    /// The share of the way to the anchor that follows it.
    pub anchoring: f32,
}

#[derive(Default)]
pub struct SaddlePointProblem {
    columns: ScaledLines,
    rows: ScaledLines,
    cost: Vec<Lanes>,
    column_bounds: Vec<Bounds>,
    row_bounds: Vec<Bounds>,
    /// Twice the new values less the old.
    reflected: Vec<Lanes>,
}

impl SaddlePointProblem {
    pub fn new(lp: &ScaledLp, working_set: &WorkingSet, values: &[f64]) -> Self {
        let (columns, rows) = ScaledLines::both(lp, working_set);
        let fixed = working_set.fixed_activities(lp, values);
        let cost = columns.arrange(|column, scale| lp.cost[Variable::new(column)] * scale);
        let column_bounds =
            Bounds::along(&columns, lp, |bounds, at, scale| bounds[Variable::new(at)] / scale);
        let row_bounds = Bounds::along(&rows, lp, |bounds, at, scale| {
            (bounds[lp.logical(Row::new(at))] - fixed[at]) * scale
        });
        Self { reflected: vec![[0.0; LANES]; cost.len()], columns, rows, cost, column_bounds, row_bounds }
    }

    pub fn scale(&self, point: &Estimate) -> Iterate {
        Iterate {
            values: self.columns.arrange(|column, scale| point.values[column] / scale),
            duals: self.rows.arrange(|row, scale| point.duals[row] / scale),
        }
    }

    /// A first guess at the size of the duals over that of the values.
    pub fn natural_weight(&self) -> f64 {
        let weight = sum_of_squares(self.cost.iter().copied()).sqrt() / self.bound_norm();
        if weight.is_normal() { weight } else { 1.0 }
    }

    fn bound_norm(&self) -> f64 {
        sum_of_squares(self.row_bounds.iter().map(Bounds::sizes)).sqrt()
    }

    /// Takes a projected gradient step in the values, then one in the duals.
    pub fn step(&mut self, point: &mut Iterate, anchor: &Iterate, sizes: StepSizes) {
        let advance = |old: Lanes, new: Lanes, anchor: Lanes| {
            let beyond: Lanes = from_fn(|at| new[at] + sizes.reflection * (new[at] - old[at]));
            from_fn(|at| beyond[at] + sizes.anchoring * (anchor[at] - beyond[at]))
        };
        let moving = point.values.iter_mut().zip(&mut self.reflected);
        let fixed = self.cost.iter().zip(&self.column_bounds).zip(&anchor.values);
        for (slice, ((values, reflected), ((&cost, &bounds), &anchor))) in moving.zip(fixed).enumerate() {
            let (old, prices) = (*values, self.columns.lines.dot(slice, &point.duals));
            let new: Lanes =
                from_fn(|at| bounds.project(at, old[at] - sizes.primal * (cost[at] - prices[at])));
            (*reflected, *values) = (from_fn(|at| new[at] + (new[at] - old[at])), advance(old, new, anchor));
        }
        let rows = point.duals.iter_mut().zip(&self.row_bounds).zip(&anchor.duals);
        for (slice, ((duals, &Bounds { lower, upper }), &anchor)) in rows.enumerate() {
            let (old, activities) = (*duals, self.rows.lines.dot(slice, &self.reflected));
            let towards = |bound: Lanes, at: usize| old[at] + sizes.dual * (bound[at] - activities[at]);
            *duals = advance(old, from_fn(|at| clamp(0.0, towards(lower, at), towards(upper, at))), anchor);
        }
    }

    /// The residual is how far the rows are outside their bounds.
    pub fn errors(&self, Iterate { values, duals }: &Iterate) -> Errors {
        let rows = self.row_bounds.iter().enumerate();
        let rows: Vec<_> =
            rows.map(|(slice, bounds)| (bounds, duals[slice], self.rows.lines.dot(slice, values))).collect();
        let columns = self.column_bounds.iter().enumerate().map(|(slice, bounds)| {
            let prices = self.columns.lines.dot(slice, duals);
            (bounds, from_fn(|at| self.cost[slice][at] - prices[at]), values[slice])
        });
        let violations =
            rows.iter().map(|(bounds, _, sums)| from_fn(|at| sums[at] - bounds.project(at, sums[at])));
        let primal = sum_of_products(self.cost.iter().copied().zip(values.iter().copied()));
        let dual = sum_of_products(
            rows.iter().copied().chain(columns).map(|(bounds, duals, values)| bounds.pressed(duals, values)),
        );
        Errors {
            residual: sum_of_squares(violations).sqrt() / (1.0 + self.bound_norm()),
            gap: (primal - dual).abs() / (1.0 + primal.abs() + dual.abs()),
        }
    }

    pub fn unscale(&self, iterate: &Iterate, point: &mut Estimate) {
        self.columns.restore(&iterate.values, &mut point.values);
        self.rows.restore(&iterate.duals, &mut point.duals);
    }
}
