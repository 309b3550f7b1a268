//! Presolve on its own, from model to model.

use crate::check::crossed_bounds;
use crate::model::{Model, ModelError, TypicalSizes};
use crate::presolve::presolve;
use crate::threads::Threads;

/// What presolve leaves of `model`. A row or column keeps its name, also if others were merged into it.
///
/// # Errors
/// If a number overflows.
pub fn presolved_model(model: &Model) -> Result<Model, ModelError> {
    if crossed_bounds(model.program()).is_some() {
        return Ok(model.clone());
    }
    let reduced =
        presolve(model.program(), &TypicalSizes::of(model.program()), &Threads::default(), &mut || true);
    let ((rows, columns), (row_names, column_names)) = (reduced.originals(), model.names());
    Model::from_parts(
        model.name().to_owned(),
        reduced.program,
        row_names.select(&rows),
        column_names.select(&columns),
    )
}
