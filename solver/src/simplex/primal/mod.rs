//! The primal simplex method: reach a feasible point, then keep it feasible and lower the objective.

mod phase_one;
mod pricing;
mod ratio_test;

use self::phase_one::Violations;
use self::pricing::{Entering, PrimalPricing};
pub use self::ratio_test::collect_along_column;
use self::ratio_test::{Blocker, PrimalRatioTest};
use super::anti_cycling::{Advice, CycleGuard, Motion};
use super::engine::{Engine, Outcome};
use super::iteration::{Method, Step, objection};
use super::monitor::{Monitor, Stop};
use super::settings::Role;
use super::tableau::PivotQuality;
use super::view::View;
use crate::model::Phase;
use crate::profile::Task;
use crate::sparse::{Dense, Position};

/// In phase 2, a violation up to this many tolerances is drift, and its bound is shifted to cover it.
/// A larger one sends the method back to phase 1.
const LARGEST_SHIFT: f64 = 1000.0;

/// Runs the primal simplex from the engine's basis. It may leave the bounds and costs changed.
pub fn run(engine: &mut Engine, role: Role, monitor: &mut Monitor<'_>) -> Outcome {
    let mut primal = Primal {
        pricing: PrimalPricing::new(engine.settings.pricing_rule(role), engine),
        ratio_test: PrimalRatioTest::new(engine),
        guard: engine.settings.cycle_guard(engine.form.variables()),
        violations: Violations::new(engine.form.rows, engine.settings.primal_tolerance),
        phase: Phase::PrimalOne,
        engine,
    };
    let iterations_before = monitor.statistics.iterations;
    if role == Role::Resume {
        primal.pricing.recall_weights(primal.engine);
    }
    let outcome = primal.run_to_verdict(monitor);
    if role == Role::Resume && monitor.statistics.iterations > iterations_before {
        primal.pricing.keep_weights(primal.engine);
    }
    outcome
}

struct Primal<'a> {
    engine: &'a mut Engine,
    pricing: PrimalPricing,
    ratio_test: PrimalRatioTest,
    guard: CycleGuard,
    violations: Violations,
    phase: Phase,
}

impl Method for Primal<'_> {
    fn engine(&mut self) -> &mut Engine {
        self.engine
    }

    fn recompute(&mut self) {
        let _timer = Task::Recompute.begin();
        self.engine.compute_basic_values();
        if self.phase == Phase::PrimalTwo {
            self.shift_bounds();
        }
        self.choose_phase();
    }

    fn recall_deferred(&mut self) {
        self.pricing.recall_deferred();
    }

    fn iterate(&mut self, monitor: &mut Monitor<'_>) -> Result<Step, Stop> {
        let Self { engine, pricing, ratio_test, guard, violations, .. } = self;
        let Some(entering) = pricing.choose_column(engine, guard.rule()) else {
            return Ok(Step::Verdict(self.verdict_without_candidates()));
        };
        engine.admit(self.phase, monitor)?;
        let Some(blocker) = ratio_test.choose_row(entering, violations, engine, guard) else {
            return Ok(self.unblocked(entering));
        };
        let step = match engine.vertex.position[blocker.variable] {
            None => self.flip(entering, blocker),
            Some(position) => {
                engine.tableau.compute_inverse_row(position);
                engine.tableau.compute_row(&engine.form);
                let quality = engine.tableau.judge_pivot(position, entering.variable);
                if let Some(step) = self.objection(quality, entering) {
                    return Ok(step);
                }
                self.pricing.update_weights(entering.variable, position, self.engine);
                self.exchange(entering, blocker, position)
            }
        };
        let advice = self.record(entering, blocker, monitor);
        if self.phase == Phase::PrimalOne {
            self.follow_violations();
        }
        if advice == Advice::Perturb {
            self.perturb();
            self.choose_phase();
        }
        Ok(step)
    }
}

