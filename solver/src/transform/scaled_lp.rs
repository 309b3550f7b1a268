//! The model as the methods see it.

use super::scaling::Scales;
use crate::model::{Answer, Basis, BasisStatus, Claim, Estimate, Interval, LinearProgram, Place, Side};
use crate::sparse::{Dense, Entry, Index, Lines, Row, Variable};

/// Minimise `cost·z` subject to `[A −I]·z = 0` and bounds on `z`, all scaled.
///
/// Each row has a logical variable that equals its activity and carries its bounds, so that a
/// method knows only one kind of constraint.
#[derive(Clone)]
pub struct ScaledLp {
    pub rows: usize,
    /// The number of the model's own columns.
    pub structurals: usize,
    pub entries: usize,
    /// The column of every variable, with its rows in order.
    pub columns: Lines,
    /// The entries of each row in the model's own columns.
    pub row_lengths: Dense<Row, u32>,
    pub cost: Dense<Variable, f64>,
    pub lower: Dense<Variable, f64>,
    pub upper: Dense<Variable, f64>,
    pub scales: Scales,
    /// The factor from `cost·z` to the model's objective, which is negative if that is maximised.
    pub objective_factor: f64,
    pub constant: f64,
}

impl ScaledLp {
    pub fn new(program: &LinearProgram, scales: Scales) -> Self {
        let (rows, structurals) = (program.rows(), program.columns());
        let zeros = || Dense::zeros(rows + structurals);
        let mut lp = Self {
            rows,
            structurals,
            entries: program.matrix.nnz() + rows,
            columns: Lines::with_capacity(rows, rows + structurals, program.matrix.nnz() + rows),
            row_lengths: program.row_lengths().into(),
            cost: zeros(),
            lower: zeros(),
            upper: zeros(),
            scales,
            objective_factor: 1.0,
            constant: 0.0,
        };
        for (column, &scale) in lp.scales.columns.iter().enumerate() {
            let scaled = |(row, value)| Entry::new(row, value * lp.scales.rows[row] * scale);
            lp.columns.append(program.entries(column).map(scaled));
        }
        (0..rows).for_each(|row| lp.columns.append(std::iter::once(Entry::new(row, -1.0))));
        lp.load_numbers(program);
        lp
    }

    /// Takes the objective and the bounds from a program that has this matrix.
    pub fn load_numbers(&mut self, program: &LinearProgram) {
        (self.objective_factor, self.constant) =
            (program.sense.sign() / self.scales.objective, program.constant);
        let cost_factor = self.objective_factor.recip();
        for (column, &scale) in self.scales.columns.iter().enumerate() {
            let variable = Variable::new(column);
            self.cost[variable] = cost_factor * program.cost[column] * scale;
            self.lower[variable] = program.column_lower[column] / scale;
            self.upper[variable] = program.column_upper[column] / scale;
        }
        for (row, &scale) in self.scales.rows.iter().enumerate() {
            let variable = self.logical(Row::new(row));
            self.lower[variable] = program.row_lower[row] * scale;
            self.upper[variable] = program.row_upper[row] * scale;
        }
    }

    /// An `optimum` in the model's units. Its statuses say which variables are held at a bound, and make no basis.
    pub fn interior_answer(&self, Estimate { values, duals, .. }: &Estimate) -> Answer {
        let pressed = |dual: f64| BasisStatus::from(Side::facing(-dual));
        let column_status =
            |(at, &value): (Variable, &f64)| match (value == self.lower[at], value == self.upper[at]) {
                (true, true) => pressed(self.cost[at] - self.dot(at, duals)),
                (true, false) => BasisStatus::Lower,
                (false, true) => BasisStatus::Upper,
                (false, false) => BasisStatus::Basic,
            };
        let unscaled = |numbers: &[f64], scales: &[f64], factor: f64| {
            numbers.iter().zip(scales).map(|(number, scale)| factor * number * scale + 0.0).collect()
        };
        Answer {
            claim: Claim::Optimal,
            values: unscaled(values, &self.scales.columns, 1.0),
            duals: unscaled(duals, &self.scales.rows, self.objective_factor),
            basis: Basis {
                columns: Variable::first(self.structurals).zip(values).map(column_status).collect(),
                rows: duals
                    .iter()
                    .map(|&dual| if dual == 0.0 { BasisStatus::Basic } else { pressed(dual) })
                    .collect(),
            },
        }
    }

    /// A copy whose columns are still to be given.
    pub fn without_entries(&self) -> Self {
        let (cost, lower, upper) = (self.cost.clone(), self.lower.clone(), self.upper.clone());
        Self {
            entries: 0,
            columns: Lines::default(),
            row_lengths: Dense::default(),
            cost,
            lower,
            upper,
            scales: self.scales.clone(),
            ..*self
        }
    }

    /// Adds what the columns give each row at these `values` to its activity.
    pub fn add_activities(&self, values: impl Iterator<Item = f64>, activities: &mut [f64]) {
        for (column, value) in values.enumerate().filter(|&(_, value)| value != 0.0) {
            self.columns.get(column).add_to(value, activities);
        }
    }

    pub fn activities(&self, values: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut activities = vec![0.0; self.rows];
        self.add_activities(values, &mut activities);
        activities
    }

    /// The number of variables, logical ones included.
    pub fn variables(&self) -> usize {
        self.structurals + self.rows
    }

    #[inline]
    pub fn bounds(&self, variable: Variable) -> Interval {
        Interval { lower: self.lower[variable], upper: self.upper[variable] }
    }

    /// Whether a variable's bounds leave it one value.
    #[inline]
    pub fn is_fixed(&self, variable: Variable) -> bool {
        self.lower[variable] == self.upper[variable]
    }

    pub fn logical(&self, row: Row) -> Variable {
        Variable::new(self.structurals + row.get())
    }

    pub fn variable(&self, place: Place) -> Variable {
        match place {
            Place::Column(column) => Variable::new(column),
            Place::Row(row) => self.logical(Row::new(row)),
        }
    }

    pub fn place(&self, variable: Variable) -> Place {
        variable.get().checked_sub(self.structurals).map_or(Place::Column(variable.get()), Place::Row)
    }

    /// A variable's column, times `multiple`.
    #[inline]
    pub fn column(&self, variable: Variable, multiple: f64) -> impl Iterator<Item = (Row, f64)> {
        let entries = self.columns.get(variable.get()).entries();
        entries.iter().map(move |entry| (Row::new(entry.index()), multiple * entry.value))
    }

    /// The inner product of a variable's column with a value for each row.
    #[inline]
    pub fn dot(&self, variable: Variable, by_row: &[f64]) -> f64 {
        self.columns.get(variable.get()).dot(by_row)
    }
}
