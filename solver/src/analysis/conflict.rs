//! An irreducible set of conflicting bounds, by a deletion filter.
//!
//! The bounds that a Farkas vector uses are infeasible by themselves. Each in turn is dropped, and
//! comes back only if the rest are then feasible. If they are not, their new Farkas vector shows
//! which others can go as well.

use std::ops::ControlFlow;
use std::time::Instant;

use crate::check::{Prices, cancels};
use crate::model::{
    AnalysisError, Conflict, CrossedBounds, Event, LinearProgram, Model, Options, Place, Profiling, Side,
    Solution, Status,
};
use crate::precise::PreciseVector;
use crate::solver::Solver;

/// One bound of a row or column.
type Member = (Place, Side);

impl Solver {
    /// Rows and bounds that are infeasible together, and feasible without any one of them.
    /// It takes a warm solve for each, and the time limit applies to them all together.
    ///
    /// ```
    /// use etalu::{Model, Options, Sense, Solver};
    ///
    /// let mut model = Model::new(Sense::Minimize);
    /// let (x, y) = (model.add_column("x", 1.0, 0.0..=2.0)?, model.add_column("y", 1.0, 0.0..=3.0)?);
    /// model.add_row("balance", 0.0.., [(x, 1.0), (y, -1.0)])?;
    /// model.add_row("demand", 3.0.., [(x, 1.0)])?;
    /// let mut solver = Solver::new(model, Options::default());
    /// let solution = solver.solve();
    /// let conflict = solver.conflict(&solution)?;
    /// assert_eq!(conflict.inequalities().collect::<Vec<_>>(), ["demand: x >= 3", "x <= 2"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If `solution` does not prove the model infeasible as it now is.
    pub fn conflict(&self, solution: &Solution) -> Result<Conflict, AnalysisError> {
        self.conflict_with(solution, |_| ControlFlow::Continue(()))
    }

    /// As [`conflict`](Self::conflict), with a callback that can stop the search. The set is then
    /// infeasible, and [not known to be irreducible](Conflict::is_irreducible).
    ///
    /// # Errors
    /// As for [`conflict`](Self::conflict).
    pub fn conflict_with(
        &self,
        solution: &Solution,
        mut callback: impl FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Result<Conflict, AnalysisError> {
        super::require(self.model(), self.options(), solution, Status::Infeasible)?;
        let mut model = self.model().clone();
        model.drop_objective();
        if let Some(crossed) = solution.crossed_bounds() {
            return Ok(crossed_conflict(model, crossed));
        }
        let options = Options {
            iteration_limit: None,
            profiling: Profiling::Off,
            #[cfg(feature = "exact")]
            exact: crate::model::Exact::Off,
            ..self.options().clone()
        };
        solution.claim.farkas().into_iter().for_each(|farkas| keep_only_support(&mut model, farkas));
        drop_unused(&mut model);
        let mut solver = Solver::new(model, options);
        let undecided = filter(&mut solver, &mut callback);
        let mut model = solver.into_model();
        let undecided =
            undecided.into_iter().filter(|&member| bound_of(&mut model, member).is_finite()).count();
        drop_unused(&mut model);
        Ok(Conflict { model, undecided })
    }
}

/// Tries the solver's model without each bound. Returns those that had to stay for want of an answer.
fn filter(solver: &mut Solver, callback: &mut impl FnMut(Event<'_>) -> ControlFlow<()>) -> Vec<Member> {
    let (options, start) = (solver.options().clone(), Instant::now());
    let (mut undecided, mut is_stopped) = (Vec::new(), false);
    for member in members(solver.model().program()) {
        let bound = std::mem::replace(bound_of(solver.model_mut(), member), no_bound(member));
        if bound.is_infinite() {
            continue;
        }
        let time_left = options.time_limit.map(|limit| limit.saturating_sub(start.elapsed()));
        solver.options_mut().time_limit = time_left;
        is_stopped = is_stopped
            || time_left.is_some_and(|time| time.is_zero())
            || callback(Event::Analysing).is_break();
        let solution = (!is_stopped).then(|| solver.solve_with(&mut *callback));
        if let Some(farkas) = solution.as_ref().and_then(|solution| solution.claim.farkas()) {
            keep_only_support(solver.model_mut(), farkas);
            continue;
        }
        *bound_of(solver.model_mut(), member) = bound;
        let status = solution.map(|solution| solution.status);
        undecided.extend((status != Some(Status::Optimal)).then_some(member));
        is_stopped |= status == Some(Status::Interrupted);
    }
    undecided
}

/// The finite bounds, those of rows first: a set with few rows is the easier to read.
fn members(program: &LinearProgram) -> Vec<Member> {
    let places = (0..program.rows()).map(Place::Row).chain((0..program.columns()).map(Place::Column));
    let finite_sides = |place: Place| {
        let (lower, upper) = program.bounds(place);
        let sides = [(Side::Lower, lower), (Side::Upper, upper)].into_iter();
        sides.filter(|(_, bound)| bound.is_finite()).map(move |(side, _)| (place, side))
    };
    places.flat_map(finite_sides).collect()
}

fn bound_of(model: &mut Model, (place, side): Member) -> &mut f64 {
    model.numbers().bound_mut(place, side)
}

fn no_bound((_, side): Member) -> f64 {
    side.outward() * f64::INFINITY
}

/// Drops the bounds that `farkas`, a proof for `model`, does not use.
fn keep_only_support(model: &mut Model, farkas: &PreciseVector) {
    let weights = Prices::without_costs(model.program(), farkas.clone());
    for member @ (place, side) in members(model.program()) {
        let weight = weights.at(place);
        if cancels(weight) || side != Side::facing(-weight.value()) {
            *bound_of(model, member) = no_bound(member);
        }
    }
}

/// Removes the rows without bounds, and the columns that are then in no row.
fn drop_unused(model: &mut Model) {
    let program = model.program();
    let is_bounded = |row: usize| program.row_lower[row].is_finite() || program.row_upper[row].is_finite();
    let rows: Vec<_> = (0..program.rows()).filter(|&row| is_bounded(row)).collect();
    let is_used = |&column: &usize| program.entries(column).any(|(row, _)| is_bounded(row));
    let columns: Vec<_> = (0..program.columns()).filter(is_used).collect();
    model.keep(&rows, &columns);
}

/// Two bounds that cross are a conflict of their own.
fn crossed_conflict(mut model: Model, crossed: CrossedBounds) -> Conflict {
    let place = Place::from(crossed);
    for member in members(model.program()).into_iter().filter(|&(other, _)| other != place) {
        *bound_of(&mut model, member) = no_bound(member);
    }
    match place {
        Place::Column(column) => model.keep(&[], &[column]),
        Place::Row(_) => drop_unused(&mut model),
    }
    Conflict { model, undecided: 0 }
}
