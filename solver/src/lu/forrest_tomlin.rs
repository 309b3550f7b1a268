//! The Forrest-Tomlin update, in a form that keeps L and U triangular by slot.
//!
//! The leaving column's slot retires and a new last slot takes its place. The row eta that clears
//! the retired row of U becomes the new slot's row of L, and the entering column, as L⁻¹ leaves it,
//! its column of U. So a solve meets only the updates that its nonzeros reach, and stays hyper-sparse.

use super::assemble::Factors;
use crate::sparse::{Entry, Position};

/// The partial results of an iteration's two solves, from which the update is made.
pub struct ForrestTomlin {
    /// `L⁻¹` times the entering column.
    pub spike: Vec<Entry>,
    /// The leaving slot's row of `(U·D)⁻¹`.
    pub inverse_row: Vec<Entry>,
}

impl ForrestTomlin {
    pub fn new(capacity: usize) -> Self {
        Self { spike: Vec::with_capacity(capacity), inverse_row: Vec::with_capacity(capacity) }
    }

    /// Replaces the column at `position`, where the solved entering column has `pivot`.
    /// Returns the number of entries added and the number removed.
    pub fn apply(&mut self, factors: &mut Factors, position: Position, pivot: f64) -> (usize, usize) {
        let Factors { pivots, upper, tail, row_etas, spikes, .. } = factors;
        let (retired, slot) = (pivots.position_slot(position), pivots.count());
        let old_diagonal = std::mem::take(&mut pivots.reciprocals[retired]).recip();
        pivots.move_to_end(position, pivot * old_diagonal);

        // The retired row can stay: FTRAN ignores the slot's value, and with no column BTRAN leaves it zero.
        let removed =
            if retired < pivots.rows.len() { upper.retire(retired) } else { spikes.retire(retired) };
        tail.retire(retired);
        self.spike.retain_mut(|entry| {
            entry.value *= pivots.reciprocals[slot];
            pivots.reciprocals[entry.index()] != 0.0
        });
        spikes.push(&self.spike);
        self.inverse_row.iter_mut().for_each(|entry| entry.value *= -old_diagonal);
        row_etas.push(&self.inverse_row);
        (self.spike.len() + self.inverse_row.len(), removed)
    }
}
