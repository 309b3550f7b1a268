//! Proofs of unboundedness.

use super::farkas::{LEAST_MARGIN, REACH, cancels};
use super::verification::Tally;
use super::{Checker, Condition, Departure, Margin, Point, ROUNDING, Verification};
use crate::model::{FlawKind, Place, Side};
use crate::precise::PreciseVector;

impl Checker<'_> {
    /// Checks that `point` is feasible, and that moving along `ray` meets no bound and improves the objective.
    pub fn check_ray(&self, point: &Point, ray: &PreciseVector) -> Verification {
        let mut verification = self.check_bounds(point, self.measure(), |_| 0.0, |_| {});
        let direction = self.check_direction(ray);
        verification.conditions.extend(direction.conditions);
        verification.margin = direction.margin;
        verification
    }

    /// The part of that which holds for any point.
    pub fn check_direction(&self, ray: &PreciseVector) -> Verification {
        let (program, rates) = (self.program, Point::new(self.program, ray.clone()));
        let change = program.cost_sum(0.0, ray);
        let (mut drifts, mut doubt) = (Condition::new(FlawKind::Ray), Tally::default());
        for place in program.places() {
            let rate = rates.at(place);
            let amount = rate.value().abs();
            if let Place::Column(column) = place {
                doubt.add(place, LEAST_MARGIN * program.cost[column].abs() * amount);
            }
            if amount != 0.0 && program.bound(place, Side::facing(rate.value())).is_finite() {
                let allowance = if let Place::Row(_) = place { ROUNDING * rate.size } else { 0.0 };
                drifts.add(Departure { place, amount, allowance });
                if cancels(rate) {
                    doubt.add(place, amount * REACH * self.sizes.dual(place).max(change.size / rate.size));
                }
            }
        }
        let mut verification = Verification::default();
        verification.conditions.push(drifts);
        let gain = -program.sense.sign() * change.value();
        verification.margin = Some(Margin { found: gain, limit: doubt.total, place: doubt.place });
        verification
    }
}
