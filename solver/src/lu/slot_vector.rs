//! The vector that a solve works on, numbered by slot.

use std::ops::Range;

use super::pivots::Pivots;
use crate::simd::{FindNonzeros, Isa, MoveScaled};
use crate::sparse::{BLOCK, Entry, Marks, NEGLIGIBLE, Position, WorkVector, padded, set_bits};

/// Work charged for each nonzero that goes into or comes out of a solve.
pub const TRANSFER_WORK: usize = 3;

/// Slots that a vector kernel scans for the cost of one sparse entry.
pub const SCANNED_PER_WORK: usize = 12;

/// A block with this many marks is moved sooner as a whole than mark by mark.
const LEAST_DENSE_BLOCK: u32 = 12;

/// Values, with a mark on each slot that may be nonzero.
pub struct SlotVector {
    pub values: Vec<f64>,
    pub marks: Marks,
    pub isa: Isa,
}

/// The blocks that `slots` lie in.
pub fn blocks_of(slots: Range<usize>) -> Range<usize> {
    slots.start / BLOCK..slots.end.div_ceil(BLOCK)
}

impl SlotVector {
    /// The zero vector.
    pub fn new(slots: usize, isa: Isa) -> Self {
        Self { values: vec![0.0; padded(slots)], marks: Marks::new(slots), isa }
    }

    /// Adds each value at its slot. Returns their number.
    #[inline]
    pub fn add(&mut self, entries: impl Iterator<Item = (usize, f64)>) -> usize {
        let (values, mut count) = (&mut self.values[..], 0);
        self.marks.insert_each(entries, |(slot, value)| {
            values[slot] += value;
            count += 1;
            slot
        });
        count
    }

    /// Renews the marks of `slots`, whose values have been changed without them. Returns the work done.
    pub fn mark_anew(&mut self, slots: Range<usize>) -> usize {
        let blocks = blocks_of(slots);
        let values = &self.values[blocks.start * BLOCK..blocks.end * BLOCK];
        self.marks.rewrite(blocks, |words| self.isa.run(FindNonzeros { values, words }));
        values.len() / SCANNED_PER_WORK
    }

    pub fn copy_nonzeros(&self, copy: &mut Vec<Entry>) {
        copy.clear();
        self.marks.for_each_block(|block, word| {
            let entries =
                set_bits(word).map(|bit| block * BLOCK + bit).map(|slot| Entry::new(slot, self.values[slot]));
            copy.extend(entries.filter(|entry| entry.value.abs() > NEGLIGIBLE));
        });
    }

    /// Hands each marked value to `take` and leaves the vector zero.
    #[inline]
    pub fn drain(&mut self, mut take: impl FnMut(usize, f64)) {
        let (blocks, _) = self.values.as_chunks_mut::<BLOCK>();
        self.marks.drain_blocks(|block, word| {
            let values = &mut blocks[block];
            set_bits(word).for_each(|bit| take(block * BLOCK + bit, std::mem::take(&mut values[bit])));
        });
    }

    /// Ends an FTRAN: moves the values, over their pivots, to their positions in `result`.
    #[inline]
    pub fn drain_by_position(&mut self, pivots: &Pivots, result: &mut WorkVector<Position>) {
        result.clear();
        let (positions, reciprocals) = (&pivots.positions[..], &pivots.reciprocals[..]);
        let in_place = reciprocals[..if pivots.is_renumbered { pivots.size() } else { 0 }].as_chunks().0;
        let (blocks, isa) = (self.values.as_chunks_mut::<BLOCK>().0, self.isa);
        // An update's slot comes after the retired one whose position it has, and that gives a zero.
        self.marks.drain_blocks(|block, word| {
            let values = &mut blocks[block];
            match in_place.get(block) {
                Some(factors) if word.count_ones() >= LEAST_DENSE_BLOCK => {
                    result.insert_block(block, |target| isa.run(MoveScaled { values, factors, target }));
                }
                _ => set_bits(word).for_each(|bit| {
                    let (slot, value) = (block * BLOCK + bit, std::mem::take(&mut values[bit]));
                    result.insert_significant(positions[slot], value * reciprocals[slot]);
                }),
            }
        });
    }

    pub fn clear(&mut self) {
        let (blocks, _) = self.values.as_chunks_mut::<BLOCK>();
        self.marks.drain_blocks(|block, word| {
            if word.is_power_of_two() {
                blocks[block][word.trailing_zeros() as usize] = 0.0;
            } else {
                blocks[block] = [0.0; BLOCK];
            }
        });
    }
}
