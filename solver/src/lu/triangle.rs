//! A unit triangular matrix, and the sweep that solves with it or its transpose.

use std::ops::Range;

use super::tail::{DENSE_ENTRIES_PER_WORK, Runs};
use crate::sparse::{BLOCK, Entry, Lines, MarkedVector, NEGLIGIBLE, WORDS_PER_GROUP, padded};

/// Work charged for visiting a line, on top of its entries: about one mispredicted branch.
const LINE_WORK: usize = 6;

/// A sweep stops marking once its work exceeds this multiple of the slots, since a scan of every
/// slot then adds little, and marks slow down each entry.
const DENSE_WORK_PER_SLOT: f64 = 0.3;

/// The order in which a sweep visits slots.
pub trait Direction {
    /// The indices of `range` in this order.
    fn order(range: Range<usize>) -> impl Iterator<Item = usize>;

    /// The first set bit of a nonzero word in this order.
    fn first_bit(word: u64) -> usize;

    /// The place of the first 1 among `flags` in this order.
    fn first_flag(flags: &[u8]) -> Option<usize>;

    /// The part of `range` that comes after `slot` in this order.
    fn after(slot: usize, range: Range<usize>) -> Range<usize>;
}

/// From the first slot to the last.
pub struct Forward;

/// From the last slot to the first.
pub struct Backward;

impl Direction for Forward {
    fn order(range: Range<usize>) -> impl Iterator<Item = usize> {
        range
    }

    fn first_bit(word: u64) -> usize {
        word.trailing_zeros() as usize
    }

    fn first_flag(flags: &[u8]) -> Option<usize> {
        memchr::memchr(1, flags)
    }

    fn after(slot: usize, range: Range<usize>) -> Range<usize> {
        slot + 1..range.end
    }
}

impl Direction for Backward {
    fn order(range: Range<usize>) -> impl Iterator<Item = usize> {
        range.rev()
    }

    fn first_bit(word: u64) -> usize {
        word.ilog2() as usize
    }

    fn first_flag(flags: &[u8]) -> Option<usize> {
        memchr::memrchr(1, flags)
    }

    fn after(slot: usize, range: Range<usize>) -> Range<usize> {
        range.start..slot
    }
}

/// The work of a sweep.
#[derive(Clone, Copy, Default)]
pub struct SweepWork {
    /// All of it.
    pub total: usize,
    /// The part spent on the slots that updates added.
    pub on_updates: usize,
}

/// The rows or the columns of a triangle, without the diagonal.
#[derive(Default)]
pub struct Side {
    lines: Lines,
    /// A bit for each line that may have entries. Most have none, and a sweep never sees them.
    occupied: Vec<u64>,
}

impl Side {
    fn reset(&mut self, capacity: usize, rooms: impl Iterator<Item = usize>) {
        self.lines.reset(capacity, rooms);
        self.occupied.clear();
        self.occupied.resize(padded(capacity).next_multiple_of(BLOCK * WORDS_PER_GROUP) / BLOCK, 0);
    }

    /// Makes sweeps visit a line.
    #[inline]
    pub fn occupy(&mut self, line: usize) {
        self.occupied[line / BLOCK] |= 1 << (line % BLOCK);
    }

    #[inline]
    fn push(&mut self, line: usize, entry: Entry) {
        self.lines.push(line, entry);
        self.occupy(line);
    }

    /// Gives a line its entries, leaving the other side to [`Triangle::mirror_columns`].
    #[inline]
    pub fn assign(&mut self, line: usize, entries: &[Entry]) {
        if !entries.is_empty() {
            self.lines.assign(line, entries);
            self.occupy(line);
        }
    }

    /// Gives an empty line its entries, here and on the `other` side.
    pub fn insert(&mut self, other: &mut Self, line: usize, entries: &[Entry]) {
        self.assign(line, entries);
        entries.iter().for_each(|entry| other.push(entry.index(), Entry::new(line, entry.value)));
    }

    /// Removes a line's entries, here and on the `other` side. Returns how many there were.
    pub fn erase(&mut self, other: &mut Self, line: usize) -> usize {
        let entries = self.lines.get(line).entries();
        entries.iter().for_each(|entry| other.lines.remove(entry.index(), line));
        let count = entries.len();
        self.lines.clear(line);
        self.occupied[line / BLOCK] &= !(1 << (line % BLOCK));
        count
    }

