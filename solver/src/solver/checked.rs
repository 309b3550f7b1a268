//! Turns what a method claims into a status, by way of the check.

use std::time::Duration;

use crate::check::{Checker, Point, Prices, Standing, Verification};
use crate::model::{Answer, Basis, Claim, Model, Solution, Statistics, Status};
use crate::precise::PreciseVector;
use crate::profile::Task;
use crate::refine::BasicSolution;

/// A claim, the basic solution at which it was reached, and what the check says of them.
pub struct Checked {
    pub claim: Claim,
    pub basis: Basis,
    pub verification: Verification,
    point: Point,
    prices: Prices,
}

impl Checked {
    pub fn of_answer(checker: Checker<'_>, Answer { claim, values, duals, basis }: Answer) -> Self {
        // A method that gave up may have been at the optimum all the same.
        let claim = if claim == Claim::Undecided { Claim::Optimal } else { claim };
        Self::new(checker, claim, &values.into(), &duals.into(), basis)
    }

    /// Keeps the remainders only if the proof needs them.
    pub fn of_refined(checker: Checker<'_>, claim: Claim, solution: &BasicSolution, basis: &Basis) -> Self {
        let judge = |values, duals| Self::new(checker, claim.clone(), values, duals, basis.clone());
        let (values, duals) = (&solution.point.values, &solution.prices.duals);
        let (rounded_values, rounded_duals) = (values.without_remainders(), duals.without_remainders());
        let rounded = judge(&rounded_values, &rounded_duals);
        if rounded.standing() == Standing::Sound {
            return rounded;
        }
        // Of two that fail, the precise one shows the true flaw.
        let precise = judge(values, duals);
        if rounded.verification.holds() && rounded.standing() >= precise.standing() {
            rounded
        } else {
            precise
        }
    }

    /// Clears the vectors of noise where that helps, and checks them.
    pub fn new(
        checker: Checker<'_>,
        mut claim: Claim,
        values: &PreciseVector,
        duals: &PreciseVector,
        basis: Basis,
    ) -> Self {
        let _timer = Task::Check.begin();
        let (program, mut prices) = (checker.program, checker.tidy_duals(duals, values));
        let as_given = || Point::new(program, values.clone());
        // The point as given wins a tie, as it shows where the fault is.
        let best_point = |prices: &Prices, check: &dyn Fn(&Point) -> Verification| {
            let tidy = checker.tidy_values(values, prices.duals.rounded());
            let first = (check(&tidy), tidy);
            if first.0.standing() == Standing::Sound {
                return first;
            }
            let point = as_given();
            Some((check(&point), point))
                .filter(|second| second.0.standing() >= first.0.standing())
                .unwrap_or(first)
        };
        let (verification, point) = match &mut claim {
            Claim::Optimal => {
                let best = best_point(&prices, &|point| checker.check_optimum(point, &prices));
                if best.0.holds() || prices.duals == *duals {
                    best
                } else {
                    prices = Prices::new(program, duals.clone());
                    (checker.check_optimum(&best.1, &prices), best.1)
                }
            }
            Claim::Unbounded(ray) => {
                *ray = checker.best_ray(std::mem::take(ray)).0;
                best_point(&prices, &|point| checker.check_ray(point, ray))
            }
            Claim::Infeasible(farkas) => {
                let (best, verification) = checker.best_farkas(std::mem::take(farkas));
                *farkas = best;
                (verification, as_given())
            }
            Claim::Crossed(crossed) => (checker.check_crossed(*crossed), as_given()),
            Claim::Stopped(_) | Claim::Undecided => (Verification::default(), as_given()),
        };
        Self { claim, basis, verification, point, prices }
    }

    /// Makes a tolerated optimum sound if its violations are noise, given how its values `respond` to changes of the rows.
    pub fn excuse_rounding(&mut self, checker: Checker<'_>, respond: impl FnOnce(&[f64]) -> Vec<f64>) {
        if self.claim == Claim::Optimal && self.standing() == Standing::Tolerated {
            checker.reconsider_doubt(&self.point, respond, &mut self.verification);
        }
    }

    pub fn standing(&self) -> Standing {
        self.verification.standing()
    }

    pub fn into_solution(self, model: &Model) -> Solution {
        let Self { claim, basis, verification, point, prices } = self;
        let program = model.program();
        let claim = if verification.holds() { claim } else { Claim::Undecided };
        Solution {
            status: match claim {
                Claim::Stopped(stop) => stop.into(),
                _ => claim.status().unwrap_or(Status::NumericalFailure),
            },
            claim,
            objective: verification
                .objective()
                .unwrap_or_else(|| program.cost_sum(program.constant, &point.values).value()),
            reduced_costs: prices.reduced_costs.iter().map(|sum| sum.value()).collect(),
            activities: point.activities.iter().map(|sum| sum.value()).collect(),
            values: point.values,
            duals: prices.duals,
            basis,
            has_basis: true,
            accuracy: verification.accuracy(),
            flaw: verification.flaw(),
            tolerated_violation: verification
                .objection()
                .filter(|_| verification.holds())
                .or(verification.tolerated_violation()),
            statistics: Statistics::default(),
            time: Duration::ZERO,
            profile: Vec::new(),
            handles: model.handles().clone(),
            #[cfg(feature = "exact")]
            exact: None,
        }
    }
}
