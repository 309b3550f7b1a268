//! Gaussian elimination of the nucleus, with pivots chosen for sparsity among the stable ones.

use super::active_columns::ActiveColumns;
use super::candidate::{Candidate, SEARCH_LIMIT};
use super::count_lists::CountLists;
use super::dense::DenseBlock;
use super::grid::Grid;
use super::pivots::{BasisMatrix, Pivots};
use crate::sparse::{Entry, Index, ListArena, NEGLIGIBLE, Position, Row};
use crate::threads::Threads;

/// Finding an entry in a column this long costs more than the rest of a search.
const LONG_COLUMN: usize = 500;

/// A search that takes this much work is passing over many short rows again and again.
const LONG_SEARCH: usize = 10_000;

/// The work of changing an entry that is looked up, which is seldom in the cache.
const LOOKUP_WORK: usize = 10;

/// The rest goes to the dense kernels once it is this full. Fill-in would soon take most of its
/// zeros, and a dense entry costs a quarter of a sparse one.
const DENSE_FILL: f64 = 0.3;

/// Before that it goes into a grid. An emptier one would take longer to clear than it saves.
const GRID_FILL: f64 = 0.07;

/// Below this order the dense kernel's set-up costs more than it saves.
const LEAST_DENSE_ORDER: usize = 24;

/// Room for fill-in that each row and column starts with.
const SPARE_ROOM: usize = 4;

/// The buffers have room for this many times the entries, since moving one would hold it twice.
const FILL_ALLOWANCE: usize = 20;

/// The threshold when only the rank is wanted: high, so that noise stays below a true pivot.
pub const RANK_THRESHOLD: f64 = 0.5;

/// What an elimination is for.
#[derive(Clone, Copy)]
pub enum Goal<'a> {
    /// Factors, in which each pivot is at least `threshold` times the largest entry of its column.
    Factors { threshold: f64, threads: &'a Threads },
    /// Only to tell which columns are dependent, unless that takes too long.
    Rank { work_limit: usize },
}

/// A row in which the last search found no stable pivot.
struct FutileRow {
    row: u32,
    /// Whether the search spent long in it.
    is_dear: bool,
}

/// The active submatrix, with rows and columns numbered from zero, and the factors that leave it.
#[derive(Default)]
pub struct Nucleus {
    rows: Vec<Row>,
    positions: Vec<Position>,
    local_rows: Vec<u32>,
    columns: ActiveColumns,
    row_patterns: ListArena<u32>,
    column_lists: CountLists,
    row_lists: CountLists,
    futile_rows: Vec<FutileRow>,
    entries: usize,
    /// The pivot column over the pivot, as a list and spread over the rows.
    multipliers: Vec<Entry>,
    spread: Vec<f64>,
    /// For each row, the last column update that met it.
    visits: Vec<u64>,
    visit: u64,
    /// For each column, its entries of `L·D` and `U·D` without the pivot, by row of the basis.
    finished: ListArena<Entry>,
    /// The column of each pivot, in order.
    order: Vec<u32>,
    grid: Grid,
    pub dense: DenseBlock,
    work: usize,
}

impl Nucleus {
    /// Eliminates as many of `positions` as are independent. Returns the work done.
    pub fn eliminate(
        &mut self,
        basis: BasisMatrix<'_>,
        positions: &[Position],
        goal: Goal<'_>,
        pivots: &mut Pivots,
    ) -> usize {
        self.load(basis, positions, pivots);
        let (threshold, work_limit) = match goal {
            Goal::Factors { threshold, .. } => (threshold, usize::MAX),
            Goal::Rank { work_limit } => (RANK_THRESHOLD, work_limit),
        };
        for remaining in (1..=positions.len()).rev() {
            if let Goal::Factors { threads, .. } = goal
                && self.entries as f64 >= GRID_FILL * (remaining * remaining) as f64
                && remaining >= LEAST_DENSE_ORDER
            {
                self.finish_in_grid(threshold, threads, pivots);
                break;
            }
            let Some(pivot) =
                self.search(remaining, threshold, pivots.singular_size).filter(|_| self.work <= work_limit)
            else {
                break;
            };
            self.pivot_on(pivot.row, pivot.column, pivots);
        }
        self.work
    }

    /// The off-diagonal entries, not yet divided by the pivot, of the column of the `nth` pivot,
    /// without those in the dense block.
    pub fn finished_column(&self, nth: usize) -> &[Entry] {
        self.finished.get(self.order[nth] as usize)
    }

