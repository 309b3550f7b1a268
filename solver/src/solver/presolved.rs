//! Presolve on its own, from model to model.

use crate::check::crossed_bounds;
use crate::model::{Model, ModelError, TypicalSizes};
use crate::presolve::presolve;
use crate::threads::Threads;

impl Model {
    /// What presolve leaves of the model. A row or column keeps its name, also if others were merged into it.
    ///
    /// # Errors
    /// If a number overflows.
    pub fn presolved(&self) -> Result<Self, ModelError> {
        if crossed_bounds(self.program()).is_some() {
            return Ok(self.clone());
        }
        let reduced =
            presolve(self.program(), &TypicalSizes::of(self.program()), &Threads::default(), &mut || true);
        let ((rows, columns), (row_names, column_names)) = (reduced.originals(), self.names());
        Model::from_parts(
            self.name().to_owned(),
            reduced.program,
            row_names.select(&rows),
            column_names.select(&columns),
        )
    }
}
