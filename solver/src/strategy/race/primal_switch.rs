//! When the dual simplex should make way for the primal.
//!
//! The dual usually ends within two pivots for each row. On a wide model whose columns cannot flip,
//! it sometimes takes ten or more, and the primal then finishes from its basis in a third of those.

use super::tuning::{LEAST_INFEASIBLE_SHARE, PATIENCE_PER_ROW, SWITCH_WIDTH};
use crate::simplex::Workspace;
use crate::sparse::{Index, Variable};
use crate::transform::ScaledLp;

pub struct PrimalSwitch {
    /// The count of iterations at which the dual is checked.
    due: u64,
}

impl PrimalSwitch {
    /// For a dual run that begins after so many `iterations`, if the LP is of the kind.
    pub fn new(lp: &ScaledLp, iterations: u64) -> Option<Self> {
        let can_flip = |&at: &Variable| (lp.upper[at] - lp.lower[at]).is_finite();
        let is_mostly_boxed = 2 * Variable::first(lp.structurals).filter(can_flip).count() > lp.structurals;
        (lp.structurals >= SWITCH_WIDTH * lp.rows && !is_mostly_boxed)
            .then_some(Self { due: iterations + PATIENCE_PER_ROW * lp.rows as u64 })
    }

    pub fn is_due(&self, iterations: u64) -> bool {
        iterations >= self.due
    }

    /// Whether the primal should take over. The dual is checked only once.
    pub fn is_called_for(&self, dual: &Workspace) -> bool {
        dual.infeasible_rows() as f64 > LEAST_INFEASIBLE_SHARE * dual.lp.rows as f64
    }
}
