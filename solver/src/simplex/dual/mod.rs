//! The dual simplex method: keep the reduced costs feasible, and drive out the bound violations.

mod feasibility;
mod pricing;
mod ratio_test;
mod shortlist;

use self::pricing::{DualPricing, Leaving};
pub use self::ratio_test::collect_along_row;
use self::ratio_test::{DualRatioTest, Entering};
use self::shortlist::Shortlist;
use super::anti_cycling::{Advice, CycleGuard, Motion};
use super::engine::{Engine, Outcome};
use super::iteration::{Method, Step, objection};
use super::monitor::{Monitor, Stop};
use super::renumbering::Renumbering;
use super::settings::Role;
use super::view::View;
use crate::model::Phase;
use crate::profile::Task;

/// Runs the dual simplex from the engine's basis, whose reduced costs are up to date.
///
/// It may leave the costs changed. If the model has no dual feasible basis they are shifted until it
/// has, so `Optimal` then means only that the point is feasible.
pub fn run(engine: &mut Engine, role: Role, monitor: &mut Monitor<'_>) -> Outcome {
    let mut dual = Dual {
        pricing: DualPricing::new(engine.settings.pricing_rule(role), engine),
        ratio_test: DualRatioTest::new(engine),
        guard: engine.settings.cycle_guard(engine.form.variables()),
        renumbering: Renumbering::new(engine.form.rows),
        shortlist: None,
        phase: Phase::DualTwo,
        engine,
    };
    let iterations_before = monitor.statistics.iterations;
    match role {
        Role::Main | Role::Finish => dual.pricing.compute_weights(dual.engine, monitor),
        Role::Resume => dual.pricing.recall_weights(dual.engine),
        Role::CleanUp => {}
    }
    if let Role::Main | Role::Resume = role {
        dual.engine.flip_to_dual_feasibility();
        // Undoing a perturbation can take more pivots than a resumed solve needs. A stall still gets one.
        if role == Role::Main && dual.guard.may_perturb() {
            dual.perturb();
        }
        if dual.engine.needs_dual_phase_one()
            && let outcome @ (Outcome::Stopped(_)
            | Outcome::Overtaken(_)
            | Outcome::Beaten(_)
            | Outcome::Outlasted) = dual.run_phase_one(monitor)
        {
            return outcome;
        }
    }
    if role == Role::Finish {
        // Flips would throw away what primal feasibility the basis has.
        dual.engine.shift_to_dual_feasibility(0.0);
        if dual.guard.may_perturb() {
            dual.perturb();
        }
    }
    // Rules for ties hold only if every variable takes part.
    if dual.guard.may_perturb() {
        dual.shortlist = Shortlist::new(dual.engine);
    }
    let outcome = dual.run_to_verdict(monitor);
    if role == Role::Resume && monitor.statistics.iterations > iterations_before {
        dual.pricing.keep_weights(dual.engine);
    }
    engine.tableau.drop_shortlist(&engine.form, &engine.vertex);
    outcome
}

struct Dual<'a> {
    engine: &'a mut Engine,
    pricing: DualPricing,
    ratio_test: DualRatioTest,
    guard: CycleGuard,
    renumbering: Renumbering,
    shortlist: Option<Shortlist>,
    phase: Phase,
}

impl Method for Dual<'_> {
    fn engine(&mut self) -> &mut Engine {
        self.engine
    }

    fn recompute(&mut self) {
        let _timer = Task::Recompute.begin();
        let margin = if self.guard.may_perturb() { self.engine.settings.dual_tolerance } else { 0.0 };
        self.engine.compute_reduced_costs();
        if let Some(shortlist) = &mut self.shortlist {
            shortlist.review(self.engine);
        }
        self.engine.flip_to_dual_feasibility();
        self.engine.shift_to_dual_feasibility(margin);
        self.engine.compute_basic_values();
        self.pricing.rescore_all(&self.engine.vertex);
    }

    fn recall_deferred(&mut self) {
        self.pricing.recall_deferred();
    }

    fn follow_factorization(&mut self) {
        let _timer = Task::Factorize.begin();
        self.renumbering.apply(self.engine, self.pricing.weights());
    }

    fn iterate(&mut self, monitor: &mut Monitor<'_>) -> Result<Step, Stop> {
        let Self { engine, pricing, ratio_test, guard, .. } = self;
        let Some(leaving) = pricing.choose_row(&engine.vertex, &mut engine.tableau, guard.rule()) else {
            return Ok(Step::Verdict(Outcome::Optimal));
        };
        engine.admit(self.phase, monitor)?;
        engine.tableau.compute_row(&engine.form);
        let Some(entering) = ratio_test.choose_column(leaving, engine, guard) else {
            if let Some(shortlist) = self.shortlist.as_mut().filter(|_| engine.tableau.is_shortlisted()) {
                shortlist.run_out();
                return Ok(Step::Retry);
            }
            return Ok(Step::Verdict(self.infeasibility_proof(leaving)));
        };
        engine.tableau.compute_column(&engine.form, entering.variable);
        let quality = engine.tableau.judge_pivot(leaving.position, entering.variable);
        let was_deferred = pricing.is_deferred(leaving.position);
        if let Some(step) =
            objection(quality, was_deferred, || pricing.defer(leaving.position, &engine.vertex))
        {
            return Ok(step);
        }
        pricing.update_weights(leaving, &engine.vertex, &mut engine.tableau);
        self.move_duals(leaving, entering);
        self.flip_bounds();
        let advice = self.record(leaving, entering, monitor);
        let step = self.exchange(leaving, entering);
        if advice == Advice::Perturb {
            self.perturb();
        }
        Ok(step)
    }
}

