//! The model while it is being reduced, and the edits that the rules are made of.

use super::matrix::LinkedMatrix;
use super::postsolve::Trail;
use super::work_list::WorkList;
use crate::model::{Interval, IntervalSum, LinearProgram, Place, Side, TypicalSizes};
use crate::sparse::{Column, Dense, Index, Row};
use crate::threads::Threads;

/// A sum that is this small beside its larger term has cancelled.
const CANCELLATION: f64 = 1e-12;

/// Bounds are the same if they agree to this share of their size, or of a typical one. It is below
/// what the check counts as noise, since the errors of many reductions can add up.
const AGREEMENT: f64 = 1e-13;

/// When two bounds of one row or column count as the same.
#[derive(Clone, Copy)]
pub struct BoundTolerance {
    typical: f64,
}

impl BoundTolerance {
    /// The most by which they differ, if they are near `bound`.
    #[inline]
    pub fn near(self, bound: f64) -> f64 {
        AGREEMENT * (self.typical + bound.abs())
    }
}

/// `left + right`, or exactly zero if they cancel.
#[inline]
pub fn clean_sum(left: f64, right: f64) -> f64 {
    let sum = left + right;
    if sum.abs() <= CANCELLATION * right.abs() { 0.0 } else { sum }
}

/// A minimisation, in the original's numbering.
pub struct Problem {
    pub matrix: LinkedMatrix,
    pub cost: Dense<Column, f64>,
    pub constant: f64,
    /// Changed only through [`set_column_bounds`](Self::set_column_bounds), which keeps the activities.
    pub column_bounds: Dense<Column, Interval>,
    pub row_bounds: Dense<Row, Interval>,
    /// The range of each row that the column bounds allow.
    pub activities: Dense<Row, IntervalSum>,
    pub row_is_live: Dense<Row, bool>,
    pub column_is_live: Dense<Column, bool>,
    pub changed_rows: WorkList<Row>,
    pub changed_columns: WorkList<Column>,
    /// Live rows, columns and entries together.
    pub size: usize,
    /// Those of the original, which every tolerance is relative to.
    pub sizes: TypicalSizes,
    pub trail: Trail,
    /// A row that cannot reach its bound at this side, which ends the presolve.
    pub conflict: Option<(Row, Side)>,
    /// Entries looked at or changed so far.
    pub work: usize,
    /// For passes that only read the matrix, or that fill its two halves.
    pub threads: Threads,
}

impl Problem {
    pub fn new(program: &LinearProgram, sizes: &TypicalSizes, threads: Threads) -> Self {
        let (rows, columns, sign) = (program.rows(), program.columns(), program.sense.sign());
        let intervals = |lower: &[f64], upper: &[f64]| -> Vec<_> {
            lower.iter().zip(upper).map(|(&lower, &upper)| Interval { lower, upper }).collect()
        };
        let (matrix, (column_bounds, activities, entries)) = LinkedMatrix::new(program, &threads, || {
            let column_bounds = intervals(&program.column_lower, &program.column_upper);
            let (mut activities, mut entries) = (vec![IntervalSum::default(); rows], 0);
            for (column, bounds) in column_bounds.iter().enumerate() {
                for (row, value) in program.entries(column).filter(|&(_, value)| value != 0.0) {
                    activities[row].add(bounds.times(value));
                    entries += 1;
                }
            }
            (column_bounds, activities, entries)
        });
        let size = rows + columns + entries;
        Self {
            matrix,
            cost: program.cost.iter().map(|cost| sign * cost).collect::<Vec<_>>().into(),
            constant: sign * program.constant,
            column_bounds: column_bounds.into(),
            row_bounds: intervals(&program.row_lower, &program.row_upper).into(),
            activities: activities.into(),
            row_is_live: Dense::filled(rows, true),
            column_is_live: Dense::filled(columns, true),
            changed_rows: WorkList::full(rows),
            changed_columns: WorkList::full(columns),
            size,
            sizes: sizes.clone(),
            trail: Trail::default(),
            conflict: None,
            work: 2 * size,
            threads,
        }
    }

    /// The number of rows in the original.
    pub fn row_count(&self) -> usize {
        self.row_is_live.all().len()
    }

    /// The number of columns in the original.
    pub fn column_count(&self) -> usize {
        self.column_is_live.all().len()
    }

