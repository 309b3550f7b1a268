//! What a running solve tells its caller.

use std::fmt;

/// The part of the simplex method that is running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// The dual simplex seeks a dual feasible basis.
    DualOne,
    /// The dual simplex seeks the optimum.
    DualTwo,
    /// The primal simplex seeks a feasible point.
    PrimalOne,
    /// The primal simplex seeks the optimum.
    PrimalTwo,
}

impl fmt::Display for Phase {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::DualOne => "dual 1",
            Self::DualTwo => "dual 2",
            Self::PrimalOne => "primal 1",
            Self::PrimalTwo => "primal 2",
        })
    }
}

/// A snapshot of the iteration, on the model as scaled and perturbed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Iterations so far.
    pub iterations: u64,
    /// The running phase.
    pub phase: Phase,
    /// The objective at the current basis.
    pub objective: f64,
    /// The sum of the bound violations.
    pub primal_infeasibility: f64,
    /// The sum of the reduced costs that have the wrong sign.
    pub dual_infeasibility: f64,
}

/// The interior-point method after an iteration, on the model as presolved and scaled.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct InteriorProgress {
    /// Its iterations so far; 0 at the starting point.
    pub iterations: u64,
    /// The objective of the values.
    pub primal_objective: f64,
    /// The bound that the duals would give it, were they feasible.
    pub dual_objective: f64,
    /// The largest violation of a row or bound, relative to the values.
    pub primal_residual: f64,
    /// The largest violation of the dual's equations, relative to the costs.
    pub dual_residual: f64,
    /// The duality gap, relative to the objective.
    pub gap: f64,
}

/// How far an exact solve with a basis has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProofProgress {
    /// Simplex iterations so far, exact ones included.
    pub iterations: u64,
    /// The decimal digits that it has found of each unknown; 0 between such solves.
    pub digits: u64,
}

/// A report to the callback of [`Solver::solve_with`](crate::Solver::solve_with).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Sent many times a second while a large model is presolved.
    Presolving,
    /// Sent many times a second while the simplex method runs.
    Progress(Progress),
    /// Sent after each iteration of the interior-point method.
    InteriorPoint(InteriorProgress),
    /// Sent many times a second while another method than the simplex is in a long step.
    Working,
    /// Sent before each round in which an answer is refined.
    Refining,
    /// Sent many times a second while an exact proof is sought.
    Proving(ProofProgress),
    /// Sent before each solve of a search for a [`Conflict`](crate::Conflict).
    Analysing,
    /// A line for the log on a decision that the solver took. Its wording may change.
    Note(&'a str),
}
