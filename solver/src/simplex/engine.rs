//! The state that the primal and the dual simplex hand to each other.

use std::sync::Arc;

use super::first_order::Approximation;
use super::form::Form;
use super::handover::Handover;
use super::monitor::{Monitor, Stop};
use super::perturbation::Perturbation;
use super::racer::{Finish, Racer};
use super::resume::KeptWeights;
use super::rival::Rival;
use super::settings::Settings;
use super::tableau::Tableau;
use super::vertex::Vertex;
use crate::model::{Basis, Phase, Progress};
use crate::sparse::{Dense, Row, Variable};
use crate::threads::Threads;

/// How a run of the simplex method ended, in terms of the scaled form.
pub enum Outcome {
    Optimal,
    /// With a Farkas vector.
    Infeasible(Dense<Row, f64>),
    /// With a ray.
    Unbounded(Dense<Variable, f64>),
    Stopped(Stop),
    /// The first-order method has come near the optimum first.
    Overtaken(Approximation),
    /// The solve on another thread has ended first.
    Beaten(Box<Finish>),
    /// The dual simplex has used up its pivots, and the primal should take over.
    Outlasted,
    /// No usable pivot is left.
    Stuck,
}

/// Where the next run begins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    /// At the logical basis for want of a better one, so a crash may replace it.
    Cold,
    FromBasis,
}

pub struct Engine {
    pub(super) start: Start,
    /// Shared only with the racer.
    pub(super) form: Arc<Form>,
    pub(super) vertex: Vertex,
    pub(super) tableau: Tableau,
    pub(super) perturbation: Perturbation,
    pub(super) settings: Settings,
    pub(super) threads: Threads,
    pub(super) rival: Option<Rival>,
    pub(super) racer: Option<Racer>,
    pub(super) handover: Option<Handover>,
    pub(super) weights: KeptWeights,
}

impl Engine {
    /// Starts from `basis`, or from the logical one.
    pub fn new(form: impl Into<Arc<Form>>, basis: Option<&Basis>, settings: Settings) -> Self {
        let form = form.into();
        let vertex = basis.map_or_else(|| Vertex::logical(&form), |basis| Vertex::from_basis(&form, basis));

        let threads = Threads::beside_caller(settings.threads);
        let tableau = Tableau::new(&form, settings.update, settings.isa, &threads);
        Self {
            start: if basis.is_some() { Start::FromBasis } else { Start::Cold },
            form,
            vertex,
            tableau,
            perturbation: Perturbation::new(settings.seed),
            settings,
            rival: None,
            racer: None,
            handover: None,
            weights: KeptWeights::None,
            threads,
        }
    }

    /// Keeps the starting basis from being taken for singular if it is only nearly so.
    pub fn trust_small_pivots(&mut self) {
        self.tableau.trust_small_pivots();
    }

    /// Computes the values and reduced costs of the basis, after factorizing it if that is still to do.
    pub fn evaluate(&mut self, monitor: &mut Monitor<'_>) {
        if !self.tableau.is_factorized() {
            self.tableau.load_movable(&self.form, &self.vertex);
            self.factorize(monitor);
        }
        self.compute_basic_values();
        self.compute_reduced_costs();
    }

    pub(super) fn factorize(&mut self, monitor: &mut Monitor<'_>) {
        self.tableau.factorize(&self.form, &mut self.vertex);
        monitor.statistics.refactorizations += 1;
    }

    /// Gives the other methods their chance. Returns the outcome if that ends the run.
    pub(super) fn yield_to_others(&mut self, monitor: &mut Monitor<'_>) -> Option<Outcome> {
        self.start_racer();
        let Self { form, vertex, tableau, settings, rival, racer, handover, .. } = self;
        let (work, iterations) = (tableau.work(), monitor.statistics.iterations);
        if handover
            .as_mut()
            .is_some_and(|rule| rule.is_called_for(vertex, settings.primal_tolerance, iterations))
        {
            return Some(Outcome::Outlasted);
        }
        let outcome = if let Some(racer) = racer {
            racer.finish_by(work, monitor).map(|finish| finish.map(Outcome::Beaten))
        } else {
            let rival = rival.as_mut()?;
            rival.foresee(work, iterations, vertex, settings.primal_tolerance);
            rival.take_turn(form, work, monitor).map(|point| point.map(Outcome::Overtaken))
        };
        outcome.unwrap_or_else(|stop| Some(Outcome::Stopped(stop)))
    }

    /// Factorizes unless the factors are fresh.
    pub(super) fn drop_updates(&mut self, monitor: &mut Monitor<'_>) {
        if self.tableau.updates() > 0 {
            self.factorize(monitor);
        }
    }

    pub(super) fn compute_basic_values(&mut self) {
        self.tableau.compute_basic_values(&self.form, &mut self.vertex);
    }

    pub(super) fn compute_reduced_costs(&mut self) {
        self.tableau.compute_reduced_costs(&self.form, &mut self.vertex, self.settings.isa);
    }

    /// Undoes every perturbation and shift of the costs.
    pub(super) fn restore_costs(&mut self) {
        self.vertex.cost.all_mut().copy_from_slice(self.form.cost.all());
    }

    /// Undoes every perturbation and shift of the bounds, and puts the nonbasic variables on them.
    pub(super) fn restore_bounds(&mut self) {
        let Self { form, vertex, .. } = self;
        let is_fixed =
            |lower: &Dense<Variable, f64>, upper: &Dense<Variable, f64>, at| lower[at] == upper[at];
        let changes_movers = vertex
            .variables()
            .any(|at| is_fixed(&form.lower, &form.upper, at) != is_fixed(&vertex.lower, &vertex.upper, at));
        vertex.replace_bounds(|variable| (form.lower[variable], form.upper[variable]));
        if changes_movers {
            self.tableau.load_movable(form, vertex);
        }
    }

    pub(super) fn is_primal_feasible(&self) -> bool {
        self.vertex.primal_infeasibility(self.settings.primal_tolerance) == 0.0
    }

    pub(super) fn is_dual_feasible(&self) -> bool {
        self.vertex.dual_infeasibility(self.settings.dual_tolerance) == 0.0
    }

    /// Asks the monitor whether another iteration of `phase` may begin.
    #[inline]
    pub(super) fn admit(&self, phase: Phase, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        let Self { form, vertex, settings, .. } = self;
        monitor.admit(self.tableau.work(), form.variables(), |iterations| {
            let objective: f64 =
                vertex.variables().map(|variable| form.cost[variable] * vertex.value_of(variable)).sum();
            Progress {
                iterations,
                phase,
                objective: form.objective_factor * objective + form.constant,
                primal_infeasibility: vertex.primal_infeasibility(settings.primal_tolerance),
                dual_infeasibility: vertex.dual_infeasibility(settings.dual_tolerance),
            }
        })
    }
}
