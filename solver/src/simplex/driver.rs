//! Runs one algorithm, then alternates the two until the answer holds without perturbation.

use super::crash::Crash;
use super::rival::Rival;
use super::engine::{Engine, Outcome};
use super::monitor::Monitor;
use super::settings::Role;
use super::{dual, primal};
use crate::model::Algorithm;

/// Each clean-up leaves far less than the one before; one that has not ended by now is chasing noise.
const MOST_RUNS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Variant {
    Primal,
    Dual,
}

impl Engine {
    /// Solves the form from the current basis. Afterwards the vertex has the true costs and bounds.
    pub fn optimize(&mut self, algorithm: Algorithm, mut role: Role, monitor: &mut Monitor<'_>) -> Outcome {
        let is_cold = role == Role::Main && self.vertex.is_logical(&self.form);
        if is_cold && algorithm == Algorithm::Auto {
            self.rival = Some(Rival::new(&self.form));
        }
        if is_cold && crate::tune!("CRASH", 0.0) > 0.0 {
            self.crash(if crate::tune!("CRASH", 0.0) == 2.0 { Crash::ForPrimal } else { Crash::ForDual });
        }
        self.tableau.load_movable(&self.form, &self.vertex);
        self.factorize(monitor);
        self.compute_basic_values();
        self.compute_reduced_costs();
        let mut variant = match algorithm {
            Algorithm::Primal => Variant::Primal,
            Algorithm::Dual => Variant::Dual,
            Algorithm::Auto if is_cold && crate::tune!("FEASPRIMAL", 0.0) == 0.0 => Variant::Dual,
            Algorithm::Auto => self.suitable_variant(),
        };
        for _ in 0..MOST_RUNS {
            let mut outcome = self.run(variant, role, monitor);
            while let Outcome::Overtaken(point) = outcome {
                (variant, role) = (if crate::tune!("FINPRIMAL", 0.0) > 0.0 { Variant::Primal } else { Variant::Dual }, Role::Finish);
                outcome = self.cross_over(&point, monitor).map_or_else(Outcome::Stopped, |()| {
                    self.factorize(monitor);
                    self.compute_reduced_costs();
                    self.run(variant, role, monitor)
                });
            }
            self.restore_costs();
            self.restore_bounds();
            self.compute_basic_values();
            self.tableau.refine_basic_values(&self.form, &mut self.vertex);
            self.compute_reduced_costs();
            if crate::tune!("TRACE", 0.0) > 0.0 {
                eprintln!(
                    "{} it {} pinf {:e} dinf {:e} {:.10}",
                    variant == Variant::Dual,
                    monitor.statistics.iterations,
                    self.vertex.primal_infeasibility(self.settings.primal_tolerance),
                    self.vertex.dual_infeasibility(self.settings.dual_tolerance),
                    format!("{outcome:?}")
                );
            }
            variant = match outcome {
                Outcome::Optimal if !(self.is_primal_feasible() && self.is_dual_feasible()) => {
                    self.suitable_variant()
                }
                Outcome::Unbounded(_) if !self.is_primal_feasible() => Variant::Dual,
                _ => return outcome,
            };
            role = if role == Role::Finish && variant == Variant::Primal { Role::Finish } else { Role::CleanUp };
        }
        Outcome::Stuck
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
