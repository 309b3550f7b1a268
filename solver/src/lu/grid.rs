//! Markowitz elimination of an active submatrix that has filled in somewhat, with a place for every entry.
//!
//! Its lines are long by then, but a pivot changes few entries of each. Lists would be passed over whole for those.
//! Here an update touches only what it changes, and a bit for each place tells where the nonzeros are.

use std::cell::Cell;

use super::candidate::{Candidate, SEARCH_LIMIT};
use super::count_lists::CountLists;
use crate::sparse::{BLOCK, Entry, ListArena, NEGLIGIBLE, set_bits};

/// The places that are cleared, or passed over in order, for one unit of work.
const PLACES_PER_WORK: usize = 8;

/// The work of changing an entry, which is seldom in the cache, and of beginning on a line.
const CHANGE_WORK: usize = 3;
const LINE_WORK: usize = 12;

/// Where the nonzeros are in each row, or in each column.
#[derive(Default)]
struct Patterns {
    /// The number that each line has for the caller.
    labels: Vec<usize>,
    words: Vec<u64>,
    words_per_line: usize,
    counts: Vec<u32>,
    lists: CountLists,
}

impl Patterns {
    /// Empties them, for lines of this `length`.
    fn reset(&mut self, length: usize) {
        self.words_per_line = length.div_ceil(BLOCK);
        self.words.clear();
        self.words.resize(self.labels.len() * self.words_per_line, 0);
        self.counts.clear();
        self.counts.resize(self.labels.len(), 0);
        self.lists.reset(self.labels.len().max(length));
    }

    fn of(&self, line: usize) -> impl Iterator<Item = usize> {
        let words = self.words[line * self.words_per_line..][..self.words_per_line].iter().enumerate();
        words.flat_map(|(block, &word)| set_bits(word).map(move |bit| block * BLOCK + bit))
    }

    fn count(&self, line: usize) -> usize {
        self.counts[line] as usize
    }

    /// Takes note of an entry that has appeared, by a `change` of 1, or has vanished, by −1.
    #[inline]
    fn follow(&mut self, line: usize, place: usize, change: i32) {
        self.words[line * self.words_per_line + place / BLOCK] ^= u64::from(change != 0) << (place % BLOCK);
        self.counts[line] = self.counts[line].wrapping_add_signed(change);
    }

    fn refile(&mut self, line: usize) {
        self.lists.refile(line, self.count(line));
    }

    fn occupied(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.counts.len()).filter(|&line| self.counts[line] > 0)
    }
}

/// No entry of a column is larger than this.
#[derive(Clone, Copy)]
struct Ceiling {
    size: f64,
    /// Whether one is as large.
    is_reached: bool,
}

/// Rows and columns have numbers of their own here, and *labels* for the caller.
#[derive(Default)]
pub struct Grid {
    /// By column. Those in a row or column that has been taken out are stale.
    pub values: Vec<f64>,
    rows: Patterns,
    columns: Patterns,
    ceilings: Vec<Cell<Ceiling>>,
    /// The number of the row with each label.
    places: Vec<u32>,
    /// The pivot's column and row, without the pivot.
    pivot_column: Vec<Entry>,
    pivot_row: Vec<Entry>,
    entries: usize,
    work: Cell<usize>,
}

impl Grid {
    /// Takes these `columns` of `active`, whose entries all lie in these `rows`.
    pub fn load(
        &mut self,
        rows: impl Iterator<Item = usize>,
        columns: impl Iterator<Item = usize>,
        active: &ListArena<Entry>,
    ) {
        self.rows.labels.clear();
        self.rows.labels.extend(rows);
        self.columns.labels.clear();
        self.columns.labels.extend(columns);
        let (height, width) = (self.height(), self.columns.labels.len());
        self.rows.reset(width);
        self.columns.reset(height);
        self.places.resize(active.count(), 0);
        self.rows.labels.iter().zip(0..).for_each(|(&label, row)| self.places[label] = row);
        self.values.clear();
        self.values.reserve_exact(height * width);
        self.ceilings.clear();
        self.entries = 0;
        for column in 0..width {
            self.values.resize((column + 1) * height, 0.0);
            let mut size = 0f64;
            for entry in active.get(self.columns.labels[column]) {
                let (row, change) = (self.places[entry.index()] as usize, i32::from(entry.value != 0.0));
                (self.values[column * height + row], size) = (entry.value, size.max(entry.value.abs()));
                self.rows.follow(row, column, change);
                self.columns.follow(column, row, change);
            }
            self.ceilings.push(Cell::new(Ceiling { size, is_reached: true }));
            self.entries += self.columns.count(column);
            self.columns.refile(column);
        }
        (0..height).for_each(|row| self.rows.refile(row));
        self.work.set(height * width / PLACES_PER_WORK + CHANGE_WORK * self.entries);
    }

    fn height(&self) -> usize {
        self.rows.labels.len()
    }

    pub fn entries(&self) -> usize {
        self.entries
    }

    /// The share of nonzeros, among the rows and columns that have any.
    pub fn fill(&self) -> f64 {
        self.entries as f64 / (self.rows.occupied().count() * self.columns.occupied().count()) as f64
    }

    /// That since it was loaded.
    pub fn work(&self) -> usize {
        self.work.get()
    }

    fn charge(&self, work: usize) {
        self.work.set(self.work() + work);
    }

    /// The rows and the columns that have entries.
    pub fn occupied(&self) -> (impl Iterator<Item = usize> + Clone, impl Iterator<Item = usize> + Clone) {
        (self.rows.occupied(), self.columns.occupied())
    }

