//! What is done about an answer that will not do. If these remedies fail, only exact arithmetic is left.
//!
//! | Flaw | Remedy |
//! |---|---|
//! | a huge bound that was left out is in the way | solve again with it |
//! | the dense tableau has led to no proof | the revised method |
//! | after a warm start, a bound that is broken only by the rounding of the model | none |
//! | any that the check finds, first | more digits for the same basis |
//! | values at huge bounds that cancel | the tied optimum of ordinary size |
//! | a broken bound, a dual of the wrong sign, or a gap | the simplex method, on the magnified violations |
//! | a Farkas vector that does not cancel, or a ray that meets a bound | the pivot that was missed |
//! | a margin that is only rounding | that much room in the rows or the costs |
//! | the simplex method is stuck, or keeps failing | scales that suit the basis, then pivots on refined numbers |
//! | an interior optimum fails the check | solve again, with crossover |
//! | a warm start has led to no proof | solve from nothing |
//! | no optimum, though a widened tolerance may allow one | look for it on the unscaled model |
//!
//! [`Recovery::review`] decides on another attempt, and `refinement` applies the remedies that keep the basis.

mod far_bounds;
mod refinement;

use std::borrow::Cow;

use self::far_bounds::FarBounds;
use self::refinement::refine;
use super::checked::Checked;
use super::warm_start::{Kept, WarmStart};
use crate::check::{Checker, Standing};
use crate::dense_simplex;
use crate::model::{Algorithm, Answer, Basis, Claim, Crossover, LinearProgram, Model, Options, largest_size};
use crate::strategy::Strategy;

/// A way to get an answer.
pub enum Attempt {
    Warm(WarmStart),
    /// On a full tableau, from this basis or from nothing.
    Dense(Option<Basis>),
    Cold(Crossover),
    /// On the model as given, from this basis.
    Unscaled(Basis),
}

/// What becomes of an answer.
pub enum Decision {
    /// It stands as the attempt gave it.
    Accept(Checked),
    /// It stands, with no basis.
    AcceptInterior(Checked),
    /// This is the best that could be made of it.
    Replace(Checked),
    Retry(Attempt),
}

/// The attempt whose answer is awaited.
enum Stage {
    Warm,
    /// From a basis that rests on far bounds. There, refinement could only prove what rounding makes of the model.
    WarmAndFar,
    /// With the start that the revised method would have had.
    Dense(Option<WarmStart>),
    Cold,
    /// From nothing, and without crossover.
    Interior,
    /// With the verdict to fall back on.
    Unscaled(Box<Checked>),
}

impl Stage {
    fn cold_attempt(&self) -> Attempt {
        Attempt::Cold(if let Self::Interior = self { Crossover::Off } else { Crossover::On })
    }
}

pub struct Recovery<'a> {
    model: &'a Model,
    checker: Checker<'a>,
    far_bounds: FarBounds<'a>,
    stage: Stage,
}

impl<'a> Recovery<'a> {
    /// Also gives the first attempt.
    pub fn new(
        model: &'a Model,
        checker: Checker<'a>,
        warm_start: Option<WarmStart>,
        options: &Options,
    ) -> (Self, Attempt) {
        let mut far_bounds = FarBounds::of(checker.program, checker.sizes);
        let resumes_on_tableau = warm_start.as_ref().is_some_and(WarmStart::is_bare_verdict)
            && dense_simplex::suits_resuming(checker.program, options);
        let stage = match warm_start.as_ref().and_then(|start| start.basis_for(model)) {
            Some(basis) if resumes_on_tableau => {
                let attempt = Attempt::Dense(Some(basis.into_owned()));
                return (Self { model, checker, far_bounds, stage: Stage::Dense(warm_start) }, attempt);
            }
            Some(basis) if far_bounds.restore_for_basis(&basis) => Stage::WarmAndFar,
            Some(_) => Stage::Warm,
            None if (options.cold_algorithm(), options.crossover_in_force())
                == (Algorithm::InteriorPoint, Crossover::Off) =>
            {
                Stage::Interior
            }
            None if dense_simplex::suits(checker.program, options) => Stage::Dense(None),
            None => Stage::Cold,
        };
        let attempt = match (&stage, warm_start) {
            (Stage::Warm | Stage::WarmAndFar, Some(start)) => Attempt::Warm(start),
            (Stage::Dense(_), _) => Attempt::Dense(None),
            _ => stage.cold_attempt(),
        };
        (Self { model, checker, far_bounds, stage }, attempt)
    }

