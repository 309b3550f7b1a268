//! The scaled LP as a saddle-point problem, in single precision.
//!
//! That is ample for a point that only has to suggest a basis, and halves the memory that a step reads.

use std::array::from_fn;

use super::iterate::{Iterate, sum_of_products};
use super::metric::{self, Metric, gradient_length};
use super::ordered_lines::OrderedLines;
use super::working_set::WorkingSet;
use crate::model::{Errors, Estimate};
use crate::sparse::{Dense, Index, LANES, Lanes, Row, Variable};
use crate::transform::ScaledLp;

/// A bound this many times a value counts as none in the duality gap, where it would magnify the
/// rounding of the dual.
const FAR: f32 = 1e4;

/// The objectives may cancel to nothing, so the gap is also held against this share of the most that their terms can be.
const TERMS_SHARE: f64 = 0.05;

/// Bounds or costs may be nearly all zero, so a residual is also held against this share of the point.
const POINT_SHARE: f64 = 0.1;

#[derive(Clone, Copy)]
struct Bounds {
    lower: Lanes,
    upper: Lanes,
}

impl Bounds {
    fn along(
        lines: &OrderedLines,
        lp: &ScaledLp,
        pick: impl Fn(&Dense<Variable, f64>, usize) -> f64,
    ) -> Vec<Self> {
        let [lower, upper] = [&lp.lower, &lp.upper].map(|bounds| lines.arrange(|index| pick(bounds, index)));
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

    /// Those of the `reduced_costs` that do not press their `values` against a bound.
    fn unresisted(&self, reduced_costs: Lanes, values: Lanes) -> Lanes {
        let bound = |at: usize| if reduced_costs[at] > 0.0 { self.lower[at] } else { self.upper[at] };
        from_fn(|at| if values[at] == bound(at) { 0.0 } else { reduced_costs[at] })
    }

    /// How far `values` are from their nearer bound, or from zero if they have none.
    fn depths(&self, values: Lanes) -> Lanes {
        let depth = |at: usize| (values[at] - self.lower[at]).min(self.upper[at] - values[at]);
        from_fn(|at| if depth(at).is_finite() { depth(at) } else { values[at] })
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
    columns: OrderedLines,
    rows: OrderedLines,
    cost: Vec<Lanes>,
    column_bounds: Vec<Bounds>,
    row_bounds: Vec<Bounds>,
    reach: Iterate,
    pub metric: Metric,
    /// Twice the new values less the old.
    reflected: Vec<Lanes>,
}

impl SaddlePointProblem {
    /// The columns outside the `working_set` keep their `values`.
    pub fn new(lp: &ScaledLp, working_set: &WorkingSet, values: &[f64], reach: &Estimate) -> Self {
        let (columns, rows) = OrderedLines::both(lp, working_set);
        let fixed = working_set.fixed_activities(lp, values);
        let cost = columns.arrange(|column| lp.cost[Variable::new(column)]);
        let mut problem = Self {
            column_bounds: Bounds::along(&columns, lp, |bounds, at| bounds[Variable::new(at)]),
            row_bounds: Bounds::along(&rows, lp, |bounds, at| bounds[lp.logical(Row::new(at))] - fixed[at]),
            reflected: vec![[0.0; LANES]; cost.len()],
            columns,
            rows,
            cost,
            ..Self::default()
        };
        problem.reach = problem.arrange(reach);
        problem.fit_steps();
        problem
    }

    pub fn arrange(&self, point: &Estimate) -> Iterate {
        Iterate {
            values: self.columns.arrange(|column| point.values[column]),
            duals: self.rows.arrange(|row| point.duals[row]),
        }
    }

    pub fn restore(&self, iterate: &Iterate, point: &mut Estimate) {
        self.columns.restore(&iterate.values, &mut point.values);
        self.rows.restore(&iterate.duals, &mut point.duals);
    }

    /// Ends the problem, and leaves what it has learnt of each variable in `reach`.
    pub fn dissolve(self, reach: &mut Estimate) {
        self.restore(&self.reach, reach);
    }

    /// Adapts the reaches to the `travel` that has led to `point`. [`fit_steps`](Self::fit_steps) has to follow.
    pub fn follow(&mut self, travel: &Iterate, point: &Iterate) {
        let depths =
            self.column_bounds.iter().zip(&point.values).map(|(bounds, &values)| bounds.depths(values));
        metric::follow(&mut self.reach.values, &travel.values, &depths.collect::<Vec<_>>());
        metric::follow(&mut self.reach.duals, &travel.duals, &point.duals);
    }

    pub fn fit_steps(&mut self) {
        self.metric = Metric::new(&self.columns.lines, &self.rows.lines, &self.reach);
    }

    /// A first guess at the size of the duals over that of the values.
    pub fn natural_weight(&self) -> f64 {
        let weight = self.cost_length() / self.bound_length();
        if weight.is_normal() { weight } else { 1.0 }
    }

    fn cost_length(&self) -> f64 {
        gradient_length(self.cost.iter().copied(), &self.metric.steps.values)
    }

    fn bound_length(&self) -> f64 {
        gradient_length(self.row_bounds.iter().map(Bounds::sizes), &self.metric.steps.duals)
    }

    /// Takes a projected gradient step in the values, then one in the duals.
    #[inline(always)]
    pub fn step(&mut self, point: &mut Iterate, anchor: &Iterate, sizes: StepSizes) {
        let advance = |old: Lanes, new: Lanes, anchor: Lanes| {
            let beyond: Lanes = from_fn(|at| new[at] + sizes.reflection * (new[at] - old[at]));
            from_fn(|at| beyond[at] + sizes.anchoring * (anchor[at] - beyond[at]))
        };
        let steps = &self.metric.steps;
        let moving = point.values.iter_mut().zip(&mut self.reflected);
        let fixed = self.cost.iter().zip(&self.column_bounds).zip(anchor.values.iter().zip(&steps.values));
        for (slice, ((values, reflected), ((&cost, &bounds), (&anchor, &steps)))) in
            moving.zip(fixed).enumerate()
        {
            let (old, prices) = (*values, self.columns.lines.dot(slice, &point.duals));
            let new: Lanes = from_fn(|at| {
                bounds.project(at, old[at] - sizes.primal * steps[at] * (cost[at] - prices[at]))
            });
            (*reflected, *values) = (from_fn(|at| new[at] + (new[at] - old[at])), advance(old, new, anchor));
        }
        let rows = point.duals.iter_mut().zip(&self.row_bounds).zip(anchor.duals.iter().zip(&steps.duals));
        for (slice, ((duals, &Bounds { lower, upper }), (&anchor, &steps))) in rows.enumerate() {
            let (old, activities) = (*duals, self.rows.lines.dot(slice, &self.reflected));
            let towards =
                |bound: Lanes, at: usize| old[at] + sizes.dual * steps[at] * (bound[at] - activities[at]);
            *duals = advance(old, from_fn(|at| clamp(0.0, towards(lower, at), towards(upper, at))), anchor);
        }
    }

    pub fn errors(&self, iterate: &Iterate) -> Errors {
        let (Iterate { values, duals }, steps) = (iterate, &self.metric.steps);
        let rows = self.row_bounds.iter().enumerate();
        let rows: Vec<_> =
            rows.map(|(slice, bounds)| (bounds, duals[slice], self.rows.lines.dot(slice, values))).collect();
        let column = |(slice, bounds)| {
            let prices = self.columns.lines.dot(slice, duals);
            (bounds, from_fn(|at| self.cost[slice][at] - prices[at]), values[slice])
        };
        let columns: Vec<_> = self.column_bounds.iter().enumerate().map(column).collect();
        let violations =
            rows.iter().map(|(bounds, _, sums)| from_fn(|at| sums[at] - bounds.project(at, sums[at])));
        let pulls =
            columns.iter().map(|&(bounds, reduced_costs, values)| bounds.unresisted(reduced_costs, values));
        let primal = sum_of_products(self.cost.iter().copied().zip(values.iter().copied()));
        let dual = sum_of_products(
            rows.iter().chain(&columns).map(|&(bounds, duals, values)| bounds.pressed(duals, values)),
        );
        let lengths = self.metric.lengths(iterate);
        let terms = TERMS_SHARE * lengths.primal * lengths.dual;
        Errors {
            primal: gradient_length(violations, &steps.duals)
                / (1.0 + self.bound_length() + POINT_SHARE * lengths.primal),
            dual: gradient_length(pulls, &steps.values)
                / (1.0 + self.cost_length() + POINT_SHARE * lengths.dual),
            gap: (primal - dual).abs() / (1.0 + primal.abs() + dual.abs() + terms),
        }
    }
}
