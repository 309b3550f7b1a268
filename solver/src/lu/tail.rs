//! The last slots of a factorization, where L and U are dense and are solved with vector code.

use std::ops::Range;

use super::slot_vector::{SlotVector, blocks_of};
use crate::simd::Substitute;

/// Entries of a dense run that cost as much as one sparse entry.
const DENSE_ENTRIES_PER_WORK: usize = 8;

/// Rows and columns are transposed in squares of this order, which fit the first-level cache.
const TILE: usize = 16;

/// The corner of L and of U on `slots`, overlaid in one square and stored both ways.
#[derive(Default)]
pub struct Tail {
    pub slots: Range<usize>,
    by_column: Vec<f64>,
    by_row: Vec<f64>,
}

impl Tail {
    /// Takes over the dense factors in `values`.
    pub fn load(&mut self, slots: Range<usize>, values: &mut Vec<f64>) {
        let order = slots.len();
        self.slots = slots;
        if order == 0 {
            return;
        }
        self.by_column = std::mem::take(values);
        for (column, values) in self.by_column.chunks_exact_mut(order).enumerate() {
            let reciprocal = values[column].recip();
            values[..column].iter_mut().for_each(|value| *value *= reciprocal);
        }
        self.by_row.clear();
        self.by_row.reserve_exact(order * order);
        self.by_row.resize(order * order, 0.0);
        for first_row in (0..order).step_by(TILE) {
            for (column, values) in self.by_column.chunks_exact(order).enumerate() {
                for (row, &value) in values.iter().enumerate().skip(first_row).take(TILE) {
                    self.by_row[row * order + column] = value;
                }
            }
        }
    }

    /// Empties the tail and gives up its buffer, for the next dense factorization to use.
    pub fn release(&mut self, values: &mut Vec<f64>) {
        self.slots = 0..0;
        if self.by_column.capacity() > values.capacity() {
            *values = std::mem::take(&mut self.by_column);
        }
    }

    /// Solves with L, going forward, or with U. Returns the work done.
    pub fn solve<const FORWARD: bool>(&self, vector: &mut SlotVector) -> usize {
        self.substitute::<FORWARD>(&self.by_column, vector)
    }

    /// Solves with the transpose of U, going forward, or of L. Returns the work done.
    pub fn solve_transposed<const FORWARD: bool>(&self, vector: &mut SlotVector) -> usize {
        self.substitute::<FORWARD>(&self.by_row, vector)
    }

    fn substitute<const FORWARD: bool>(&self, lines: &[f64], vector: &mut SlotVector) -> usize {
        if self.slots.is_empty() || !vector.marks.touches(blocks_of(self.slots.clone())) {
            return 0;
        }
        let values = &mut vector.values[self.slots.clone()];
        let entries = vector.isa.run(Substitute::<FORWARD> { values, lines });
        entries / DENSE_ENTRIES_PER_WORK + self.slots.len() + vector.mark_anew(self.slots.clone())
    }

    /// Clears a slot's column of U, if it lies in the tail.
    pub fn retire(&mut self, slot: usize) {
        if self.slots.contains(&slot) {
            let (column, order) = (slot - self.slots.start, self.slots.len());
            for row in 0..column {
                (self.by_column[column * order + row], self.by_row[row * order + column]) = (0.0, 0.0);
            }
        }
    }
}
