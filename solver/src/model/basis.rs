//! Which variables are basic, and where the others rest.

/// The place of a column, or of a row's activity, in a basic solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum BasisStatus {
    /// Determined by the other variables.
    Basic,
    /// Held at its lower bound.
    Lower,
    /// Held at its upper bound.
    Upper,
    /// Without bounds, and held at zero.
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
}
