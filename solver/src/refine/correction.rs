//! The model as seen from one basic solution, magnified.
//!
//! Its variables are the changes to the values, its bounds the distances to the model's, and its costs the
//! reduced costs. It has the model's optimal bases, while its violations are large enough to be seen in doubles.

use super::violations::{Culprit, Extent, Violations};
use crate::transform::ScaledLp;

/// The largest value, and the largest dual, are magnified to this at least. The simplex method then
/// works to some eleven digits on the side that needs no correction, and so is unlikely to spoil it.
const FULL_SIZE: f64 = 16384.0;

/// They stay magnified by up to this much more after a correction of their own, whose gain is then kept.
const MOST_CARRIED: f64 = 1024.0;

/// The largest violation is magnified to this, four digits above the tolerance. With more, the simplex method goes on
/// to chase those that the check would put down to rounding.
const VIOLATION_SIZE: f64 = 1e-3;

/// A bound that ends up farther away than this is left out, and a larger cost is cut down to it, since
/// their rounding would exceed the tolerances.
const HORIZON: f64 = 67_108_864.0;

/// The factors from the scaled model to the last correction.
#[derive(Default)]
pub struct Magnifier {
    primal: f64,
    dual: f64,
    /// The length of a step that the next correction should have in sight.
    step: f64,
}

impl Magnifier {
    /// One whose first correction keeps the bounds that are a `step` away in the scaled model.
    pub fn with_sight(step: f64) -> Self {
        Self { step, ..Self::default() }
    }

    pub fn correction(&mut self, violations: &Violations<'_>) -> ScaledLp {
        // A dual violation that is small beside the duals waits until the values are feasible.
        let is_feasible = matches!(violations.worst(), Some(Culprit::Improving(..)));
        let (primal, dual) = (violations.primal, violations.dual);
        self.primal =
            factor(primal, self.primal, primal.violation).min(FULL_SIZE / std::mem::take(&mut self.step));
        self.dual = factor(dual, self.dual, if is_feasible { dual.violation } else { 0.0 });

        let mut lp = violations.system.lp.clone();
        for place in violations.system.program.places() {
            let variable = lp.variable(place);
            let [lower, upper] = violations.distances(place).map(|distance| distance * self.primal);
            lp.lower[variable] = if lower < -HORIZON { f64::NEG_INFINITY } else { lower };
            lp.upper[variable] = if upper > HORIZON { f64::INFINITY } else { upper };
            lp.cost[variable] = (violations.reduced_cost(place).0 * self.dual).clamp(-HORIZON, HORIZON);
        }
        lp
    }
}

/// The factor for one side that makes a `wanted` size plain to see, with the least change from the `last`.
fn factor(extent: Extent, last: f64, wanted: f64) -> f64 {
    let least = FULL_SIZE / extent.entry;
    let carried = last.max(least).min(MOST_CARRIED * least);
    let factor = if wanted > 0.0 { carried.max(VIOLATION_SIZE / wanted) } else { carried };
    Some(factor.min(FULL_SIZE / extent.violation)).filter(|factor| factor.is_normal()).unwrap_or(1.0)
}
