//! The Forrest-Tomlin update, in a form that keeps L and U triangular by slot.
//!
//! The leaving column's slot retires and a new last slot takes its place. The row eta that clears
//! the retired row of U becomes the new slot's row of L, and the entering column, as L⁻¹ leaves it,
//! its column of U. So a solve meets only the updates that its nonzeros reach, and stays hyper-sparse.

use super::assemble::Factors;
use super::slot_vector::SlotVector;
use crate::sparse::{Entry, Position};

/// The partial results of an iteration's two solves, from which the update is made.
pub struct ForrestTomlin {
    /// `L⁻¹` times the entering column.
    pub spike: Vec<Entry>,
    /// The leaving slot's row of `(U·D)⁻¹`.
    pub inverse_row: Vec<Entry>,
    /// The same for the pivot after the next.
    pub row_ahead: Vec<Entry>,
    /// The slots that an update has retired and added since that was solved for.
    pub missed: Option<(usize, usize)>,
}

impl ForrestTomlin {
    pub fn new(capacity: usize) -> Self {
        let [spike, inverse_row, row_ahead] = std::array::from_fn(|_| Vec::with_capacity(capacity));
        Self { spike, inverse_row, row_ahead, missed: None }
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
        self.missed = Some((retired, slot));
        (self.spike.len() + self.inverse_row.len(), removed)
    }

    /// Makes `row_ahead` the `inverse_row`, after carrying it over an update that it has missed. `vector` is zero before
    /// and after. Returns the entries handled.
    pub fn take_up_row_ahead(&mut self, vector: &mut SlotVector) -> usize {
        let Some((retired, added)) = self.missed.take() else {
            std::mem::swap(&mut self.inverse_row, &mut self.row_ahead);
            return 0;
        };
        let mut handled = vector.add(self.row_ahead.iter().map(|entry| (entry.index(), entry.value)));
        // The update has left its row eta in `inverse_row`, with −1 at the retired slot.
        let multiple = vector.values[retired];
        if multiple != 0.0 {
            handled +=
                vector.add(self.inverse_row.iter().map(|entry| (entry.index(), multiple * entry.value)));
            vector.values[retired] = 0.0;
        }
        let product: f64 = self.spike.iter().map(|entry| entry.value * vector.values[entry.index()]).sum();
        vector.add(std::iter::once((added, -product)));
        vector.copy_nonzeros(&mut self.inverse_row);
        vector.clear();
        handled + self.spike.len()
    }
}