    /// After a [`load`](Self::load), makes one pivot or drops one dependent column. Returns false if none is left.
    pub fn pivot_for_rank(&mut self, pivots: &mut Pivots) -> bool {
        let Some(Candidate { row, column, .. }) = self.search(self.positions.len(), RANK_THRESHOLD, 0.0)
        else {
            return false;
        };
        if self.columns.largest(column) <= pivots.singular_size {
            self.discard(column);
        } else {
            self.pivot_on(row, column, pivots);
        }
        true
    }

    /// What is left, if it has `fewest` entries and is full enough for a grid.
    pub fn crowded_rest(&self, pivots: &Pivots, fewest: usize) -> Option<Grid> {
        let all = 0..self.positions.len();
        let rows = all
            .clone()
            .filter(|&row| pivots.row_is_open(self.rows[row]) && self.row_patterns.length(row) > 0);
        let columns = all.filter(|&column| self.columns.length(column) > 0);
        let places = || (rows.clone().count() * columns.clone().count()) as f64;
        (self.entries >= fewest && self.entries as f64 >= GRID_FILL * places()).then(|| {
            let mut grid = Grid::default();
            grid.load(rows, columns, self.columns.lists());
            grid
        })
    }

    /// Gives the next slot to a pivot in this row and column.
    pub fn record(&mut self, (row, column): (usize, usize), pivot: f64, pivots: &mut Pivots) {
        pivots.push(self.rows[row], self.positions[column], pivot);
        self.order.push(column as u32);
    }

    /// The buffer with the dense factors, and one as large that is no longer needed.
    pub fn square_buffers(&mut self) -> [&mut Vec<f64>; 2] {
        [&mut self.dense.values, &mut self.grid.values]
    }

    pub fn work(&self) -> usize {
        self.work
    }

    fn discard(&mut self, column: usize) {
        for row in self.columns.get(column).iter().map(|entry| entry.index()) {
            self.work += 10 + self.row_patterns.length(row) / 2;
            self.row_patterns.remove(row, |&other| other as usize == column);
            self.row_lists.refile(row, self.row_patterns.length(row));
        }
        self.entries -= self.columns.length(column);
        self.columns.clear(column);
        self.column_lists.remove(column);
    }

    /// Takes the open rows of `positions` as the active submatrix.
    pub fn load(&mut self, basis: BasisMatrix<'_>, positions: &[Position], pivots: &Pivots) {
        let size = positions.len();
        self.order.clear();
        self.dense.clear();
        (self.entries, self.work) = (0, 0);
        if size == 0 {
            return;
        }
        self.positions.clear();
        self.positions.extend_from_slice(positions);
        self.rows.clear();
        self.rows.extend(Row::first(basis.size()).filter(|&row| pivots.row_is_open(row)));
        self.local_rows.resize(basis.size(), 0);
        self.rows.iter().zip(0..).for_each(|(row, local)| self.local_rows[row.get()] = local);
        refill(&mut self.spread, size, 0.0);
        // Until the patterns are laid out, `visits` counts each row's entries.
        refill(&mut self.visits, size, 0);

        let rooms = || positions.iter().map(|&position| basis.column(position).len() + SPARE_ROOM);
        self.columns.reset(rooms());
        self.finished.reset(rooms());
        for (column, (_, entries)) in basis.columns_at(positions).enumerate() {
            for &entry in entries {
                if pivots.row_is_open(Row::new(entry.index())) {
                    let row = self.local_rows[entry.index()] as usize;
                    self.columns.push(column, Entry::new(row, entry.value));
                    self.visits[row] += 1;
                } else {
                    self.finished.push(column, entry);
                }
            }
            self.entries += self.columns.length(column);
        }
        self.row_patterns.reset(self.visits.iter().map(|&count| count as usize + SPARE_ROOM));
        let fill = FILL_ALLOWANCE * self.entries;
        self.columns.reserve(self.entries, fill);
        self.finished.reserve(fill);
        self.row_patterns.reserve(fill);
        self.visits.fill(0);
        self.column_lists.reset(size);
        self.row_lists.reset(size);
        self.futile_rows.reserve(size);
        for column in 0..size {
            self.columns
                .get(column)
                .iter()
                .for_each(|entry| self.row_patterns.push(entry.index(), column as u32));
            self.column_lists.insert(column, self.columns.length(column));
        }
        (0..size).for_each(|row| self.row_lists.insert(row, self.row_patterns.length(row)));
        self.work += 8 * self.entries + 60 * size;
    }

