//! Solves `Mᵀ·Δy − Θ⁻¹·Δx = g` and `M·Δx + δ·Δy = r`, where `M = [A −I]` is the scaled LP's matrix.

use super::plan::{Costs, Plan};
use super::products::{LINE_COST, Products};
use super::reduction::{Kind, Reduction};
use crate::cholesky::{Cholesky, Halt};
use crate::profile::Task;
use crate::sparse::Index;
use crate::threads::{Accumulators, Runs, Threads};
use crate::transform::ScaledLp;

/// Stands for the zero of a fixed column where that has to be inverted.
const LEAST_WEIGHT: f64 = 1e-60;

/// δ and the inflation when all weights are 1 or 0. The equations are often dependent then, and a repeated solve gains
/// about the first factor.
const LEAST_SQUARES: (f64, f64) = (1e-9, 1e-14);

pub struct NewtonSystem {
    /// Θ, for each variable: how freely it moves. Zero if it is fixed.
    pub weights: Vec<f64>,
    /// δ, which gives an equation a pivot.
    pub regularisation: f64,
    /// The share by which the reduced system's diagonal is enlarged.
    pub inflation: f64,
    pub products: Products,
    structurals: usize,
    reduction: Reduction,
    cholesky: Cholesky,
    /// In pivot order.
    reduced: Vec<f64>,
    /// The eliminated lines, and what they add to the reduced system.
    lines: Runs,
    sums: Accumulators,
    costs: Costs,
    work: f64,
}

impl NewtonSystem {
    pub fn new(
        lp: &ScaledLp,
        Plan { reduction, matrix, layout, costs, .. }: Plan,
        threads: &Threads,
    ) -> Option<Self> {
        let cost =
            |(number, &line): (usize, &u32)| (line as usize, LINE_COST + matrix.vectors.length(number));
        let places = if reduction.form.kind == Kind::Columns { lp.structurals } else { lp.rows };
        let lines = Runs::new(reduction.eliminated.iter().enumerate().map(cost), places, threads);
        Some(Self {
            products: Products::new(lp, threads),
            sums: lines.accumulators(matrix.order()),
            lines,
            weights: vec![0.0; lp.variables()],
            regularisation: 0.0,
            inflation: 0.0,
            structurals: lp.structurals,
            reduced: vec![0.0; matrix.order()],
            cholesky: Cholesky::new(matrix, layout, threads.clone())?,
            reduction,
            costs,
            work: 0.0,
        })
    }

    pub fn work(&self) -> u64 {
        self.work as u64
    }

    /// Factorizes for weights of 1 and 0, with which a solve makes the least change to the variables that have one.
    pub fn factorize_least_squares(&mut self, is_wanted: &mut dyn FnMut() -> bool) -> Result<(), Halt> {
        (self.regularisation, self.inflation) = LEAST_SQUARES;
        self.factorize(is_wanted)
    }

    /// Factorizes for the weights and the regularisation as they stand.
    pub fn factorize(&mut self, is_wanted: &mut dyn FnMut() -> bool) -> Result<(), Halt> {
        let _timer = Task::Cholesky.begin();
        let Reduction { form, eliminated, columns, rows, .. } = &self.reduction;
        let (of_columns, of_logicals) = self.weights.split_at(self.structurals);
        let row_pivot = |row: usize| of_logicals[row] + self.regularisation;
        let column_pivots = columns.iter().map(|column| -of_columns[column.get()].max(LEAST_WEIGHT).recip());
        let pivots = column_pivots.chain(rows.iter().map(|row| row_pivot(row.get())));
        let weights = eliminated.iter().map(|&line| match form.kind {
            Kind::Columns => of_columns[line as usize],
            Kind::Rows => -row_pivot(line as usize).recip(),
        });
        self.work += self.costs.factorization;
        self.cholesky.factorize(pivots, weights, self.inflation, is_wanted)
    }

    /// Turns `g` into `Δx`, and `r` into `Δy`.
    pub fn solve(&mut self, by_variable: &mut [f64], by_row: &mut [f64]) {
        let _timer = Task::NewtonSolve.begin();
        let Self { weights, reduction, cholesky, reduced, lines, sums, .. } = self;
        let (by_column, by_logical) = by_variable.split_at_mut(self.structurals);
        let logical_weights = &weights[self.structurals..];
        for ((target, logical), weight) in by_row.iter_mut().zip(&*by_logical).zip(logical_weights) {
            *target -= weight * logical;
        }
        reduction
            .placed_columns(cholesky.places())
            .for_each(|(column, place)| reduced[place] = by_column[column]);
        reduction.placed_rows(cholesky.places()).for_each(|(row, place)| reduced[place] = by_row[row]);

        let by_line = match reduction.form.kind {
            Kind::Columns => &mut *by_column,
            Kind::Rows => &mut *by_row,
        };
        let (matrix, eliminated) = (cholesky.matrix(), &reduction.eliminated[..]);
        lines.share(sums.standing_for(reduced), |run, reduced| {
            for number in run.items {
                let multiple = matrix.weights[number] * by_line[eliminated[number] as usize];
                matrix.vectors.get(number).add_to(multiple, reduced);
            }
        });
        sums.pour_into(reduced);
        cholesky.solve(reduced);
        let matrix = cholesky.matrix();
        lines.share(lines.by_place(by_line), |run, mut by_line| {
            for number in run.items {
                let target = &mut by_line[eliminated[number] as usize];
                *target = matrix.weights[number] * (matrix.vectors.get(number).dot(reduced) - *target);
            }
        });

        reduction.placed_columns(cholesky.places()).for_each(|(column, place)| {
            by_column[column] = if weights[column] > 0.0 { reduced[place] } else { 0.0 }
        });
        reduction.placed_rows(cholesky.places()).for_each(|(row, place)| by_row[row] = reduced[place]);
        for ((logical, dual), weight) in by_logical.iter_mut().zip(&*by_row).zip(logical_weights) {
            *logical = -weight * (*logical + dual);
        }
        self.work += self.costs.solve;
    }
}
