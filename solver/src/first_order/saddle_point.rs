//! The scaled LP as a saddle-point problem, in single precision.
//!
//! That is ample for a point that only has to suggest a basis, and halves the memory that a step reads.

use std::array::from_fn;
use std::ops::Range;

use pulp::Arch;

use super::bounds::Bounds;
use super::iterate::{Iterate, ProductSum, sum_of_products};
use super::metric::{self, Metric};
use super::ordered_lines::OrderedLines;
use super::step::{DualStep, Operands, PrimalStep, StepSizes};
use super::working_set::WorkingSet;
use crate::model::{Errors, Estimate};
use crate::sparse::{Index, LANES, Lanes, Row, SlicedEllpack, Variable, fetch_in_order};
use crate::threads::{Balance, Threads, split_at_ends};
use crate::transform::ScaledLp;

/// The objectives may cancel to nothing, so the gap is also held against this share of the most that their terms can be.
const TERMS_SHARE: f64 = 0.05;

/// Bounds or costs may be nearly all zero, so a residual is also held against this share of the point.
const POINT_SHARE: f64 = 0.1;

/// A smaller working set is through half a step before another thread could be told of it.
const LEAST_SHARED_SIZE: usize = 15_000;

/// Moving the variables of a slice takes as long as this many chunks of its product.
const CHUNKS_PER_SLICE: usize = 2;

#[derive(Default)]
pub struct SaddlePointProblem {
    columns: OrderedLines,
    rows: OrderedLines,
    cost: Vec<Lanes>,
    column_bounds: Vec<Bounds>,
    row_bounds: Vec<Bounds>,
    reach: Iterate,
    pub metric: Metric,
    /// A number for each column, which no call leaves to the next.
    scratch: Vec<Lanes>,
    threads: Threads,
    /// How the threads share the columns, and the rows.
    column_balance: Balance,
    row_balance: Balance,
}

impl SaddlePointProblem {
    /// The columns outside the `working_set` keep their `values`.
    pub fn new(
        lp: &ScaledLp,
        working_set: &WorkingSet,
        values: &[f64],
        reach: &[f32],
        threads: &Threads,
    ) -> Self {
        let threads = threads.only_if(working_set.size() >= LEAST_SHARED_SIZE);
        let column_data = |columns: &OrderedLines| {
            let bounds = Bounds::along(columns, lp, |bounds, at| bounds[Variable::new(at)]);
            (
                columns.arrange(|column| lp.cost[Variable::new(column)]),
                bounds,
                working_set.fixed_activities(lp, values),
            )
        };
        let (columns, (cost, column_bounds, fixed), rows) =
            OrderedLines::both(lp, working_set, &threads, column_data);
        let (row_bounds, values) = threads.both(
            || Bounds::along(&rows, lp, |bounds, at| bounds[lp.logical(Row::new(at))] - fixed[at]),
            || columns.arrange(|column| reach[column].into()),
        );
        let reach = Iterate { values, duals: rows.arrange(|row| reach[lp.structurals + row].into()) };
        let mut problem = Self {
            column_bounds,
            row_bounds,
            scratch: vec![[0.0; LANES]; cost.len()],
            column_balance: Balance::new(threads.clone()),
            row_balance: Balance::new(threads.clone()),
            threads,
            columns,
            rows,
            cost,
            reach,
            metric: Metric::default(),
        };
        problem.fit_steps();
        problem
    }

    pub fn arrange(&self, point: &Estimate) -> Iterate {
        self.arranged(&point.values, &point.duals)
    }

    pub fn restore(&self, iterate: &Iterate, point: &mut Estimate) {
        self.restore_into(iterate, (&mut point.values, &mut point.duals));
    }

    /// The working set's part of a number for each variable.
    pub fn gather(&self, lp: &ScaledLp, numbers: &[f32]) -> Iterate {
        self.arranged(numbers, &numbers[lp.structurals..])
    }

    /// The reverse of that.
    pub fn spread(&self, lp: &ScaledLp, iterate: &Iterate, numbers: &mut [f32]) {
        self.restore_into(iterate, numbers.split_at_mut(lp.structurals));
    }

    fn arranged<Number: Copy + Into<f64> + Sync>(&self, by_column: &[Number], by_row: &[Number]) -> Iterate {
        let (values, duals) = self.threads.both(
            || self.columns.arrange(|column| by_column[column].into()),
            || self.rows.arrange(|row| by_row[row].into()),
        );
        Iterate { values, duals }
    }

    fn restore_into<Number: From<f32> + Send>(
        &self,
        iterate: &Iterate,
        (by_column, by_row): (&mut [Number], &mut [Number]),
    ) {
        self.threads.join(
            || self.columns.restore(&iterate.values, by_column),
            || self.rows.restore(&iterate.duals, by_row),
        );
    }

    /// Ends the problem, and leaves what it has learnt of each variable in `reach`.
    pub fn dissolve(self, lp: &ScaledLp, reach: &mut [f32]) {
        self.spread(lp, &self.reach, reach);
    }

    /// Adapts the reaches to the `travel` that has led to `point`. [`fit_steps`](Self::fit_steps) has to follow.
    pub fn follow(&mut self, travel: &Iterate, point: &Iterate) {
        let Self { scratch: depths, column_bounds, reach: Iterate { values, duals }, .. } = self;
        let follow_values = || {
            for (depths, (bounds, &values)) in depths.iter_mut().zip(column_bounds.iter().zip(&point.values))
            {
                *depths = bounds.depths(values);
            }
            metric::follow(values, &travel.values, depths);
        };
        self.threads.join(follow_values, || metric::follow(duals, &travel.duals, &point.duals));
    }