    /// The live rows.
    pub fn rows(&self) -> impl Iterator<Item = Row> {
        Row::first(self.row_count()).filter(|&row| self.row_is_live[row])
    }

    /// The live columns.
    pub fn columns(&self) -> impl Iterator<Item = Column> {
        Column::first(self.column_count()).filter(|&column| self.column_is_live[column])
    }

    #[inline]
    pub fn row_tolerance(&self, row: Row) -> BoundTolerance {
        BoundTolerance { typical: self.sizes.primal(Place::Row(row.get())) }
    }

    #[inline]
    pub fn column_tolerance(&self) -> BoundTolerance {
        BoundTolerance { typical: self.sizes.value }
    }

    /// Whether `row` stops a column, whose entry in it is `value`, from moving towards `side` for ever.
    #[inline]
    pub fn locks(&self, row: Row, value: f64, side: Side) -> bool {
        self.row_bounds[row][side.times(value)].is_finite()
    }

    /// The values of `column` that `row`, in which it has `value`, allows within the other columns' bounds.
    #[inline]
    pub fn implied_bounds(&self, row: Row, column: Column, value: f64) -> Interval {
        (self.row_bounds[row] - self.activities[row].without(self.column_bounds[column].times(value)))
            .over(value)
    }

    pub fn set_column_bounds(&mut self, column: Column, bounds: Interval) {
        let old = std::mem::replace(&mut self.column_bounds[column], bounds);
        if old == bounds {
            return;
        }
        for link in self.matrix.column(column) {
            self.activities[link.index].remove(old.times(link.value));
            self.activities[link.index].add(bounds.times(link.value));
            self.changed_rows.push(link.index);
        }
        self.work += self.matrix.column(column).len();
        self.changed_columns.push(column);
    }

    pub fn set_row_bounds(&mut self, row: Row, bounds: Interval) {
        let old = std::mem::replace(&mut self.row_bounds[row], bounds);
        self.changed_rows.push(row);
        // Only a side that is gone can free a column.
        if Side::BOTH.into_iter().any(|side| old[side].is_finite() && bounds[side].is_infinite()) {
            self.matrix.row(row).iter().for_each(|link| self.changed_columns.push(link.index));
            self.work += self.matrix.row(row).len();
        }
    }

    /// Moves both bounds of a row.
    #[inline]
    pub fn shift_row(&mut self, row: Row, shift: f64) {
        let Interval { lower, upper } = self.row_bounds[row];
        self.row_bounds[row] = Interval { lower: clean_sum(lower, shift), upper: clean_sum(upper, shift) };
    }

    pub fn remove_row(&mut self, row: Row) {
        self.account_for_removal(self.matrix.row(row).len());
        self.row_is_live[row] = false;
        while let Some(link) = self.matrix.pop_from_row(row) {
            self.changed_columns.push(link.index);
        }
    }

    /// Removes a column as though its value were zero.
    pub fn remove_column(&mut self, column: Column) {
        self.account_for_removal(self.matrix.column(column).len());
        self.column_is_live[column] = false;
        while let Some(link) = self.matrix.pop_from_column(column) {
            self.activities[link.index].remove(self.column_bounds[column].times(link.value));
            self.changed_rows.push(link.index);
        }
    }

    /// Adds `change` to an entry, which may thereby appear or vanish.
    pub fn add_to_entry(&mut self, row: Row, column: Column, change: f64) {
        self.work += 4 + self.matrix.row(row).len().min(self.matrix.column(column).len()) / 2;
        let bounds = self.column_bounds[column];
        let place = self.matrix.find(row, column);
        let old = place.map(|place| self.matrix.row(row)[place].value);
        let new = clean_sum(old.unwrap_or(0.0), change);
        match (place, new != 0.0) {
            (Some(place), true) => self.matrix.set(row, place, new),
            (Some(place), false) => self.matrix.remove(row, place),
            (None, true) => self.matrix.insert(row, column, new),
            (None, false) => {}
        }
        if let Some(old) = old {
            self.activities[row].remove(bounds.times(old));
            self.size -= 1;
        }
        if new != 0.0 {
            self.activities[row].add(bounds.times(new));
            self.size += 1;
        }
    }

    fn account_for_removal(&mut self, entries: usize) {
        self.size -= 1 + entries;
        self.work += 1 + 2 * entries;
    }
}
