//! Runs one algorithm, then alternates the two until the answer holds without perturbation.

use super::crash::Crash;
use super::engine::{Engine, Outcome, Start};
use super::handover::Handover;
use super::monitor::{Monitor, Stop};
use super::racer::{Finish, Racer};
use super::rival::Rival;
use super::settings::Role;
use super::{dual, primal};
use crate::model::{Algorithm, Tolerance, largest_size};

/// Each clean-up leaves far less than the one before; one that has not ended by now is chasing noise.
const MOST_RUNS: usize = 8;

/// A polish works to this share of the dual tolerance. A smaller one spares no more refinements.
const POLISH_SHARE: f64 = 1e-4;

/// It leaves alone what is under this share of the largest dual, as that is rounding.
const DUAL_NOISE: f64 = 1e-15;

/// One that needs more than one part in this many of the work so far is chasing noise all the same.
const POLISH_WORK_PARTS: u64 = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Variant {
    Primal,
    Dual,
}

impl Engine {
    /// Solves the form from the current basis. Afterwards the vertex has the true costs and bounds.
    pub fn optimize(&mut self, algorithm: Algorithm, role: Role, monitor: &mut Monitor<'_>) -> Outcome {
        let variant = self.start(algorithm, role, monitor);
        let outcome = self.run(variant, role, monitor);
        let outcome = self.conclude(outcome, role, monitor);
        (self.rival, self.racer) = (None, None);
        if let Outcome::Optimal = outcome { self.polish(monitor) } else { outcome }
    }

    /// Removes dual infeasibilities that are within the tolerance, but which the check would object to as
    /// their variables can move without end. That takes a few pivots here, and a refinement later.
    fn polish(&mut self, monitor: &mut Monitor<'_>) -> Outcome {
        let (vertex, usual) = (&self.vertex, self.settings.dual_tolerance);
        let tight = (POLISH_SHARE * usual).max(DUAL_NOISE * largest_size(self.tableau.multipliers.values()));
        let is_objectionable = |at| vertex.dual_violation(at) > tight && vertex.range(at).is_infinite();
        // The check passes whatever is within a tolerance that the user has widened.
        if usual > Tolerance::default().get() || !vertex.variables().any(is_objectionable) {
            return Outcome::Optimal;
        }
        let limit = monitor.work_limit;
        monitor.work_limit =
            limit.min(monitor.statistics.work + self.work() + self.work() / POLISH_WORK_PARTS);
        self.settings.dual_tolerance = tight;
        let outcome = match self.run(Variant::Primal, Role::CleanUp, monitor) {
            Outcome::Stopped(Stop::WorkLimit) | Outcome::Stuck => Outcome::Optimal,
            outcome => outcome,
        };
        (self.settings.dual_tolerance, monitor.work_limit) = (usual, limit);
        self.conclude(outcome, Role::CleanUp, monitor)
    }

    /// Goes on from the `outcome` of a first run.
    pub(super) fn conclude(
        &mut self,
        mut outcome: Outcome,
        mut role: Role,
        monitor: &mut Monitor<'_>,
    ) -> Outcome {
        for run in 1.. {
            self.handover = None;
            if let Outcome::Outlasted = outcome {
                monitor.note("Going on with the primal simplex, as the dual is taking long");
                self.restore_bounds();
                outcome = self.run(Variant::Primal, role, monitor);
            }
            while let Outcome::Overtaken(point) = outcome {
                role = Role::Finish;
                let crossed = self.cross_over(&point, monitor);
                outcome = crossed.map_or_else(Outcome::Stopped, |()| self.run(Variant::Dual, role, monitor));
            }
            if let Outcome::Beaten(finish) = outcome {
                return self.adopt(*finish, monitor);
            }
            self.restore_costs();
            self.restore_bounds();
            self.compute_basic_values();
            self.tableau.refine_basic_values(&self.form, &mut self.vertex);
            self.compute_reduced_costs();
            let variant = match outcome {
                Outcome::Optimal if !(self.is_primal_feasible() && self.is_dual_feasible()) => {
                    self.suitable_variant()
                }
                Outcome::Unbounded(_) if !self.is_primal_feasible() => Variant::Dual,
                _ => return outcome,
            };
            // A finish shifts costs by more than a clean-up is meant for, and the primal has to undo that.
            if !(role == Role::Finish && variant == Variant::Primal) {
                role = Role::CleanUp;
            }
            if run == MOST_RUNS {
                break;
            }
            outcome = self.run(variant, role, monitor);
        }
        Outcome::Stuck
    }

    /// Becomes the racer's engine, and returns its outcome.
    fn adopt(&mut self, finish: Finish, monitor: &mut Monitor<'_>) -> Outcome {
        let Finish { engine, outcome, statistics } = finish;
        monitor.note("A solve from a first-order point, on another thread, has ended first");
        monitor.statistics.add(statistics);
        monitor.statistics.work += std::mem::replace(self, engine).work();
        outcome
    }

    /// Sets up the first basis, with its values and reduced costs, and chooses the algorithm.
    fn start(&mut self, algorithm: Algorithm, role: Role, monitor: &mut Monitor<'_>) -> Variant {
        let is_cold =
            std::mem::replace(&mut self.start, Start::FromBasis) == Start::Cold && role == Role::Main;
        if is_cold {
            if algorithm == Algorithm::Auto {
                if self.threads.count() > 0 {
                    self.racer = Some(Racer::new(&self.form));
                    self.start_racer();
                } else {
                    self.rival = Some(Rival::new(&self.form));
                }
                self.handover = Handover::new(&self.form, monitor.statistics.iterations);
            }
            self.crash(if algorithm == Algorithm::Primal { Crash::ForPrimal } else { Crash::ForDual });
            let method = if algorithm == Algorithm::Primal { "Primal" } else { "Dual" };
            let basis = if self.vertex.is_logical(&self.form) { "the logical" } else { "a crash" };
            monitor.note(&format!("{method} simplex, from {basis} basis"));
        }
        self.evaluate(monitor);
        match algorithm {
            Algorithm::Primal => Variant::Primal,
            Algorithm::Dual => Variant::Dual,
            Algorithm::Auto if is_cold => Variant::Dual,
            Algorithm::Auto => self.suitable_variant(),
        }
    }

    fn run(&mut self, variant: Variant, role: Role, monitor: &mut Monitor<'_>) -> Outcome {
        match variant {
            Variant::Primal => primal::run(self, role, monitor),
            Variant::Dual => dual::run(self, role, monitor),
        }
    }

    fn suitable_variant(&self) -> Variant {
        if self.is_primal_feasible() { Variant::Primal } else { Variant::Dual }
    }
}