    pub fn fit_steps(&mut self) {
        self.metric.fit(&self.columns.lines, &self.rows.lines, &self.reach, &self.threads);
    }

    /// A first guess at the size of the duals over that of the values.
    pub fn natural_weight(&self) -> f64 {
        let (mut costs, mut bounds) = (ProductSum::default(), ProductSum::default());
        self.cost
            .iter()
            .zip(&self.metric.steps.values)
            .for_each(|(&cost, &steps)| costs.add_gradient(cost, steps));
        let rows = self.row_bounds.iter().zip(&self.metric.steps.duals);
        rows.for_each(|(own, &steps)| bounds.add_gradient(own.sizes(), steps));
        let weight = (costs.total() / bounds.total()).sqrt();
        if weight.is_normal() { weight } else { 1.0 }
    }

    /// Takes a step in the values, then one in the duals.
    pub fn step(&mut self, point: &mut Iterate, anchor: &Iterate, sizes: StepSizes) {
        let (steps, arch) = (&self.metric.steps, Arch::new());
        let (lines, bounds) = (&self.columns.lines, &self.column_bounds);
        let operands = Operands {
            lines,
            crossing: &point.duals,
            bounds,
            anchor: &anchor.values,
            steps: &steps.values,
            sizes,
        };
        let of_columns = || ranges(&self.columns.lines, &self.column_balance);
        let of_rows = || ranges(&self.rows.lines, &self.row_balance);
        let parts = split(&mut point.values, of_columns()).zip(split(&mut self.scratch, of_columns()));
        self.column_balance.share(parts.zip(of_rows()), |(((first, values), (_, reflected)), own_rows)| {
            fetch_all_but(own_rows, operands.crossing);
            arch.dispatch(PrimalStep { operands, cost: &self.cost, first, values, reflected });
        });
        let (lines, bounds) = (&self.rows.lines, &self.row_bounds);
        let operands = Operands {
            lines,
            crossing: &self.scratch,
            bounds,
            anchor: &anchor.duals,
            steps: &steps.duals,
            sizes,
        };
        let parts = split(&mut point.duals, of_rows());
        self.row_balance.share(parts.zip(of_columns()), |((first, duals), own_columns)| {
            fetch_all_but(own_columns, operands.crossing);
            arch.dispatch(DualStep { operands, first, duals });
        });
        self.column_balance.adjust();
        self.row_balance.adjust();
    }

    pub fn errors(&self, iterate: &Iterate) -> Errors {
        let (columns, rows) = self.threads.both(|| self.column_sums(iterate), || self.row_sums(iterate));
        let primal = sum_of_products(self.cost.iter().copied().zip(iterate.values.iter().copied()));
        let (dual, lengths) =
            (rows.dual_objective.total() + columns.dual_objective.total(), self.metric.lengths(iterate));
        let terms = TERMS_SHARE * lengths.primal * lengths.dual;
        Errors {
            primal: rows.error_at(lengths.primal),
            dual: columns.error_at(lengths.dual),
            gap: (primal - dual).abs() / (1.0 + primal.abs() + dual.abs() + terms),
        }
    }

    fn column_sums(&self, Iterate { values, duals }: &Iterate) -> Sums {
        let mut sums = Sums::default();
        for (slice, (bounds, &steps)) in self.column_bounds.iter().zip(&self.metric.steps.values).enumerate()
        {
            let (cost, prices) = (self.cost[slice], self.columns.lines.dot(slice, duals));
            let reduced_costs = from_fn(|at| cost[at] - prices[at]);
            sums.residual.add_gradient(bounds.unresisted(reduced_costs, values[slice]), steps);
            sums.data.add_gradient(cost, steps);
            sums.dual_objective.add(bounds.pressed(reduced_costs, values[slice]));
        }
        sums
    }

    fn row_sums(&self, Iterate { values, duals }: &Iterate) -> Sums {
        let mut sums = Sums::default();
        for (slice, (bounds, &steps)) in self.row_bounds.iter().zip(&self.metric.steps.duals).enumerate() {
            let activities = self.rows.lines.dot(slice, values);
            sums.residual
                .add_gradient(from_fn(|at| activities[at] - bounds.project(at, activities[at])), steps);
            sums.data.add_gradient(bounds.sizes(), steps);
            sums.dual_objective.add(bounds.pressed(duals[slice], activities));
        }
        sums
    }
}

/// What the columns, or the rows, add to the errors.
#[derive(Default)]
struct Sums {
    /// The squared lengths of their violations, and of their costs or bounds.
    residual: ProductSum,
    data: ProductSum,
    dual_objective: ProductSum,
}

impl Sums {
    /// The relative residual, where the numbers that it is computed from have this `length`.
    fn error_at(&self, length: f64) -> f64 {
        self.residual.total().sqrt() / (1.0 + self.data.total().sqrt() + POINT_SHARE * length)
    }
}

/// The slices of `lines` that each thread has.
fn ranges(lines: &SlicedEllpack, balance: &Balance) -> impl Iterator<Item = Range<usize>> {
    let ends = balance.cuts().map(|share| lines.slices_within(share, CHUNKS_PER_SLICE));
    ends.scan(0, |start, end| Some(std::mem::replace(start, end)..end))
}

/// The parts of a vector, and the slices at which they begin.
fn split(
    vector: &mut [Lanes],
    ranges: impl Iterator<Item = Range<usize>>,
) -> impl Iterator<Item = (usize, &mut [Lanes])> {
    split_at_ends(vector, ranges.map(|range| range.end))
}

/// Fetches the parts of `vector` that the other threads have just written.
fn fetch_all_but(own: Range<usize>, vector: &[Lanes]) {
    fetch_in_order(vector[..own.start].as_flattened());
    fetch_in_order(vector[own.end..].as_flattened());
}
