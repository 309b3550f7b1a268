//! The columns or the rows of a part of the form, scaled and reordered for the first-order method.

use super::part::Part;
use crate::simplex::form::Form;
use crate::sparse::{Bundles, Index, LANES, Lanes, Row, Variable};

/// A smaller number counts as zero. One that shrinks for ever would turn subnormal, which many
/// processors handle a hundred times as slowly.
const NEGLIGIBLE: f32 = 1e-20;

/// A column or row, as far as it lies in the part.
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

    /// Pock and Chambolle's factor, which keeps the matrix's norm under 1.
    fn scale(self) -> f64 {
        if self.sum > 0.0 { self.sum.sqrt().recip() } else { 1.0 }
    }
}

pub struct Axis {
    pub lines: Bundles,
    /// Each line's index in the form, and its factor.
    origins: Vec<(usize, f64)>,
}

impl Axis {
    /// The columns and the rows.
    pub fn both(form: &Form, part: &Part) -> (Self, Self) {
        let entries = |variable| form.column(variable, 1.0).filter(|&(row, _)| part.has_row(form, row));
        let (mut row_extents, mut columns) = (vec![Extent::default(); form.rows], Vec::new());
        for variable in part.columns(form) {
            let mut extent = Extent::default();
            for (row, value) in entries(variable) {
                extent.add(value);
                row_extents[row.get()].add(value);
            }
            columns.push((variable.get(), extent));
        }
        let rows = row_extents.into_iter().enumerate().filter(|&(row, _)| part.has_row(form, Row::new(row)));
        let mut rows = Self::empty(rows.collect(), columns.len());
        let mut columns = Self::empty(columns, rows.origins.len());
        let mut row_lines = vec![(0, 0.0); form.rows];
        rows.origins.iter().enumerate().for_each(|(line, &(row, scale))| row_lines[row] = (line, scale));
        for (line, &(column, scale)) in columns.origins.iter().enumerate() {
            for (row, value) in entries(Variable::new(column)) {
                let (row_line, row_scale) = row_lines[row.get()];
                let value = (value * scale * row_scale) as f32;
                columns.lines.push(line, row_line, value);
                rows.lines.push(row_line, line, value);
            }
        }
        (columns, rows)
    }

    fn empty(mut extents: Vec<(usize, Extent)>, crossing: usize) -> Self {
        extents.sort_by_key(|(_, extent)| extent.length);
        let lengths: Vec<_> = extents.iter().map(|(_, extent)| extent.length as usize).collect();
        let origins = extents.iter().map(|&(index, extent)| (index, extent.scale())).collect();
        Self { lines: Bundles::new(&lengths, crossing), origins }
    }

    /// For each line, the `number` for its index in the form and its factor. Padding is zero.
    pub fn arrange(&self, number: impl Fn(usize, f64) -> f64) -> Vec<Lanes> {
        let mut arranged = vec![[0.0; LANES]; self.origins.len().div_ceil(LANES)];
        for (slot, &(index, scale)) in arranged.as_flattened_mut().iter_mut().zip(&self.origins) {
            let number = number(index, scale) as f32;
            *slot = if number.abs() < NEGLIGIBLE { 0.0 } else { number };
        }
        arranged
    }

    /// Puts values of the columns, or duals of the rows, back in the form's order and scale.
    pub fn restore(&self, arranged: &[Lanes], numbers: &mut [f64]) {
        for (&number, &(index, scale)) in arranged.as_flattened().iter().zip(&self.origins) {
            numbers[index] = f64::from(number) * scale;
        }
    }
}
