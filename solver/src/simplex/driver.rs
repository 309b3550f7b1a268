//! Runs one variant, then alternates the two until the answer holds without perturbation.

use std::sync::Arc;

use super::answer::{unscaled_answer, unscaled_response};
use super::basis_state::BasisState;
use super::crash::{Crash, crash};
use super::dual::DualSimplex;
use super::pivot_loop::PivotLoop;
use super::primal::PrimalSimplex;
use super::resume::{self, KeptWeights};
use super::settings::{Role, Settings, Start};
use super::workspace::Workspace;
use crate::model::{
    Algorithm, Answer, Basis, Claim, LinearProgram, Method, Monitor, Origins, Report, Scaling, Stop,
    Tolerance, largest_size,
};
use crate::transform::ScaledLp;

/// Each clean-up leaves far less than the one before; one that has not ended by now is chasing noise.
const MOST_CLEAN_UPS: usize = 7;

/// A polish works to this share of the tolerances. A smaller one spares no more refinements.
const POLISH_SHARE: f64 = 1e-4;

/// It leaves alone what is under this share of the largest value or dual, as that is rounding.
const NOISE: f64 = 1e-15;

/// One that needs more than one part in this many of the work so far is chasing noise all the same.
const POLISH_WORK_PARTS: u64 = 20;

/// It may also take as long as so many passes over the LP, as a refinement would.
const POLISH_PASSES: u64 = 100;

/// A turn ends once it has taken as long as so many passes over the LP, and so much more.
const TURN_PASSES: u64 = 10;
const LEAST_TURN: u64 = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variant {
    Primal,
    Dual,
}

enum Running {
    Primal(PrimalSimplex),
    Dual(DualSimplex),
}

/// One variant, from its first basis to its verdict.
struct Run {
    variant: Running,
    pivots: PivotLoop,
    iterations_before: u64,
}

/// The simplex method. It pauses before each refactorization, and between them if its pivots are dear.
pub struct Simplex {
    workspace: Workspace,
    /// Set while it stands at the logical basis for want of a better one.
    lacks_basis: bool,
    run: Option<Box<Run>>,
    role: Role,
    clean_ups: usize,
    weights: KeptWeights,
}

impl Method for Simplex {
    /// When it is done, the workspace has the true costs and bounds.
    fn advance(&mut self, monitor: &mut Monitor<'_>) -> Report {
        self.take_turn(LEAST_TURN + TURN_PASSES * self.pass_work(), monitor)
    }

    fn work(&self) -> u64 {
        self.workspace.work()
    }
}

impl Simplex {
    /// Stands at `basis`, or at the logical one.
    pub fn new(lp: impl Into<Arc<ScaledLp>>, basis: Option<&Basis>, settings: Settings) -> Self {
        Self {
            workspace: Workspace::new(lp.into(), basis, settings),
            lacks_basis: basis.is_none(),
            run: None,
            role: Role::Main,
            clean_ups: 0,
            weights: KeptWeights::None,
        }
    }

    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    /// A run under way must not find its basis changed: [`end_run`](Self::end_run) comes before that.
    pub fn workspace_mut(&mut self) -> &mut Workspace {
        &mut self.workspace
    }

    /// Whether a start in this `role` would be from nothing.
    pub fn is_cold(&self, role: Role) -> bool {
        self.lacks_basis && role == Role::Main
    }

    /// Whether the run under way is the dual simplex from a basis that is nearly optimal.
    pub fn is_in_dual_finish(&self) -> bool {
        self.role == Role::Finish
            && matches!(self.run.as_deref(), Some(Run { variant: Running::Dual(_), .. }))
    }

    /// How many variables the run under way has yet to mend, as things stand.
    pub fn infeasibilities(&self) -> usize {
        let Workspace { state, settings, .. } = &self.workspace;
        match self.run.as_deref() {
            Some(Run { variant: Running::Primal(_), .. }) => state.dual_violators(settings).count(),
            _ => self.workspace.infeasible_rows(),
        }
    }

