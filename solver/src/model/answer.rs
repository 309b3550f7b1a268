//! An answer on its way from the simplex method to the check.

use super::{Basis, BasisStatus, LinearProgram, Status};

/// What is claimed of a model. Nothing is said to the user until a check has passed it.
#[derive(Clone, Debug, PartialEq)]
pub enum Claim {
    Optimal,
    /// With a Farkas multiplier for each row.
    Infeasible(Vec<f64>),
    /// With a ray over the columns.
    Unbounded(Vec<f64>),
    /// With the limit or interrupt that stopped the solve.
    Stopped(Status),
    /// Nothing. The point may be optimal all the same.
    Stuck,
}

/// A claim, and the basic solution at which it was made.
#[derive(Clone, Debug)]
pub struct Answer {
    pub claim: Claim,
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
    pub basis: Basis,
}

impl Answer {
    /// `claim`, made at the basis of all logical variables.
    pub fn at_logical_basis(program: &LinearProgram, claim: Claim) -> Self {
        let rest = |(&lower, &upper): (&f64, &f64)| match (lower.is_finite(), upper.is_finite()) {
            (true, _) => (BasisStatus::Lower, lower),
            (false, true) => (BasisStatus::Upper, upper),
            (false, false) => (BasisStatus::Free, 0.0),
        };
        let (columns, values) = program.column_lower.iter().zip(&program.column_upper).map(rest).unzip();
        let basis = Basis { columns, rows: vec![BasisStatus::Basic; program.rows()] };
        Self { claim, values, duals: vec![0.0; program.rows()], basis }
    }
}
