//! What is done about an answer that the check is not satisfied with. The flaw decides.
//!
//! | Flaw | Remedy |
//! |---|---|
//! | any, first | more digits for the same basis |
//! | values at huge bounds that cancel | the tied optimum of ordinary size |
//! | a broken bound, a dual of the wrong sign, or a gap | the simplex method, on the magnified violations |
//! | a Farkas vector that does not cancel, or a ray that meets a bound | the pivot that was missed |
//! | a margin that is only rounding | that much room in the rows or the costs |
//! | the simplex method is stuck, or keeps failing | scales that suit the basis, then pivots on refined numbers |

use std::borrow::Cow;
use std::ops::ControlFlow::{self, Break, Continue};

use super::verdict::{Judged, Verdict};
use crate::check::{Checker, Point, Prices};
use crate::model::{Algorithm, Basis, BasisStatus, Claim, LinearProgram, Model, Place, Status};
use crate::precise::PreciseVector;
use crate::profile::Task;
use crate::refine::{
    BasicSolution, BasisSystem, Culprit, Easing, Magnifier, Pivot, SmallPivots, Violations, needlessly_far,
};
use crate::simplex::{Engine, Form, Role, Scales, Settings};
use crate::strategy::Strategist;

/// Nearly all recoveries end within this many runs of the simplex method. If one has not, its bases
/// are too ill-conditioned for doubles, and an answer that passes is kept.
const SIMPLEX_ROUNDS: usize = 8;

/// The rounds after those make one pivot each. That is enough to solve a small model.
const MOST_ROUNDS: usize = 100;

/// Recovering an optimum may take the solve to this many times its work so far, and some seconds more.
const WORK_MULTIPLE: u64 = 4;
const LEAST_WORK: u64 = 2_000_000_000;

/// The best answer that can be had from `judged`.
pub fn recover(
    model: &Model,
    checker: Checker<'_>,
    judged: Judged,
    strategist: &mut Strategist<'_, '_>,
) -> Judged {
    let Some(objection) = judged.verification.objection() else { return judged };
    let _timer = Task::Refine.begin();
    strategist.monitor.note(&format!("In the model as given, {}: refining", objection.describe(model)));
    // Another verdict may have come early, and have left all of the solve to do.
    if let Verdict::Optimal = judged.verdict {
        strategist.monitor.work_limit = WORK_MULTIPLE * strategist.monitor.statistics.work + LEAST_WORK;
    }
    let mut recovery = Recovery::new(checker, judged, Settings::for_corrections(strategist.options));
    for round in 0..MOST_ROUNDS {
        let Continue(remedy) = recovery.diagnose(round, strategist) else { break };
        if let Remedy::Pivot(pivot) = &remedy {
            strategist.monitor.statistics.count_iteration(pivot.phase);
        }
        recovery.apply(remedy);
    }
    strategist.monitor.work_limit = u64::MAX;
    recovery.best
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
    form: Form,
    small_pivots: SmallPivots,
    settings: Settings,
}

impl Start<'_> {
    /// Solves with `basis`, which is mended if it is singular.
    fn solve(
        &self,
        basis: &mut Basis,
        strategist: &mut Strategist<'_, '_>,
    ) -> (BasisSystem<'_>, BasicSolution) {
        let mut system =
            BasisSystem::new(&self.program, &self.form, basis.clone(), self.small_pivots, self.settings.isa);
        let solution = system.basic_solution();
        basis.clone_from(&system.basis);
        strategist.monitor.statistics.refactorizations += 1;
        strategist.monitor.statistics.work += system.work();
        (system, solution)
    }

    /// Takes `basis` as far as the simplex method gets on `correction`.
    fn optimize(&self, correction: Form, basis: &mut Basis, strategist: &mut Strategist<'_, '_>) -> Claim {
        let mut engine = Engine::new(correction, Some(basis), self.settings);
        if self.small_pivots == SmallPivots::Trusted {
            engine.trust_small_pivots();
        }
        let answer = strategist.drive(&mut engine, Algorithm::Auto, Role::Resume);
        *basis = answer.basis;
        answer.claim
    }
}

struct Recovery<'a> {
    checker: Checker<'a>,
    start: Start<'a>,
    basis: Basis,
    magnifier: Magnifier,
    /// What a feasible point without dual violations would show: an optimum, unless a ray has been proven.
    aim: Verdict,
    best: Judged,
}

