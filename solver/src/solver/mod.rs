//! The pipeline from a model to a checked answer.

mod pipeline;
mod verdict;

use std::ops::ControlFlow;
use std::time::Instant;

use crate::model::{Basis, Event, Model, ModelError, Options, Profiling, Solution};
use crate::profile;
use crate::simplex::Monitor;
use crate::strategy::Strategist;

/// Solves a model.
///
/// Each solve after the first starts from the basis at which the last one ended.
#[derive(Clone, Debug)]
pub struct Solver {
    model: Model,
    options: Options,
    basis: Option<Basis>,
}

impl Solver {
    /// A solver for `model`.
    pub fn new(model: Model, options: Options) -> Self {
        Self { model, options, basis: None }
    }

    /// The model being solved.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Makes the next solve start from `basis`.
    ///
    /// # Errors
    /// If the basis does not have one status for each column and row.
    pub fn set_basis(&mut self, basis: Basis) -> Result<(), ModelError> {
        ModelError::expect_length("column statuses", basis.columns.len(), self.model.column_count())?;
        ModelError::expect_length("row statuses", basis.rows.len(), self.model.row_count())?;
        self.basis = Some(basis);
        Ok(())
    }

    /// Solves the model.
    pub fn solve(&mut self) -> Solution {
        self.solve_with(|_| ControlFlow::Continue(()))
    }

    /// Solves the model and reports to `callback`, which can stop the solve by returning `Break`.
    pub fn solve_with(&mut self, mut callback: impl FnMut(Event<'_>) -> ControlFlow<()>) -> Solution {
        let start = Instant::now();
        self.model.settle();
        let mut monitor = Monitor::new(&self.options, start, &mut callback);
        let mut strategist = Strategist { options: &self.options, monitor: &mut monitor };
        let mut solve = || pipeline::solve(self.model.program(), self.basis.take(), &mut strategist);
        let (mut solution, profile) = match self.options.profiling {
            Profiling::Off => (solve(), Vec::new()),
            Profiling::On => profile::measure(solve),
        };
        solution.profile = profile;
        self.basis = Some(solution.basis.clone());
        solution.statistics = monitor.statistics;
        solution.time = start.elapsed();
        solution
    }
}
