//! From a model to a checked answer.
//!
//! [`Solver`] is the entry point. The `pipeline` makes an attempt, from a [`WarmStart`] or through presolve and the
//! strategy. `recovery` has the answer checked, and decides whether to refine it or to try again.

mod checked;
#[cfg(feature = "exact")]
mod exactly;
mod pipeline;
mod presolved;
mod recovery;
mod warm_start;

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::time::Instant;

use self::warm_start::WarmStart;
use crate::model::{Basis, Crossover, Event, Model, ModelError, Monitor, Options, Profiling, Solution};
use crate::profile;
use crate::simplex::Role;
use crate::strategy::Strategy;
use crate::threads::Threads;

/// Solves a model, and solves it again after changes.
///
/// Each solve after the first starts from the basis at which the last one ended, with the primal
/// simplex if that is still feasible and with the dual if not. From then on the solver also keeps its
/// factors and edge weights. Solvers share nothing, and can be sent to other threads.
///
/// ```
/// use etalu::{Model, Options, Sense, Solver};
///
/// let mut model = Model::new(Sense::Maximize);
/// let (x, y) = (model.add_column("x", 3.0, 0.0..)?, model.add_column("y", 2.0, 0.0..)?);
/// model.add_row("total", ..=4.0, [(x, 1.0), (y, 1.0)])?;
/// let mut solver = Solver::new(model, Options::default());
/// assert_eq!(solver.solve().objective(), Some(12.0));
///
/// solver.model_mut().set_column_bounds(x, 0.0..=3.0)?;
/// let solution = solver.solve();
/// assert_eq!((solution.objective(), solution.statistics().iterations), (Some(11.0), 1));
/// # Ok::<(), etalu::ModelError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solver {
    model: Model,
    options: Options,
    warm_start: Option<WarmStart>,
}

impl Solver {
    /// A solver for `model`.
    pub fn new(model: Model, options: Options) -> Self {
        Self { model, options, warm_start: None }
    }

    /// The model being solved.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The model, to be changed in any way. The next solve finds out what is left of the last.
    pub fn model_mut(&mut self) -> &mut Model {
        &mut self.model
    }

    /// Gives the model back.
    pub fn into_model(self) -> Model {
        self.model
    }

    /// The options in force.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The options, to be changed for the solves to come.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// The basis from which the next solve starts, for the model as it now is. `None` if it starts from nothing.
    pub fn basis(&self) -> Option<Basis> {
        self.warm_start.as_ref()?.basis_for(&self.model).map(Cow::into_owned)
    }

    /// Makes the next solve start from nothing, with presolve.
    pub fn forget_basis(&mut self) {
        self.warm_start = None;
    }

    /// Makes the next solve start from `basis`.
    ///
    /// # Errors
    /// If the basis does not have one status for each column and row.
    pub fn set_basis(&mut self, basis: Basis) -> Result<(), ModelError> {
        ModelError::expect_length("column statuses", basis.columns.len(), self.model.column_count())?;
        ModelError::expect_length("row statuses", basis.rows.len(), self.model.row_count())?;
        self.warm_start = Some(WarmStart::new(basis, &self.model, Role::Main, None));
        Ok(())
    }

    /// Solves the model.
    pub fn solve(&mut self) -> Solution {
        self.solve_with(|_| ControlFlow::Continue(()))
    }

    /// Solves the model and reports to `callback`, which can stop the solve by returning `Break`.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use etalu::{Event, Model, Options, Sense, Solver};
    ///
    /// let mut solver = Solver::new(Model::new(Sense::Minimize), Options::default());
    /// solver.solve_with(|event| match event {
    ///     Event::Progress(progress) if progress.iterations > 10_000 => ControlFlow::Break(()),
    ///     _ => ControlFlow::Continue(()),
    /// });
    /// ```
    pub fn solve_with(&mut self, mut callback: impl FnMut(Event<'_>) -> ControlFlow<()>) -> Solution {
        let start = Instant::now();
        self.model.settle();
        let mut monitor = Monitor::new(&self.options, start, &mut callback);
        let threads = Threads::beside_caller(self.options.threads);
        let mut strategy = Strategy {
            options: &self.options,
            monitor: &mut monitor,
            threads,
            crossover: Crossover::On,
            lacks_basis: false,
        };
        let mut solve = || pipeline::solve(&self.model, &mut self.warm_start, &mut strategy);
        let (mut solution, profile) = match self.options.profiling {
            Profiling::Off => (solve(), Vec::new()),
            Profiling::On => profile::measure(solve),
        };
        solution.profile = profile;
        solution.statistics = monitor.statistics;
        solution.time = start.elapsed();
        solution
    }
}
