//! PRICE: the product of a row vector with the columns of the variables that can move.

use super::movable_rows::{COLUMN_WORK, MovableRows};
use super::view::View;
use crate::sparse::{BLOCK, Index, Row, Variable, WorkVector, set_bits};
use crate::threads::{Balance, Threads, split_at_ends};
use crate::transform::ScaledLp;

/// The result is listed while the rows to add have under one entry for this many variables.
const SPARSE_RATIO: usize = 6;

/// A product by columns with less work is over before its result could move from another core.
pub const LEAST_SHARED_WORK: usize = 30_000;

/// A product, which is zero for the variables that cannot move.
pub struct RowProduct {
    vector: WorkVector<Variable>,
    balance: Balance,
}

/// What a product is taken with.
#[derive(Clone, Copy)]
pub struct MovableColumns<'a> {
    pub lp: &'a ScaledLp,
    pub by_row: &'a MovableRows,
    pub may_share: bool,
}

impl RowProduct {
    pub fn new(variables: usize) -> Self {
        Self { vector: WorkVector::new(variables), balance: Balance::default() }
    }

    pub fn use_threads(&mut self, threads: &Threads) {
        self.balance = Balance::new(threads.clone());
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
            multipliers
                .iter()
                .for_each(|(row, multiple)| self.vector.add_line(multiple, rows.get(row.get())));
            return row_work + entries;
        }
        let parts = if matrix.may_share && *column_work >= LEAST_SHARED_WORK {
            self.balance.cuts().count()
        } else {
            1
        };
        if row_work as f64 * if parts > 1 { 1.0 } else { 1.0 } < *column_work as f64 {
            let dense = self.vector.clear_unlisted();
            multipliers.iter().for_each(|(row, multiple)| rows.get(row.get()).add_to(multiple, dense));
            return row_work;
        }
        let blocks = self.vector.overwrite_unlisted().as_chunks_mut::<BLOCK>().0;
        let multiply = |(first, blocks): (usize, &mut [[f64; BLOCK]])| {
            for ((products, &word), block) in blocks.iter_mut().zip(&members.words()[first..]).zip(first..) {
                *products = [0.0; BLOCK];
                for bit in set_bits(word) {
                    products[bit] = matrix.lp.dot(Variable::new(block * BLOCK + bit), multipliers.values());
                }
            }
        };
        if parts > 1 {
            let count = blocks.len() as f64;
            let ends = self.balance.cuts().map(|share| (share * count) as usize);
            self.balance.share(split_at_ends(blocks, ends), multiply);
            self.balance.adjust();
        } else {
            multiply((0, blocks));
        }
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
