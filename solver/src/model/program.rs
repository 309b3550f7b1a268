//! The numbers of a linear program, without its names.

use super::{ModelError, Sense, Side, assembly};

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
    pub(super) fn empty(sense: Sense) -> Self {
        Self {
            sense,
            constant: 0.0,
            cost: Vec::new(),
            column_lower: Vec::new(),
            column_upper: Vec::new(),
            row_lower: Vec::new(),
            row_upper: Vec::new(),
            matrix: assembly::empty(),
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.matrix.rows()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.matrix.cols()
    }

    /// The row indices and coefficients of one column.
    #[inline]
    pub fn column(&self, column: usize) -> (&[u32], &[f64]) {
        let span = self.matrix.indptr().outer_inds_sz(column);
        (&self.matrix.indices()[span.clone()], &self.matrix.data()[span])
    }

    /// The row index and coefficient of each entry of one column.
    #[inline]
    pub fn entries(&self, column: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let (rows, values) = self.column(column);
        rows.iter().zip(values).map(|(&row, &value)| (row as usize, value))
    }

    /// The number of entries in each row.
    pub fn row_lengths(&self) -> Vec<u32> {
        let mut lengths = vec![0; self.rows()];
        self.matrix.indices().iter().for_each(|&row| lengths[row as usize] += 1);
        lengths
    }

    /// The program with no objective, of which every feasible point is an optimum.
    pub(crate) fn without_costs(&self) -> Self {
        Self { cost: vec![0.0; self.columns()], ..self.clone() }
    }

    /// The program on some of its rows and columns, each in rising order.
    pub(crate) fn part(&self, rows: &[usize], columns: &[usize]) -> Self {
        let mut places = vec![None; self.rows()];
        rows.iter().zip(0..).for_each(|(&row, place)| places[row] = Some(place));
        self.part_placed(rows, |row| places[row], columns)
    }

    /// As [`part`](Self::part), for a caller who knows each row's `place` among `rows`.
    pub(crate) fn part_placed(
        &self,
        rows: &[usize],
        place: impl Fn(usize) -> Option<u32>,
        columns: &[usize],
    ) -> Self {
        let pick = |values: &[f64], chosen: &[usize]| chosen.iter().map(|&index| values[index]).collect();
        let most = columns.iter().map(|&column| self.column(column).0.len()).sum();
        let (mut starts, mut indices, mut values) =
            (vec![0], Vec::with_capacity(most), Vec::with_capacity(most));
        for &column in columns {
            for (row, value) in self.entries(column).filter_map(|(row, value)| Some((place(row)?, value))) {
                indices.push(row);
                values.push(value);
            }
            starts.push(indices.len());
        }
        Self {
            sense: self.sense,
            constant: self.constant,
            cost: pick(&self.cost, columns),
            column_lower: pick(&self.column_lower, columns),
            column_upper: pick(&self.column_upper, columns),
            row_lower: pick(&self.row_lower, rows),
            row_upper: pick(&self.row_upper, rows),
            matrix: Matrix::new_csc((rows.len(), columns.len()), starts, indices, values),
        }
    }

    /// Establishes what the solver relies on: matching lengths, storage by column, finite
    /// coefficients, and true infinities for the bounds that stand for them.
    pub(super) fn validated(mut self) -> Result<Self, ModelError> {
        check_size(self.rows() + self.columns(), self.matrix.nnz())?;
        self.matrix = self.matrix.into_csc();
        self.validate_vectors(self.matrix.shape())?;
        require_finite_entries(&self.matrix).map(|()| self)
    }

    /// The part of that which needs only the shape of the matrix.
    pub(super) fn validate_vectors(&mut self, (rows, columns): (usize, usize)) -> Result<(), ModelError> {
        ModelError::expect_length("costs", self.cost.len(), columns)?;
        require_finite("objective constant", &[self.constant])?;
        require_finite("cost", &self.cost)?;
        for (what, bounds, expected, side) in [
            ("column lower bound", &mut self.column_lower, columns, Side::Lower),
            ("column upper bound", &mut self.column_upper, columns, Side::Upper),
            ("row lower bound", &mut self.row_lower, rows, Side::Lower),
            ("row upper bound", &mut self.row_upper, rows, Side::Upper),
        ] {
            ModelError::expect_length(what, bounds.len(), expected)?;
            for (index, bound) in bounds.iter_mut().enumerate() {
                *bound =
                    true_bound(*bound, side).ok_or(ModelError::BadNumber { what, index, value: *bound })?;
            }
        }
        Ok(())
    }
}

pub(super) fn check_size(variables: usize, nonzeros: usize) -> Result<(), ModelError> {
    if variables.max(nonzeros) > MOST_VARIABLES {
        Err(ModelError::TooLarge { limit: MOST_VARIABLES })
    } else {
        Ok(())
    }
}

/// The bound that `value` stands for, unless it is NaN or an infinity that nothing can meet.
pub(super) fn true_bound(value: f64, side: Side) -> Option<f64> {
    if value.abs() < INFINITE_BOUND {
        Some(value)
    } else {
        (side.outward() * value > 0.0).then_some(value * f64::INFINITY)
    }
}

pub(super) fn require_finite_entries(matrix: &Matrix) -> Result<(), ModelError> {
    require_finite("matrix entry", matrix.data())
}

fn require_finite(what: &'static str, values: &[f64]) -> Result<(), ModelError> {
    // A pass that cannot end early runs on vectors.
    if values.iter().fold(true, |all, value| all & value.is_finite()) {
        return Ok(());
    }
    match values.iter().position(|value| !value.is_finite()) {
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