impl Primal<'_> {
    /// Sets the costs of the phase that the point calls for, and prices every variable.
    fn choose_phase(&mut self) {
        self.violations.survey(&mut self.engine.vertex);
        let phase = if self.violations.any() { Phase::PrimalOne } else { Phase::PrimalTwo };
        if std::mem::replace(&mut self.phase, phase) != phase {
            self.guard.record_progress();
        }
        if phase == Phase::PrimalTwo {
            self.engine.restore_costs();
        }
        self.engine.compute_reduced_costs();
        self.pricing.rescore_all(&self.engine.vertex);
    }

    fn perturb(&mut self) {
        self.engine.perturbation.perturb_bounds(&mut self.engine.vertex);
    }

    fn shift_bounds(&mut self) {
        let Engine { vertex, settings, .. } = self.engine;
        let drift = settings.primal_tolerance..LARGEST_SHIFT * settings.primal_tolerance;
        for position in vertex.positions() {
            if drift.contains(&vertex.primal_violation(position)) {
                let (variable, value) = (vertex.basic[position], vertex.basic_value[position]);
                vertex.set_bounds(
                    variable,
                    vertex.lower[variable].min(value),
                    vertex.upper[variable].max(value),
                );
            }
        }
    }

    fn objection(&mut self, quality: PivotQuality, entering: Entering) -> Option<Step> {
        let was_deferred = self.pricing.is_deferred(entering.variable);
        objection(quality, was_deferred, || self.pricing.defer(entering.variable, &self.engine.vertex))
    }

    /// Moves the basic variables along the pivot column.
    fn advance(&mut self, entering: Entering, blocker: Blocker) {
        let Engine { vertex, tableau, settings, .. } = self.engine;
        if blocker.step > 0.0 {
            View::of(&tableau.column).add_to(
                -entering.direction * blocker.step,
                &mut vertex.basic_value,
                settings.isa,
            );
        }
    }

    /// Takes the entering variable to its other bound, with no change of basis.
    fn flip(&mut self, entering: Entering, blocker: Blocker) -> Step {
        self.advance(entering, blocker);
        self.engine.vertex.rest(entering.variable, blocker.side);
        self.pricing.follow(entering.variable, &self.engine.vertex);
        Step::Continue
    }

    fn exchange(&mut self, entering: Entering, blocker: Blocker, position: Position) -> Step {
        self.advance(entering, blocker);
        let Engine { form, vertex, tableau, settings, .. } = self.engine;
        let dual_step = vertex.reduced_cost[entering.variable] / tableau.column[position];
        tableau.row.view().add_to(-dual_step, &mut vertex.reduced_cost, settings.isa);
        vertex.reduced_cost[blocker.variable] = -dual_step - self.violations.release(position);

        let reached = vertex.basic_value[position];
        let value = vertex.value[entering.variable] + entering.direction * blocker.step;
        vertex.exchange(position, blocker.side, entering.variable, value);
        // A variable that had overshot its bound stays where it is: snapping it back would move the others.
        if blocker.step == 0.0 {
            vertex.value[blocker.variable] = reached;
        }
        self.pricing.follow(entering.variable, vertex);
        self.pricing.follow(blocker.variable, vertex);
        self.pricing.rescore_along(tableau.row.view(), vertex);
        tableau.update(form, vertex, position, blocker.variable).into()
    }

    fn record(&mut self, entering: Entering, blocker: Blocker, monitor: &mut Monitor<'_>) -> Advice {
        let motion = if blocker.step > 0.0 {
            Motion::Progress
        } else {
            Motion::Degenerate { blocker: blocker.variable, side: blocker.side, other: entering.variable }
        };
        monitor.statistics.count_iteration(self.phase);
        self.guard.record(motion, &self.engine.vertex, &mut monitor.statistics)
    }

    /// Updates the reduced costs for the violations that the step ended or began.
    fn follow_violations(&mut self) {
        let costs_changed = self.violations.follow_step(self.engine);
        if !self.violations.any() {
            self.choose_phase();
        } else if costs_changed {
            let Engine { vertex, tableau, settings, .. } = self.engine;
            tableau.prices.view().add_to(-1.0, &mut vertex.reduced_cost, settings.isa);
            self.pricing.rescore_along(tableau.prices.view(), vertex);
        }
    }

    /// At the least sum of violations, the duals combine the rows into one that the bounds cannot satisfy.
    fn verdict_without_candidates(&self) -> Outcome {
        match self.phase {
            Phase::PrimalOne => Outcome::Infeasible(self.engine.tableau.multipliers.values().to_vec().into()),
            _ => Outcome::Optimal,
        }
    }

    /// Nothing stops the step. That is a ray in phase 2, and noise in phase 1, whose objective has a floor.
    fn unblocked(&mut self, entering: Entering) -> Step {
        if self.phase == Phase::PrimalOne {
            let verdict = Step::Verdict(self.verdict_without_candidates());
            return self.objection(PivotQuality::Poor, entering).unwrap_or(verdict);
        }
        let Engine { form, vertex, tableau, .. } = &*self.engine;
        let mut ray = Dense::zeros(form.variables());
        ray[entering.variable] = entering.direction;
        tableau
            .column
            .iter()
            .for_each(|(position, entry)| ray[vertex.basic[position]] = -entering.direction * entry);
        Step::Verdict(Outcome::Unbounded(ray))
    }
}
