//! Small random changes that make ties unlikely. They are removed before an answer is given.

use super::basis_state::BasisState;
use crate::model::Side;
use crate::sparse::Variable;

/// Costs change by one to two times this, relative to their size. That is well above the overshoot
/// that the ratio test allows, which would otherwise wear it away, and small enough to leave little to clean up.
const COST_SHARE: f64 = 2e-6;

/// The same for bounds.
const BOUND_SHARE: f64 = 2e-6;

pub struct Perturbation {
    random: fastrand::Rng,
}

impl Perturbation {
    pub fn new(seed: u64) -> Self {
        Self { random: fastrand::Rng::with_seed(seed) }
    }

    /// Between one and two times `size`.
    pub fn around(&mut self, size: f64) -> f64 {
        size * (1.0 + self.random.f64())
    }

    /// Presses each nonbasic variable a little harder against its bound, which keeps the duals
    /// and dual feasibility.
    pub fn perturb_costs(&mut self, state: &mut BasisState) {
        let has_one_side = |state: &BasisState, variable: Variable| {
            state.can_rise.contains(variable) != state.can_fall.contains(variable)
        };
        for variable in state.variables() {
            if has_one_side(state, variable) {
                let size = self.around(COST_SHARE * (1.0 + state.cost[variable].abs()));
                state.shift_cost(variable, -state.side(variable).outward() * size);
            }
        }
    }

    /// Widens the bounds of every variable that is not fixed. No value changes, so the point stays feasible.
    pub fn perturb_bounds(&mut self, state: &mut BasisState) {
        for variable in state.variables() {
            if state.range(variable) > 0.0 {
                let [lower, upper] = [Side::Lower, Side::Upper].map(|side| {
                    let bound = state.bound(variable, side);
                    bound + side.outward() * self.around(BOUND_SHARE * (1.0 + bound.abs()))
                });
                state.set_bounds(variable, lower, upper);
            }
        }
    }
}
