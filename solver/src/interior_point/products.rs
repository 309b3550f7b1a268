//! Products with the LP's matrix, from which all residuals come.

use crate::threads::{Accumulators, Runs, Threads};
use crate::transform::ScaledLp;

/// Starting and ending a line of a matrix takes as long as this many of its entries.
pub const LINE_COST: usize = 4;

pub struct Products {
    columns: Runs,
    by_row: Accumulators,
}

impl Products {
    pub fn new(lp: &ScaledLp, threads: &Threads) -> Self {
        let costs = (0..lp.structurals).map(|column| (column, LINE_COST + lp.columns.length(column)));
        let columns = Runs::new(costs, lp.structurals, threads);
        Self { by_row: columns.accumulators(lp.rows), columns }
    }

    /// Takes `M·values` from `by_row` and `Mᵀ·duals` from `by_variable`, in one pass over the matrix.
    pub fn subtract(
        &mut self,
        lp: &ScaledLp,
        (values, duals): (&[f64], &[f64]),
        by_row: &mut [f64],
        by_variable: &mut [f64],
    ) {
        let (by_column, by_logical) = by_variable.split_at_mut(lp.structurals);
        let parts = self.columns.by_item(by_column).zip(self.by_row.standing_for(by_row));
        self.columns.share(parts, |run, (by_column, by_row)| {
            for (column, target) in run.items.zip(by_column) {
                *target -= lp.columns.get(column).dot_and_add(duals, -values[column], by_row);
            }
        });
        self.by_row.pour_into(by_row);
        by_row.iter_mut().zip(&values[lp.structurals..]).for_each(|(target, value)| *target += value);
        by_logical.iter_mut().zip(duals).for_each(|(target, dual)| *target += dual);
    }
}
