//! The answer to a solve, in the formats that programs, spreadsheets and other solvers read.

mod csv;
mod json;
mod sol;

use std::io::{self, ErrorKind};
use std::time::Duration;

use super::Warning;
use crate::model::{Model, Solution};

/// A solution with the model that gives it names, ready to be written.
///
/// ```
/// use etalu::{Model, Options, Sense, Solver, io::Report};
///
/// let mut model = Model::new(Sense::Maximize);
/// model.add_column("x", 2.0, 0.0..=3.0)?;
/// let mut solver = Solver::new(model, Options::default());
/// let solution = solver.solve();
/// let mut text = Vec::new();
/// Report::new(solver.model(), &solution).write_sol(&mut text)?;
/// assert_eq!(text, b"=obj= 6\nx 3\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Report<'a> {
    model: &'a Model,
    solution: &'a Solution,
    warnings: &'a [Warning],
    read_time: Duration,
}

impl<'a> Report<'a> {
    /// A report on `solution`, which came from solving `model`.
    pub fn new(model: &'a Model, solution: &'a Solution) -> Self {
        Self { model, solution, warnings: &[], read_time: Duration::ZERO }
    }

    /// Adds the warnings from reading the model.
    #[must_use]
    pub fn with_warnings(self, warnings: &'a [Warning]) -> Self {
        Self { warnings, ..self }
    }

    /// Adds the time that reading the model took.
    #[must_use]
    pub fn with_read_time(self, read_time: Duration) -> Self {
        Self { read_time, ..self }
    }

    fn check_fit(&self) -> io::Result<()> {
        let Self { model, solution, .. } = self;
        if (solution.values().len(), solution.duals().len()) == (model.column_count(), model.row_count()) {
            return Ok(());
        }
        Err(io::Error::new(ErrorKind::InvalidInput, "the solution does not fit the model"))
    }
}

/// Changing the sense turns zeros into `-0.0`, which only puzzles a reader.
fn unsigned_zero(value: f64) -> f64 {
    value + 0.0
}
