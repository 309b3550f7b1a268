//! Rounds of iterative refinement on an answer that the check is not satisfied with, each with the remedy for its flaw.

use std::borrow::Cow;
use std::ops::ControlFlow::{self, Break, Continue};

use crate::check::{Checker, Point, Prices};
use crate::model::{Algorithm, Basis, BasisStatus, Claim, LinearProgram, Model, Place, Stop};
use crate::precise::PreciseVector;
use crate::profile::Task;
use crate::refine::{
    BasicSolution, BasisSystem, Culprit, Easing, Magnifier, Pivot, SmallPivots, Violations, needlessly_far,
};
use crate::simplex::{Role, Settings};
use crate::solver::checked::Checked;
use crate::strategy::Strategy;
use crate::transform::{ScaledLp, Scales};

/// Nearly all refinements end within this many runs of the simplex method. If one has not, its bases
/// are too ill-conditioned for doubles, and an answer that passes is kept.
const SIMPLEX_ROUNDS: usize = 8;

/// The rounds after those make one pivot each. That is enough to solve a small model.
const MOST_ROUNDS: usize = 100;

/// Refining an optimum may take the solve to this many times its work so far, and some seconds more.
const WORK_MULTIPLE: u64 = 4;
const LEAST_WORK: u64 = 2_000_000_000;

/// The best answer that can be had from `checked`. Any `scales` that balance the matrix spare it finding its own.
pub fn refine(
    model: &Model,
    checker: Checker<'_>,
    checked: Checked,
    scales: Option<&Scales>,
    strategy: &mut Strategy<'_, '_>,
) -> Checked {
    let Some(objection) = checked.verification.objection() else { return checked };
    let _timer = Task::Refine.begin();
    strategy.monitor.note(&format!("In the model as given, {}: refining", objection.describe(model)));
    // Another verdict may have come early, and have left all of the solve to do.
    if let Claim::Optimal = checked.claim {
        strategy.monitor.work_limit = WORK_MULTIPLE * strategy.monitor.statistics.work + LEAST_WORK;
    }
    let mut scales = scales.cloned().unwrap_or_else(|| Scales::of_matrix(checker.program, &strategy.threads));
    scales.normalise(checker.program);
    let mut refinement =
        Refinement::new(checker, checked, scales, Settings::for_corrections(strategy.options));
    for round in 0..MOST_ROUNDS {
        let Continue(remedy) = refinement.diagnose(round, strategy) else { break };
        if let Remedy::Pivot(pivot) = &remedy {
            strategy.monitor.statistics.count_iteration(pivot.phase);
        }
        refinement.apply(remedy);
    }
    strategy.monitor.work_limit = u64::MAX;
    refinement.best
}

/// What a round has found to do before the next.
enum Remedy {
    /// Look at the basis that the simplex method has reached.
    None,
    Pivot(Pivot),
    Ease(Easing),
    Rescale,
    /// Let these rest at zero.
    Release(Vec<Place>),
    /// Look only for a feasible point from now on.
    KeepRay(PreciseVector),
}

/// Where the next round starts from.
struct Start<'a> {
    /// The model, with any room that it has been given.
    program: Cow<'a, LinearProgram>,
    /// Its scaled matrix.
    lp: ScaledLp,
    small_pivots: SmallPivots,
    settings: Settings,
}

impl Start<'_> {
    /// Solves with `basis`, which is mended if it is singular.
    fn solve(&self, basis: &mut Basis, strategy: &mut Strategy<'_, '_>) -> (BasisSystem<'_>, BasicSolution) {
        let mut system =
            BasisSystem::new(&self.program, &self.lp, basis.clone(), self.small_pivots, self.settings.isa);
        let solution = system.basic_solution();
        basis.clone_from(&system.basis);
        strategy.monitor.statistics.refactorizations += 1;
        strategy.monitor.statistics.work += system.work();
        (system, solution)
    }

    /// Takes `basis` as far as the simplex method gets on `correction`.
    fn optimize(&self, correction: ScaledLp, basis: &mut Basis, strategy: &mut Strategy<'_, '_>) -> Claim {
        let mut simplex = strategy.simplex(correction, Some(basis), self.settings);
        if self.small_pivots == SmallPivots::Trusted {
            simplex.workspace_mut().tableau.factors.lu.trust_small_pivots();
        }
        let answer = strategy.drive(&mut simplex, Algorithm::Auto, Role::Resume);
        *basis = answer.basis;
        answer.claim
    }
}

struct Refinement<'a> {
    checker: Checker<'a>,
    start: Start<'a>,
    basis: Basis,
    magnifier: Magnifier,
    /// What a feasible point without dual violations would show: an optimum, unless a ray has been proven.
    aim: Claim,
    best: Checked,
}

impl<'a> Refinement<'a> {
    fn new(checker: Checker<'a>, checked: Checked, scales: Scales, settings: Settings) -> Self {
        let (program, basis) = (checker.program, checked.basis.clone());
        let lp = ScaledLp::new(program, scales);
        let start =
            Start { program: Cow::Borrowed(program), lp, small_pivots: SmallPivots::Doubted, settings };
        let mut refinement = Self {
            checker,
            start,
            basis,
            magnifier: Magnifier::default(),
            aim: Claim::Optimal,
            best: checked,
        };
        if let Claim::Unbounded(ray) = &refinement.best.claim
            && checker.check_direction(ray).holds()
        {
            refinement.apply(Remedy::KeepRay(ray.clone()));
        }
        refinement
    }

