//! The outcome of a solve, with its proof.

use std::fmt;
use std::time::Duration;

use super::{Accuracy, Basis, Certificate, Claim, Column, Flaw, Handles, ModelError, Phase, Row};
use crate::precise::PreciseVector;
use crate::profile::StepTime;

/// How a solve ended. The first three are said only with a certificate that has been checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// The values are feasible and the duals prove that none are better.
    Optimal,
    /// No point satisfies the rows and bounds.
    Infeasible,
    /// The values are feasible and the objective improves without end along the ray.
    Unbounded,
    /// The time limit was reached.
    TimeLimit,
    /// The iteration limit was reached.
    IterationLimit,
    /// The callback asked to stop.
    Interrupted,
    /// No answer passed the check.
    NumericalFailure,
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::TimeLimit => "time-limit",
            Self::IterationLimit => "iteration-limit",
            Self::Interrupted => "interrupted",
            Self::NumericalFailure => "numerical-failure",
        })
    }
}

/// A column or row, by its place in the model, whose lower bound exceeds its upper bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CrossedBounds {
    /// A column's bounds cross.
    Column(usize),
    /// A row's bounds cross.
    Row(usize),
}

/// Iterations by the phase that made them, clean-up included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct PhasePivots {
    /// Dual phase 1.
    pub dual_phase1: u64,
    /// Dual phase 2.
    pub dual_phase2: u64,
    /// Primal phase 1.
    pub primal_phase1: u64,
    /// Primal phase 2.
    pub primal_phase2: u64,
}

/// The method whose work led to the answer. The simplex method finishes after the others, unless crossover is off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Winner {
    /// The simplex method alone, or presolve.
    #[default]
    Simplex,
    /// The interior-point method.
    InteriorPoint,
    /// The first-order method.
    FirstOrder,
}

impl fmt::Display for Winner {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Simplex => "simplex",
            Self::InteriorPoint => "interior-point",
            Self::FirstOrder => "first-order",
        })
    }
}

/// Counts that are the same on every run with the same model, options and number of threads, unless memory is too short
/// for the interior-point method.
///
/// A solve that races on another thread counts only if it wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Statistics {
    /// Every simplex iteration, but for those of a concurrent solve that lost.
    pub iterations: u64,
    /// The iterations of each phase.
    pub pivots_by_phase: PhasePivots,
    /// Iterations that left the objective where it was.
    pub degenerate_pivots: u64,
    /// Iterations whose ratio test had a tie that the lexicographic rule broke.
    pub lexicographic_pivots: u64,
    /// Factorizations of the basis.
    pub refactorizations: u64,
    /// Work units, each about the cost of touching one sparse matrix entry.
    pub work: u64,
    /// The method that won. Of independent blocks, it is that of the last one that the simplex method did not win.
    #[serde(default)]
    pub method: Winner,
    /// Iterations of the interior-point method, whether or not it won.
    #[serde(default)]
    pub interior_point_iterations: u64,
    /// Steps of the first-order method, whether or not it won.
    #[serde(default)]
    pub first_order_steps: u64,
    /// Variables that crossover pushed. A push that changes the basis is a pivot, and so also an iteration.
    #[serde(default)]
    pub crossover_pushes: u64,
}

impl Statistics {
    pub(crate) fn add(&mut self, other: Self) {
        let (pivots, others) = (&mut self.pivots_by_phase, other.pivots_by_phase);
        pivots.dual_phase1 += others.dual_phase1;
        pivots.dual_phase2 += others.dual_phase2;
        pivots.primal_phase1 += others.primal_phase1;
        pivots.primal_phase2 += others.primal_phase2;
        self.iterations += other.iterations;
        self.degenerate_pivots += other.degenerate_pivots;
        self.lexicographic_pivots += other.lexicographic_pivots;
        self.refactorizations += other.refactorizations;
        self.work += other.work;
        self.method = other.method;
        self.interior_point_iterations += other.interior_point_iterations;
        self.first_order_steps += other.first_order_steps;
        self.crossover_pushes += other.crossover_pushes;
    }

    pub(crate) fn count_iteration(&mut self, phase: Phase) {
        self.iterations += 1;
        let pivots = &mut self.pivots_by_phase;
        *match phase {
            Phase::DualOne => &mut pivots.dual_phase1,
            Phase::DualTwo => &mut pivots.dual_phase2,
            Phase::PrimalOne => &mut pivots.primal_phase1,
            Phase::PrimalTwo => &mut pivots.primal_phase2,
        } += 1;
    }
}

/// The status of a solve and the basic solution at which it ended, in the model's order.
///
/// It answers to the handles that the model had then, whatever has happened to the model since.
///
/// ```
/// use etalu::{Model, Options, Sense, Solver};
///
/// let mut model = Model::new(Sense::Minimize);
/// let x = model.add_column("x", 3.0, 0.0..)?;
/// let need = model.add_row("need", 8.0.., [(x, 2.0)])?;
/// let solution = Solver::new(model, Options::default()).solve();
/// assert_eq!((solution.value(x)?, solution.dual(need)?), (4.0, 1.5));
/// # Ok::<(), etalu::ModelError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) status: Status,
    /// What the check has passed.
    pub(crate) claim: Claim,
    pub(crate) objective: f64,
    pub(crate) values: PreciseVector,
    pub(crate) reduced_costs: Vec<f64>,
    pub(crate) activities: Vec<f64>,
    pub(crate) duals: PreciseVector,
    pub(crate) basis: Basis,
    pub(crate) has_basis: bool,
    pub(crate) accuracy: Option<Accuracy>,
    pub(crate) flaw: Option<Flaw>,
    pub(crate) tolerated_violation: Option<Flaw>,
    pub(crate) statistics: Statistics,
    pub(crate) time: Duration,
    pub(crate) profile: Vec<StepTime>,
    pub(crate) handles: Handles,
    #[cfg(feature = "exact")]
    pub(crate) exact: Option<std::sync::Arc<super::ExactSolution>>,
}

