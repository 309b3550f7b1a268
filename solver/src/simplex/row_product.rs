//! PRICE: the product of a row vector with the columns of the variables that can move.

use super::movable_rows::{COLUMN_WORK, MovableRows};
use super::view::View;
use crate::sparse::{BLOCK, BitSet, Index, Line, Lines, Row, Variable, WorkVector, set_bits};
use crate::threads::Threads;
use crate::transform::ScaledLp;

/// The result is listed while the rows to add have under one entry for this many variables.
const SPARSE_RATIO: usize = 6;

/// Once one row in this many has a multiplier, they are taken in their order in memory. That takes two fifths off
/// where the solves have swept the matrix from the cache.
const IN_ORDER_RATIO: usize = 5;

/// A row that is taken out of order is fetched so many rows ahead. That takes a tenth to a fifth off in a large matrix.
const ROWS_AHEAD: usize = 6;

/// A product with less work is over before its data could move to another core.
const LEAST_SHARED_WORK: usize = 50_000;

/// Threads can share a product only by columns. Up to this multiple of the work by rows, that takes even one little longer.
const SHARED_WORK_RATIO: f64 = 2.5;

/// They take this many variables at a time, so that one which comes late still gets some.
const STRETCH: usize = 32 * BLOCK;

/// A product, which is zero for the variables that cannot move.
pub struct RowProduct {
    vector: WorkVector<Variable>,
}

/// What a product is taken with.
#[derive(Clone, Copy)]
pub struct MovableColumns<'a> {
    pub lp: &'a ScaledLp,
    pub by_row: &'a MovableRows,
    pub threads: &'a Threads,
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
        let may_stand_in =
            matrix.threads.count() > 0 && columns_may_stand_in(multipliers, row_work, *column_work);
        if row_work < *column_work && !may_stand_in {
            add_rows(rows, multipliers, dense);
        } else {
            let threads = matrix.threads.only_if(*column_work >= LEAST_SHARED_WORK);
            multiply_columns(matrix.lp, members, multipliers.values(), dense, &threads);
        }
        row_work.min(*column_work)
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

fn multiply_columns(
    lp: &ScaledLp,
    members: &BitSet<Variable>,
    multipliers: &[f64],
    dense: &mut [f64],
    threads: &Threads,
) {
    let stretches = dense.chunks_mut(STRETCH).zip((0..).step_by(STRETCH));
    let multiply = |(stretch, first): (&mut [f64], usize)| {
        for (block, start) in stretch.as_chunks_mut::<BLOCK>().0.iter_mut().zip((first..).step_by(BLOCK)) {
            set_bits(members.words()[start / BLOCK])
                .for_each(|bit| block[bit] = lp.dot(Variable::new(start + bit), multipliers));
        }
    };
    threads.deal(|| (), stretches, multiply);
}

/// Columns are sorted, so they add up the same terms in the same order as rows that are taken in order.
fn columns_may_stand_in(multipliers: &WorkVector<Row>, row_work: usize, column_work: usize) -> bool {
    takes_rows_in_order(multipliers)
        && (LEAST_SHARED_WORK..(SHARED_WORK_RATIO * row_work as f64) as usize).contains(&column_work)
}

fn takes_rows_in_order(multipliers: &WorkVector<Row>) -> bool {
    multipliers.count() * IN_ORDER_RATIO >= multipliers.values().len()
}

fn add_rows(rows: &Lines, multipliers: &WorkVector<Row>, dense: &mut [f64]) {
    if !takes_rows_in_order(multipliers) {
        return for_each_row(rows, multipliers, |multiple, row| row.add_to(multiple, dense));
    }
    for (block, values) in multipliers.values().as_chunks::<BLOCK>().0.iter().enumerate() {
        // A test of each multiplier would be mispredicted as often as not.
        let nonzeros = (0..BLOCK).fold(0, |word, bit| word | u64::from(values[bit] != 0.0) << bit);
        set_bits(nonzeros).for_each(|bit| rows.get(block * BLOCK + bit).add_to(values[bit], dense));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::LinearProgram;
    use crate::transform::Scales;

    #[test]
    fn columns_that_stand_in_for_rows_give_their_bits_and_their_work() {
        let (mut random, height) = (fastrand::Rng::with_seed(1), 40);
        let matrix: Vec<_> =
            (0..height).map(|_| Vec::from_iter((0..2 * STRETCH).map(|_| random.f64() - 0.5))).collect();
        let rows = Vec::from_iter(matrix.iter().map(|row| (0.0, &row[..], 1.0)));
        let program = LinearProgram::from_dense(&matrix[0], &rows);
        let lp = &ScaledLp::new(&program, Scales::identity(&program));
        let (mut by_row, mut multipliers) = (MovableRows::new(lp), WorkVector::new(height));
        by_row.load_shortlist(lp, Variable::first(lp.variables()).filter(|at| at.get() % 3 > 0));
        (0..height).rev().step_by(2).for_each(|row| multipliers.insert(Row::new(row), random.f64()));
        let [alone, helped] = [1, 2].map(|total| {
            let threads = &Threads::beside_caller(std::num::NonZero::new(total));
            let mut product = RowProduct::new(lp.variables());
            let work = product.compute(&multipliers, MovableColumns { lp, by_row: &by_row, threads });
            (work, product.view().values().to_vec())
        });
        assert!(
            alone.0 < by_row.column_work && columns_may_stand_in(&multipliers, alone.0, by_row.column_work)
        );
        assert!(alone == helped);
    }
}