    /// Refines and checks the solution of the basis, and goes on from it as far as the simplex method can.
    fn diagnose(&mut self, round: usize, strategy: &mut Strategy<'_, '_>) -> ControlFlow<(), Remedy> {
        let Self { checker, start, basis, magnifier, aim, best } = self;
        let (mut system, mut solution) = start.solve(basis, strategy);
        let checked = Checked::of_refined(*checker, aim.clone(), &solution, basis);
        let objection = checked.verification.objection();
        // Of the answers that fail, that of the first basis says the most about the model.
        let wins_tie = round == 0 || objection.is_none();
        if checked.standing() > best.standing() || checked.standing() == best.standing() && wins_tie {
            *best = checked;
        }
        let far = needlessly_far(&system, &solution, *checker);
        if !far.is_empty() && round < SIMPLEX_ROUNDS {
            return Continue(Remedy::Release(far));
        }
        let violations = objection.and_then(|flaw| Violations::find(&system, &solution, *checker, flaw.kind));
        let Some(violations) = violations else { return Break(()) };

        let culprit = if let Err(stop) = strategy.monitor.admit_refinement() {
            Err(stop)
        } else if round < SIMPLEX_ROUNDS {
            let correction = magnifier.correction(&violations);
            drop((system, solution));
            let claim = start.optimize(correction, basis, strategy);
            if claim == Claim::Optimal {
                return Continue(Remedy::None);
            }
            (system, solution) = start.solve(basis, strategy);
            if let Claim::Stopped(stop) = claim { Err(stop) } else { Ok(system.culprit_of(claim)) }
        } else if best.verification.holds() {
            return Break(());
        } else if strategy.monitor.has_room_for(1) {
            Ok(violations.worst())
        } else {
            Err(Stop::IterationLimit)
        };
        let claim = match culprit {
            Err(stop) => Claim::Stopped(stop),
            Ok(None) => return Continue(Remedy::Rescale),
            Ok(Some(culprit)) => match follow(culprit, &mut system, &solution, *checker) {
                Continue(remedy) => return Continue(remedy),
                Break(farkas) => Claim::Infeasible(farkas),
            },
        };
        if supersedes(&claim, best) {
            *best = Checked::of_refined(*checker, claim, &solution, basis);
        }
        Break(())
    }

    fn apply(&mut self, remedy: Remedy) {
        match remedy {
            Remedy::None => {}
            Remedy::Pivot(pivot) => {
                pivot.apply(&mut self.basis);
                self.start.small_pivots = SmallPivots::Trusted;
                self.apply(Remedy::Rescale);
                self.magnifier = Magnifier::with_sight(pivot.scaled_step(&self.start.lp.scales));
            }
            Remedy::Ease(easing) => easing.apply(self.start.program.to_mut()),
            Remedy::Rescale => {
                let mut scales = self.start.lp.scales.clone();
                scales.fit_basis(&self.start.program, &self.basis);
                (self.start.lp, self.magnifier) =
                    (ScaledLp::new(&self.start.program, scales), Magnifier::default());
            }
            Remedy::Release(places) => {
                places.into_iter().for_each(|place| self.basis.set_status(place, BasisStatus::Free))
            }
            Remedy::KeepRay(ray) => {
                self.start.program.to_mut().cost.fill(0.0);
                self.aim = Claim::Unbounded(ray);
            }
        }
    }
}

/// Whether the `claim` that ends a refinement takes the place of the `best` answer so far.
fn supersedes(claim: &Claim, best: &Checked) -> bool {
    match claim {
        // An optimum within the tolerance stands, as the model's author would have it.
        Claim::Infeasible(_) => !(best.verification.holds() && matches!(best.claim, Claim::Optimal)),
        // The flaw says more than that the work has run out.
        Claim::Stopped(Stop::WorkLimit) => false,
        _ => !best.verification.holds(),
    }
}

/// Refines the row or the column of the tableau that belongs to `culprit`, and finds the remedy that it
/// calls for. Breaks with a Farkas vector if that proves the model infeasible.
fn follow(
    culprit: Culprit,
    system: &mut BasisSystem<'_>,
    solution: &BasicSolution,
    checker: Checker<'_>,
) -> ControlFlow<PreciseVector, Remedy> {
    let program = system.program;
    let (easing, pivot) = match culprit {
        Culprit::OutOfBounds(leaving, side) => {
            let (farkas, verification) = checker.best_farkas(system.row(leaving, side));
            if verification.holds() {
                return Break(farkas);
            }
            let weights = Prices::without_costs(program, farkas);
            (
                Easing::of_rows(checker, program, solution, leaving, &weights),
                Pivot::along_row(system, solution, leaving, &weights),
            )
        }
        Culprit::Improving(entering, side) => {
            let (ray, verification) = checker.best_ray(system.edge(entering, side));
            if verification.holds() {
                return Continue(Remedy::KeepRay(ray));
            }
            let rates = Point::new(program, ray);
            (
                Easing::of_costs(checker, program, solution, &rates),
                Pivot::along_edge(system, solution, entering, &rates),
            )
        }
    };
    Continue(easing.map(Remedy::Ease).or(pivot.map(Remedy::Pivot)).unwrap_or(Remedy::Rescale))
}
