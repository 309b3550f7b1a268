//! Proofs of infeasibility.
//!
//! For any point, `Σ multiplier·activity − Σ (Aᵀ·multipliers)·value` is zero. If it is positive even
//! with each term at its least, no point is within the bounds.

use super::verification::Tally;
use super::{Checker, Condition, Departure, Margin, Prices, ROUNDING, Verification};
use crate::model::{CrossedBounds, FlawKind, LinearProgram, Place, Side};
use crate::precise::{PreciseVector, Sum};

/// A margin must exceed this share of its terms, which rounding the model to doubles can give.
pub(super) const LEAST_MARGIN: f64 = 2.0 * f64::EPSILON;

/// What a proof leaves uncancelled is charged for as if it met a number this many times a typical one.
pub(super) const REACH: f64 = 1e6;

/// The first column or row whose lower bound exceeds its upper bound.
pub fn crossed_bounds(program: &LinearProgram) -> Option<CrossedBounds> {
    let first =
        |lower: &[f64], upper: &[f64]| lower.iter().zip(upper).position(|(lower, upper)| lower > upper);
    let column = first(&program.column_lower, &program.column_upper).map(CrossedBounds::Column);
    column.or_else(|| first(&program.row_lower, &program.row_upper).map(CrossedBounds::Row))
}

/// Whether a sum is zero but for the rounding of its terms.
pub fn cancels(sum: Sum) -> bool {
    sum.value().abs() <= ROUNDING * sum.size
}

impl Checker<'_> {
    pub fn check_crossed(&self, crossed: CrossedBounds) -> Verification {
        let (lower, upper) = self.program.bounds(crossed.into());
        let margin = Some(Margin { found: lower - upper, limit: 0.0, place: Some(crossed.into()) });
        Verification { margin, ..Verification::default() }
    }

    /// Checks that the row bounds force `yᵀAx` above the most that the column bounds allow.
    pub fn check_farkas(&self, multipliers: &PreciseVector) -> Verification {
        let (program, prices) = (self.program, Prices::without_costs(self.program, multipliers.clone()));
        let (mut signs, mut margin) = (Condition::new(FlawKind::Farkas), Sum::default());
        let (mut doubt, mut terms, mut cancelled) = (Tally::default(), 0.0, Vec::new());
        for place in program.places().filter(|&place| prices.at(place).size != 0.0) {
            let (weight, (lower, upper)) = (prices.at(place), program.bounds(place));
            let mut bound = program.bound(place, Side::facing(-weight.value()));
            if cancels(weight) {
                let nearest_zero = 0f64.max(lower).min(upper);
                cancelled.push((place, weight, (bound - nearest_zero).abs()));
                bound = nearest_zero;
            }
            if bound.is_finite() {
                margin.add_multiple(bound, weight);
                terms += weight.size * bound.abs();
                doubt.add(place, LEAST_MARGIN * weight.size * bound.abs());
            } else {
                let allowance = if let Place::Column(_) = place { ROUNDING * weight.size } else { 0.0 };
                signs.add(Departure { place, amount: weight.value().abs(), allowance });
            }
        }
        for (place, weight, room) in cancelled {
            let reach = REACH * self.sizes.value.max(terms / weight.size);
            doubt.add(place, weight.value().abs() * room.min(reach));
        }
        let mut verification = Verification::default();
        verification.conditions.push(signs);
        verification.margin = Some(Margin { found: margin.value(), limit: doubt.total, place: doubt.place });
        verification
    }
}
