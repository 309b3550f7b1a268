//! The objective of primal phase 1: the sum of the bound violations.

use crate::model::Side;
use crate::simplex::basis_state::BasisState;
use crate::simplex::workspace::Workspace;
use crate::sparse::{Dense, Position};

/// The bound that each basic variable violates. Its cost is +1 above the upper and −1 below the lower.
pub struct Violations {
    sides: Dense<Position, Option<Side>>,
    count: usize,
    /// The changes in cost that the last step made.
    changes: Vec<(Position, f64)>,
    tolerance: f64,
}

fn cost(side: Option<Side>) -> f64 {
    side.map_or(0.0, Side::outward)
}

impl Violations {
    pub fn new(rows: usize, tolerance: f64) -> Self {
        Self { sides: Dense::filled(rows, None), count: 0, changes: Vec::with_capacity(rows), tolerance }
    }

    pub fn any(&self) -> bool {
        self.count > 0
    }

    #[inline]
    pub fn side(&self, position: Position) -> Option<Side> {
        self.sides[position]
    }

    /// Finds every violation, and gives `state` the costs of phase 1 if there are any.
    pub fn survey(&mut self, state: &mut BasisState) {
        state.positions().for_each(|position| _ = self.review(position, state));
        if self.any() {
            state.cost.all_mut().fill(0.0);
            for position in state.positions() {
                state.cost[state.basic[position]] = cost(self.sides[position]);
            }
        }
    }

    /// Takes note that the variable at `position` leaves for a bound, and returns the cost that it loses.
    pub fn release(&mut self, position: Position) -> f64 {
        let side = self.sides[position].take();
        self.count -= usize::from(side.is_some());
        cost(side)
    }

    /// Follows a step along the pivot column. If any cost changed, returns true and leaves in the
    /// tableau's `prices` what the reduced costs lose by it.
    pub fn follow_step(&mut self, workspace: &mut Workspace) -> bool {
        let Workspace { lp, state, tableau, .. } = workspace;
        self.changes.clear();
        for &position in tableau.column.indices() {
            let change = self.review(position, state);
            if change != 0.0 {
                self.changes.push((position, change));
            }
        }
        if !self.changes.is_empty() {
            tableau.factors.solve_transposed(self.changes.iter().copied());
            tableau.price_multipliers(lp);
        }
        !self.changes.is_empty()
    }

    /// Looks at one position again and returns the change in its cost.
    #[inline]
    fn review(&mut self, position: Position, state: &BasisState) -> f64 {
        let side = (state.primal_violation(position) > self.tolerance).then(|| state.violated_side(position));
        let before = std::mem::replace(&mut self.sides[position], side);
        self.count = self.count + usize::from(side.is_some()) - usize::from(before.is_some());
        cost(side) - cost(before)
    }
}
