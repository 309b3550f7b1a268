//! Products with the matrix and the costs, in double-double precision.

use super::LinearProgram;
use crate::precise::{PreciseVector, Sum, with_fma};

impl LinearProgram {
    /// `A·values`.
    pub(crate) fn row_sums(&self, values: &PreciseVector) -> Vec<Sum> {
        let mut sums = vec![Sum::default(); self.rows()];
        with_fma(
            #[inline(always)]
            || {
                for column in (0..self.columns()).filter(|&column| values.rounded()[column] != 0.0) {
                    let value = values.get(column);
                    for (row, entry) in self.entries(column) {
                        sums[row].add_multiple(entry, value);
                    }
                }
            },
        );
        sums
    }

    /// `start − Aᵀ·multipliers`, which are the reduced costs if `start` gives the costs.
    pub(crate) fn column_sums(&self, start: impl Fn(usize) -> f64, multipliers: &PreciseVector) -> Vec<Sum> {
        let (mut sums, rounded) = (Vec::with_capacity(self.columns()), multipliers.rounded());
        with_fma(
            #[inline(always)]
            || {
                for column in 0..self.columns() {
                    let mut sum = Sum::of(start(column));
                    for (row, entry) in self.entries(column) {
                        sum.add(-entry, rounded[row]);
                    }
                    sums.push(sum);
                }
            },
        );
        if let Some(remainders) = multipliers.remainders() {
            for (column, sum) in sums.iter_mut().enumerate() {
                self.entries(column).for_each(|(row, entry)| sum.add_remainder(-entry, remainders[row]));
            }
        }
        sums
    }

    /// `start + cost·values`.
    pub(crate) fn cost_sum(&self, start: f64, values: &PreciseVector) -> Sum {
        let mut sum = Sum::of(start);
        with_fma(
            #[inline(always)]
            || {
                for (column, &cost) in self.cost.iter().enumerate() {
                    // A value that is not finite has to show in the sum, whatever its cost.
                    if cost != 0.0 || !values.rounded()[column].is_finite() {
                        sum.add_multiple(cost, values.get(column));
                    }
                }
            },
        );
        sum
    }
}
