//! What keeps a refined basic solution from being optimal, in the scaled model.

use super::system::{BasicSolution, BasisSystem};
use crate::check::Checker;
use crate::model::{BasisStatus, FlawKind, Place, Side};

/// A violation under this share of the largest value or dual is the noise of double-double precision.
const LEAST_VIOLATION: f64 = 1e-28;

/// The share of what the check would forgive that is forgiven here, so that the rest survives rounding.
const LENIENCY: f64 = 0.5;

/// A variable that a pivot should take care of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Culprit {
    /// A basic one that is beyond this bound.
    OutOfBounds(Place, Side),
    /// A nonbasic one that gains by moving towards this side.
    Improving(Place, Side),
}

/// The largest sizes among the values, or among the duals.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub entry: f64,
    pub violation: f64,
    culprit: Option<Culprit>,
}

impl Extent {
    fn add(&mut self, violation: f64, culprit: Culprit) {
        if violation > self.violation.max(LEAST_VIOLATION * self.entry) {
            (self.violation, self.culprit) = (violation, Some(culprit));
        }
    }
}

/// The violations that are to be corrected. Any others count as none.
pub struct Violations<'a> {
    pub(super) system: &'a BasisSystem<'a>,
    solution: &'a BasicSolution,
    checker: Checker<'a>,
    leniency: f64,
    pub(super) primal: Extent,
    pub(super) dual: Extent,
}

impl<'a> Violations<'a> {
    /// Those behind a flaw of this `kind`, if there are any. Beside a flaw in the duals the values count as
    /// feasible, which keeps an answer within reach where the model is only nearly so.
    pub fn find(
        system: &'a BasisSystem<'a>,
        solution: &'a BasicSolution,
        checker: Checker<'a>,
        kind: FlawKind,
    ) -> Option<Self> {
        let (mut primal, mut dual) = (Extent::default(), Extent::default());
        for place in system.program.places().filter(|&place| system.is_basic(place)) {
            let scale = system.lp.scales.primal(place);
            primal.entry = primal.entry.max(solution.point.at(place).size * scale);
            dual.entry = dual.entry.max(solution.prices.at(place).size / scale);
        }
        // What is harmless alone can add up to a gap, so the second look forgives nothing.
        [LENIENCY, 0.0].into_iter().find_map(|leniency| {
            let mut violations = Self { system, solution, checker, leniency, primal, dual };
            violations.survey();
            if kind != FlawKind::Bound && violations.dual.culprit.is_some() {
                violations.primal = primal;
            }
            let is_behind_flaw = match kind {
                FlawKind::DualSign => violations.dual.culprit,
                FlawKind::Gap => violations.worst(),
                FlawKind::Bound => violations.primal.culprit,
                _ => None,
            };
            is_behind_flaw.map(|_| violations)
        })
    }

    /// The largest violation of a bound, or else of a sign.
    pub fn worst(&self) -> Option<Culprit> {
        self.primal.culprit.or(self.dual.culprit)
    }

    fn survey(&mut self) {
        for place in self.system.program.places() {
            if self.system.is_basic(place) {
                if let Some((amount, side)) = self.excess(place) {
                    self.primal.add(amount, Culprit::OutOfBounds(place, side));
                }
            } else if let (reduced_cost, Some(side)) = self.reduced_cost(place) {
                self.dual.add(reduced_cost.abs(), Culprit::Improving(place, side));
            }
        }
    }

    /// How far a column or row is beyond a bound, and which.
    fn excess(&self, place: Place) -> Option<(f64, Side)> {
        let (point, checker) = (&self.solution.point, self.checker);
        let ((amount, bound), value) = (point.violation(self.system.program, place)?, point.at(place));
        let allowed = checker.tolerances.feasibility + checker.primal_rounding(place, value.size, bound);
        (amount > self.leniency * checker.primal_noise(place, value.size, bound).min(allowed))
            .then(|| (amount * self.system.lp.scales.primal(place), Side::facing(value.less(bound))))
    }

    /// The changes that take a column or row to its lower and its upper bound.
    pub(super) fn distances(&self, place: Place) -> [f64; 2] {
        let (program, value) = (self.system.program, self.solution.point.at(place));
        let [lower, upper] = Side::BOTH.map(|side| -value.less(program.bound(place, side)));
        let shift = match self.system.basis.status(place) {
            BasisStatus::Lower => lower,
            BasisStatus::Upper => upper,
            _ if self.primal.culprit.is_some() && self.excess(place).is_some() => 0.0,
            _ => 0f64.max(lower).min(upper),
        };
        [lower, upper].map(|distance| (distance - shift) * self.system.lp.scales.primal(place))
    }

    /// That of the minimisation, and the side towards which the variable would gain by moving.
    pub(super) fn reduced_cost(&self, place: Place) -> (f64, Option<Side>) {
        let (program, dual, checker) = (self.system.program, self.solution.prices.at(place), self.checker);
        let (status, (lower, upper)) = (self.system.basis.status(place), program.bounds(place));
        let scaled = program.sense.sign() * dual.value() / self.system.lp.scales.primal(place);
        let pressed = Side::facing(-scaled);
        if lower == upper && status != BasisStatus::Basic || status == pressed.into() {
            return (scaled, None);
        }
        let noise = match place {
            Place::Column(column) => {
                let allowed = checker.tolerances.optimality + checker.dual_rounding(column, dual.size);
                checker.dual_noise(column, dual.size).min(allowed)
            }
            Place::Row(_) => 0.0,
        };
        if status == BasisStatus::Basic || dual.value().abs() <= self.leniency * noise {
            (0.0, None)
        } else {
            (scaled, Some(pressed))
        }
    }
}
