//! The last slots of a factorization, where L and U are dense and are solved with vector code.

use std::ops::Range;

use super::slot_vector::{SlotVector, blocks_of};
use crate::simd::{ApplyLines, Isa, Substitute};
use crate::threads::Threads;

/// Entries of a dense run that cost as much as one sparse entry.
const DENSE_ENTRIES_PER_WORK: usize = 8;

/// Rows and columns are transposed in squares of this order, which fit the first-level cache.
const TILE: usize = 16;

/// Two threads share a solve for as long as so many values are left, some tens of microseconds for each band of lines.
/// One thread solves within the band meanwhile, so that is narrow. It has whole panels.
const LEAST_SHARED_VALUES: usize = 400;
const BAND: usize = 128;

/// The corner of L and of U on `slots`, overlaid in one square and stored both ways.
#[derive(Default)]
pub struct Tail {
    pub slots: Range<usize>,
    by_column: Vec<f64>,
    by_row: Vec<f64>,
    threads: Threads,
}

impl Tail {
    /// Takes over the dense factors in `values`, and a `spare` buffer.
    pub fn load(&mut self, slots: Range<usize>, [values, spare]: [&mut Vec<f64>; 2], threads: &Threads) {
        let order = slots.len();
        (self.slots, self.threads) = (slots, threads.clone());
        if order == 0 {
            return;
        }
        (self.by_column, self.by_row) = (std::mem::take(values), std::mem::take(spare));
        for (column, values) in self.by_column.chunks_exact_mut(order).enumerate() {
            let reciprocal = values[column].recip();
            values[..column].iter_mut().for_each(|value| *value *= reciprocal);
        }
        self.by_row.resize(order * order, 0.0);
        for first_row in (0..order).step_by(TILE) {
            for (column, values) in self.by_column.chunks_exact(order).enumerate() {
                for (row, &value) in values.iter().enumerate().skip(first_row).take(TILE) {
                    self.by_row[row * order + column] = value;
                }
            }
        }
    }

    /// Empties the tail and gives up its buffers, for the next factorization to use.
    pub fn release(&mut self, buffers: [&mut Vec<f64>; 2]) {
        self.slots = 0..0;
        for (own, buffer) in [&mut self.by_column, &mut self.by_row].into_iter().zip(buffers) {
            if own.capacity() > buffer.capacity() {
                *buffer = std::mem::take(own);
            }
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
        let (order, isa) = (self.slots.len(), vector.isa);
        let (values, mut rest, mut entries) = (&mut vector.values[self.slots.clone()], 0..order, 0);
        while self.threads.count() > 0 && rest.len() >= BAND + LEAST_SHARED_VALUES {
            entries += self.share_band::<FORWARD>(lines, values, &mut rest, isa);
        }
        let lines = &lines[rest.start * (order + 1)..];
        entries += isa.run(Substitute::<FORWARD> { values: &mut values[rest], lines, stride: order });
        entries / DENSE_ENTRIES_PER_WORK + self.slots.len() + vector.mark_anew(self.slots.clone())
    }

    /// Takes a band of lines off the `rest`, solves within it, and has each thread apply it to half of the others.
    fn share_band<const FORWARD: bool>(
        &self,
        lines: &[f64],
        values: &mut [f64],
        rest: &mut Range<usize>,
        isa: Isa,
    ) -> usize {
        let (stride, first) = (self.slots.len(), if FORWARD { rest.start } else { rest.end - BAND });
        *rest = if FORWARD { first + BAND..rest.end } else { rest.start..first };
        let [band, others] =
            values.get_disjoint_mut([first..first + BAND, rest.clone()]).expect("the band has left the rest");
        let lines = &lines[first * stride..];
        let within = isa.run(Substitute::<FORWARD> { values: band, lines: &lines[first..], stride });
        let (multiples, middle) = (&*band, others.len() / 2);
        let apply = |values, start: usize| {
            isa.run(ApplyLines::<FORWARD> { values, multiples, lines: &lines[start..], stride })
        };
        let (near, far) = others.split_at_mut(middle);
        let (of_near, of_far) =
            self.threads.both(|| apply(near, rest.start), || apply(far, rest.start + middle));
        within + of_near + of_far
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
