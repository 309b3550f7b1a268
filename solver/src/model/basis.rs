//! Which variables are basic, and where the others rest.

use super::Place;

/// The place of a column, or of a row's activity, in a basic solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum BasisStatus {
    /// Determined by the other variables.
    Basic,
    /// Held at its lower bound.
    Lower,
    /// Held at its upper bound.
    Upper,
    /// Held at zero, with no bounds or only huge ones.
    Free,
}

/// A status for every column and row.
///
/// Any statuses will do as a start: the solver mends a basis that is singular, has the wrong
/// number of basic variables, or rests a variable on a bound that it lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Basis {
    pub(crate) columns: Vec<BasisStatus>,
    pub(crate) rows: Vec<BasisStatus>,
}

impl Basis {
    /// A basis with these statuses, in the model's order.
    pub fn new(columns: Vec<BasisStatus>, rows: Vec<BasisStatus>) -> Self {
        Self { columns, rows }
    }

    /// The status of each column.
    pub fn columns(&self) -> &[BasisStatus] {
        &self.columns
    }

    /// The status of each row.
    pub fn rows(&self) -> &[BasisStatus] {
        &self.rows
    }

    pub(crate) fn status(&self, place: Place) -> BasisStatus {
        match place {
            Place::Column(column) => self.columns[column],
            Place::Row(row) => self.rows[row],
        }
    }

    pub(crate) fn set_status(&mut self, place: Place, status: BasisStatus) {
        match place {
            Place::Column(column) => self.columns[column] = status,
            Place::Row(row) => self.rows[row] = status,
        }
    }
}