    /// Sets up the first basis, with its values and reduced costs, and chooses the variant.
    pub fn start(&mut self, algorithm: Algorithm, role: Role, monitor: &mut Monitor<'_>) {
        let is_cold = self.is_cold(role);
        (self.lacks_basis, self.clean_ups) = (false, 0);
        if is_cold {
            let Workspace { lp, state, .. } = &mut self.workspace;
            let (kind, name) = match algorithm {
                Algorithm::Primal => (Crash::ForPrimal, "Primal"),
                _ => (Crash::ForDual, "Dual"),
            };
            crash(lp, state, kind);
            let basis = if state.is_logical(lp) { "the logical" } else { "a crash" };
            monitor.note(&format!("{name} simplex, from {basis} basis"));
        }
        self.workspace.evaluate(monitor);
        let variant = match algorithm {
            Algorithm::Primal => Variant::Primal,
            Algorithm::Dual => Variant::Dual,
            _ if is_cold => Variant::Dual,
            _ => self.suitable_variant(),
        };
        self.begin_run(variant, role, monitor);
    }

    /// Begins at the workspace's basis. For the dual simplex, its reduced costs must be up to date.
    pub fn begin_run(&mut self, variant: Variant, role: Role, monitor: &mut Monitor<'_>) {
        let Self { workspace, weights, .. } = self;
        let variant = match variant {
            Variant::Primal => Running::Primal(PrimalSimplex::begin(workspace, role, weights)),
            Variant::Dual => Running::Dual(DualSimplex::begin(workspace, role, weights, monitor)),
        };
        let iterations_before = monitor.statistics.iterations;
        self.run = Some(Box::new(Run { variant, pivots: PivotLoop::default(), iterations_before }));
        self.role = role;
    }

    /// Ends any run under way, where it stands.
    pub fn end_run(&mut self, monitor: &Monitor<'_>) {
        let Some(run) = self.run.take() else { return };
        if let Running::Dual(dual) = &run.variant {
            dual.end(&mut self.workspace);
        }
        if self.role == Role::Resume && monitor.statistics.iterations > run.iterations_before {
            let weights = match run.variant {
                Running::Primal(primal) => primal.into_weights(),
                Running::Dual(dual) => dual.into_weights(&self.workspace),
            };
            self.weights = weights.unwrap_or_else(|| std::mem::take(&mut self.weights));
        }
    }

    /// Ends the solve where it stands.
    pub fn stop(&mut self, stop: Stop, monitor: &Monitor<'_>) -> Claim {
        self.end_run(monitor);
        self.remove_perturbation();
        Claim::Stopped(stop)
    }

    /// Goes on to the end.
    pub fn finish(&mut self, monitor: &mut Monitor<'_>) -> Claim {
        loop {
            if let Report::Done(claim) = self.advance(monitor) {
                return claim;
            }
        }
    }

    /// At an optimum, removes infeasibilities that are within the tolerances, but which the check would object to. That
    /// takes a few pivots here, and a refinement later. If it ends at no optimum, it goes back to the one that it had.
    pub fn polish(&mut self, monitor: &mut Monitor<'_>) {
        let (usual, limit) = (self.workspace.settings, monitor.work_limit);
        let Some(tight) = self.polishing_settings() else { return };
        let (work, state) = (monitor.statistics.work + self.work(), self.workspace.state.clone());
        monitor.work_limit = limit.min(work + work / POLISH_WORK_PARTS + POLISH_PASSES * self.pass_work());
        (self.workspace.settings, self.clean_ups) = (tight, 0);
        self.begin_run(self.suitable_variant(), Role::CleanUp, monitor);
        self.finish(monitor);
        (self.workspace.settings, monitor.work_limit) = (usual, limit);
        if !(self.workspace.is_primal_feasible() && self.workspace.is_dual_feasible()) {
            self.workspace.return_to(state, monitor);
            self.remove_perturbation();
        }
    }

    /// Those with the tolerances of a polish, if one is called for.
    fn polishing_settings(&self) -> Option<Settings> {
        let Workspace { state, tableau, settings, .. } = &self.workspace;
        // The check passes whatever is within a tolerance that the user has widened.
        let tighter = |usual: f64, numbers: &[f64]| {
            let tight = (POLISH_SHARE * usual).max(NOISE * largest_size(numbers));
            if usual > Tolerance::default().get() { usual } else { tight.min(usual) }
        };
        let primal_tolerance = tighter(settings.primal_tolerance, state.basic_value.all());
        let dual_tolerance = tighter(settings.dual_tolerance, tableau.factors.multipliers.values());
        // Two bounds excuse no wrong sign, as presolve may have made one of them from a row.
        let is_objectionable = |at| state.dual_violation(at) > dual_tolerance;
        (state.primal_infeasibility(primal_tolerance) > 0.0 || state.variables().any(is_objectionable))
            .then_some(Settings { primal_tolerance, dual_tolerance, ..*settings })
    }

