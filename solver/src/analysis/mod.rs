//! What follows from a verdict: the sensitivity of an optimum, and the cause of an infeasibility.

mod conflict;
mod ranging;

use crate::model::{AnalysisError, Model, Solution, Status};

/// Requires `solution` to have `status`, and to be of a model with the rows and columns of `model`.
fn require(model: &Model, solution: &Solution, status: Status) -> Result<(), AnalysisError> {
    if solution.handles != *model.handles() {
        Err(AnalysisError::OtherModel)
    } else if solution.status != status {
        Err(AnalysisError::WrongStatus { needed: status, found: solution.status })
    } else {
        Ok(())
    }
}
