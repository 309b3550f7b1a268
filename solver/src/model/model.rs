//! A validated linear program with the names that its user knows it by.

use std::sync::OnceLock;

use super::assembly::Pending;
use super::handle::{Handles, Serials};
use super::{Column, LinearProgram, Meaning, ModelError, Names, Row};

/// The direction of optimisation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sense {
    /// Seek the least objective.
    #[default]
    Minimize,
    /// Seek the greatest objective.
    Maximize,
}

impl Sense {
    /// The factor that turns the objective into one to minimise.
    pub(crate) fn sign(self) -> f64 {
        match self {
            Self::Minimize => 1.0,
            Self::Maximize => -1.0,
        }
    }
}

/// A linear program: an objective over bounded columns, subject to bounded rows.
///
/// Start from [`new`](Self::new), [`from_matrix`](Self::from_matrix) or [a file](crate::io::read_model).
/// Rows and columns keep the order in which they were added or read.
///
/// Bounds are given as ranges: `0.0..`, `..=40.0`, `1.0..=1.0`, or `..` for none. Both ends count as
/// included, and an end of size 1e20 or more as infinite. A change that fails leaves the model as it was.
///
/// ```
/// use etalu::{Model, Sense};
///
/// let mut model = Model::new(Sense::Maximize);
/// let chairs = model.add_column("chairs", 45.0, 0.0..)?;
/// let tables = model.add_column("tables", 80.0, 0.0..=15.0)?;
/// let timber = model.add_row("timber", ..=400.0, [(chairs, 5.0), (tables, 20.0)])?;
/// assert_eq!(model.row_bounds(timber)?, f64::NEG_INFINITY..=400.0);
/// assert!(model.set_cost(chairs, f64::NAN).is_err());
/// # Ok::<(), etalu::ModelError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Model {
    pub(super) name: String,
    /// Up to date but for its matrix, which is as it was when the model was last settled.
    pub(super) program: LinearProgram,
    /// What has come since. It is merged in one pass when the matrix is next needed.
    pub(super) pending: Pending,
    /// A merged copy, for those who need the matrix and cannot settle the model.
    pub(super) merged: OnceLock<LinearProgram>,
    pub(super) row_names: Names,
    pub(super) column_names: Names,
    pub(super) handles: Handles,
    /// The rows, in order, that an MPS file gave as an upper bound and a range. Gurobi's bases refer to that.
    pub(crate) ranged_from_upper: Vec<usize>,
    pub(crate) meaning: Meaning,
}

/// Models are equal if their names and numbers are, whatever their handles.
impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.row_names, &self.column_names, self.program())
            == (&other.name, &other.row_names, &other.column_names, other.program())
    }
}

impl Model {
    #[doc(hidden)]
    pub fn from_parts(
        name: String,
        program: LinearProgram,
        row_names: Names,
        column_names: Names,
    ) -> Result<Self, ModelError> {
        let program = program.validated()?;
        ModelError::expect_length("row names", row_names.len(), program.rows())?;
        ModelError::expect_length("column names", column_names.len(), program.columns())?;
        Ok(Self { name, row_names, column_names, ..Self::numbered(program) })
    }

    #[doc(hidden)]
    pub fn from_program(program: LinearProgram) -> Result<Self, ModelError> {
        program.validated().map(Self::numbered)
    }

    /// The model of a valid `program`, with numbers for names.
    pub(super) fn numbered(program: LinearProgram) -> Self {
        let (rows, columns) = (program.rows(), program.columns());
        Self {
            program,
            row_names: Names::numbered("R", rows),
            column_names: Names::numbered("C", columns),
            handles: Handles {
                rows: Serials::fresh(rows),
                columns: Serials::fresh(columns),
                ..Handles::default()
            },
            ..Self::new(Sense::Minimize)
        }
    }

    #[doc(hidden)]
    pub fn program(&self) -> &LinearProgram {
        if self.is_settled() {
            return &self.program;
        }
        self.merged.get_or_init(|| LinearProgram {
            matrix: self.pending.applied_to(&self.program.matrix, self.shape()),
            ..self.program.clone()
        })
    }

