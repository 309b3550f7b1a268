//! The columns of the active submatrix of an elimination.
//!
//! An update passes over its whole column. Where a few multipliers meet a long column, pivot after pivot, that is nearly all
//! the work. Such a column gets a directory of where each row's entry lies, and only the entries that change are touched.

use std::cell::Cell;

use crate::sparse::{Entry, ListArena};

/// A column gets a directory if it has this many entries for each that an update changes, and so many more.
const LONG: (usize, usize) = (8, 32);

/// All directories together may have this many places for each entry that was loaded.
const PLACES_PER_ENTRY: usize = 16;

/// One that has more than this many for each entry of its column is a poor use of them.
const SPARSEST: usize = 64;

const NO_DIRECTORY: usize = usize::MAX;

/// Stands for a largest size that has to be found anew.
const STALE: f64 = -1.0;

#[derive(Default)]
pub struct ActiveColumns {
    lists: ListArena<Entry>,
    largest: Vec<Cell<f64>>,
    /// Where each column's directory begins in `places`.
    directories: Vec<usize>,
    /// A place counts only if the entry there is of its row, so none is ever erased.
    places: Vec<u32>,
    /// The part of `places` that is not given out, and may be.
    free: std::ops::Range<usize>,
}

impl ActiveColumns {
    /// Starts over, with an empty column for each amount of room given. There are as many rows.
    pub fn reset(&mut self, rooms: impl Iterator<Item = usize>) {
        self.lists.reset(rooms);
        self.largest.clear();
        self.largest.resize(self.lists.count(), Cell::new(STALE));
        self.directories.clear();
        self.directories.resize(self.lists.count(), NO_DIRECTORY);
    }

    /// Once it has its `entries`, makes room for so much `fill`.
    pub fn reserve(&mut self, entries: usize, fill: usize) {
        self.lists.reserve(fill);
        self.free = 0..PLACES_PER_ENTRY * entries;
    }

    pub fn lists(&self) -> &ListArena<Entry> {
        &self.lists
    }

    #[inline]
    pub fn get(&self, column: usize) -> &[Entry] {
        self.lists.get(column)
    }

    /// The caller may change the values, and has to [`set_largest`](Self::set_largest) then.
    #[inline]
    pub fn get_mut(&mut self, column: usize) -> &mut [Entry] {
        self.lists.get_mut(column)
    }

    #[inline]
    pub fn length(&self, column: usize) -> usize {
        self.lists.length(column)
    }

    /// The largest size of an entry.
    #[inline]
    pub fn largest(&self, column: usize) -> f64 {
        let largest = &self.largest[column];
        if largest.get() == STALE {
            let sizes = self.get(column).iter().map(|entry| entry.value.abs());
            largest.set(sizes.fold(0.0, |most, size| if size > most { size } else { most }));
        }
        largest.get()
    }

    /// `None` leaves it to be found when it is asked for.
    #[inline]
    pub fn set_largest(&mut self, column: usize, largest: Option<f64>) {
        self.largest[column].set(largest.unwrap_or(STALE));
    }

    /// Whether an update of so many `changes` should [`find`](Self::find) each. The column then has a directory.
    #[inline]
    pub fn is_long(&mut self, column: usize, changes: usize) -> bool {
        self.length(column) >= LONG.0 * changes + LONG.1
            && (self.directories[column] != NO_DIRECTORY || self.open_directory(column))
    }

    fn open_directory(&mut self, column: usize) -> bool {
        let (rows, start) = (self.lists.count(), self.free.start);
        if rows > self.free.len().min(SPARSEST * self.length(column)) {
            return false;
        }
        (self.directories[column], self.free.start) = (start, start + rows);
        self.places.resize(self.places.len().max(start + rows), 0);
        for (entry, place) in self.lists.get(column).iter().zip(0..) {
            self.places[start + entry.index()] = place;
        }
        true
    }

    /// The place of a column's entry in `row`.
    #[inline]
    pub fn find(&self, column: usize, row: usize) -> Option<usize> {
        let entries = self.get(column);
        match self.directories[column] {
            NO_DIRECTORY => entries.iter().rposition(|entry| entry.index() == row),
            start => Some(self.places[start + row] as usize)
                .filter(|&place| entries.get(place).is_some_and(|entry| entry.index() == row)),
        }
    }

    #[inline]
    pub fn push(&mut self, column: usize, entry: Entry) {
        self.note_place(column, entry, self.length(column));
        self.lists.push(column, entry);
    }

    /// Removes the entry at `place`, which the column's last entry then takes.
    #[inline]
    pub fn swap_remove(&mut self, column: usize, place: usize) -> Entry {
        let removed = self.lists.swap_remove(column, place);
        if let Some(&moved) = self.get(column).get(place) {
            self.note_place(column, moved, place);
        }
        removed
    }

    pub fn clear(&mut self, column: usize) {
        self.lists.clear(column);
    }

    #[inline]
    fn note_place(&mut self, column: usize, entry: Entry, place: usize) {
        if self.directories[column] != NO_DIRECTORY {
            self.places[self.directories[column] + entry.index()] = place as u32;
        }
    }
}
