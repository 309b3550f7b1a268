//! The presolved model, and the way back from its answer.

use super::postsolve::{Point, Trail, pressed_by};
use super::problem::Problem;
use crate::model::{Answer, Basis, BasisStatus, LinearProgram, Matrix, Sense, Side};
use crate::profile::Task;
use crate::sparse::{Column, Dense, Index, Row};
use crate::threads::{Run, Runs, split_at_ends};

pub struct Reduced {
    /// In the original's sense.
    pub program: LinearProgram,
    /// A Farkas vector of `program`, if presolve came upon one.
    pub farkas: Option<Vec<f64>>,
    pub work: u64,
    /// The original of each row and column.
    rows: Vec<Row>,
    columns: Vec<Column>,
    original_shape: (usize, usize),
    trail: Trail,
}

impl Reduced {
    pub(super) fn new(problem: Problem, sense: Sense) -> Self {
        let (rows, columns): (Vec<_>, Vec<_>) = (problem.rows().collect(), problem.columns().collect());
        let column_bounds =
            |side: Side| columns.iter().map(|&column| problem.column_bounds[column][side]).collect();
        let row_bounds = |side: Side| rows.iter().map(|&row| problem.row_bounds[row][side]).collect();
        let program = LinearProgram {
            sense,
            constant: sense.sign() * problem.constant,
            cost: columns.iter().map(|&column| sense.sign() * problem.cost[column]).collect(),
            column_lower: column_bounds(Side::Lower),
            column_upper: column_bounds(Side::Upper),
            row_lower: row_bounds(Side::Lower),
            row_upper: row_bounds(Side::Upper),
            matrix: compact_matrix(&problem, &rows, &columns),
        };
        let unit = |(conflict, side): (Row, Side)| {
            rows.iter().map(|&row| if row == conflict { -side.outward() } else { 0.0 }).collect()
        };
        let (farkas, original_shape) =
            (problem.conflict.map(unit), (problem.row_count(), problem.column_count()));
        Self {
            program,
            farkas,
            work: (problem.work + problem.size) as u64,
            rows,
            columns,
            original_shape,
            trail: problem.trail,
        }
    }

    /// The places in the original of the rows, and of the columns.
    pub fn originals(&self) -> (Vec<usize>, Vec<usize>) {
        (
            self.rows.iter().map(|row| row.get()).collect(),
            self.columns.iter().map(|column| column.get()).collect(),
        )
    }

    /// Turns an answer to the reduced model into one to the original.
    pub fn postsolve(&self, answer: Answer) -> Answer {
        let _timer = Task::Postsolve.begin();
        let sign = self.program.sense.sign();
        let duals: Vec<f64> = answer.duals.iter().map(|dual| sign * dual).collect();
        let point = self.undo_all(self.starting_point(&answer, &duals, 1.0));
        let farkas = |farkas: &[f64]| self.postsolve_farkas(&answer, farkas);
        let claim = answer.claim.clone().mapped(farkas, |ray| self.postsolve_ray(ray));
        Answer {
            claim,
            values: point.values.into(),
            duals: point.duals.all().iter().map(|dual| sign * dual + 0.0).collect(),
            basis: Basis { columns: point.columns.into(), rows: point.rows.into() },
        }
    }

    /// A Farkas vector uses the bound that each of its entries presses against, whatever the basis.
    fn postsolve_farkas(&self, answer: &Answer, farkas: &[f64]) -> Vec<f64> {
        let mut point = self.starting_point(answer, farkas, 0.0);
        let status = |dual: f64| if dual == 0.0 { BasisStatus::Basic } else { pressed_by(dual) };
        self.columns.iter().for_each(|&column| point.columns[column] = status(point.reduced_costs[column]));
        self.rows.iter().for_each(|&row| point.rows[row] = status(point.duals[row]));
        self.undo_all(point).duals.into()
    }

    fn postsolve_ray(&self, reduced_ray: &[f64]) -> Vec<f64> {
        let mut ray = Dense::filled(self.original_shape.1, 0.0);
        self.columns.iter().zip(reduced_ray).for_each(|(&column, &rate)| ray[column] = rate);
        self.trail.undo_ray(&mut ray);
        ray.into()
    }

    fn starting_point(&self, answer: &Answer, duals: &[f64], cost_weight: f64) -> Point {
        let (rows, columns) = self.original_shape;
        let mut point = Point {
            values: Dense::filled(columns, 0.0),
            reduced_costs: Dense::filled(columns, 0.0),
            duals: Dense::filled(rows, 0.0),
            columns: Dense::filled(columns, BasisStatus::Lower),
            rows: Dense::filled(rows, BasisStatus::Basic),
            last_freed: Row::default(),
            cost_weight,
        };
        for (place, &row) in self.rows.iter().enumerate() {
            (point.duals[row], point.rows[row]) = (duals[place], answer.basis.rows[place]);
        }
        for (place, &column) in self.columns.iter().enumerate() {
            (point.values[column], point.columns[column]) =
                (answer.values[place], answer.basis.columns[place]);
            let cost = cost_weight * self.program.sense.sign() * self.program.cost[place];
            point.reduced_costs[column] =
                self.program.entries(place).fold(cost, |rest, (row, value)| rest - value * duals[row]);
        }
        point
    }

    fn undo_all(&self, mut point: Point) -> Point {
        self.trail.undo(&mut point);
        point
    }
}

/// The live entries, renumbered, and sorted within each column.
fn compact_matrix(problem: &Problem, rows: &[Row], columns: &[Column]) -> Matrix {
    let mut places: Dense<Row, u32> = Dense::filled(problem.row_count(), 0);
    rows.iter().zip(0..).for_each(|(&row, place)| places[row] = place);
    let matrix = &problem.matrix;
    let mut starts = Vec::with_capacity(columns.len() + 1);
    starts.push(0);
    columns.iter().for_each(|&column| starts.push(starts[starts.len() - 1] + matrix.column(column).len()));
    let entries = starts[columns.len()];
    let (mut indices, mut values) = (vec![0; entries], vec![0.0; entries]);
    let lengths = starts.windows(2).map(|ends| ends[1] - ends[0]).enumerate();
    let runs = Runs::new(lengths, columns.len(), &problem.threads);
    let ends = || runs.ends().map(|end| starts[end]);
    let parts = split_at_ends(&mut indices, ends()).zip(split_at_ends(&mut values, ends()));
    runs.share(parts, |Run { items, .. }, ((_, indices), (_, values))| {
        let (mut targets, mut sorted) = (indices.iter_mut().zip(values), Vec::new());
        for mut links in columns[items].iter().map(|&column| matrix.column(column)) {
            if !links.is_sorted_by_key(|link| link.index) {
                links.clone_into(&mut sorted);
                sorted.sort_unstable_by_key(|link| link.index);
                links = &sorted;
            }
            for (link, (index, value)) in links.iter().zip(&mut targets) {
                (*index, *value) = (places[link.index], link.value);
            }
        }
    });
    Matrix::new_csc((rows.len(), columns.len()), starts, indices, values)
}