    fn is_settled(&self) -> bool {
        self.program.matrix.shape() == self.shape() && self.pending.changed.is_empty()
    }

    fn shape(&self) -> (usize, usize) {
        (self.row_count(), self.column_count())
    }

    /// Merges the pending entries, so that [`program`](Self::program) needs no copy.
    pub(crate) fn settle(&mut self) {
        if !self.is_settled() {
            self.merged.take();
            self.program.matrix =
                std::mem::take(&mut self.pending).applied_to(&self.program.matrix, self.shape());
        }
    }

    pub(crate) fn handles(&self) -> &Handles {
        &self.handles
    }

    /// The names of the rows, and of the columns.
    pub(crate) fn names(&self) -> (&Names, &Names) {
        (&self.row_names, &self.column_names)
    }

    /// The model's name, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the objective is minimised or maximised.
    pub fn sense(&self) -> Sense {
        self.program.sense
    }

    /// The objective's constant term.
    pub fn constant(&self) -> f64 {
        self.program.constant
    }

    /// The number of rows, not counting the objective.
    pub fn row_count(&self) -> usize {
        self.row_names.len()
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.column_names.len()
    }

    /// The number of entries in the constraint matrix.
    pub fn nonzero_count(&self) -> usize {
        if self.pending.changed.is_empty() { self.most_nonzeros() } else { self.program().matrix.nnz() }
    }

    /// That number if each change were to add an entry.
    pub(super) fn most_nonzeros(&self) -> usize {
        self.program.matrix.nnz() + self.pending.added.len() + self.pending.changed.len()
    }

    /// The name of each row.
    pub fn row_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.row_names.iter()
    }

    /// The name of each column.
    pub fn column_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.column_names.iter()
    }

    /// The handle of each row.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row> {
        self.handles.rows.iter().map(Row)
    }

    /// The handle of each column.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = Column> {
        self.handles.columns.iter().map(Column)
    }

    /// The first row of this name. It is a scan: for many names, zip [`rows`](Self::rows) with
    /// [`row_names`](Self::row_names).
    pub fn find_row(&self, name: &str) -> Option<Row> {
        self.rows().zip(self.row_names()).find_map(|(row, own)| (own == name).then_some(row))
    }

    /// The first column of this name. It is a scan, as [`find_row`](Self::find_row) is.
    pub fn find_column(&self, name: &str) -> Option<Column> {
        self.columns().zip(self.column_names()).find_map(|(column, own)| (own == name).then_some(column))
    }

    /// The name of `row`.
    ///
    /// # Errors
    /// If the model lacks the row.
    pub fn row_name(&self, row: Row) -> Result<&str, ModelError> {
        Ok(self.row_names.get(self.handles.row(row)?))
    }

    /// The name of `column`.
    ///
    /// # Errors
    /// If the model lacks the column.
    pub fn column_name(&self, column: Column) -> Result<&str, ModelError> {
        Ok(self.column_names.get(self.handles.column(column)?))
    }

    /// The objective coefficient of `column`.
    ///
    /// # Errors
    /// If the model lacks the column.
    pub fn cost(&self, column: Column) -> Result<f64, ModelError> {
        Ok(self.program.cost[self.handles.column(column)?])
    }

    /// The bounds of `row`, infinite where it has none.
    ///
    /// # Errors
    /// If the model lacks the row.
    pub fn row_bounds(&self, row: Row) -> Result<std::ops::RangeInclusive<f64>, ModelError> {
        self.handles.row(row).map(|row| self.program.row_lower[row]..=self.program.row_upper[row])
    }

    /// The bounds of `column`, infinite where it has none.
    ///
    /// # Errors
    /// If the model lacks the column.
    pub fn column_bounds(&self, column: Column) -> Result<std::ops::RangeInclusive<f64>, ModelError> {
        let column = self.handles.column(column)?;
        Ok(self.program.column_lower[column]..=self.program.column_upper[column])
    }

    /// The constraint coefficients, stored by column.
    pub fn matrix(&self) -> sprs::CsMatViewI<'_, f64, u32, usize> {
        self.program().matrix.view()
    }
}
