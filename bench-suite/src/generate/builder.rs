//! Builds a model one column at a time.

use anyhow::Result;
use etalu::internals::{LinearProgram, Matrix, Names};
use etalu::{Model, Sense};

pub const INF: f64 = f64::INFINITY;

/// A row of the model being built.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Row(u32);

/// A minimisation under way.
#[derive(Default)]
pub struct Builder {
    rows: Vec<(f64, f64)>,
    costs: Vec<f64>,
    bounds: Vec<(f64, f64)>,
    column_ends: Vec<usize>,
    entries: Vec<(Row, f64)>,
}

impl Builder {
    pub fn row(&mut self, lower: f64, upper: f64) -> Row {
        self.rows.push((lower, upper));
        Row(self.rows.len() as u32 - 1)
    }

    /// Adds `count` rows, with the bounds that `bounds` gives for each number.
    pub fn rows(&mut self, count: usize, bounds: impl FnMut(usize) -> (f64, f64)) -> Vec<Row> {
        (0..count).map(bounds).map(|(lower, upper)| self.row(lower, upper)).collect()
    }

    /// Adds a column with its entries, which must be in different rows.
    pub fn column(&mut self, cost: f64, bounds: (f64, f64), entries: impl IntoIterator<Item = (Row, f64)>) {
        let start = self.entries.len();
        self.entries.extend(entries);
        self.entries[start..].sort_unstable_by_key(|&(row, _)| row);
        self.column_ends.push(self.entries.len());
        self.costs.push(cost);
        self.bounds.push(bounds);
    }

    pub fn finish(self, name: String) -> Result<Model> {
        let (rows, columns) = (self.rows.len(), self.costs.len());
        let starts = std::iter::once(0).chain(self.column_ends).collect();
        let (indices, values) = self.entries.into_iter().map(|(Row(row), value)| (row, value)).unzip();
        let matrix =
            Matrix::try_new_csc((rows, columns), starts, indices, values).map_err(|(.., error)| error)?;
        let (row_lower, row_upper) = self.rows.into_iter().unzip();
        let (column_lower, column_upper) = self.bounds.into_iter().unzip();
        let program = LinearProgram {
            sense: Sense::Minimize,
            constant: 0.0,
            cost: self.costs,
            column_lower,
            column_upper,
            row_lower,
            row_upper,
            matrix,
        };
        Ok(Model::from_parts(name, program, Names::numbered("R", rows), Names::numbered("C", columns))?)
    }
}
