//! Small random changes that make ties unlikely. They are removed before an answer is given.

use super::basis_state::BasisState;
use crate::model::Side;
use crate::sparse::{Index, Variable};
use crate::transform::ScaledLp;

/// Costs change by one to two times this, relative to their size. That is well above the overshoot
/// that the ratio test allows, which would otherwise wear it away, and small enough to leave little to clean up.
pub const COST_SHARE: f64 = 2e-6;

/// A long run repays a larger clean-up. This much takes a sixth off its work, and adds 2% to a short one.
pub const LONG_RUN_COST_SHARE: f64 = 1e-4;

/// The same as the first for bounds.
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
    /// and dual feasibility. Its cost changes by this `share`. Among those without a cost, that holds for a column of mean
    /// length, and a longer one changes by more: ties then go to the short ones, which keep the basis sparse. Among the others that
    /// would mislead, as a long column does more for the same cost.
    pub fn perturb_costs(&mut self, lp: &ScaledLp, state: &mut BasisState, share: f64) {
        let has_one_side = |state: &BasisState, variable: Variable| {
            state.can_rise.contains(variable) != state.can_fall.contains(variable)
        };
        let per_entry = share * lp.variables() as f64 / lp.entries as f64;
        for variable in state.variables() {
            if has_one_side(state, variable) {
                let (cost, length) = (state.cost[variable].abs(), lp.columns.length(variable.get()) as f64);
                let is_costless = cost == 0.0 || variable.get() >= lp.structurals;
                let size = self.around(if is_costless { per_entry * length } else { share * (1.0 + cost) });
                state.shift_cost(variable, -state.side(variable).outward() * size);
            }
        }
    }

    /// Widens the bounds of every variable that is not fixed. No value changes, so the point stays feasible.
    pub fn perturb_bounds(&mut self, state: &mut BasisState) {
        state.variables().for_each(|variable| self.widen(state, variable));
    }

    /// Widens those of the basic ones alone, which leaves the others at their bounds.
    pub fn perturb_basic_bounds(&mut self, state: &mut BasisState) {
        state.positions().for_each(|position| self.widen(state, state.basic[position]));
    }

    fn widen(&mut self, state: &mut BasisState, variable: Variable) {
        if state.range(variable) > 0.0 {
            let [lower, upper] = [Side::Lower, Side::Upper].map(|side| {
                let bound = state.bound(variable, side);
                bound + side.outward() * self.around(BOUND_SHARE * (1.0 + bound.abs()))
            });
            state.set_bounds(variable, lower, upper);
        }
    }
}