impl Solution {
    /// How the solve ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The optimal objective, with its constant; `None` unless the status is optimal.
    pub fn objective(&self) -> Option<f64> {
        (self.status == Status::Optimal).then_some(self.objective)
    }

    /// The value of each column. They are feasible if the status is optimal or unbounded.
    pub fn values(&self) -> &[f64] {
        self.values.rounded()
    }

    /// The reduced cost of each column: `c − Aᵀ·duals`.
    pub fn reduced_costs(&self) -> &[f64] {
        &self.reduced_costs
    }

    /// The activity of each row: `A·values`.
    pub fn activities(&self) -> &[f64] {
        &self.activities
    }

    /// For each row, the objective's rate of change with the row's bound, in either sense.
    pub fn duals(&self) -> &[f64] {
        self.duals.rounded()
    }

    /// The entry of `column` in [`values`](Self::values).
    ///
    /// # Errors
    /// If the model lacked the column.
    pub fn value(&self, column: Column) -> Result<f64, ModelError> {
        Ok(self.values()[self.handles.column(column)?])
    }

    /// The entry of `column` in [`reduced_costs`](Self::reduced_costs).
    ///
    /// # Errors
    /// If the model lacked the column.
    pub fn reduced_cost(&self, column: Column) -> Result<f64, ModelError> {
        Ok(self.reduced_costs[self.handles.column(column)?])
    }

    /// The entry of `row` in [`activities`](Self::activities).
    ///
    /// # Errors
    /// If the model lacked the row.
    pub fn activity(&self, row: Row) -> Result<f64, ModelError> {
        Ok(self.activities[self.handles.row(row)?])
    }

    /// The entry of `row` in [`duals`](Self::duals).
    ///
    /// # Errors
    /// If the model lacked the row.
    pub fn dual(&self, row: Row) -> Result<f64, ModelError> {
        Ok(self.duals()[self.handles.row(row)?])
    }

    /// False if the solve ended [without crossover](crate::Crossover::Off).
    pub fn has_basis(&self) -> bool {
        self.has_basis
    }

    /// The basis reached, from which another solve can go on.
    ///
    /// Where [there is none](Self::has_basis), the statuses only tell which variables are held at a bound.
    pub fn basis(&self) -> &Basis {
        &self.basis
    }

    /// The proof of infeasibility, unless [`crossed_bounds`](Self::crossed_bounds) is.
    ///
    /// It has a multiplier y for each row, positive where the lower bound is used, such that the
    /// row bounds force `yᵀAx` above the most that the column bounds allow.
    pub fn farkas(&self) -> Option<&[f64]> {
        self.claim.farkas().map(PreciseVector::rounded)
    }

    /// The first column or row that is infeasible by its own bounds.
    pub fn crossed_bounds(&self) -> Option<CrossedBounds> {
        if let Claim::Crossed(crossed) = self.claim { Some(crossed) } else { None }
    }

    /// If unbounded, a direction over the columns that stays feasible and improves the objective.
    pub fn ray(&self) -> Option<&[f64]> {
        self.claim.ray().map(PreciseVector::rounded)
    }

    /// The proof of an optimal, infeasible or unbounded status, for [`Model::verify`](crate::Model::verify).
    /// Where the proof needs more digits than a double has, this has them.
    pub fn certificate(&self) -> Option<Certificate> {
        self.claim.status().map(|_| Certificate {
            claim: self.claim.clone(),
            objective: self.objective(),
            values: self.values.clone(),
            duals: self.duals.clone(),
            digits: None,
            #[cfg(feature = "exact")]
            exact: self.exact.clone(),
        })
    }

    /// The verdict in fractions, of which the other numbers are then the nearest doubles. It is there if
    /// [it was asked for](crate::Options::exact) and no limit came first, and may be after doubles have failed.
    #[cfg(feature = "exact")]
    pub fn exact(&self) -> Option<&super::ExactSolution> {
        self.exact.as_deref()
    }

    /// The largest violations and the gap, of an optimum or of the last try at one.
    pub fn accuracy(&self) -> Option<Accuracy> {
        self.accuracy
    }

    /// After a numerical failure, what kept the last answer from passing the check.
    pub fn flaw(&self) -> Option<Flaw> {
        self.flaw
    }

    /// If the values are feasible only thanks to the tolerance, the bound that they break most.
    /// The model may then be infeasible, by no more than that.
    pub fn tolerated_violation(&self) -> Option<Flaw> {
        self.tolerated_violation
    }

    /// Pivot and work counts.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// The time from the model in memory to the checked answer.
    pub fn time(&self) -> Duration {
        self.time
    }

    /// How that time divides among the steps; empty unless [`Options::profiling`](crate::Options) is on.
    pub fn profile(&self) -> &[StepTime] {
        &self.profile
    }
}
