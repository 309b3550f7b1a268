//! The rows that Forrest-Tomlin updates add to L, or the columns that they add to U.

use std::ops::ControlFlow;

use super::slot_vector::{SCANNED_PER_WORK, SlotVector};
use super::triangle::LINE_WORK;
use crate::sparse::{Backward, Direction, Entry, Forward, Line, Lines, Marks, NEGLIGIBLE};

/// Entries of an inner product that cost as much as one entry added to a marked vector.
pub const PRODUCT_ENTRIES_PER_WORK: usize = 3;

/// The same for entries added without marks.
const UNMARKED_ENTRIES_PER_WORK: usize = 2;

/// Lines for the slots from `first` on.
struct Side {
    lines: Lines,
    first: usize,
    occupied: Marks,
}

impl Side {
    fn reset(&mut self, capacity: usize, room: usize) {
        self.lines.reset(capacity, std::iter::repeat_n(0, capacity - self.first));
        self.lines.reserve(room);
        self.occupied.clear();
    }

    /// Returns the work done, and the last line done if that exceeded the `budget`.
    #[inline]
    fn walk<D: Direction>(&self, vector: &mut SlotVector, budget: usize) -> (usize, Option<usize>) {
        let (values, mut work) = (&mut vector.values[..], 0);
        let last = vector.marks.walk::<D>(&self.occupied, |slot, marks| {
            let value = values[slot];
            if value.abs() > NEGLIGIBLE {
                let line = self.lines.get(slot - self.first).entries();
                marks.insert_each(line.iter(), |entry| {
                    values[entry.index()] -= entry.value * value;
                    entry.index()
                });
                work += LINE_WORK + line.len();
            }
            if work > budget { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        (work, last)
    }
}

/// A line for each added slot, with entries at earlier slots.
pub struct Border {
    added: Side,
    /// The same entries, by those earlier slots.
    crossing: Side,
    count: usize,
    entries: usize,
    capacity: usize,
}

impl Border {
    /// No lines yet, for the slots from `size` up to `capacity`.
    pub fn new(size: usize, capacity: usize) -> Self {
        let side = |first| Side { lines: Lines::default(), first, occupied: Marks::new(capacity) };
        Self { added: side(size), crossing: side(0), count: 0, entries: 0, capacity }
    }

    /// Drops every line, and sets memory aside for `room` entries in those to come.
    pub fn reset(&mut self, room: usize) {
        self.added.reset(self.capacity, room);
        self.crossing.reset(self.capacity, room);
        (self.count, self.entries) = (0, 0);
    }

    /// Adds the next slot's line.
    pub fn push(&mut self, entries: &[Entry]) {
        let slot = self.added.first + self.count;
        self.added.lines.assign(self.count, entries);
        self.added.occupied.insert(slot);
        for entry in entries {
            self.crossing.lines.push(entry.index(), Entry::new(slot, entry.value));
            self.crossing.occupied.insert(entry.index());
        }
        self.count += 1;
        self.entries += entries.len();
    }

    /// That of the `nth` added slot.
    pub fn line(&self, nth: usize) -> Line<'_> {
        self.added.lines.get(nth)
    }

    /// Removes an added slot's line. Returns its length.
    pub fn retire(&mut self, slot: usize) -> usize {
        let line = slot - self.added.first;
        let length = self.added.lines.length(line);
        self.added
            .lines
            .get(line)
            .entries()
            .iter()
            .for_each(|entry| self.crossing.lines.remove(entry.index(), slot));
        self.added.lines.clear(line);
        self.added.occupied.remove(slot);
        self.entries -= length;
        length
    }

    /// Takes each line, times its slot's value, from the earlier slots. Returns the work done.
    pub fn solve_backward(&self, vector: &mut SlotVector) -> usize {
        if self.count == 0 {
            return 0;
        }
        let first = self.added.first;
        let (mut work, last) = self.added.walk::<Backward>(vector, first / SCANNED_PER_WORK + self.count);
        let Some(last) = last else { return work };
        // The vector is filling up, so it is cheaper to find its nonzeros afterwards than to mark them.
        for slot in (first..last).rev() {
            let (value, line) = (vector.values[slot], self.added.lines.get(slot - first));
            if value.abs() > NEGLIGIBLE {
                line.add_to(-value, &mut vector.values);
                work += LINE_WORK + line.entries().len() / UNMARKED_ENTRIES_PER_WORK;
            }
        }
        work + vector.mark_anew(0..last)
    }

    /// Takes from each added slot its line's inner product with the earlier ones. Returns the work done.
    pub fn solve_forward(&self, vector: &mut SlotVector) -> usize {
        if self.count == 0 {
            return 0;
        }
        let by_products = self.count * LINE_WORK + self.entries / PRODUCT_ENTRIES_PER_WORK;
        // The slots that many lines cross are the likeliest to be nonzero, and set off more.
        if vector.marks.overlap(&self.crossing.occupied) * 2 * LINE_WORK <= by_products {
            return self.crossing.walk::<Forward>(vector, usize::MAX).0;
        }
        for line in 0..self.count {
            vector.values[self.added.first + line] -= self.added.lines.get(line).long_dot(&vector.values);
        }
        by_products + vector.mark_anew(self.added.first..self.added.first + self.count)
    }
}
