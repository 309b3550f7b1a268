//! Runs one algorithm, then alternates the two until the answer holds without perturbation.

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
        self.tableau.load_movable(&self.form, &self.vertex);
        self.factorize(monitor);
        self.compute_basic_values();
        self.compute_reduced_costs();
        let mut variant = match algorithm {
            Algorithm::Primal => Variant::Primal,
            Algorithm::Dual => Variant::Dual,
            Algorithm::Auto if role == Role::Main && crate::tune!("FEASPRIMAL", 0.0) == 0.0 => Variant::Dual,
            Algorithm::Auto => self.suitable_variant(),
        };
        for _ in 0..MOST_RUNS {
            let outcome = match variant {
                Variant::Primal => primal::run(self, role, monitor),
                Variant::Dual => dual::run(self, role, monitor),
            };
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
            role = Role::CleanUp;
        }
        Outcome::Stuck
    }

    fn suitable_variant(&self) -> Variant {
        if self.is_primal_feasible() { Variant::Primal } else { Variant::Dual }
    }
}
