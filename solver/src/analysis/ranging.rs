//! The ranges of costs and right-hand sides over which an optimal basis stays optimal.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::time::Instant;

use crate::model::{
    AnalysisError, Basis, BasisStatus, Event, LinearProgram, Monitor, Range, Ranging, Side, Solution, Status,
};
use crate::simplex::{Leeway, Sensitivity, Settings, Workspace};
use crate::solver::Solver;
use crate::threads::Threads;
use crate::transform::{ScaledLp, Scales};

impl Solver {
    /// How far each cost and right-hand side can move, on its own, while the basis of `solution`
    /// stays optimal. It takes a solve with the factors for each row, within the time limit.
    ///
    /// ```
    /// use etalu::{Model, Options, Sense, Solver};
    ///
    /// let mut model = Model::new(Sense::Maximize);
    /// let (x, y) = (model.add_column("x", 3.0, 0.0..)?, model.add_column("y", 2.0, 0.0..)?);
    /// let total = model.add_row("total", ..=4.0, [(x, 1.0), (y, 1.0)])?;
    /// let mut solver = Solver::new(model, Options::default());
    /// let solution = solver.solve();
    /// let ranging = solver.ranging(&solution)?;
    /// assert_eq!(ranging.cost(y)?.upper, 3.0);
    /// assert_eq!(ranging.right_hand_side(total)?.lower, 0.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If `solution` is not a basic optimum of the model as it now is, or time runs out.
    pub fn ranging(&self, solution: &Solution) -> Result<Ranging, AnalysisError> {
        self.ranging_with(solution, |_| ControlFlow::Continue(()))
    }

    /// As [`ranging`](Self::ranging), with a callback that can stop it.
    ///
    /// # Errors
    /// Also if the callback returns `Break`.
    pub fn ranging_with(
        &self,
        solution: &Solution,
        mut callback: impl FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Result<Ranging, AnalysisError> {
        super::require(self.model(), self.options(), solution, Status::Optimal)?;
        if !solution.has_basis {
            return Err(AnalysisError::NoBasis);
        }
        let (program, mut options) = (self.model().program(), self.options().clone());
        options.iteration_limit = None;
        let monitor = &mut Monitor::new(&options, Instant::now(), &mut callback);
        let lp = {
            let freed = freed(program, &solution.basis);
            ScaledLp::new(&freed, Scales::of(&freed, options.scaling, &Threads::default()))
        };
        let workspace = Workspace::new(lp.into(), Some(&solution.basis), Settings::new(&options));
        let mut sensitivity = Sensitivity::new(workspace, monitor);
        let stopped = |stop| AnalysisError::Stopped(Status::from(stop));
        let range = |value: f64, Leeway { down, up }| Range { value, lower: value + down, upper: value + up };
        let mut ranging =
            Ranging { costs: Vec::new(), right_hand_sides: Vec::new(), handles: solution.handles.clone() };
        for (column, &cost) in program.cost.iter().enumerate() {
            ranging.costs.push(range(cost, sensitivity.cost_leeway(column, monitor).map_err(stopped)?));
        }
        for row in 0..program.rows() {
            let (side, bound) = right_hand_side(program, solution, row);
            ranging.right_hand_sides.push(if bound.is_finite() {
                range(bound, sensitivity.bound_leeway(row, side, monitor).map_err(stopped)?)
            } else {
                Range { value: f64::INFINITY, lower: solution.activities[row], upper: f64::INFINITY }
            });
        }
        Ok(ranging)
    }
}

/// `program` without the huge bounds of the variables that rest at zero between them.
fn freed<'a>(program: &'a LinearProgram, basis: &Basis) -> Cow<'a, LinearProgram> {
    let mut freed = Cow::Borrowed(program);
    for place in program.places().filter(|&place| basis.status(place) == BasisStatus::Free) {
        for side in Side::BOTH.into_iter().filter(|&side| program.bound(place, side).is_finite()) {
            *freed.to_mut().bound_mut(place, side) = side.outward() * f64::INFINITY;
        }
    }
    freed
}

/// The bound of a row that is nearest its activity, which is the one that binds if one does.
fn right_hand_side(program: &LinearProgram, solution: &Solution, row: usize) -> (Side, f64) {
    let (lower, upper, activity) = (program.row_lower[row], program.row_upper[row], solution.activities[row]);
    if activity - lower < upper - activity { (Side::Lower, lower) } else { (Side::Upper, upper) }
}
