//! Runs one algorithm, then alternates the two until the answer holds without perturbation.

use super::crash::Crash;
use super::engine::{Engine, Outcome};
use super::monitor::Monitor;
use super::rival::Rival;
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
        let mut variant = self.start(algorithm, role, monitor);
        for _ in 0..MOST_RUNS {
            let mut outcome = self.run(variant, role, monitor);
            while let Outcome::Overtaken(point) = outcome {
                role = Role::Finish;
                let crossed = self.cross_over(&point, monitor);
                outcome = crossed.map_or_else(Outcome::Stopped, |()| self.run(Variant::Dual, role, monitor));
            }
            self.restore_costs();
            self.restore_bounds();
            self.compute_basic_values();
            self.tableau.refine_basic_values(&self.form, &mut self.vertex);
            self.compute_reduced_costs();
            variant = match outcome {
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
        }
        Outcome::Stuck
    }

    /// Sets up the first basis, with its values and reduced costs, and chooses the algorithm.
    fn start(&mut self, algorithm: Algorithm, role: Role, monitor: &mut Monitor<'_>) -> Variant {
        let is_cold = role == Role::Main && self.vertex.is_logical(&self.form);
        if is_cold {
            self.rival = (algorithm == Algorithm::Auto).then(|| Rival::new(&self.form));
            self.crash(if algorithm == Algorithm::Primal { Crash::ForPrimal } else { Crash::ForDual });
            let method = if algorithm == Algorithm::Primal { "Primal" } else { "Dual" };
            let basis = if self.vertex.is_logical(&self.form) { "the logical" } else { "a crash" };
            monitor.note(&format!("{method} simplex, from {basis} basis"));
        }
        self.tableau.load_movable(&self.form, &self.vertex);
        self.factorize(monitor);
        self.compute_basic_values();
        self.compute_reduced_costs();
        if is_cold && tune!("DBG", 0) > 0.0 {
            //TUNE
            let v = &self.vertex;
            eprintln!(
                "FEAT m {} n {} nz {} pinf {} dinf {} dhard {} eq {} cost {} box {} crash {}",
                self.form.rows,
                self.form.structurals,
                self.form.entries,
                v.positions().filter(|&p| v.primal_violation(p) > 1e-7).count(),
                v.variables().filter(|&p| v.dual_violation(p) > 1e-7).count(),
                v.variables().filter(|&p| v.dual_violation(p) > 1e-7 && v.range(p).is_infinite()).count(),
                v.variables().skip(self.form.structurals).filter(|&p| v.range(p) == 0.0).count(),
                v.variables().filter(|&p| v.cost[p] != 0.0).count(),
                v.variables().filter(|&p| v.range(p) > 0.0 && v.range(p).is_finite()).count(),
                v.variables().take(self.form.structurals).filter(|&p| v.is_basic(p)).count()
            ); //TUNE
        } //TUNE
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
