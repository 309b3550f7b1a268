//! The dual simplex method: keep the reduced costs feasible, and drive out the bound violations.

mod feasibility;
mod implied_bounds;
mod pricing;
mod ratio_test;
mod shortlist;

use self::pricing::{DualPricing, Leaving};
pub use self::ratio_test::PivotRow;
use self::ratio_test::{DualRatioTest, Entering};
use self::shortlist::Shortlist;
use super::anti_cycling::{Advice, CycleGuard, Motion};
use super::basis_state::BasisState;
use super::perturbation::COST_SHARE;
use super::pivot_loop::{Iteration, PivotLoop, Step, objection};
use super::renumbering::Renumbering;
use super::resume::KeptWeights;
use super::settings::Role;
use super::view::View;
use super::workspace::Workspace;
use crate::model::{Claim, Monitor, Phase, Stop};
use crate::profile::Task;

/// One run of the dual simplex.
///
/// It may leave the costs changed. If the model has no dual feasible basis they are shifted until it
/// has, so `Optimal` then means only that the point is feasible.
pub struct DualSimplex {
    pricing: DualPricing,
    ratio_test: DualRatioTest,
    guard: CycleGuard,
    renumbering: Renumbering,
    shortlist: Option<Shortlist>,
    phase: Phase,
    has_implied_bounds: bool,
}

impl Iteration for DualSimplex {
    fn iterate(&mut self, workspace: &mut Workspace, monitor: &mut Monitor<'_>) -> Result<Step, Stop> {
        let Some(leaving) = self.pricing.choose_row(workspace, self.guard.rule()) else {
            return Ok(Step::Verdict(Claim::Optimal));
        };
        workspace.admit(self.phase, monitor)?;
        workspace.tableau.compute_row(&workspace.lp);
        let Some(entering) = self.ratio_test.choose_column(leaving, workspace, &mut self.guard) else {
            return Ok(self.unblocked(leaving, workspace));
        };
        workspace.tableau.compute_column(&workspace.lp, entering.variable);
        if let Some(step) = self.object_to_pivot(leaving, entering, workspace) {
            return Ok(step);
        }
        self.pricing.update_weights(leaving, workspace);
        Self::move_duals(leaving, entering, workspace);
        self.flip_bounds(workspace);
        let advice = self.record(leaving, entering, &workspace.state, monitor);
        let step = self.exchange(leaving, entering, workspace);
        if advice == Advice::Perturb {
            self.perturb(workspace, COST_SHARE);
        }
        Ok(step)
    }

    fn recompute(&mut self, workspace: &mut Workspace) {
        let _timer = Task::Recompute.begin();
        let margin = if self.guard.may_perturb() { workspace.settings.dual_tolerance } else { 0.0 };
        workspace.compute_reduced_costs();
        if let Some(shortlist) = &mut self.shortlist {
            shortlist.review(workspace);
        }
        feasibility::flip(workspace);
        feasibility::shift(workspace, margin);
        workspace.compute_basic_values();
        self.pricing.rescore_all(&workspace.state);
    }

    fn refactorize(&mut self, workspace: &mut Workspace, monitor: &mut Monitor<'_>) {
        self.pricing.recall_deferred();
        workspace.factorize(monitor);
        let _timer = Task::Factorize.begin();
        self.renumbering.apply(workspace, self.pricing.weights());
    }
}

impl DualSimplex {
    /// Begins at the workspace's basis, whose reduced costs are up to date.
    pub fn begin(
        workspace: &mut Workspace,
        role: Role,
        kept: &KeptWeights,
        monitor: &mut Monitor<'_>,
    ) -> Self {
        let mut dual = Self {
            pricing: DualPricing::new(workspace.settings.pricing_rule(role), workspace),
            ratio_test: DualRatioTest::new(workspace),
            guard: workspace.settings.cycle_guard(workspace.lp.variables()),
            renumbering: Renumbering::new(workspace.lp.rows),
            shortlist: None,
            phase: Phase::DualOne,
            has_implied_bounds: false,
        };
        match role {
            Role::Main => {
                // A free column would go to its new bound, and so spoil a basis that is optimal already.
                if !(workspace.is_primal_feasible() && workspace.is_dual_feasible()) {
                    dual.imply_bounds(workspace);
                }
                dual.pricing.compute_weights(workspace, monitor);
                feasibility::flip(workspace);
                dual.perturb(workspace, workspace.settings.first_perturbation);
            }
            // Undoing a perturbation can take more pivots than a resumed solve needs. A stall still gets one.
            Role::Resume => {
                dual.pricing.recall_weights(&workspace.state, kept);
                feasibility::flip(workspace);
            }
            // Flips would throw away what primal feasibility the basis has.
            Role::Finish => {
                dual.pricing.compute_weights(workspace, monitor);
                feasibility::shift(workspace, 0.0);
                dual.perturb(workspace, COST_SHARE);
            }
            Role::CleanUp => {}
        }
        if matches!(role, Role::Main | Role::Resume) && feasibility::needs_phase_one(workspace) {
            feasibility::impose_phase_one_bounds(workspace);
        } else {
            dual.begin_phase_two(workspace);
        }
        dual
    }

    /// Runs through both phases, as far as [`PivotLoop::run`] goes.
    pub fn advance(
        &mut self,
        pivots: &mut PivotLoop,
        workspace: &mut Workspace,
        pause_at: u64,
        monitor: &mut Monitor<'_>,
    ) -> Option<Claim> {
        loop {
            let claim = pivots.run(self, workspace, pause_at, monitor)?;
            // A proof of infeasibility has to hold with the true bounds.
            let is_unproven = self.has_implied_bounds && matches!(claim, Claim::Infeasible(_));
            if self.phase == Phase::DualTwo && !is_unproven || matches!(claim, Claim::Stopped(_)) {
                return Some(claim);
            }
            workspace.restore_bounds();
            if std::mem::take(&mut self.has_implied_bounds) && self.phase == Phase::DualOne {
                self.imply_bounds(workspace);
            }
            self.guard.record_progress();
            self.begin_phase_two(workspace);
            *pivots = PivotLoop::default();
        }
    }