    /// The answer in the model's units, once it has ended with `claim`.
    pub fn answer(&mut self, claim: Claim) -> Answer {
        unscaled_answer(&mut self.workspace, claim)
    }

    /// How the columns' values would change, at this basis, if the rows' bounds changed so.
    pub fn response_to(&mut self, row_changes: &[f64]) -> Vec<f64> {
        unscaled_response(&mut self.workspace, row_changes)
    }

    /// Takes over the costs and bounds of a program that has the same matrix.
    pub fn reload(&mut self, program: &LinearProgram, scaling: Scaling) {
        resume::reload(&mut self.workspace, program, scaling);
    }

    /// Goes over to another `basis`, which the next start factorizes. The weights are kept.
    pub fn move_to(&mut self, basis: &Basis) {
        self.workspace.state = BasisState::from_basis(&self.workspace.lp, basis);
        self.workspace.tableau.factors.outdate();
    }

    /// Goes over to an LP with other rows or columns, at `basis`. Those that remain keep their weights,
    /// and the factors are kept if the basis matrix is the same.
    pub fn rebuilt(self, lp: ScaledLp, basis: &Basis, origins: &Origins) -> Self {
        let mut rebuilt = Self::new(lp, Some(basis), self.workspace.settings);
        rebuilt.weights = resume::carry_over(self.workspace, &self.weights, &mut rebuilt.workspace, origins);
        rebuilt
    }

    /// Pauses after so much `work` at the latest.
    pub(super) fn take_turn(&mut self, work: u64, monitor: &mut Monitor<'_>) -> Report {
        let pause_at = self.work().saturating_add(work);
        loop {
            let Some(claim) = self.pivot(pause_at, monitor) else { return Report::Paused };
            if let Some(claim) = self.conclude(claim, monitor) {
                return Report::Done(claim);
            }
        }
    }

    /// Takes the run under way to its end, unless it pauses first.
    fn pivot(&mut self, pause_at: u64, monitor: &mut Monitor<'_>) -> Option<Claim> {
        let Some(Run { variant, pivots, .. }) = self.run.as_deref_mut() else {
            return Some(Claim::Undecided);
        };
        let claim = match variant {
            Running::Primal(primal) => pivots.run(primal, &mut self.workspace, pause_at, monitor),
            Running::Dual(dual) => dual.advance(pivots, &mut self.workspace, pause_at, monitor),
        }?;
        self.end_run(monitor);
        Some(claim)
    }

    /// Returns the `claim` of a run if it holds without perturbation, and begins a clean-up if not.
    pub(super) fn conclude(&mut self, claim: Claim, monitor: &mut Monitor<'_>) -> Option<Claim> {
        self.remove_perturbation();
        let workspace = &self.workspace;
        let variant = match claim {
            Claim::Optimal if !(workspace.is_primal_feasible() && workspace.is_dual_feasible()) => {
                self.suitable_variant()
            }
            Claim::Unbounded(_) if !workspace.is_primal_feasible() => Variant::Dual,
            // The violation was an error of the solves, which refining the values has removed.
            Claim::Infeasible(_) if workspace.is_primal_feasible() => Variant::Primal,
            _ => return Some(claim),
        };
        if self.clean_ups == MOST_CLEAN_UPS {
            return Some(Claim::Undecided);
        }
        self.clean_ups += 1;
        // A finish shifts costs by more than a clean-up is meant for, and the primal has to undo that.
        let is_finishing = self.role == Role::Finish && variant == Variant::Primal;
        self.begin_run(variant, if is_finishing { Role::Finish } else { Role::CleanUp }, monitor);
        None
    }

    fn remove_perturbation(&mut self) {
        self.workspace.restore_costs();
        self.workspace.restore_bounds();
        // The values of a warm solve are sharpened once more when it ends.
        if self.workspace.settings.start == Start::Cold {
            self.workspace.compute_basic_values();
        }
        self.workspace.refine_basic_values();
        self.workspace.compute_reduced_costs();
    }

    fn pass_work(&self) -> u64 {
        (self.workspace.lp.entries + self.workspace.lp.variables()) as u64
    }

    fn suitable_variant(&self) -> Variant {
        if self.workspace.is_primal_feasible() { Variant::Primal } else { Variant::Dual }
    }
}