    /// The values of a column, in all rows.
    pub fn column(&self, column: usize) -> &[f64] {
        &self.values[column * self.height()..][..self.height()]
    }

    /// Gives up its values, closed up in place to these `rows` and `columns`, which rise. Only its labels stay valid.
    pub fn take_block(&mut self, rows: &[usize], columns: &[usize]) -> Vec<f64> {
        let (mut values, mut kept) = (std::mem::take(&mut self.values), 0);
        for start in columns.iter().map(|column| column * self.height()) {
            rows.iter().zip(kept..).for_each(|(row, place)| values[place] = values[start + row]);
            kept += rows.len();
        }
        values.truncate(kept);
        values
    }

    pub fn length(&self, column: usize) -> usize {
        self.columns.count(column)
    }

    pub fn labels(&self, row: usize, column: usize) -> (usize, usize) {
        (self.rows.labels[row], self.columns.labels[column])
    }

    /// The largest size of an entry of `column`.
    pub fn largest(&self, column: usize) -> f64 {
        if !self.ceilings[column].get().is_reached {
            let values = self.column(column);
            let size = self.columns.of(column).fold(0f64, |most, row| most.max(values[row].abs()));
            self.ceilings[column].set(Ceiling { size, is_reached: true });
            self.charge(LINE_WORK + self.length(column));
        }
        self.ceilings[column].get().size
    }

    /// Looks through the shortest columns and rows for the stable pivot of least cost.
    pub fn search(&self, threshold: f64, singular_size: f64) -> Option<Candidate> {
        let consider = |best: &mut Option<Candidate>, row: usize, column: usize| {
            let cost = (self.rows.count(row) - 1) * (self.length(column) - 1);
            if best.is_none_or(|best| cost <= best.cost) {
                let (size, ceiling) = (self.column(column)[row].abs(), self.ceilings[column].get().size);
                let largest = if size >= threshold * ceiling { ceiling } else { self.largest(column) };
                if size >= threshold * largest && size > singular_size {
                    Candidate { row, column, cost, strength: size / largest }.challenge(best);
                }
            }
        };
        let (mut best, mut examined) = (None, 0);
        for count in 1..=self.height().max(self.columns.labels.len()) {
            let mut suffices = |best: Option<Candidate>| {
                self.charge(LINE_WORK + 2 * count);
                examined += 1;
                best.is_some_and(|best| best.cost <= (count - 1) * (count - 1) || examined >= SEARCH_LIMIT)
            };
            for column in self.columns.lists.with_count(count) {
                self.columns.of(column).for_each(|row| consider(&mut best, row, column));
                if suffices(best) {
                    return best;
                }
            }
            for row in self.rows.lists.with_count(count) {
                self.rows.of(row).for_each(|column| consider(&mut best, row, column));
                if suffices(best) {
                    return best;
                }
            }
        }
        best
    }

    /// Takes `column` out, and leaves its entries in `pivot_column`.
    pub fn discard(&mut self, column: usize) {
        let values = &self.values[column * self.height()..];
        self.pivot_column.clear();
        self.pivot_column.extend(self.columns.of(column).map(|row| Entry::new(row, values[row])));
        for row in self.pivot_column.iter().map(|entry| entry.index()) {
            self.columns.follow(column, row, -1);
            self.rows.follow(row, column, -1);
            self.rows.refile(row);
        }
        self.columns.refile(column);
        self.entries -= self.pivot_column.len();
        self.charge(LINE_WORK * self.pivot_column.len());
    }

    /// Returns the pivot. The other entries of its row and its column go to `keep`, with their labels.
    pub fn pivot_on(&mut self, row: usize, column: usize, mut keep: impl FnMut((usize, usize), f64)) -> f64 {
        let (pivot, height) = (self.column(column)[row], self.height());
        self.discard(column);
        self.pivot_column.retain(|entry| entry.index() != row);
        self.pivot_row.clear();
        self.pivot_row.extend(self.rows.of(row).map(|at| Entry::new(at, self.values[at * height + row])));
        for nth in 0..self.pivot_row.len() {
            let (other, value) = (self.pivot_row[nth].index(), self.pivot_row[nth].value);
            keep(self.labels(row, other), value);
            self.rows.follow(row, other, -1);
            self.columns.follow(other, row, -1);
            self.entries -= 1;
            self.subtract_pivot_column(other, value / pivot);
        }
        self.rows.refile(row);
        for entry in &self.pivot_column {
            keep(self.labels(entry.index(), column), entry.value);
            self.rows.refile(entry.index());
        }
        self.charge(self.pivot_row.len() * (LINE_WORK + CHANGE_WORK * self.pivot_column.len()));
        pivot
    }

    fn subtract_pivot_column(&mut self, column: usize, multiple: f64) {
        let Self { values, rows, columns, ceilings, pivot_column, entries, .. } = self;
        let values = &mut values[column * rows.labels.len()..];
        let (mut size, before) = (ceilings[column].get().size, columns.count(column));
        for entry in pivot_column {
            let (row, old) = (entry.index(), values[entry.index()]);
            let new = old - multiple * entry.value;
            // Fill-in and cancellation come at random, so there is no branch on them.
            let stays = new.abs() > NEGLIGIBLE;
            values[row] = std::hint::select_unpredictable(stays, new, 0.0);
            size = if new.abs() > size { new.abs() } else { size };
            let change = i32::from(stays) - i32::from(old != 0.0);
            rows.follow(row, column, change);
            columns.follow(column, row, change);
        }
        ceilings[column].set(Ceiling { size, is_reached: false });
        *entries = *entries + columns.count(column) - before;
        columns.refile(column);
    }
}
