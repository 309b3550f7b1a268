//! What follows from a verdict: the sensitivity of an optimum, and the cause of an infeasibility.
//!
//! The entry points are [`Solver::ranging`](crate::Solver::ranging) and [`Solver::conflict`](crate::Solver::conflict).
//! The latter is the deletion filter of Chinneck and Dravnieks (1991).

mod conflict;
mod ranging;

use crate::model::{AnalysisError, Certificate, Model, Options, Solution, Status};

/// Requires `solution` to have `status`, and to prove it of `model` as that now is.
fn require(
    model: &Model,
    options: &Options,
    solution: &Solution,
    status: Status,
) -> Result<(), AnalysisError> {
    if solution.handles != *model.handles() {
        Err(AnalysisError::OtherModel)
    } else if solution.status != status {
        Err(AnalysisError::WrongStatus { needed: status, found: solution.status })
    } else {
        let holds = |certificate: Certificate| {
            let certificate = Certificate { objective: None, ..certificate };
            model.verify(&certificate, options).is_ok_and(|verification| verification.holds())
        };
        if solution.certificate().is_some_and(holds) { Ok(()) } else { Err(AnalysisError::OtherModel) }
    }
}
