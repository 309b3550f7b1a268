//! The primal simplex method: reach a feasible point, then keep it feasible and lower the objective.

mod phase_one;
mod pricing;
mod ratio_test;

use self::phase_one::Violations;
use self::pricing::{Entering, PrimalPricing};
pub use self::ratio_test::collect_along_column;
use self::ratio_test::{Blocker, PrimalRatioTest};
use super::anti_cycling::{Advice, CycleGuard, Motion};
use super::basis_state::BasisState;
use super::pivot_loop::{Iteration, Step, objection};
use super::resume::KeptWeights;
use super::settings::Role;
use super::tableau::PivotQuality;
use super::view::View;
use super::workspace::Workspace;
use crate::model::{Claim, Monitor, Phase, Stop};
use crate::profile::Task;
use crate::sparse::{Dense, Position, Variable};

/// In phase 2, a violation up to this many tolerances is drift, and its bound is shifted to cover it.
/// A larger one sends the method back to phase 1.
const LARGEST_SHIFT: f64 = 1000.0;

/// One run of the primal simplex. It may leave the bounds and costs changed.
pub struct PrimalSimplex {
    pricing: PrimalPricing,
    ratio_test: PrimalRatioTest,
    guard: CycleGuard,
    violations: Violations,
    phase: Phase,
}

impl Iteration for PrimalSimplex {
    fn iterate(&mut self, workspace: &mut Workspace, monitor: &mut Monitor<'_>) -> Result<Step, Stop> {
        let Self { pricing, ratio_test, guard, violations, .. } = self;
        let Some(entering) = pricing.choose_column(workspace, guard.rule()) else {
            return Ok(Step::Verdict(self.verdict_without_candidates(workspace)));
        };
        workspace.admit(self.phase, monitor)?;
        let Some(blocker) = ratio_test.choose_row(entering, violations, workspace, guard) else {
            return Ok(self.unblocked(entering, workspace));
        };
        let step = if let Some(position) = workspace.state.position[blocker.variable] {
            pricing.compute_row(position, workspace);
            let quality = workspace.tableau.judge_pivot(position, entering.variable);
            if let Some(step) = self.objection(quality, entering, &workspace.state) {
                return Ok(step);
            }
            self.pricing.update_weights(entering.variable, position, workspace);
            self.exchange(entering, blocker, position, workspace)
        } else {
            self.flip(entering, blocker, workspace)
        };
        let advice = self.record(entering, blocker, &workspace.state, monitor);
        if self.phase == Phase::PrimalOne {
            self.follow_violations(workspace);
        }
        if advice == Advice::Perturb {
            self.perturb(workspace);
        }
        Ok(step)
    }

    fn recompute(&mut self, workspace: &mut Workspace) {
        let _timer = Task::Recompute.begin();
        workspace.compute_basic_values();
        if self.phase == Phase::PrimalTwo {
            Self::shift_bounds(workspace);
        }
        self.choose_phase(workspace);
    }

    fn refactorize(&mut self, workspace: &mut Workspace, monitor: &mut Monitor<'_>) {
        self.pricing.recall_deferred();
        workspace.factorize(monitor);
    }
}

impl PrimalSimplex {
    /// Begins at the workspace's basis.
    pub fn begin(workspace: &mut Workspace, role: Role, kept: &KeptWeights) -> Self {
        let guard = workspace.settings.cycle_guard(workspace.lp.variables());
        // Crossover leaves many basic values a hair from their bounds. Steps that short look like progress to the guard.
        if role == Role::Finish && guard.may_perturb() {
            workspace.perturbation.perturb_basic_bounds(&mut workspace.state);
        }
        let Workspace { lp, settings, .. } = &*workspace;
        let mut pricing = PrimalPricing::new(role, workspace);
        if role == Role::Resume {
            pricing.recall_weights(kept);
        }
        Self {
            pricing,
            ratio_test: PrimalRatioTest::new(workspace),
            guard,
            violations: Violations::new(lp.rows, settings.primal_tolerance),
            // Values that are computed anew may have errors that these have not. Phase 2 takes them for drift.
            phase: if workspace.is_primal_feasible() { Phase::PrimalTwo } else { Phase::PrimalOne },
        }
    }

    pub fn into_weights(self) -> Option<KeptWeights> {
        self.pricing.into_weights()
    }

    /// Sets the costs of the phase that the point calls for, and prices every variable.
    fn choose_phase(&mut self, workspace: &mut Workspace) {
        self.violations.survey(&mut workspace.state);
        let phase = if self.violations.any() { Phase::PrimalOne } else { Phase::PrimalTwo };
        if std::mem::replace(&mut self.phase, phase) != phase {
            self.guard.record_progress();
        }
        if phase == Phase::PrimalTwo {
            workspace.restore_costs();
        }
        workspace.compute_reduced_costs();
        self.pricing.rescore_all(&workspace.state);
    }

    fn perturb(&mut self, workspace: &mut Workspace) {
        workspace.perturbation.perturb_bounds(&mut workspace.state);
        self.choose_phase(workspace);
    }

