//! The columns or the rows of the working set, scaled and reordered for the first-order method.

use super::working_set::WorkingSet;
use crate::sparse::{Index, LANES, Lanes, Row, SlicedEllpack, Variable};
use crate::transform::ScaledLp;

/// A smaller number counts as zero. One that shrinks for ever would turn subnormal, which many
/// processors handle a hundred times as slowly.
const NEGLIGIBLE: f32 = 1e-20;

/// A column or row, as far as it lies in the working set.
#[derive(Clone, Copy, Default)]
struct Extent {
    length: u32,
    /// Of the sizes of its entries.
    sum: f64,
}

impl Extent {
    fn add(&mut self, value: f64) {
        (self.length, self.sum) = (self.length + 1, self.sum + value.abs());
    }

    fn origin(self, index: usize) -> Origin {
        // Pock and Chambolle's factor keeps the matrix's norm under 1.
        let scale = if self.sum > 0.0 { self.sum.sqrt().recip() } else { 1.0 };
        Origin { index: index as u32, length: self.length, scale: scale as f32 }
    }
}

/// Where a line is in the LP, and its factor.
#[derive(Clone, Copy)]
struct Origin {
    index: u32,
    length: u32,
    scale: f32,
}

#[derive(Default)]
pub struct ScaledLines {
    pub lines: SlicedEllpack,
    origins: Vec<Origin>,
}

impl ScaledLines {
    /// The columns and the rows.
    pub fn both(lp: &ScaledLp, working_set: &WorkingSet) -> (Self, Self) {
        let entries = |variable| lp.column(variable, 1.0).filter(|&(row, _)| working_set.has_row(lp, row));
        let (mut row_extents, mut columns) = (vec![Extent::default(); lp.rows], Vec::new());
        for variable in working_set.columns(lp) {
            let mut extent = Extent::default();
            for (row, value) in entries(variable) {
                extent.add(value);
                row_extents[row.get()].add(value);
            }
            columns.push(extent.origin(variable.get()));
        }
        let rows = Row::first(lp.rows).zip(row_extents).filter(|&(row, _)| working_set.has_row(lp, row));
        let mut rows =
            Self::empty(rows.map(|(row, extent)| extent.origin(row.get())).collect(), columns.len());
        let mut columns = Self::empty(columns, rows.origins.len());
        let mut row_lines = vec![0; lp.rows];
        rows.origins.iter().enumerate().for_each(|(line, row)| row_lines[row.index as usize] = line);
        for (line, column) in columns.origins.iter().enumerate() {
            for (row, value) in entries(Variable::new(column.index as usize)) {
                let row_line = row_lines[row.get()];
                let value =
                    (value * f64::from(column.scale) * f64::from(rows.origins[row_line].scale)) as f32;
                columns.lines.push(line, row_line, value);
                rows.lines.push(row_line, line, value);
            }
        }
        (columns, rows)
    }

    fn empty(mut origins: Vec<Origin>, crossing: usize) -> Self {
        origins.sort_by_key(|origin| origin.length);
        let lengths: Vec<_> = origins.iter().map(|origin| origin.length as usize).collect();
        Self { lines: SlicedEllpack::new(&lengths, crossing), origins }
    }

    /// For each line, the `number` for its index in the LP and its factor. Padding is zero.
    pub fn arrange(&self, number: impl Fn(usize, f64) -> f64) -> Vec<Lanes> {
        let mut arranged = vec![[0.0; LANES]; self.origins.len().div_ceil(LANES)];
        for (slot, origin) in arranged.as_flattened_mut().iter_mut().zip(&self.origins) {
            let number = number(origin.index as usize, origin.scale.into()) as f32;
            *slot = if number.abs() < NEGLIGIBLE { 0.0 } else { number };
        }
        arranged
    }

    /// Puts values of the columns, or duals of the rows, back in the LP's order and scale.
    pub fn restore(&self, arranged: &[Lanes], numbers: &mut [f64]) {
        for (&number, origin) in arranged.as_flattened().iter().zip(&self.origins) {
            numbers[origin.index as usize] = f64::from(number) * f64::from(origin.scale);
        }
    }
}
