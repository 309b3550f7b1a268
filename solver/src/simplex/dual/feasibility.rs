//! Ways to dual feasibility: flipping, shifting, and the bounds of phase 1.

use crate::simplex::engine::Engine;
use crate::sparse::Variable;

/// In phase 1 a free variable's infeasibility counts this many times, so that it enters the basis
/// early. It then never leaves.
const FREE_WEIGHT: f64 = 1000.0;

impl Engine {
    /// Whether some variable has the wrong reduced cost and no other bound to flip to.
    pub(super) fn needs_dual_phase_one(&self) -> bool {
        self.vertex.variables().any(|at| self.is_dual_infeasible(at) && self.vertex.range(at).is_infinite())
    }

    /// Boxes every variable so that any basis is dual feasible, and the dual objective is minus
    /// the sum of the true problem's dual infeasibilities. Solving that problem minimises the sum.
    pub(super) fn impose_phase_one_bounds(&mut self) {
        let Self { form, vertex, .. } = self;
        vertex.replace_bounds(|variable| {
            match (form.lower[variable].is_finite(), form.upper[variable].is_finite()) {
                (true, true) => (0.0, 0.0),
                (true, false) => (0.0, 1.0),
                (false, true) => (-1.0, 0.0),
                (false, false) => (-FREE_WEIGHT, FREE_WEIGHT),
            }
        });
        // A free variable that is basic has no infeasibility to count, and no reason to leave.
        for position in vertex.positions() {
            let variable = vertex.basic[position];
            if form.lower[variable].is_infinite() && form.upper[variable].is_infinite() {
                vertex.set_bounds(variable, f64::NEG_INFINITY, f64::INFINITY);
            }
        }
        self.tableau.load_movable(form, vertex);
    }

    /// Flips each dual infeasible variable that has another bound.
    pub(super) fn flip_to_dual_feasibility(&mut self) {
        for variable in self.vertex.variables() {
            if self.is_dual_infeasible(variable) && self.vertex.range(variable).is_finite() {
                self.vertex.rest(variable, self.vertex.side(variable).opposite());
            }
        }
    }

    /// Shifts the cost of each dual infeasible variable, until its reduced cost is about `margin` past zero.
    pub(super) fn shift_to_dual_feasibility(&mut self, margin: f64) {
        for variable in self.vertex.variables() {
            if self.is_dual_infeasible(variable) {
                let (side, vertex) = (self.vertex.side(variable), &mut self.vertex);
                let is_free = vertex.bound(variable, side).is_infinite();
                let target = if is_free { 0.0 } else { -side.outward() * self.perturbation.around(margin) };
                vertex.shift_cost(variable, target - vertex.reduced_cost[variable]);
            }
        }
    }

    fn is_dual_infeasible(&self, variable: Variable) -> bool {
        self.vertex.dual_violation(variable) > self.settings.dual_tolerance
    }
}
