//! An answer as a file gives it, before anyone has checked it.

use super::{CrossedBounds, Status};

/// What backs a claim.
#[derive(Clone, Debug, PartialEq)]
pub enum Evidence {
    /// A dual for each row, to prove the values optimal.
    Duals(Vec<f64>),
    /// A multiplier for each row, to prove the model infeasible.
    Farkas(Vec<f64>),
    /// Bounds that are said to cross.
    CrossedBounds(CrossedBounds),
    /// A direction over the columns, to prove the model unbounded.
    Ray(Vec<f64>),
    /// Only the values.
    None,
}

/// The content of a solution file, in the order of a model.
#[derive(Clone, Debug, PartialEq)]
pub struct Claimed {
    /// `None` for a plain list of values, which claims only that they are feasible.
    pub status: Option<Status>,
    /// The objective, if the file states one.
    pub objective: Option<f64>,
    /// A value for each column.
    pub values: Vec<f64>,
    /// How many columns the file leaves out, and so at zero.
    pub omitted: usize,
    /// The proof.
    pub evidence: Evidence,
}
