//! The columns or the rows of the working set, in the order that suits their products.

use super::working_set::WorkingSet;
use crate::sparse::{Index, LANES, Lanes, Row, SlicedEllpack, Variable};
use crate::transform::ScaledLp;

/// A smaller number counts as zero. One that shrinks for ever would turn subnormal, which many
/// processors handle a hundred times as slowly.
const NEGLIGIBLE: f32 = 1e-20;

/// A column or row: its number in the LP, and its length within the working set.
#[derive(Clone, Copy)]
struct Origin {
    index: u32,
    length: u32,
}

#[derive(Default)]
pub struct OrderedLines {
    pub lines: SlicedEllpack,
    origins: Vec<Origin>,
}

impl OrderedLines {
    /// The columns and the rows.
    pub fn both(lp: &ScaledLp, working_set: &WorkingSet) -> (Self, Self) {
        let has_row: Vec<_> = Row::first(lp.rows).map(|row| working_set.has_row(lp, row)).collect();
        let mut row_lengths = vec![0; lp.rows];
        let column_origin = |variable: Variable| {
            let mut length = 0;
            for entry in lp.columns.get(variable.get()).entries() {
                row_lengths[entry.index()] += 1;
                length += u32::from(has_row[entry.index()]);
            }
            Origin { index: variable.get() as u32, length }
        };
        let columns: Vec<_> = working_set.columns(lp).map(column_origin).collect();
        let rows = (0..).zip(row_lengths).map(|(index, length)| Origin { index, length });
        let mut rows = Self::empty(rows.filter(|row| has_row[row.index as usize]).collect(), columns.len());
        let mut columns = Self::empty(columns, rows.origins.len());
        let mut row_lines = vec![u32::MAX; lp.rows];
        rows.origins.iter().zip(0..).for_each(|(row, line)| row_lines[row.index as usize] = line);
        for (line, column) in columns.origins.iter().enumerate() {
            for entry in lp.columns.get(column.index as usize).entries() {
                let row_line = row_lines[entry.index()];
                if row_line != u32::MAX {
                    columns.lines.push(line, row_line as usize, entry.value as f32);
                    rows.lines.push(row_line as usize, line, entry.value as f32);
                }
            }
        }
        (columns, rows)
    }

    fn empty(mut origins: Vec<Origin>, crossing: usize) -> Self {
        origins.sort_by_key(|origin| origin.length);
        let lengths: Vec<_> = origins.iter().map(|origin| origin.length as usize).collect();
        Self { lines: SlicedEllpack::new(&lengths, crossing), origins }
    }

    /// For each line, the `number` for its index in the LP. Padding is zero.
    pub fn arrange(&self, number: impl Fn(usize) -> f64) -> Vec<Lanes> {
        let mut arranged = vec![[0.0; LANES]; self.origins.len().div_ceil(LANES)];
        for (slot, origin) in arranged.as_flattened_mut().iter_mut().zip(&self.origins) {
            let number = number(origin.index as usize) as f32;
            *slot = if number.abs() < NEGLIGIBLE { 0.0 } else { number };
        }
        arranged
    }

    /// Puts a number for each line back in the LP's order.
    pub fn restore(&self, arranged: &[Lanes], numbers: &mut [f64]) {
        for (&number, origin) in arranged.as_flattened().iter().zip(&self.origins) {
            numbers[origin.index as usize] = number.into();
        }
    }
}