    /// Looks through the shortest columns and rows for the stable pivot of least cost.
    fn search(&mut self, remaining: usize, threshold: f64, singular_size: f64) -> Option<Candidate> {
        let work_before = self.work;
        let best = self.search_lists(remaining, threshold, singular_size);
        let is_long = self.work - work_before >= LONG_SEARCH;
        let dear_rows = self.futile_rows.drain(..).filter(|futile| futile.is_dear || is_long);
        // As Suhl and Suhl do, they are left out until a pivot changes them. The columns still lead to every entry.
        dear_rows.for_each(|futile| self.row_lists.remove(futile.row as usize));
        best
    }

    fn search_lists(&mut self, remaining: usize, threshold: f64, singular_size: f64) -> Option<Candidate> {
        let mut best: Option<Candidate> = None;
        let consider = |best: &mut Option<Candidate>, row: usize, column: usize, value: f64, cost: usize| {
            let (size, largest) = (value.abs(), self.columns.largest(column));
            if size >= threshold * largest && size > singular_size {
                Candidate { row, column, cost, strength: size / largest }.challenge(best);
            }
        };
        let mut examined = 0;
        for count in 1..=remaining {
            // Every pivot not yet seen costs at least `floor`.
            let mut suffices = |best: Option<Candidate>, floor: usize| {
                examined += 1;
                best.is_some_and(|best| best.cost <= floor || examined >= SEARCH_LIMIT)
            };
            for column in self.column_lists.with_count(count) {
                for entry in self.columns.get(column) {
                    let cost = (count - 1) * (self.row_patterns.length(entry.index()) - 1);
                    consider(&mut best, entry.index(), column, entry.value, cost);
                }
                self.work += 2 * count;
                if suffices(best, (count - 1) * (count - 1)) {
                    return best;
                }
            }
            for row in self.row_lists.with_count(count) {
                let (work_before, mut has_long_column) = (self.work, false);
                for column in self.row_patterns.get(row).iter().map(|&column| column as usize) {
                    let entries = self.columns.get(column);
                    let cost = (count - 1) * (entries.len() - 1);
                    if entries.len() >= LONG_COLUMN && count > 1 {
                        self.work += 1;
                        has_long_column = true;
                    } else if best.is_none_or(|best| cost < best.cost)
                        && let Some(place) = self.columns.find(column, row)
                    {
                        consider(&mut best, row, column, entries[place].value, cost);
                        self.work += entries.len();
                    }
                }
                if best.is_none() {
                    let is_dear = has_long_column || self.work - work_before >= LONG_COLUMN;
                    self.futile_rows.push(FutileRow { row: row as u32, is_dear });
                }
                if suffices(best, count * (count - 1)) {
                    return best;
                }
            }
        }
        best
    }

    fn pivot_on(&mut self, row: usize, column: usize, pivots: &mut Pivots) {
        let pivot = self.take_entry(row, column);
        self.record((row, column), pivot, pivots);
        self.column_lists.remove(column);
        self.row_lists.remove(row);
        self.row_patterns.remove(row, |&other| other as usize == column);

        self.multipliers.clear();
        for entry in self.columns.get(column) {
            let other = entry.index();
            self.finished.push(column, Entry::new(self.rows[other].get(), entry.value));
            self.multipliers.push(Entry::new(other, entry.value / pivot));
            self.spread[other] = entry.value / pivot;
            self.work += 10 + self.row_patterns.length(other) / 2;
            self.row_patterns.remove(other, |&other| other as usize == column);
        }
        self.entries -= self.multipliers.len();
        self.columns.clear(column);

        for place in 0..self.row_patterns.length(row) {
            self.update_column(self.row_patterns.get(row)[place] as usize, row);
        }
        for other in self.multipliers.iter().map(|entry| entry.index()) {
            self.spread[other] = 0.0;
            self.row_lists.refile(other, self.row_patterns.length(other));
        }
    }

    /// Moves a column's entry in the pivot row to U, and takes that multiple of the multipliers
    /// from the column.
    fn update_column(&mut self, column: usize, pivot_row: usize) {
        let is_long = self.columns.is_long(column, self.multipliers.len());
        let multiple = self.take_entry(pivot_row, column);
        self.finished.push(column, Entry::new(self.rows[pivot_row].get(), multiple));
        if is_long {
            self.subtract_by_lookups(column, multiple)
        } else {
            self.subtract_in_one_pass(column, multiple)
        }
        self.column_lists.refile(column, self.columns.length(column));
    }

