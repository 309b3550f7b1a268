//! The parts of a model, gathered row by row.

use super::labels::Labels;
use super::names::{CONSTANT_COLUMN, RANGE_PREFIX};
use crate::io::error::{Cause, Fault};
use crate::io::growth::push;
use crate::io::limits::MOST_ITEMS;
use crate::io::name_table::{Interned, NameTable};
use crate::io::numerals::Numerals;
use crate::io::warning::{Doubt, Warnings};
use crate::model::{LinearProgram, Matrix, Model, Names, Sense};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Domain {
    #[default]
    Continuous,
    Integer,
    Binary,
}

#[derive(Clone, Copy, Default)]
pub struct Column {
    pub cost: f64,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    pub domain: Domain,
    /// One more than the place of its latest entry, so that a repeated term is summed at once.
    latest_entry: u32,
}

#[derive(Default)]
pub struct Parts {
    pub numerals: Numerals,
    pub sense: Sense,
    pub constant: f64,
    pub column_names: NameTable,
    pub columns: Vec<Column>,
    labels: Labels,
    row_bounds: Vec<(f64, f64)>,
    row_starts: Vec<usize>,
    entry_columns: Vec<u32>,
    entry_values: Vec<f64>,
}

impl Parts {
    pub fn new(numerals: Numerals) -> Self {
        Self { numerals, ..Self::default() }
    }

    /// The column of this name, which is declared by being mentioned.
    #[inline]
    pub fn column(&mut self, name: &[u8]) -> Result<usize, Fault> {
        Ok(match self.column_names.intern(name)? {
            Interned::Known(column) => column as usize,
            Interned::New(column) => {
                push(&mut self.columns, Column::default());
                column as usize
            }
        })
    }

    pub fn open_row(&mut self, label: Option<&[u8]>, line: u64) -> Result<(), Fault> {
        if self.row_starts.len() == MOST_ITEMS {
            return Err(Cause::TooMany("rows").into());
        }
        self.labels.push(label, line)?;
        self.row_starts.push(self.entry_values.len());
        Ok(())
    }

    /// Adds a term to the open row, and returns the column's coefficient there.
    #[inline]
    pub fn add_term(&mut self, column: usize, value: f64) -> Result<f64, Fault> {
        let latest = &mut self.columns[column].latest_entry;
        if self.row_starts.last().is_some_and(|&start| *latest as usize > start) {
            let sum = &mut self.entry_values[*latest as usize - 1];
            *sum = self.numerals.add(*sum, value);
            return Ok(*sum);
        }
        if self.entry_values.len() == MOST_ITEMS {
            return Err(Cause::TooMany("nonzeros").into());
        }
        push(&mut self.entry_columns, column as u32);
        push(&mut self.entry_values, value);
        *latest = self.entry_values.len() as u32;
        Ok(value)
    }

    pub fn close_row(&mut self, bounds: (f64, f64)) {
        self.row_bounds.push(bounds);
    }

    pub fn finish(mut self, name: String, warnings: &mut Warnings) -> Result<Model, Fault> {
        let matrix = self.take_matrix()?;
        let row_names = self.labels.into_names(warnings);
        let mut column_bounds = Vec::with_capacity(self.columns.len());
        for (column, index) in self.columns.iter().zip(0..) {
            column_bounds
                .push(column.bounds(|doubt| warnings.add(doubt, self.column_names.get(index), None)));
        }
        let ((column_lower, column_upper), (row_lower, row_upper)) =
            (column_bounds.into_iter().unzip(), self.row_bounds.into_iter().unzip());
        let cost = self.columns.into_iter().map(|column| column.cost).collect();
        let (sense, constant) = (self.sense, self.constant);
        let mut program =
            LinearProgram { sense, constant, cost, column_lower, column_upper, row_lower, row_upper, matrix };
        let mut column_names = self.column_names.into_names();
        fold_stand_ins(&mut program, &mut column_names, &mut self.numerals);
        let mut model = Model::from_parts(name, program, row_names, column_names).map_err(Cause::Model)?;
        model.meaning = self.numerals.finish();
        Ok(model)
    }

    /// The matrix by column, without zeros.
    fn take_matrix(&mut self) -> Result<Matrix, Fault> {
        let (columns, values) =
            (std::mem::take(&mut self.entry_columns), std::mem::take(&mut self.entry_values));
        let entries = |span: std::ops::Range<usize>| {
            columns[span.clone()].iter().zip(&values[span]).filter(|&(_, &value)| value != 0.0)
        };
        // While it is filled, `starts[column + 1]` is the next place of that column.
        let mut starts = vec![0; self.columns.len() + 2];
        entries(0..values.len()).for_each(|(&column, _)| starts[column as usize + 2] += 1);
        (1..starts.len()).for_each(|column| starts[column] += starts[column - 1]);
        let count = starts.pop().unwrap_or(0);
        let (mut sorted_rows, mut sorted_values) = (vec![0; count], vec![0.0; count]);
        self.row_starts.push(values.len());
        for (span, row) in self.row_starts.windows(2).zip(0..) {
            for (&column, &value) in entries(span[0]..span[1]) {
                let place = &mut starts[column as usize + 1];
                (sorted_rows[*place], sorted_values[*place]) = (row, value);
                *place += 1;
            }
        }
        Matrix::try_new_csc((self.row_bounds.len(), self.columns.len()), starts, sorted_rows, sorted_values)
            .map_err(|_| Cause::TooMany("nonzeros").into())
    }
}

impl Column {
    fn bounds(&self, mut warn: impl FnMut(Doubt)) -> (f64, f64) {
        let (mut lower, mut upper) = (self.lower.unwrap_or(0.0), self.upper.unwrap_or(f64::INFINITY));
        if self.domain == Domain::Binary {
            (lower, upper) = (lower.max(0.0), upper.min(1.0));
        }
        if lower > upper {
            warn(if self.lower.is_none() { Doubt::UpperBoundBelowDefault } else { Doubt::CrossedBounds });
        }
        (lower, upper)
    }
}

/// Turns the columns that the writer adds back into the ranged rows and the constant that they stand for.
fn fold_stand_ins(program: &mut LinearProgram, names: &mut Names, numerals: &mut Numerals) {
    let mut kept = Vec::with_capacity(names.len());
    let mut is_folded = vec![false; program.rows()];
    for (column, name) in names.iter().enumerate() {
        if name.starts_with(RANGE_PREFIX)
            && let (&[row], [-1.0]) = program.column(column)
            && let row = row as usize
            && [program.cost[column], program.row_lower[row], program.row_upper[row]] == [0.0; 3]
            && !std::mem::replace(&mut is_folded[row], true)
        {
            program.row_lower[row] = program.column_lower[column];
            program.row_upper[row] = program.column_upper[column];
        } else if name == CONSTANT_COLUMN
            && program.column(column).0.is_empty()
            && [program.column_lower[column], program.column_upper[column]] == [1.0; 2]
        {
            program.constant = numerals.add(program.constant, program.cost[column]);
        } else {
            kept.push(column);
        }
    }
    if kept.len() < names.len() {
        *program = program.part(&(0..program.rows()).collect::<Vec<_>>(), &kept);
        *names = names.select(&kept);
    }
}
