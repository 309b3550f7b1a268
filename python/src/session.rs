//! A solver whose rows and columns go by their places, and which survives a fork.

use std::ops::RangeInclusive;
use std::sync::Arc;

use etalu::{Column, Model, ModelError, OptionError, Options, Row, Sense, Solution, Solver};
use pyo3::exceptions::{PyIndexError, PyTypeError};
use pyo3::prelude::*;

use crate::value_error;

/// Names and values as on the command line.
pub type Settings = Vec<(String, String)>;

pub fn options(settings: Settings) -> PyResult<Options> {
    let mut options = Options::default();
    for (name, value) in settings {
        options.set(&name.replace('_', "-"), &value).map_err(|error| match error {
            OptionError::UnknownName(_) => {
                PyTypeError::new_err(format!("no option `{name}`: {}", error.to_string().replace('-', "_")))
            }
            _ => value_error(format!("{name} cannot be {value}: {error}")),
        })?;
    }
    Ok(options)
}

pub struct Session {
    solver: Solver,
    /// The process in which the solver last ran.
    process: u32,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// That of the model as it now is.
    pub solution: Option<Arc<Solution>>,
}

impl Session {
    pub fn new(model: Model) -> Self {
        let (columns, rows) = (model.columns().collect(), model.rows().collect());
        let solver = Solver::new(model, Options::default());
        Self { solver, process: std::process::id(), columns, rows, solution: None }
    }

    pub fn model(&self) -> &Model {
        self.solver.model()
    }

    pub fn model_mut(&mut self) -> &mut Model {
        self.solution = None;
        self.solver.model_mut()
    }

    /// A forked child has none of the threads that a solver keeps, and even to drop their pool could hang.
    /// So it goes on with a copy, which has the basis.
    pub fn solver(&mut self) -> &mut Solver {
        let process = std::process::id();
        if std::mem::replace(&mut self.process, process) != process {
            let copy = self.solver.clone();
            std::mem::forget(std::mem::replace(&mut self.solver, copy));
        }
        &mut self.solver
    }

    pub fn last_solution(&self) -> PyResult<Arc<Solution>> {
        self.solution
            .clone()
            .ok_or_else(|| value_error("the model has not been solved since it last changed"))
    }

    pub fn column(&self, place: isize) -> PyResult<Column> {
        at(&self.columns, place, "column")
    }

    pub fn row(&self, place: isize) -> PyResult<Row> {
        at(&self.rows, place, "row")
    }

    pub fn renumber(&mut self) {
        (self.columns, self.rows) = (self.model().columns().collect(), self.model().rows().collect());
    }

    /// Makes all the `changes`, or none.
    pub fn change_all<Handle: Copy, Value>(
        &mut self,
        changes: impl Iterator<Item = (Handle, Value)>,
        get: impl Fn(&Model, Handle) -> Result<Value, ModelError>,
        set: impl Fn(&mut Model, Handle, Value) -> Result<(), ModelError>,
    ) -> PyResult<()> {
        let (model, mut old) = (self.model_mut(), Vec::new());
        for (handle, value) in changes {
            old.push((handle, get(model, handle).map_err(value_error)?));
            if let Err(error) = set(model, handle, value) {
                let undone = old.into_iter().rev().try_for_each(|(handle, value)| set(model, handle, value));
                return Err(value_error(undone.err().unwrap_or(error)));
            }
        }
        Ok(())
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        if self.process != std::process::id() {
            let empty = Solver::new(Model::new(Sense::Minimize), Options::default());
            std::mem::forget(std::mem::replace(&mut self.solver, empty));
        }
    }
}

/// A negative place counts from the end, as in a list.
fn at<Handle: Copy>(handles: &[Handle], place: isize, what: &str) -> PyResult<Handle> {
    let index = if place < 0 { handles.len().wrapping_add_signed(place) } else { place as usize };
    let missing = || PyIndexError::new_err(format!("no {what} {place}: the model has {}", handles.len()));
    handles.get(index).copied().ok_or_else(missing)
}

pub fn range((lower, upper): (f64, f64)) -> RangeInclusive<f64> {
    lower..=upper
}