    /// Solves in place. Each line's entries must lie after it in the direction `D`.
    /// `updates` are the slots that updates added, the last ones in use.
    pub fn sweep<D: Direction>(
        &self,
        vector: &mut MarkedVector,
        runs: Runs<'_>,
        updates: Range<usize>,
    ) -> SweepWork {
        let mut groups = 0..updates.end.div_ceil(BLOCK * WORDS_PER_GROUP);
        let marking_budget = (DENSE_WORK_PER_SLOT * updates.end as f64) as usize;
        let mut sweep = Sweep { side: self, runs, first_update: updates.start, work: SweepWork::default() };
        while let Some(group) = next_group::<D>(vector, groups.clone()) {
            groups = D::after(group, groups);
            for block in D::order(group * WORDS_PER_GROUP..(group + 1) * WORDS_PER_GROUP) {
                if vector.is_marking() && sweep.work.total <= marking_budget {
                    sweep.marked_block::<D>(block, vector);
                } else {
                    sweep.unmarked_block::<D>(block, vector.unmarked());
                }
            }
        }
        sweep.work
    }
}

/// The first of `groups` in which `vector` may have a nonzero.
#[inline]
fn next_group<D: Direction>(vector: &MarkedVector, groups: Range<usize>) -> Option<usize> {
    if vector.is_marking() {
        Some(groups.start + D::first_flag(&vector.groups()[groups])?)
    } else {
        D::order(groups).next()
    }
}

/// A sweep under way.
struct Sweep<'a> {
    side: &'a Side,
    runs: Runs<'a>,
    first_update: usize,
    work: SweepWork,
}

impl Sweep<'_> {
    #[inline(always)]
    fn marked_block<D: Direction>(&mut self, block: usize, vector: &mut MarkedVector) {
        let mut unvisited = self.side.occupied[block];
        // A line can mark later slots of its own block, so the word is read anew each time.
        while let pending @ 1.. = vector.word(block) & unvisited {
            let bit = D::first_bit(pending);
            unvisited ^= 1 << bit;
            let slot = block * BLOCK + bit;
            let value = vector.get(slot);
            if value.abs() > NEGLIGIBLE {
                vector.add_line_marking(-value, self.side.lines.get(slot));
                if let Some(run) = self.charge::<D>(slot) {
                    self.runs.add_to(slot, run.clone(), -value, vector.with_marks_on(run));
                }
            }
        }
    }

    #[inline(always)]
    fn unmarked_block<D: Direction>(&mut self, block: usize, values: &mut [f64]) {
        let mut unvisited = self.side.occupied[block];
        self.work.total += unvisited.count_ones() as usize;
        while unvisited != 0 {
            let bit = D::first_bit(unvisited);
            unvisited ^= 1 << bit;
            let slot = block * BLOCK + bit;
            let value = values[slot];
            if value.abs() > NEGLIGIBLE {
                self.side.lines.get(slot).add_to(-value, values);
                if let Some(run) = self.charge::<D>(slot) {
                    self.runs.add_to(slot, run, -value, values);
                }
            }
        }
    }

    /// Counts the work of a slot's line. Returns the slots of its dense run, if it has one.
    #[inline(always)]
    fn charge<D: Direction>(&mut self, slot: usize) -> Option<Range<usize>> {
        let work = self.side.lines.length(slot) + LINE_WORK;
        self.work.total += work;
        self.work.on_updates += if slot >= self.first_update { work } else { 0 };
        let run = D::after(slot, self.runs.around(slot)?);
        self.work.total += run.len() / DENSE_ENTRIES_PER_WORK;
        Some(run)
    }
}

/// A triangular matrix with a unit diagonal, stored both ways.
#[derive(Default)]
pub struct Triangle {
    /// Its columns.
    pub columns: Side,
    /// Its rows.
    pub rows: Side,
    row_lengths: Vec<u32>,
}

impl Triangle {
    /// Starts over as the identity on `capacity` slots. The rows are void until mirrored.
    pub fn reset_columns(&mut self, capacity: usize) {
        self.columns.reset(capacity, std::iter::repeat_n(0, capacity));
        self.row_lengths.clear();
        self.row_lengths.resize(capacity, 0);
    }

    /// Builds the rows from the columns in `used`, each nonempty row with `spare` room to grow.
    /// Returns the number of entries.
    pub fn mirror_columns(&mut self, used: Range<usize>, spare: usize) -> usize {
        let mut entries = 0;
        for column in used.clone() {
            let line = self.columns.lines.get(column).entries();
            line.iter().for_each(|entry| self.row_lengths[entry.index()] += 1);
            entries += line.len();
        }
        let room = |&length: &u32| if length == 0 { 0 } else { length as usize + spare };
        self.rows.reset(self.row_lengths.len(), self.row_lengths.iter().map(room));
        for column in used {
            for entry in self.columns.lines.get(column).entries() {
                self.rows.push(entry.index(), Entry::new(column, entry.value));
            }
        }
        entries
    }

    /// Sets memory aside for `entries` that updates will add.
    pub fn reserve(&mut self, entries: usize) {
        self.columns.lines.reserve(entries);
        self.rows.lines.reserve(entries);
    }
}