impl<'a> Recovery<'a> {
    fn new(checker: Checker<'a>, judged: Judged, settings: Settings) -> Self {
        let (program, basis) = (checker.program, judged.basis.clone());
        let form = Form::new(program, Scales::balancing(program));
        let start =
            Start { program: Cow::Borrowed(program), form, small_pivots: SmallPivots::Doubted, settings };
        let mut recovery = Self {
            checker,
            start,
            basis,
            magnifier: Magnifier::default(),
            aim: Verdict::Optimal,
            best: judged,
        };
        if let Verdict::Unbounded(ray) = &recovery.best.verdict
            && checker.check_direction(ray).holds()
        {
            recovery.apply(Remedy::KeepRay(ray.clone()));
        }
        recovery
    }

    /// Refines and checks the solution of the basis, and goes on from it as far as the simplex method can.
    fn diagnose(&mut self, round: usize, strategist: &mut Strategist<'_, '_>) -> ControlFlow<(), Remedy> {
        let Self { checker, start, basis, magnifier, aim, best } = self;
        let (mut system, mut solution) = start.solve(basis, strategist);
        let judged = Judged::of_refined(*checker, aim.clone(), &solution, basis);
        let objection = judged.verification.objection();
        // Of the answers that fail, that of the first basis says the most about the model.
        let wins_tie = round == 0 || objection.is_none();
        if judged.standing() > best.standing() || judged.standing() == best.standing() && wins_tie {
            *best = judged;
        }
        let far = needlessly_far(&system, &solution, *checker);
        if !far.is_empty() && round < SIMPLEX_ROUNDS {
            return Continue(Remedy::Release(far));
        }
        let violations = objection.and_then(|flaw| Violations::find(&system, &solution, *checker, flaw.kind));
        let Some(violations) = violations else { return Break(()) };

        let culprit = if let Err(stop) = strategist.monitor.admit_refinement() {
            Err(stop.into())
        } else if round < SIMPLEX_ROUNDS {
            let correction = magnifier.correction(&violations);
            drop(system);
            let claim = start.optimize(correction, basis, strategist);
            if claim == Claim::Optimal {
                return Continue(Remedy::None);
            }
            (system, solution) = start.solve(basis, strategist);
            if let Claim::Stopped(status) = claim { Err(status) } else { Ok(system.culprit_of(claim)) }
        } else if best.verification.holds() {
            return Break(());
        } else if strategist.monitor.has_room_for(1) {
            Ok(violations.worst())
        } else {
            Err(Status::IterationLimit)
        };
        let verdict = match culprit {
            Err(status) => Verdict::Stopped(status),
            Ok(None) => return Continue(Remedy::Rescale),
            Ok(Some(culprit)) => match follow(culprit, &mut system, &solution, *checker) {
                Continue(remedy) => return Continue(remedy),
                Break(farkas) => Verdict::Infeasible(farkas),
            },
        };
        if supersedes(&verdict, best) {
            *best = Judged::of_refined(*checker, verdict, &solution, basis);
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
                self.magnifier = Magnifier::with_sight(pivot.scaled_step(&self.start.form.scales));
            }
            Remedy::Ease(easing) => easing.apply(self.start.program.to_mut()),
            Remedy::Rescale => {
                let mut scales = self.start.form.scales.clone();
                scales.fit_basis(&self.start.program, &self.basis);
                (self.start.form, self.magnifier) =
                    (Form::new(&self.start.program, scales), Magnifier::default());
            }
            Remedy::Release(places) => {
                places.into_iter().for_each(|place| self.basis.set_status(place, BasisStatus::Free))
            }
            Remedy::KeepRay(ray) => {
                self.start.program.to_mut().cost.fill(0.0);
                self.aim = Verdict::Unbounded(ray);
            }
        }
    }
}

/// Whether the `verdict` that ends a recovery takes the place of the `best` answer so far.
fn supersedes(verdict: &Verdict, best: &Judged) -> bool {
    match verdict {
        // An optimum within the tolerance stands, as the model's author would have it.
        Verdict::Infeasible(_) => !(best.verification.holds() && matches!(best.verdict, Verdict::Optimal)),
        // The flaw says more than that the work has run out.
        Verdict::Stopped(Status::NumericalFailure) => false,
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