    fn shift_bounds(workspace: &mut Workspace) {
        let Workspace { state, settings, .. } = workspace;
        let drift = settings.primal_tolerance..LARGEST_SHIFT * settings.primal_tolerance;
        for position in state.positions() {
            if drift.contains(&state.primal_violation(position)) {
                let (variable, value) = (state.basic[position], state.basic_value[position]);
                state.set_bounds(
                    variable,
                    state.lower[variable].min(value),
                    state.upper[variable].max(value),
                );
            }
        }
    }

    fn objection(&mut self, quality: PivotQuality, entering: Entering, state: &BasisState) -> Option<Step> {
        let was_deferred = self.pricing.is_deferred(entering.variable);
        objection(quality, was_deferred, || self.pricing.defer(entering.variable, state))
    }

    /// Moves the basic variables along the pivot column.
    fn move_values(entering: Entering, blocker: Blocker, workspace: &mut Workspace) {
        let Workspace { state, tableau, .. } = workspace;
        if blocker.step > 0.0 {
            let multiple = -entering.direction * blocker.step;
            tableau.passes.add_multiple(multiple, View::of(&tableau.column), &mut state.basic_value);
        }
    }

    /// Takes the entering variable to its other bound, with no change of basis.
    fn flip(&mut self, entering: Entering, blocker: Blocker, workspace: &mut Workspace) -> Step {
        Self::move_values(entering, blocker, workspace);
        workspace.state.rest(entering.variable, blocker.side);
        self.pricing.follow(entering.variable, &workspace.state);
        Step::Continue
    }

    fn exchange(
        &mut self,
        entering: Entering,
        blocker: Blocker,
        position: Position,
        workspace: &mut Workspace,
    ) -> Step {
        Self::move_values(entering, blocker, workspace);
        let Workspace { lp, state, tableau, .. } = workspace;
        let dual_step = state.reduced_cost[entering.variable] / tableau.column[position];
        tableau.passes.add_multiple(-dual_step, tableau.row.view(), &mut state.reduced_cost);
        state.reduced_cost[blocker.variable] = -dual_step - self.violations.release(position);

        let reached = state.basic_value[position];
        let value = state.value[entering.variable] + entering.direction * blocker.step;
        state.exchange(position, blocker.side, entering.variable, value);
        // A variable that had overshot its bound stays where it is: snapping it back would move the others.
        if blocker.step == 0.0 {
            state.value[blocker.variable] = reached;
        }
        self.pricing.follow(entering.variable, state);
        self.pricing.follow(blocker.variable, state);
        self.pricing.rescore_along(tableau.row.view(), state);
        tableau.update(lp, state, position, blocker.variable).into()
    }

    fn record(
        &mut self,
        entering: Entering,
        blocker: Blocker,
        state: &BasisState,
        monitor: &mut Monitor<'_>,
    ) -> Advice {
        let motion = if blocker.step > 0.0 {
            Motion::Progress
        } else {
            Motion::Degenerate { blocker: blocker.variable, side: blocker.side, other: entering.variable }
        };
        monitor.statistics.count_iteration(self.phase);
        self.guard.record(motion, state, &mut monitor.statistics)
    }

    /// Updates the reduced costs for the violations that the step ended or began.
    fn follow_violations(&mut self, workspace: &mut Workspace) {
        let costs_changed = self.violations.follow_step(workspace);
        if !self.violations.any() {
            self.choose_phase(workspace);
        } else if costs_changed {
            let Workspace { state, tableau, .. } = workspace;
            tableau.passes.add_multiple(-1.0, tableau.prices.view(), &mut state.reduced_cost);
            self.pricing.rescore_along(tableau.prices.view(), state);
        }
    }

    /// At the least sum of violations, the duals combine the rows into one that the bounds cannot satisfy.
    fn verdict_without_candidates(&self, workspace: &Workspace) -> Claim {
        match self.phase {
            Phase::PrimalOne => {
                Claim::Infeasible(workspace.tableau.factors.multipliers.values().to_vec().into())
            }
            _ => Claim::Optimal,
        }
    }

    /// Nothing stops the step. That is a ray in phase 2, and noise in phase 1, whose objective has a floor.
    fn unblocked(&mut self, entering: Entering, workspace: &Workspace) -> Step {
        if self.phase == Phase::PrimalOne {
            let verdict = Step::Verdict(self.verdict_without_candidates(workspace));
            return self.objection(PivotQuality::Poor, entering, &workspace.state).unwrap_or(verdict);
        }
        let Workspace { lp, state, tableau, .. } = workspace;
        let mut ray = Dense::<Variable, f64>::zeros(lp.variables());
        ray[entering.variable] = entering.direction;
        tableau
            .column
            .iter()
            .for_each(|(position, entry)| ray[state.basic[position]] = -entering.direction * entry);
        Step::Verdict(Claim::Unbounded(ray.all().to_vec().into()))
    }
}
