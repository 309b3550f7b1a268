//! The numbers of a linear program, without its names.

use super::{ModelError, Sense};

/// A constraint matrix, stored by column.
pub type Matrix = sprs::CsMatI<f64, u32, usize>;

/// Bounds of this size or more are infinite, as modelling tools write 1e20 or 1e30 for "none".
pub const INFINITE_BOUND: f64 = 1e20;

/// Variables, counting one for each row, are numbered in 31 bits.
const MOST_VARIABLES: usize = i32::MAX as usize;

/// Optimise `cost·x + constant` subject to `row_lower ≤ matrix·x ≤ row_upper` and the column bounds.
#[derive(Clone, Debug, PartialEq)]
pub struct LinearProgram {
    /// Whether the objective is minimised or maximised.
    pub sense: Sense,
    /// The objective's constant term.
    pub constant: f64,
    /// The objective coefficient of each column.
    pub cost: Vec<f64>,
    /// The lower bound of each column.
    pub column_lower: Vec<f64>,
    /// The upper bound of each column.
    pub column_upper: Vec<f64>,
    /// The lower bound of each row.
    pub row_lower: Vec<f64>,
    /// The upper bound of each row.
    pub row_upper: Vec<f64>,
    /// The constraint coefficients.
    pub matrix: Matrix,
}

impl LinearProgram {
    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.matrix.rows()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.matrix.cols()
    }

    /// The row indices and coefficients of one column.
    pub fn column(&self, column: usize) -> (&[u32], &[f64]) {
        let span = self.matrix.indptr().outer_inds_sz(column);
        (&self.matrix.indices()[span.clone()], &self.matrix.data()[span])
    }

    /// The row index and coefficient of each entry of one column.
    pub fn entries(&self, column: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let (rows, values) = self.column(column);
        rows.iter().zip(values).map(|(&row, &value)| (row as usize, value))
    }

    /// The number of entries in each row.
    pub fn row_lengths(&self) -> Vec<usize> {
        let mut lengths = vec![0; self.rows()];
        self.matrix.indices().iter().for_each(|&row| lengths[row as usize] += 1);
        lengths
    }

    /// Establishes what the solver relies on: matching lengths, storage by column, finite
    /// coefficients, and true infinities for the bounds that stand for them.
    pub(super) fn validated(mut self) -> Result<Self, ModelError> {
        let (rows, columns) = self.matrix.shape();
        if rows + columns > MOST_VARIABLES || self.matrix.nnz() > MOST_VARIABLES {
            return Err(ModelError::TooLarge { limit: MOST_VARIABLES });
        }
        self.matrix = self.matrix.into_csc();
        ModelError::expect_length("costs", self.cost.len(), columns)?;
        require("objective constant", &[self.constant], f64::is_finite)?;
        require("cost", &self.cost, f64::is_finite)?;
        require("matrix entry", self.matrix.data(), f64::is_finite)?;
        for (what, bounds, expected, open_end) in [
            ("column lower bound", &mut self.column_lower, columns, f64::NEG_INFINITY),
            ("column upper bound", &mut self.column_upper, columns, f64::INFINITY),
            ("row lower bound", &mut self.row_lower, rows, f64::NEG_INFINITY),
            ("row upper bound", &mut self.row_upper, rows, f64::INFINITY),
        ] {
            ModelError::expect_length(what, bounds.len(), expected)?;
            for bound in bounds.iter_mut().filter(|bound| bound.abs() >= INFINITE_BOUND) {
                *bound *= f64::INFINITY;
            }
            require(what, bounds, |bound| bound.is_finite() || bound == open_end)?;
        }
        Ok(self)
    }
}

fn require(what: &'static str, values: &[f64], valid: impl Fn(f64) -> bool) -> Result<(), ModelError> {
    match values.iter().position(|&value| !valid(value)) {
        Some(index) => Err(ModelError::BadNumber { what, index, value: values[index] }),
        None => Ok(()),
    }
}

#[cfg(test)]
impl LinearProgram {
    /// Minimises `cost` over non-negative columns, subject to rows of `(lower, coefficients, upper)`.
    pub(crate) fn from_dense(cost: &[f64], rows: &[(f64, &[f64], f64)]) -> Self {
        let mut triplets = sprs::TriMatI::new((rows.len(), cost.len()));
        for (row, (_, coefficients, _)) in rows.iter().enumerate() {
            for (column, &value) in coefficients.iter().enumerate().filter(|&(_, &value)| value != 0.0) {
                triplets.add_triplet(row, column, value);
            }
        }
        Self {
            sense: Sense::Minimize,
            constant: 0.0,
            cost: cost.to_vec(),
            column_lower: vec![0.0; cost.len()],
            column_upper: vec![f64::INFINITY; cost.len()],
            row_lower: rows.iter().map(|row| row.0).collect(),
            row_upper: rows.iter().map(|row| row.2).collect(),
            matrix: triplets.to_csc(),
        }
    }
}