    fn subtract_by_lookups(&mut self, column: usize, multiple: f64) {
        for nth in 0..self.multipliers.len() {
            let (row, change) = (self.multipliers[nth].index(), -multiple * self.multipliers[nth].value);
            let place = self.columns.find(column, row).unwrap_or_else(|| {
                self.columns.push(column, Entry::new(row, 0.0));
                self.row_patterns.push(row, column as u32);
                self.entries += 1;
                self.columns.length(column) - 1
            });
            let entry = &mut self.columns.get_mut(column)[place];
            entry.value += change;
            if entry.value.abs() <= NEGLIGIBLE {
                self.drop_entry(column, place);
            }
        }
        self.columns.set_largest(column, None);
        self.work += 20 + LOOKUP_WORK * (1 + self.multipliers.len());
    }

    fn subtract_in_one_pass(&mut self, column: usize, multiple: f64) {
        self.visit += 1;
        let (mut smallest, mut largest) = (f64::INFINITY, 0.0);
        let mut note_size = |size: f64| {
            smallest = if size < smallest { size } else { smallest };
            largest = if size > largest { size } else { largest };
        };
        for entry in self.columns.get_mut(column) {
            entry.value -= multiple * self.spread[entry.index()];
            self.visits[entry.index()] = self.visit;
            note_size(entry.value.abs());
        }
        for multiplier in self.multipliers.iter().filter(|entry| self.visits[entry.index()] != self.visit) {
            let fill = -multiple * multiplier.value;
            self.columns.push(column, Entry::new(multiplier.index(), fill));
            self.row_patterns.push(multiplier.index(), column as u32);
            self.entries += 1;
            note_size(fill.abs());
        }
        if smallest <= NEGLIGIBLE {
            self.drop_cancelled(column);
        }
        self.columns.set_largest(column, Some(largest));
        self.work += 20 + 2 * self.columns.length(column) + self.multipliers.len();
    }

    fn drop_cancelled(&mut self, column: usize) {
        for place in (0..self.columns.length(column)).rev() {
            if self.columns.get(column)[place].value.abs() <= NEGLIGIBLE {
                self.drop_entry(column, place);
            }
        }
    }

    fn drop_entry(&mut self, column: usize, place: usize) {
        let row = self.columns.swap_remove(column, place).index();
        self.row_patterns.remove(row, |&other| other as usize == column);
        self.row_lists.refile(row, self.row_patterns.length(row));
        self.entries -= 1;
    }

    fn take_entry(&mut self, row: usize, column: usize) -> f64 {
        self.entries -= 1;
        self.columns.find(column, row).map_or(0.0, |place| self.columns.swap_remove(column, place).value)
    }

    /// Goes on in a grid, and from there to a dense factorization.
    fn finish_in_grid(&mut self, threshold: f64, threads: &Threads, pivots: &mut Pivots) {
        let size = self.positions.len();
        let rows = (0..size).filter(|&row| pivots.row_is_open(self.rows[row]));
        let columns = (0..size).filter(|&column| pivots.position_is_open(self.positions[column]));
        self.grid.load(rows, columns, self.columns.lists());
        // The dense kernel cannot tell which columns are dependent; the grid can.
        let mut may_be_regular = true;
        for remaining in (1..=size - self.order.len()).rev() {
            let is_full = self.grid.entries() as f64 >= DENSE_FILL * (remaining * remaining) as f64;
            if may_be_regular && is_full && remaining >= LEAST_DENSE_ORDER {
                may_be_regular = self.finish_densely(remaining, threads, pivots);
                if may_be_regular {
                    break;
                }
            }
            let Some(Candidate { row, column, .. }) = self.grid.search(threshold, pivots.singular_size)
            else {
                break;
            };
            let pivot = self.grid.pivot_on(row, column, |(row, column), value| {
                self.finished.push(column, Entry::new(self.rows[row].get(), value));
            });
            self.record(self.grid.labels(row, column), pivot, pivots);
        }
        self.work += self.grid.work();
    }

    /// Makes the `remaining` pivots of the grid in a dense matrix. If that is singular, changes nothing.
    fn finish_densely(&mut self, remaining: usize, threads: &Threads, pivots: &mut Pivots) -> bool {
        let succeeded = self.dense.factorize(&self.grid, remaining, pivots.singular_size, threads);
        self.work += self.dense.work();
        if !succeeded {
            self.dense.clear();
        }
        for nth in 0..self.dense.order() {
            let (row, pivot) = self.dense.pivot(nth);
            self.record(self.grid.labels(row, self.dense.column(nth)), pivot, pivots);
        }
        succeeded
    }
}

fn refill<T: Clone>(items: &mut Vec<T>, length: usize, item: T) {
    items.clear();
    items.resize(length, item);
}
