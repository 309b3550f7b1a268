//! The Forrest-Tomlin update, in a form that keeps L and U triangular by slot.
//!
//! The leaving column's slot retires and a new last slot takes its place. The row eta that clears
//! the retired row of U becomes the new slot's row of L, and the entering column, as L⁻¹ leaves it,
//! its column of U. So a solve meets only the updates that its nonzeros reach, and stays hyper-sparse.

use super::assemble::Factors;
use super::border::PRODUCT_ENTRIES_PER_WORK;
use super::slot_vector::SlotVector;
use crate::sparse::{Batch, Entry, Position};

/// The partial results of an iteration's two solves, from which the update is made.
pub struct ForrestTomlin {
    /// `L⁻¹` times the entering column.
    pub spike: Vec<Entry>,
    /// The leaving slot's row of `(U·D)⁻¹`.
    pub inverse_row: Vec<Entry>,
    /// The slot that each update has retired.
    pub retired: Vec<usize>,
}

/// Rows of `(U·D)⁻¹` for pivots that are yet to come.
pub struct RowsAhead {
    pub(super) rows: Batch,
    /// The updates that the factors had when they were solved for.
    pub(super) updates: usize,
}

impl ForrestTomlin {
    pub fn new(capacity: usize, updates: usize) -> Self {
        let [spike, inverse_row] = std::array::from_fn(|_| Vec::with_capacity(capacity));
        Self { spike, inverse_row, retired: Vec::with_capacity(updates) }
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
        self.retired.push(retired);
        (self.spike.len() + self.inverse_row.len(), removed)
    }

    /// Makes the `nth` of the rows `ahead` the `inverse_row`, after carrying it over the updates that it has missed. No
    /// two of those may have had one position. `vector` is zero before and after. Returns the work of carrying it.
    pub fn take_up(
        &mut self,
        ahead: &RowsAhead,
        nth: usize,
        factors: &Factors,
        vector: &mut SlotVector,
    ) -> usize {
        let mut work = 0;
        vector.add(ahead.rows.get(nth).iter().map(|entry| (entry.index(), entry.value)));
        for (update, &retired) in self.retired.iter().enumerate().skip(ahead.updates) {
            let (eta, spike) = (factors.row_etas.line(update), factors.spikes.line(update));
            // A row eta has −1 at the retired slot.
            let multiple = vector.values[retired];
            if multiple != 0.0 {
                work += vector.add(eta.entries().iter().map(|entry| (entry.index(), multiple * entry.value)));
                vector.values[retired] = 0.0;
            }
            let product = spike.long_dot(&vector.values);
            if product != 0.0 {
                vector.add(std::iter::once((factors.pivots.size() + update, -product)));
            }
            work += 1 + spike.entries().len() / PRODUCT_ENTRIES_PER_WORK;
        }
        vector.copy_nonzeros(&mut self.inverse_row);
        vector.clear();
        work
    }
}
