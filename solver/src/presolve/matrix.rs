//! A sparse matrix from which entries can be removed in constant time.

use crate::model::LinearProgram;
use crate::sparse::{Column, Index, ListArena, Row};
use crate::threads::Threads;

/// The buffers have room for this many times the entries, since moving one would hold it twice.
const FILL_ALLOWANCE: usize = 3;

/// An entry as one of its lines holds it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Link<I> {
    /// The line that crosses here.
    pub index: I,
    /// The entry's place in that line.
    twin: u32,
    pub value: f64,
}

/// Every entry is held by its row and by its column, and each copy knows where the other is.
pub struct LinkedMatrix {
    rows: ListArena<Link<Column>>,
    columns: ListArena<Link<Row>>,
}

impl LinkedMatrix {
    /// The rows take longer to fill than the columns, so there is time for some `other_work` after those.
    pub fn new<T: Send>(
        program: &LinearProgram,
        threads: &Threads,
        other_work: impl FnOnce() -> T + Send,
    ) -> (Self, T) {
        let capacity = FILL_ALLOWANCE * program.matrix.nnz();
        let (mut rows, mut columns) = (
            ListArena::with_capacity(program.rows(), capacity),
            ListArena::with_capacity(program.columns(), capacity),
        );
        let entries = |column| program.entries(column).filter(|&(_, value)| value != 0.0);
        let fill_rows = || {
            rows.reset(program.row_lengths().into_iter().map(|length| length as usize));
            for column in Column::first(program.columns()) {
                for ((row, value), twin) in entries(column.get()).zip(0..) {
                    rows.push(row, Link { index: column, twin, value });
                }
            }
        };
        let fill_columns = || {
            let mut row_lengths = vec![0; program.rows()];
            for column in 0..program.columns() {
                columns.append(entries(column).map(|(row, value)| {
                    row_lengths[row] += 1;
                    Link { index: Row::new(row), twin: row_lengths[row] - 1, value }
                }));
            }
            other_work()
        };
        let ((), other) = threads.both(fill_rows, fill_columns);
        (Self { rows, columns }, other)
    }

    #[inline]
    pub fn row(&self, row: Row) -> &[Link<Column>] {
        self.rows.get(row.get())
    }

    #[inline]
    pub fn column(&self, column: Column) -> &[Link<Row>] {
        self.columns.get(column.get())
    }

    /// Adds an entry where there is none.
    #[inline]
    pub fn insert(&mut self, row: Row, column: Column, value: f64) {
        let (in_row, in_column) = (self.rows.length(row.get()), self.columns.length(column.get()));
        self.rows.push(row.get(), Link { index: column, twin: in_column as u32, value });
        self.columns.push(column.get(), Link { index: row, twin: in_row as u32, value });
    }

    /// The place in `row` of its entry in `column`. It searches the shorter of the two.
    pub fn find(&self, row: Row, column: Column) -> Option<usize> {
        if self.row(row).len() <= self.column(column).len() {
            self.row(row).iter().position(|link| link.index == column)
        } else {
            self.column(column).iter().find(|link| link.index == row).map(|link| link.twin as usize)
        }
    }

    /// Changes the entry at `place` in `row`.
    pub fn set(&mut self, row: Row, place: usize, value: f64) {
        let link = &mut self.rows.get_mut(row.get())[place];
        link.value = value;
        self.columns.get_mut(link.index.get())[link.twin as usize].value = value;
    }

    /// Removes the entry at `place` in `row`.
    pub fn remove(&mut self, row: Row, place: usize) {
        let link = self.row(row)[place];
        unlink(&mut self.rows, &mut self.columns, row.get(), place);
        unlink(&mut self.columns, &mut self.rows, link.index.get(), link.twin as usize);
    }

    /// Removes some entry of `row`.
    #[inline]
    pub fn pop_from_row(&mut self, row: Row) -> Option<Link<Column>> {
        pop(&mut self.rows, &mut self.columns, row.get())
    }

    /// Removes some entry of `column`.
    #[inline]
    pub fn pop_from_column(&mut self, column: Column) -> Option<Link<Row>> {
        pop(&mut self.columns, &mut self.rows, column.get())
    }
}

#[inline]
fn pop<I: Index, J: Index>(
    lines: &mut ListArena<Link<I>>,
    crossing: &mut ListArena<Link<J>>,
    line: usize,
) -> Option<Link<I>> {
    let link = lines.swap_remove(line, lines.length(line).checked_sub(1)?);
    unlink(crossing, lines, link.index.get(), link.twin as usize);
    Some(link)
}

/// Removes one copy of an entry, and tells the twin of the link that takes its place.
#[inline]
fn unlink<I: Index, J: Index>(
    lines: &mut ListArena<Link<I>>,
    crossing: &mut ListArena<Link<J>>,
    line: usize,
    place: usize,
) {
    lines.swap_remove(line, place);
    if let Some(moved) = lines.get(line).get(place) {
        crossing.get_mut(moved.index.get())[moved.twin as usize].twin = place as u32;
    }
}
