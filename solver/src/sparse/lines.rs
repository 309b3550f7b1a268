//! The rows or the columns of a sparse matrix, and the kernels that run over one of them.
//!
//! The kernels skip bounds checks. [`Lines`] admits only indices below its dimension, so one
//! comparison of that dimension with the dense vector's length covers a whole line. That saves 2 to 5%
//! of the instructions of a solve.
#![allow(unsafe_code)]

use super::ListArena;

/// Stands for a sum that cancelled, so that zero can go on meaning "not in the list".
pub(super) const CANCELLED: f64 = 1e-100;

/// One nonzero. Index and value lie side by side, so that a short line costs one cache miss.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
pub struct Entry {
    /// The nonzero's value.
    pub value: f64,
    index: u32,
}

impl Entry {
    /// The nonzero `value` at `index`.
    #[inline]
    pub fn new(index: usize, value: f64) -> Self {
        Self { value, index: index as u32 }
    }

    /// The nonzero's place along its line.
    #[inline]
    pub fn index(self) -> usize {
        self.index as usize
    }
}

/// Sparse vectors of one dimension, each unordered and able to grow.
#[derive(Clone, Debug, Default)]
pub struct Lines {
    lists: ListArena<Entry>,
    /// Above the index of every entry in `lists`'s lists.
    dimension: usize,
}

impl Lines {
    /// Starts over with an empty line for each amount of room given.
    pub fn reset(&mut self, dimension: usize, rooms: impl Iterator<Item = usize>) {
        self.lists.reset(rooms);
        self.dimension = dimension;
    }

    /// Makes sure that `extra` more entries fit without allocation.
    pub fn reserve(&mut self, extra: usize) {
        self.lists.reserve(extra);
    }

    /// One line.
    #[inline]
    pub fn get(&self, line: usize) -> Line<'_> {
        Line { entries: self.lists.get(line), dimension: self.dimension }
    }

    /// The number of entries in a line.
    #[inline]
    pub fn length(&self, line: usize) -> usize {
        self.lists.length(line)
    }

    /// Appends an entry to a line.
    #[inline]
    pub fn push(&mut self, line: usize, entry: Entry) {
        assert!(entry.index() < self.dimension);
        self.lists.push(line, entry);
    }

    /// Gives a line these entries in place of its own.
    #[inline]
    pub fn assign(&mut self, line: usize, entries: &[Entry]) {
        assert!(entries.iter().all(|entry| entry.index() < self.dimension));
        self.lists.assign(line, entries);
    }

    /// Removes a line's entry at `index`, if it has one.
    #[inline]
    pub fn remove(&mut self, line: usize, index: usize) {
        self.lists.remove(line, |entry| entry.index() == index);
    }

    /// Empties a line.
    pub fn clear(&mut self, line: usize) {
        self.lists.clear(line);
    }
}

/// One of a [`Lines`]' vectors.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    entries: &'a [Entry],
    /// Above the index of every entry.
    dimension: usize,
}

impl<'a> Line<'a> {
    /// The nonzeros, in no particular order.
    #[inline]
    pub fn entries(self) -> &'a [Entry] {
        self.entries
    }

    /// The inner product with `dense`.
    #[inline]
    pub fn dot(self, dense: &[f64]) -> f64 {
        assert!(self.dimension <= dense.len());
        // SAFETY: every index is below `dimension`, which `dense` covers.
        let term = |entry: &Entry| entry.value * unsafe { dense.get_unchecked(entry.index()) };
        self.entries.iter().fold(0.0, |sum, entry| sum + term(entry))
    }

    /// As [`dot`](Self::dot), for a line so long that one running sum would hold the loop up.
    #[inline]
    pub fn long_dot(self, dense: &[f64]) -> f64 {
        assert!(self.dimension <= dense.len());
        // SAFETY: every index is below `dimension`, which `dense` covers.
        let term = |entry: &Entry| entry.value * unsafe { dense.get_unchecked(entry.index()) };
        let (pairs, odd) = self.entries.as_chunks::<2>();
        let (left, right) = pairs
            .iter()
            .fold((0.0, 0.0), |(left, right), [first, second]| (left + term(first), right + term(second)));
        left + right + odd.first().map_or(0.0, term)
    }

    /// Adds `multiple` times the line to `dense`.
    #[inline]
    pub fn add_to(self, multiple: f64, dense: &mut [f64]) {
        assert!(self.dimension <= dense.len());
        for entry in self.entries {
            // SAFETY: every index is below `dimension`, which `dense` covers.
            unsafe { *dense.get_unchecked_mut(entry.index()) += multiple * entry.value };
        }
    }

    /// As [`add_to`](Self::add_to), and tells `touch` each index and whether it held zero.
    /// No touched index is left at zero.
    #[inline]
    pub(super) fn add_listing(self, multiple: f64, dense: &mut [f64], mut touch: impl FnMut(usize, bool)) {
        assert!(self.dimension <= dense.len());
        for entry in self.entries {
            // SAFETY: every index is below `dimension`, which `dense` covers.
            let target = unsafe { dense.get_unchecked_mut(entry.index()) };
            touch(entry.index(), *target == 0.0);
            let sum = *target + multiple * entry.value;
            *target = if sum == 0.0 { CANCELLED } else { sum };
        }
    }
}
