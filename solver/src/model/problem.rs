//! A validated linear program with the names that its user knows it by.

use super::{LinearProgram, ModelError, Names};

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
/// Rows and columns keep the order of the file that they were read from.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    name: String,
    program: LinearProgram,
    row_names: Names,
    column_names: Names,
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
        Ok(Self { name, program, row_names, column_names })
    }

    #[doc(hidden)]
    pub fn from_program(program: LinearProgram) -> Result<Self, ModelError> {
        let (rows, columns) = (Names::numbered("R", program.rows()), Names::numbered("C", program.columns()));
        Self::from_parts(String::new(), program, rows, columns)
    }

    #[doc(hidden)]
    pub fn program(&self) -> &LinearProgram {
        &self.program
    }

    /// The model's name, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of rows, not counting the objective.
    pub fn row_count(&self) -> usize {
        self.program.rows()
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.program.columns()
    }

    /// The number of entries in the constraint matrix.
    pub fn nonzero_count(&self) -> usize {
        self.program.matrix.nnz()
    }

    /// The name of each row.
    pub fn row_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.row_names.iter()
    }

    /// The name of each column.
    pub fn column_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.column_names.iter()
    }

    /// Whether the objective is minimised or maximised.
    pub fn sense(&self) -> Sense {
        self.program.sense
    }

    /// Changes the direction of optimisation and leaves the costs as they are.
    pub fn set_sense(&mut self, sense: Sense) {
        self.program.sense = sense;
    }
}
