//! Ways to dual feasibility: flipping, shifting, and the bounds of phase 1.

use crate::simplex::workspace::Workspace;

/// In phase 1 a free variable's infeasibility counts this many times, so that it enters the basis
/// early. It then never leaves.
const FREE_WEIGHT: f64 = 1000.0;

/// Whether some variable has the wrong reduced cost and no other bound to flip to.
pub fn needs_phase_one(Workspace { state, settings, .. }: &Workspace) -> bool {
    state.dual_violators(settings).any(|at| state.range(at).is_infinite())
}

/// Boxes every variable so that any basis is dual feasible, and the dual objective is minus
/// the sum of the true problem's dual infeasibilities. Solving that problem minimises the sum.
pub fn impose_phase_one_bounds(Workspace { lp, state, tableau, .. }: &mut Workspace) {
    state.replace_bounds(|_, (lower, upper)| match (lower.is_finite(), upper.is_finite()) {
        (true, true) => (0.0, 0.0),
        (true, false) => (0.0, 1.0),
        (false, true) => (-1.0, 0.0),
        (false, false) => (-FREE_WEIGHT, FREE_WEIGHT),
    });
    // A free variable that is basic has no infeasibility to count, and no reason to leave.
    for position in state.positions() {
        let variable = state.basic[position];
        if state.upper[variable] == FREE_WEIGHT {
            state.set_bounds(variable, f64::NEG_INFINITY, f64::INFINITY);
        }
    }
    tableau.movable.load(lp, state);
}

/// Flips each dual infeasible variable that has another bound.
pub fn flip(Workspace { state, settings, .. }: &mut Workspace) {
    for block in state.blocks() {
        for variable in state.dual_violators_in(block, settings) {
            if state.range(variable).is_finite() {
                state.rest(variable, state.side(variable).opposite());
            }
        }
    }
}

/// Shifts the cost of each dual infeasible variable, until its reduced cost is about `margin` past zero.
pub fn shift(Workspace { state, settings, perturbation, .. }: &mut Workspace, margin: f64) {
    for block in state.blocks() {
        for variable in state.dual_violators_in(block, settings) {
            let side = state.side(variable);
            let is_free = state.bound(variable, side).is_infinite();
            let target = if is_free { 0.0 } else { -side.outward() * perturbation.around(margin) };
            state.shift_cost(variable, target - state.reduced_cost[variable]);
        }
    }
}