impl Dual<'_> {
    fn run_phase_one(&mut self, monitor: &mut Monitor<'_>) -> Outcome {
        self.phase = Phase::DualOne;
        self.engine.impose_phase_one_bounds();
        let outcome = self.run_to_verdict(monitor);
        self.engine.restore_bounds();
        self.guard.record_progress();
        self.phase = Phase::DualTwo;
        outcome
    }

    fn perturb(&mut self) {
        self.engine.perturbation.perturb_costs(&mut self.engine.vertex);
    }

    /// Steps the reduced costs along the pivot row until the entering one is zero.
    fn move_duals(&mut self, leaving: Leaving, entering: Entering) {
        let Engine { vertex, tableau, settings, .. } = self.engine;
        let (row, reduced_cost) = (tableau.row.view(), vertex.reduced_cost[entering.variable]);
        if entering.is_degenerate {
            // The reduced cost may be slightly wrong in sign. A shift avoids a step backwards.
            vertex.shift_cost(entering.variable, -reduced_cost);
            vertex.reduced_cost[leaving.variable] = 0.0;
        } else {
            let step = reduced_cost / row.at(entering.variable);
            row.add_to(-step, &mut vertex.reduced_cost, settings.isa);
            vertex.reduced_cost[leaving.variable] = -step;
        }
    }

    /// Takes the variables that the ratio test passed to their other bounds.
    fn flip_bounds(&mut self) {
        if self.ratio_test.flips().next().is_none() {
            return;
        }
        let Engine { form, vertex, tableau, settings, .. } = self.engine;
        tableau.solve(self.ratio_test.flips().flat_map(|variable| {
            let before = vertex.value[variable];
            vertex.rest(variable, vertex.side(variable).opposite());
            form.column(variable, before - vertex.value[variable])
        }));
        let changes = View::of(&tableau.solution);
        changes.add_to(1.0, &mut vertex.basic_value, settings.isa);
        // A dense pivot column has every row rescored in a moment.
        if let View::Sparse(_) = View::of(&tableau.column) {
            self.pricing.rescore_along(changes, vertex);
        }
    }

    fn record(&mut self, leaving: Leaving, entering: Entering, monitor: &mut Monitor<'_>) -> Advice {
        let (vertex, blocker) = (&self.engine.vertex, entering.variable);
        let motion = if entering.is_degenerate {
            Motion::Degenerate { blocker, side: vertex.side(blocker), other: leaving.variable }
        } else {
            Motion::Progress
        };
        monitor.statistics.count_iteration(self.phase);
        self.guard.record(motion, vertex, &mut monitor.statistics)
    }

    /// Moves the entering variable until the leaving one is on its bound, and swaps them.
    fn exchange(&mut self, leaving: Leaving, entering: Entering) -> Step {
        let Engine { form, vertex, tableau, settings, .. } = self.engine;
        let excess = vertex.basic_value[leaving.position] - vertex.bound(leaving.variable, leaving.side);
        let step = excess / tableau.column[leaving.position];
        let column = View::of(&tableau.column);
        column.add_to(-step, &mut vertex.basic_value, settings.isa);
        vertex.exchange(
            leaving.position,
            leaving.side,
            entering.variable,
            vertex.value[entering.variable] + step,
        );
        self.pricing.rescore_along(column, vertex);
        tableau.update(form, vertex, leaving.position, leaving.variable).into()
    }

    /// The leaving row of `B⁻¹` combines the rows into one that the bounds cannot satisfy.
    fn infeasibility_proof(&self, leaving: Leaving) -> Outcome {
        let multipliers = self.engine.tableau.inverse_row.values();
        Outcome::Infeasible(
            multipliers.iter().map(|value| leaving.side.outward() * value).collect::<Vec<_>>().into(),
        )
    }
}