    /// What the next attempt is to solve.
    pub fn program(&self) -> Cow<'a, LinearProgram> {
        match self.stage {
            Stage::Unscaled(_) => Cow::Borrowed(self.checker.program),
            _ => self.far_bounds.relaxed(),
        }
    }

    /// Checks the `answer` of the last attempt, and decides what follows. A warm one has `kept` its method.
    pub fn review(
        &mut self,
        answer: Answer,
        mut kept: Option<&mut Kept>,
        strategy: &mut Strategy<'_, '_>,
    ) -> Decision {
        let stage = std::mem::replace(&mut self.stage, Stage::Cold);
        if matches!(stage, Stage::Cold | Stage::Interior) && self.far_bounds.restore_for_answer(&answer) {
            strategy.monitor.note("A huge bound is needed after all: solving again with it");
            self.stage = stage;
            return Decision::Retry(self.stage.cold_attempt());
        }
        let mut checked = Checked::of_answer(self.checker, answer);
        if let (Stage::Warm, Some(kept)) = (&stage, &mut kept) {
            checked.excuse_rounding(self.checker, |changes| kept.response_to(changes));
        }
        let checked = match stage {
            Stage::Warm | Stage::WarmAndFar | Stage::Dense(_) if checked.standing() == Standing::Sound => {
                return Decision::Accept(checked);
            }
            Stage::Dense(None) => return Decision::Retry(Attempt::Cold(Crossover::On)),
            Stage::Dense(Some(start)) => {
                self.stage = Stage::Warm;
                return Decision::Retry(Attempt::Warm(start));
            }
            Stage::Interior if strategy.lacks_basis => {
                return self.review_interior(checked, strategy);
            }
            Stage::WarmAndFar => return self.start_afresh(strategy),
            _ => {
                let scales = kept.as_deref().and_then(Kept::balancing_scales);
                refine(self.model, self.checker, checked, scales, strategy)
            }
        };
        let holds = checked.verification.holds();
        match stage {
            Stage::Warm if !holds => self.start_afresh(strategy),
            Stage::Cold | Stage::Interior if self.may_be_tolerated(&checked.claim) => {
                strategy.monitor.note("Looking for an optimum within the tolerances, on the unscaled model");
                let basis = checked.basis.clone();
                self.stage = Stage::Unscaled(Box::new(checked));
                Decision::Retry(Attempt::Unscaled(basis))
            }
            Stage::Unscaled(fallback) if !holds || checked.claim.status().is_none() => {
                Decision::Replace(*fallback)
            }
            _ => Decision::Replace(checked),
        }
    }

    /// Refinement needs a basis, so an interior optimum has to pass as it is.
    fn review_interior(&self, checked: Checked, strategy: &mut Strategy<'_, '_>) -> Decision {
        let Some(flaw) = checked.verification.flaw() else { return Decision::AcceptInterior(checked) };
        let flaw = flaw.describe(self.model);
        strategy.monitor.note(&format!("At the interior optimum, {flaw}: solving again, with crossover"));
        Decision::Retry(Attempt::Cold(Crossover::On))
    }

    fn start_afresh(&mut self, strategy: &mut Strategy<'_, '_>) -> Decision {
        strategy.monitor.note("The basis has led to no proof: starting afresh");
        self.far_bounds = FarBounds::of(self.checker.program, self.checker.sizes);
        Decision::Retry(Attempt::Cold(Crossover::On))
    }

    /// A user who widens a tolerance wants an optimum within it, which presolve and scaling may have hidden.
    fn may_be_tolerated(&self, claim: &Claim) -> bool {
        let Checker { program, tolerances, .. } = self.checker;
        match claim {
            Claim::Infeasible(_) => tolerances.widens_feasibility(),
            Claim::Unbounded(ray) if tolerances.widens_optimality() => {
                program.cost_sum(0.0, ray).value().abs()
                    <= tolerances.optimality * largest_size(ray.rounded())
            }
            _ => false,
        }
    }
}
