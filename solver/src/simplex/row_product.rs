//! PRICE: the product of a row vector with the columns of the variables that can move.

use super::movable_rows::{COLUMN_WORK, MovableRows};
use super::view::View;
use crate::sparse::{BLOCK, Index, Line, Lines, Row, Variable, WorkVector, set_bits};
use crate::transform::ScaledLp;

/// The result is listed while the rows to add have under one entry for this many variables.
const SPARSE_RATIO: usize = 6;

/// Once one row in this many has a multiplier, they are taken in their order in memory. That takes two fifths off
/// where the solves have swept the matrix from the cache.
const IN_ORDER_RATIO: usize = 5;

/// A row that is taken out of order is fetched so many rows ahead. That takes a tenth to a fifth off in a large matrix.
const ROWS_AHEAD: usize = 6;

/// A product, which is zero for the variables that cannot move.
pub struct RowProduct {
    vector: WorkVector<Variable>,
}

/// What a product is taken with.
#[derive(Clone, Copy)]
pub struct MovableColumns<'a> {
    pub lp: &'a ScaledLp,
    pub by_row: &'a MovableRows,
}

impl RowProduct {
    pub fn new(variables: usize) -> Self {
        Self { vector: WorkVector::new(variables) }
    }

    pub fn view(&self) -> View<'_, Variable> {
        if self.vector.is_listed() { View::Sparse(&self.vector) } else { View::Dense(self.vector.values()) }
    }

    /// Multiplies in whichever way touches the fewest entries. Returns the work done.
    pub fn compute(&mut self, multipliers: &WorkVector<Row>, matrix: MovableColumns<'_>) -> usize {
        let MovableRows { rows, members, count, column_work, .. } = matrix.by_row;
        let entries: usize = multipliers.indices().iter().map(|row| rows.length(row.get())).sum();
        let row_work = entries + COLUMN_WORK * multipliers.count();
        if entries.min(2 * count) * SPARSE_RATIO < matrix.lp.variables() {
            if row_work + entries > *column_work {
                return self.compute_for(members.iter(), multipliers, matrix.lp);
            }
            self.vector.clear();
            for_each_row(rows, multipliers, |multiple, row| self.vector.add_line(multiple, row));
            return row_work + entries;
        }
        let dense = self.vector.clear_unlisted();
        if row_work < *column_work {
            add_rows(rows, multipliers, dense);
            return row_work;
        }
        members
            .iter()
            .for_each(|variable| dense[variable.get()] = matrix.lp.dot(variable, multipliers.values()));
        *column_work
    }

    /// Multiplies only for `variables`. Returns the work done.
    pub fn compute_for(
        &mut self,
        variables: impl Iterator<Item = Variable>,
        multipliers: &WorkVector<Row>,
        lp: &ScaledLp,
    ) -> usize {
        self.vector.clear();
        let mut work = 0;
        for variable in variables {
            self.vector.set(variable, lp.dot(variable, multipliers.values()));
            work += COLUMN_WORK + lp.columns.length(variable.get());
        }
        work
    }
}

/// Visits the rows that have `multipliers`, in the order of those.
#[inline]
fn for_each_row(rows: &Lines, multipliers: &WorkVector<Row>, mut visit: impl FnMut(f64, Line<'_>)) {
    let mut later = multipliers.indices().iter().skip(ROWS_AHEAD);
    for (row, multiple) in multipliers.iter() {
        later.next().into_iter().for_each(|later| rows.prefetch(later.get()));
        visit(multiple, rows.get(row.get()));
    }
}

fn add_rows(rows: &Lines, multipliers: &WorkVector<Row>, dense: &mut [f64]) {
    if multipliers.count() * IN_ORDER_RATIO < multipliers.values().len() {
        return for_each_row(rows, multipliers, |multiple, row| row.add_to(multiple, dense));
    }
    for (block, values) in multipliers.values().as_chunks::<BLOCK>().0.iter().enumerate() {
        // A test of each multiplier would be mispredicted as often as not.
        let nonzeros = (0..BLOCK).fold(0, |word, bit| word | u64::from(values[bit] != 0.0) << bit);
        set_bits(nonzeros).for_each(|bit| rows.get(block * BLOCK + bit).add_to(values[bit], dense));
    }
}
