//! An irreducible set of conflicting bounds, by a deletion filter.
//!
//! The bounds that a Farkas vector uses are infeasible by themselves. Each in turn is dropped, and
//! comes back only if the rest are then feasible. If they are not, their new Farkas vector shows
//! which others can go as well.

use std::ops::ControlFlow;
use std::time::Instant;

use crate::check::{Checker, Place};
use crate::model::{
    AnalysisError, Conflict, CrossedBounds, Event, LinearProgram, Model, Options, Profiling, Side, Solution,
    Status,
};
use crate::solver::Solver;

/// A multiplier under this share of the largest is taken for noise, if the proof holds without it.
const NOISE_SHARE: f64 = 1e-9;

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
        super::require(self.model(), solution, Status::Infeasible)?;
        let mut model = self.model().clone();
        model.drop_objective();
        if let Some(crossed) = solution.crossed_bounds {
            return crossed_conflict(model, crossed);
        }
        let options = Options { iteration_limit: None, profiling: Profiling::Off, ..self.options().clone() };
        let farkas = solution.farkas().unwrap_or_default();
        Checker::new(model.program(), options.tolerances())
            .check_farkas(farkas)
            .map_err(|_| AnalysisError::OtherModel)?;
        keep_only_support(&mut model, farkas, &options);
        drop_unused(&mut model);
        let mut filter = Filter { solver: Solver::new(model, options), start: Instant::now(), undecided: 0 };
        filter.run(&mut callback);
        let mut model = filter.solver.into_model();
        drop_unused(&mut model);
        Ok(Conflict { model, undecided: filter.undecided })
    }
}

struct Filter {
    solver: Solver,
    start: Instant,
    undecided: usize,
}

impl Filter {
    fn run(&mut self, callback: &mut impl FnMut(Event<'_>) -> ControlFlow<()>) {
        let (options, mut is_stopped) = (self.solver.options().clone(), false);
        for member in members(self.solver.model().program()) {
            let bound = std::mem::replace(bound_of(self.solver.model_mut(), member), no_bound(member));
            if bound.is_infinite() {
                continue;
            }
            let time_left = options.time_limit.map(|limit| limit.saturating_sub(self.start.elapsed()));
            self.solver.options_mut().time_limit = time_left;
            is_stopped |=
                time_left.is_some_and(|time| time.is_zero()) || callback(Event::Analysing).is_break();
            let solution = (!is_stopped).then(|| self.solver.solve_with(&mut *callback));
            if let Some(farkas) = solution.as_ref().and_then(Solution::farkas) {
                keep_only_support(self.solver.model_mut(), farkas, &options);
                continue;
            }
            let status = solution.map(|solution| solution.status);
            *bound_of(self.solver.model_mut(), member) = bound;
            self.undecided += usize::from(status != Some(Status::Optimal));
            is_stopped |= status == Some(Status::Interrupted);
        }
    }
}

/// The finite bounds, those of rows first: a set with few rows is the easier to read.
fn members(program: &LinearProgram) -> Vec<Member> {
    let places = (0..program.rows()).map(Place::Row).chain((0..program.columns()).map(Place::Column));
    let finite_sides = |place: Place| {
        let (lower, upper) = place.bounds(program);
        let sides = [(Side::Lower, lower), (Side::Upper, upper)].into_iter();
        sides.filter(|(_, bound)| bound.is_finite()).map(move |(side, _)| (place, side))
    };
    places.flat_map(finite_sides).collect()
}

fn bound_of(model: &mut Model, member: Member) -> &mut f64 {
    let program = model.numbers();
    match member {
        (Place::Row(row), Side::Lower) => &mut program.row_lower[row],
        (Place::Row(row), Side::Upper) => &mut program.row_upper[row],
        (Place::Column(column), Side::Lower) => &mut program.column_lower[column],
        (Place::Column(column), Side::Upper) => &mut program.column_upper[column],
    }
}

fn no_bound((_, side): Member) -> f64 {
    side.outward() * f64::INFINITY
}

/// Drops the bounds that `farkas`, a proof for `model`, does not use.
fn keep_only_support(model: &mut Model, farkas: &[f64], options: &Options) {
    let largest = farkas.iter().fold(0.0, |largest, multiplier| multiplier.abs().max(largest));
    for share in [NOISE_SHARE, 0.0] {
        let denoised = |&multiplier: &f64| if multiplier.abs() > share * largest { multiplier } else { 0.0 };
        let multipliers: Vec<_> = farkas.iter().map(denoised).collect();
        let program = model.program();
        // Positive where the proof leans on the upper bound.
        let pressure = |place| match place {
            Place::Row(row) => -multipliers[row],
            Place::Column(column) => {
                let terms = || program.entries(column).map(|(row, entry)| entry * multipliers[row]);
                let (sum, size): (f64, f64) = (terms().sum(), terms().map(f64::abs).sum());
                if sum.abs() > share * size { sum } else { 0.0 }
            }
        };
        let mut unused = members(program);
        unused.retain(|&(place, side)| side.outward() * pressure(place) <= 0.0);
        let drop = |&member: &Member| std::mem::replace(bound_of(model, member), no_bound(member));
        let bounds: Vec<_> = unused.iter().map(drop).collect();
        if Checker::new(model.program(), options.tolerances()).check_farkas(&multipliers).is_ok() {
            return;
        }
        unused.into_iter().zip(bounds).for_each(|(member, bound)| *bound_of(model, member) = bound);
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
fn crossed_conflict(mut model: Model, crossed: CrossedBounds) -> Result<Conflict, AnalysisError> {
    let place = Place::from(crossed);
    let (lower, upper) = place.bounds(model.program());
    if lower <= upper {
        return Err(AnalysisError::OtherModel);
    }
    for member in members(model.program()).into_iter().filter(|&(other, _)| other != place) {
        *bound_of(&mut model, member) = no_bound(member);
    }
    match place {
        Place::Column(column) => model.keep(&[], &[column]),
        Place::Row(_) => drop_unused(&mut model),
    }
    Ok(Conflict { model, undecided: 0 })
}
