//! The rows or the columns of a sparse matrix, and the kernels that run over one of them.
//!
//! The kernels skip bounds checks. [`Lines`] admits only indices below its dimension, so one
//! comparison of that dimension with the dense vector's length covers a whole line. That saves 2 to 5%
//! of the instructions of a solve.
#![allow(unsafe_code)]

use super::ListArena;

/// Stands for a sum that cancelled, so that zero can go on meaning "not in the list".
pub(super) const CANCELLED: f64 = 1e-100;

/// On a shorter line, an unrolled loop loses more by its second exit than it gains.
const UNROLLED_LENGTH: usize = 24;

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
    /// These `lines`, with no room to spare.
    pub fn collected(dimension: usize, lines: impl Iterator<Item: Iterator<Item = Entry>> + Clone) -> Self {
        let (count, entries) =
            lines.clone().fold((0, 0), |(count, entries), line| (count + 1, entries + line.count()));
        let mut collected = Self::with_capacity(dimension, count, entries);
        lines.for_each(|line| collected.append(line));
        collected
    }

    /// No lines yet, and room for so many with so many `entries`.
    pub fn with_capacity(dimension: usize, count: usize, entries: usize) -> Self {
        Self { lists: ListArena::with_capacity(count, entries), dimension }
    }

    /// Adds a line after the last.
    #[inline]
    #[allow(clippy::manual_inspect, reason = "`inspect` would hide the exact length from `extend`")]
    pub fn append(&mut self, entries: impl Iterator<Item = Entry>) {
        let dimension = self.dimension;
        self.lists.append(entries.map(|entry| {
            assert!(entry.index() < dimension);
            entry
        }));
    }

    /// So many lines, from `entries` that each name theirs.
    pub fn gathered(
        count: usize,
        dimension: usize,
        entries: impl Iterator<Item = (usize, Entry)> + Clone,
    ) -> Self {
        let (mut gathered, mut lengths) = (Self::default(), vec![0; count]);
        entries.clone().for_each(|(line, _)| lengths[line] += 1);
        gathered.reset(dimension, lengths.into_iter());
        entries.for_each(|(line, entry)| gathered.push(line, entry));
        gathered
    }

    /// The first `count` lines the other way round.
    pub fn transposed(&self, count: usize) -> Self {
        let mirror = |line| {
            self.lists.get(line).iter().map(move |entry| (entry.index(), Entry::new(line, entry.value)))
        };
        Self::gathered(self.dimension, count, (0..count).flat_map(mirror))
    }

    /// Gives each index the number in `places`, and sorts each line by them.
    pub fn renumber(&mut self, places: &[u32]) {
        assert!(places.iter().all(|&place| (place as usize) < self.dimension));
        for line in 0..self.lists.count() {
            let entries = self.lists.get_mut(line);
            entries.iter_mut().for_each(|entry| entry.index = places[entry.index()]);
            entries.sort_unstable_by_key(|entry| entry.index());
        }
    }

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

    /// Hints that a line will soon be read.
    #[inline]
    pub fn prefetch(&self, line: usize) {
        self.lists.prefetch(line);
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

    /// Gives `value` to the entry at `index`, if that is among a line's first `count`, whose indices rise. Returns whether it is.
    #[inline]
    pub fn set_ordered(&mut self, line: usize, count: usize, index: usize, value: f64) -> bool {
        count > 0 && {
            let entries = &mut self.lists.get_mut(line)[..count];
            let place = entries.binary_search_by_key(&index, |entry| entry.index());
            place.map(|place| entries[place].value = value).is_ok()
        }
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
        // SAFETY: every index is below `dimension`, which `dense` covers.
        let mut add =
            |entry: Entry| unsafe { *dense.get_unchecked_mut(entry.index()) += multiple * entry.value };
        let mut rest = self.entries;
        if rest.len() >= UNROLLED_LENGTH {
            let fours;
            (fours, rest) = rest.as_chunks::<4>();
            // The copy lets all four be loaded before the first store.
            for &[first, second, third, fourth] in fours {
                add(first);
                add(second);
                add(third);
                add(fourth);
            }
        }
        rest.iter().copied().for_each(add);
    }

    /// [`dot`](Self::dot) with `source` and [`add_to`](Self::add_to) `target`, in one pass.
    #[inline]
    pub fn dot_and_add(self, source: &[f64], multiple: f64, target: &mut [f64]) -> f64 {
        let source = &source[..target.len()];
        self.entries.iter().fold(0.0, |sum, entry| {
            target[entry.index()] += multiple * entry.value;
            sum + entry.value * source[entry.index()]
        })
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
