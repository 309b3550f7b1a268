//! Gathers matrix entries, which nearly always arrive column by column.

use std::collections::HashSet;

use crate::io::error::{Cause, Fault};
use crate::io::growth::push;
use crate::io::limits::MOST_ITEMS;
use crate::io::name_table::NameTable;
use crate::io::text::excerpt;
use crate::model::Matrix;

/// An entry of a column that later columns have already followed.
struct Stray {
    column: u32,
    row: u32,
    value: f64,
    line: u64,
}

#[derive(Default)]
pub struct MatrixBuilder {
    starts: Vec<usize>,
    rows: Vec<u32>,
    values: Vec<f64>,
    /// For each row, how many columns there were when it last got an entry.
    last_seen: Vec<u32>,
    strays: Vec<Stray>,
    stray_places: HashSet<(u32, u32)>,
}

impl MatrixBuilder {
    pub fn new(row_count: usize) -> Self {
        Self { last_seen: vec![0; row_count], ..Self::default() }
    }

    pub fn open_column(&mut self) {
        push(&mut self.starts, self.rows.len());
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.rows.len() + self.strays.len() == MOST_ITEMS
    }

    /// Says whether the entry is the first in its place. That a stray repeats an entry which
    /// came with its column shows only in `finish`.
    #[inline(always)]
    pub fn add(&mut self, column: u32, row: u32, value: f64, line: u64) -> bool {
        let column_count = self.starts.len() as u32;
        if column + 1 < column_count {
            return self.add_stray(Stray { column, row, value, line });
        }
        push(&mut self.rows, row);
        push(&mut self.values, value);
        std::mem::replace(&mut self.last_seen[row as usize], column_count) != column_count
    }

    #[cold]
    fn add_stray(&mut self, stray: Stray) -> bool {
        let is_first = self.stray_places.insert((stray.column, stray.row));
        self.strays.push(stray);
        is_first
    }

    /// The matrix, with each column sorted by row and without zeros.
    pub fn finish(mut self, row_names: &NameTable, column_names: &NameTable) -> Result<Matrix, Fault> {
        self.starts.push(self.rows.len());
        if !self.strays.is_empty() {
            self.join_strays().map_err(|stray| {
                let (column, row) =
                    (excerpt(column_names.get(stray.column)), excerpt(row_names.get(stray.row)));
                Fault::from(Cause::RepeatedEntry { column, row }).at(stray.line, b"")
            })?;
        }
        self.drop_zeros();
        self.sort_columns();
        // The structure is sound by construction, which leaves only its size to object to.
        Matrix::try_new_csc((row_names.len(), column_names.len()), self.starts, self.rows, self.values)
            .map_err(|_| Cause::TooMany("nonzeros").into())
    }

    /// Fails with a stray that repeats an entry.
    fn join_strays(&mut self) -> Result<(), Stray> {
        let mut strays = std::mem::take(&mut self.strays);
        strays.sort_unstable_by_key(|stray| (stray.column, stray.line));
        let mut strays = strays.into_iter().peekable();
        let mut joined = Self::new(self.last_seen.len());
        for (column, span) in (0..).zip(self.starts.windows(2)) {
            joined.open_column();
            for place in span[0]..span[1] {
                joined.add(column, self.rows[place], self.values[place], 0);
            }
            while let Some(stray) = strays.next_if(|stray| stray.column == column) {
                if !joined.add(column, stray.row, stray.value, stray.line) {
                    return Err(stray);
                }
            }
        }
        joined.starts.push(joined.rows.len());
        *self = joined;
        Ok(())
    }

    fn drop_zeros(&mut self) {
        if !self.values.contains(&0.0) {
            return;
        }
        let (mut start, mut kept) = (0, 0);
        for end in &mut self.starts[1..] {
            for place in start..*end {
                (self.rows[kept], self.values[kept]) = (self.rows[place], self.values[place]);
                kept += usize::from(self.values[place] != 0.0);
            }
            start = std::mem::replace(end, kept);
        }
        self.rows.truncate(kept);
        self.values.truncate(kept);
    }

    fn sort_columns(&mut self) {
        let mut value_by_row = vec![0.0; self.last_seen.len()];
        for span in self.starts.windows(2) {
            let (rows, values) = (&mut self.rows[span[0]..span[1]], &mut self.values[span[0]..span[1]]);
            if rows.is_sorted() {
                continue;
            }
            rows.iter().zip(&*values).for_each(|(&row, &value)| value_by_row[row as usize] = value);
            rows.sort_unstable();
            rows.iter().zip(values).for_each(|(&row, value)| *value = value_by_row[row as usize]);
        }
    }
}
