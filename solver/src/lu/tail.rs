//! The last slots of a factorization, where L and U are dense and are solved with vector code.

use std::ops::Range;

use crate::simd::{AddMultiple, Isa};

/// Entries of a dense run that cost as much as one sparse entry.
pub const DENSE_ENTRIES_PER_WORK: usize = 4;

/// Rows and columns are transposed in squares of this order, which fit the first-level cache.
const TILE: usize = 16;

/// The corner of L and of U on `slots`, overlaid in one square and stored both ways.
#[derive(Default)]
pub struct Tail {
    pub slots: Range<usize>,
    by_column: Vec<f64>,
    by_row: Vec<f64>,
}

/// The tail's columns or its rows.
#[derive(Clone, Copy)]
pub struct Runs<'a> {
    first: usize,
    order: usize,
    values: &'a [f64],
    isa: Isa,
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

    pub fn columns(&self, isa: Isa) -> Runs<'_> {
        Runs { first: self.slots.start, order: self.slots.len(), values: &self.by_column, isa }
    }

    pub fn rows(&self, isa: Isa) -> Runs<'_> {
        Runs { values: &self.by_row, ..self.columns(isa) }
    }

    /// Clears a slot's row and column of U, if it lies in the tail.
    pub fn retire(&mut self, slot: usize) {
        if self.slots.contains(&slot) {
            let (own, order) = (slot - self.slots.start, self.slots.len());
            for (row, column) in
                (0..own).map(|above| (above, own)).chain((own + 1..order).map(|right| (own, right)))
            {
                (self.by_column[column * order + row], self.by_row[row * order + column]) = (0.0, 0.0);
            }
        }
    }
}

impl Runs<'_> {
    /// The tail's slots, if `slot` is among them.
    #[inline]
    pub fn around(self, slot: usize) -> Option<Range<usize>> {
        (slot.wrapping_sub(self.first) < self.order).then_some(self.first..self.first + self.order)
    }

    /// Adds `multiple` times the `part` of a slot's line to `values`.
    pub fn add_to(self, slot: usize, part: Range<usize>, multiple: f64, values: &mut [f64]) {
        let source =
            &self.values[(slot - self.first) * self.order..][part.start - self.first..part.end - self.first];
        self.isa.run(AddMultiple { target: &mut values[part], multiple, source });
    }
}
