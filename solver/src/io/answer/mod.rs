//! The answer to a solve, in the formats that programs, spreadsheets and other solvers read.

mod csv;
mod fractions;
mod json;
mod read_json;
mod read_sol;
mod read_xml;
mod sol;
mod summary;
mod values;

use std::io::{self, ErrorKind};
use std::time::Duration;

pub use self::summary::{Seconds, Summary};
use super::Warning;
use super::error::{Cause, Fault};
use super::lines::Lines;
use crate::model::{Certificate, Conflict, Model, Ranging, Solution, Status};

/// The content of a solution file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReadSolution {
    /// `None` for a plain list of values, which claims only that they are feasible.
    pub status: Option<Status>,
    /// How many columns the file leaves out, and so at zero.
    pub omitted: usize,
    /// What there is for [`Model::verify`] to check.
    pub certificate: Certificate,
}

pub(super) fn read(mut lines: Lines<'_>, model: &Model) -> Result<ReadSolution, Fault> {
    let opening = lines.opening()?;
    let first_key =
        opening.strip_prefix(b"{").map(<[u8]>::trim_ascii_start).filter(|key| key.starts_with(b"\""));
    match first_key {
        Some(key) if key.starts_with(b"\"SolutionInfo\"") => {
            Err(Cause::UnsupportedLayout("Gurobi's JSON").into())
        }
        Some(_) => read_json::read(lines.into_reader(), model),
        None if opening.starts_with(b"<?xml") || opening.starts_with(b"<CPLEX") => {
            read_xml::read(lines.into_reader(), model)
        }
        None => read_sol::read(lines, model),
    }
}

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
    ranging: Option<&'a Ranging>,
    conflict: Option<&'a Conflict>,
}

impl<'a> Report<'a> {
    /// A report on `solution`, which came from solving `model`.
    pub fn new(model: &'a Model, solution: &'a Solution) -> Self {
        Self { model, solution, warnings: &[], read_time: Duration::ZERO, ranging: None, conflict: None }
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

    /// Adds the ranges to the JSON and CSV solution files.
    #[must_use]
    pub fn with_ranging(self, ranging: &'a Ranging) -> Self {
        Self { ranging: Some(ranging), ..self }
    }

    /// Adds the conflict to the JSON summary and solution file.
    #[must_use]
    pub fn with_conflict(self, conflict: &'a Conflict) -> Self {
        Self { conflict: Some(conflict), ..self }
    }

    /// The warning that the values are feasible only thanks to the tolerance, if it is due.
    #[doc(hidden)]
    pub fn solve_warning(&self) -> Option<String> {
        let violation = self.solution.tolerated_violation()?.describe(self.model);
        Some(format!("{violation}, which is within the tolerance; the model may be infeasible by that much"))
    }

    fn check_fit(&self) -> io::Result<()> {
        let Self { model, solution, .. } = self;
        let shape = (model.column_count(), model.row_count());
        if (solution.values().len(), solution.duals().len()) == shape
            && self
                .ranging
                .is_none_or(|ranging| (ranging.costs().len(), ranging.right_hand_sides().len()) == shape)
        {
            return Ok(());
        }
        Err(io::Error::new(ErrorKind::InvalidInput, "the solution does not fit the model"))
    }
}

/// Changing the sense turns zeros into `-0.0`, which only puzzles a reader.
fn unsigned_zero(value: f64) -> f64 {
    value + 0.0
}
