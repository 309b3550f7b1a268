//! How exact a direction has to be, and the regularisation that this allows.
//!
//! Adding ρ to `Θ⁻¹` and δ to the rows keeps pivots from vanishing, at the price of errors `ρ·Δx` and `δ·Δy`. Rounding errors
//! grow as these shrink. So each is kept as large as its own error allows, which needs no knowledge of the LP's units.

use super::iterate::{Iterate, Vectors};
use crate::model::largest_size;

/// An error may be this share of the residual that the direction is to remove.
const RESIDUAL_SHARE: f64 = 0.01;

/// Or this share of the complementarity, both relative, as it then does not hold the method up.
const GAP_SHARE: f64 = 1e-4;

/// Or this small, relatively, as rounding allows no less.
const ROUNDING: f64 = 1e-14;

/// The errors together may move the objective by this share of the complementarity.
const EFFECT_SHARE: f64 = 0.1;

/// An error this many times what is allowed would add to the residuals.
const HARM: f64 = 300.0;

/// Regularisation may cause this share of the errors that are allowed, judging by the last direction.
const REGULARISATION_SHARE: f64 = 0.03;

/// The range of ρ and δ.
const LEAST_REGULARISATION: f64 = 1e-14;
const MOST_REGULARISATION: f64 = 1e-10;

/// The share by which the diagonal is enlarged, a few times the rounding of a long sum.
const INFLATION: f64 = 2e-15;

/// After a harmful direction all three grow by this factor, up to the second. Each sound one takes back the third.
const BOOST: f64 = 100.0;
const MOST_BOOST: f64 = 1e6;
const RELIEF: f64 = 3.0;

/// The errors that a direction may leave.
pub struct Allowance {
    primal: f64,
    dual: f64,
    effect: f64,
}

/// Errors as multiples of their allowance.
#[derive(Clone, Copy, Debug)]
pub struct Excess {
    largest: f64,
    effect: f64,
}

impl Allowance {
    pub fn at(Iterate { measures, .. }: &Iterate) -> Self {
        let objective = 1.0 + measures.primal_objective.abs();
        let floor = (GAP_SHARE * (measures.complementarity / objective).min(1.0)).max(ROUNDING);
        Self {
            primal: (RESIDUAL_SHARE * measures.primal_residual).max(floor * measures.primal_size),
            dual: (RESIDUAL_SHARE * measures.dual_residual).max(floor * measures.dual_size),
            effect: EFFECT_SHARE * measures.complementarity.max(ROUNDING * objective),
        }
    }

    /// Judges `errors`, which has those of the reduced costs as its values and those of the rows as its duals.
    pub fn judge(&self, errors: &Vectors, iterate: &Iterate) -> Excess {
        let (of_values, of_duals) = Extent::of_both(errors, iterate);
        Excess {
            largest: (of_duals.largest / self.primal).max(of_values.largest / self.dual),
            effect: (of_values.effect + of_duals.effect) / self.effect,
        }
    }
}

impl Excess {
    pub fn size(self) -> f64 {
        if self.effect.is_finite() { self.largest.max(self.effect) } else { f64::INFINITY }
    }

    pub fn is_harmful(self) -> bool {
        self.largest > HARM || !self.effect.is_finite()
    }
}

/// How large some errors are, and how far they could move the objective.
struct Extent {
    largest: f64,
    effect: f64,
}

impl Extent {
    fn of(errors: &[f64], weights: &[f64]) -> Self {
        let effect = errors.iter().zip(weights).map(|(error, weight)| (error * weight).abs()).sum();
        Self { largest: largest_size(errors), effect }
    }

    /// Of the values, and of the duals.
    fn of_both(errors: &Vectors, Iterate { runs, point, .. }: &Iterate) -> (Self, Self) {
        let of_values = runs.survey(
            |run| Self::of(&errors.values[run.places.clone()], &point.values[run.places]),
            |left, right| Self {
                largest: left.largest.max(right.largest),
                effect: left.effect + right.effect,
            },
        );
        (of_values, Self::of(&errors.duals, &point.duals))
    }
}

pub struct Regularisation {
    primal: f64,
    dual: f64,
    boost: f64,
}

impl Default for Regularisation {
    fn default() -> Self {
        Self { primal: MOST_REGULARISATION, dual: MOST_REGULARISATION, boost: 1.0 }
    }
}

impl Regularisation {
    /// ρ.
    pub fn primal(&self) -> f64 {
        self.boost * self.primal
    }

    /// δ.
    pub fn dual(&self) -> f64 {
        self.boost * self.dual
    }

    pub fn inflation(&self) -> f64 {
        self.boost * INFLATION
    }

    /// Makes the next factors more stable. Returns false if they cannot be.
    pub fn raise(&mut self) -> bool {
        self.boost *= BOOST;
        let can_rise = self.boost <= MOST_BOOST;
        self.boost = self.boost.min(MOST_BOOST);
        can_rise
    }

    /// Prepares for the direction from `iterate`, which may be like the `last`.
    pub fn follow(&mut self, iterate: &Iterate, last: &Vectors) {
        let (allowance, (of_values, of_duals)) = (Allowance::at(iterate), Extent::of_both(last, iterate));
        let largest = |allowed: f64, changes: Extent| {
            let room = (allowed / changes.largest).min(allowance.effect / changes.effect);
            (REGULARISATION_SHARE * room).clamp(LEAST_REGULARISATION, MOST_REGULARISATION)
        };
        self.primal = largest(allowance.dual, of_values);
        self.dual = largest(allowance.primal, of_duals);
        self.boost = (self.boost / RELIEF).max(1.0);
    }
}