    /// Leaves the workspace with its true bounds and all its variables, wherever the run stands.
    pub fn end(&self, workspace: &mut Workspace) {
        if self.phase == Phase::DualOne || self.has_implied_bounds {
            workspace.restore_bounds();
        }
        workspace.tableau.movable.drop_shortlist(&workspace.lp, &workspace.state);
    }

    pub fn into_weights(self, workspace: &Workspace) -> Option<KeptWeights> {
        self.pricing.into_weights(workspace)
    }

    fn begin_phase_two(&mut self, workspace: &mut Workspace) {
        self.phase = Phase::DualTwo;
        workspace.tableau.movable.drop_shortlist(&workspace.lp, &workspace.state);
        // Rules for ties hold only if every variable takes part.
        if self.guard.may_perturb() {
            self.shortlist = Shortlist::new(workspace);
        }
    }

    /// A user who asks for a rule for ties gets the pivots of the LP as it stands.
    fn imply_bounds(&mut self, workspace: &mut Workspace) {
        self.has_implied_bounds = self.guard.may_perturb() && implied_bounds::impose(workspace);
    }

    fn perturb(&self, workspace: &mut Workspace, share: f64) {
        if self.guard.may_perturb() {
            workspace.perturbation.perturb_costs(&workspace.lp, &mut workspace.state, share);
        }
    }

    fn object_to_pivot(
        &mut self,
        leaving: Leaving,
        entering: Entering,
        workspace: &mut Workspace,
    ) -> Option<Step> {
        let quality = workspace.tableau.judge_pivot(leaving.position, entering.variable);
        let was_deferred = self.pricing.is_deferred(leaving.position);
        objection(quality, was_deferred, || self.pricing.defer(leaving.position, &workspace.state))
    }

    /// Steps the reduced costs along the pivot row until the entering one is zero.
    fn move_duals(leaving: Leaving, entering: Entering, workspace: &mut Workspace) {
        let Workspace { state, tableau, .. } = workspace;
        let (row, reduced_cost) = (tableau.row.view(), state.reduced_cost[entering.variable]);
        if entering.is_degenerate {
            // The reduced cost may be slightly wrong in sign. A shift avoids a step backwards.
            state.shift_cost(entering.variable, -reduced_cost);
            state.reduced_cost[leaving.variable] = 0.0;
        } else {
            let step = reduced_cost / row.at(entering.variable);
            tableau.passes.add_multiple(-step, row, &mut state.reduced_cost);
            state.reduced_cost[leaving.variable] = -step;
        }
    }

    /// Takes the variables that the ratio test passed to their other bounds.
    fn flip_bounds(&mut self, workspace: &mut Workspace) {
        if self.ratio_test.flips().next().is_none() {
            return;
        }
        let Workspace { lp, state, tableau, .. } = workspace;
        tableau.factors.solve(self.ratio_test.flips().flat_map(|variable| {
            let before = state.value[variable];
            state.rest(variable, state.side(variable).opposite());
            lp.column(variable, before - state.value[variable])
        }));
        let changes = View::of(&tableau.factors.solution);
        tableau.passes.add_multiple(1.0, changes, &mut state.basic_value);
        // A dense pivot column has every row rescored in a moment.
        if let View::Sparse(_) = View::of(&tableau.column) {
            self.pricing.rescore_along(changes, state);
        }
    }

    fn record(
        &mut self,
        leaving: Leaving,
        entering: Entering,
        state: &BasisState,
        monitor: &mut Monitor<'_>,
    ) -> Advice {
        let blocker = entering.variable;
        let motion = if entering.is_degenerate {
            Motion::Degenerate { blocker, side: state.side(blocker), other: leaving.variable }
        } else {
            Motion::Progress
        };
        monitor.statistics.count_iteration(self.phase);
        self.guard.record(motion, state, &mut monitor.statistics)
    }

    /// Moves the entering variable until the leaving one is on its bound, and swaps them.
    fn exchange(&mut self, leaving: Leaving, entering: Entering, workspace: &mut Workspace) -> Step {
        let Workspace { lp, state, tableau, .. } = workspace;
        let excess = state.basic_value[leaving.position] - state.bound(leaving.variable, leaving.side);
        let step = excess / tableau.column[leaving.position];
        let column = View::of(&tableau.column);
        tableau.passes.add_multiple(-step, column, &mut state.basic_value);
        state.exchange(
            leaving.position,
            leaving.side,
            entering.variable,
            state.value[entering.variable] + step,
        );
        self.pricing.rescore_along(column, state);
        tableau.update(lp, state, leaving.position, leaving.variable).into()
    }

    /// The leaving row of `B⁻¹` combines the rows into one that the bounds cannot satisfy, unless a
    /// variable that could enter was only left off the shortlist.
    fn unblocked(&mut self, leaving: Leaving, Workspace { tableau, .. }: &Workspace) -> Step {
        if let Some(shortlist) = self.shortlist.as_mut().filter(|_| tableau.movable.is_shortlisted()) {
            shortlist.run_out();
            return Step::Retry;
        }
        let farkas = tableau.inverse_row.values().iter().map(|value| leaving.side.outward() * value);
        Step::Verdict(Claim::Infeasible(farkas.collect::<Vec<_>>().into()))
    }
}
