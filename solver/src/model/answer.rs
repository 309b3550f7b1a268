//! An answer on its way from a method to the check.

use super::{Basis, BasisStatus, Claim, LinearProgram};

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
