//! The extra solve of dual steepest edge, which another thread can begin while the entering column is chosen.

use super::factorized_basis::FactorizedBasis;
use crate::lu::Factor;
use crate::sparse::{Position, Row, WorkVector};

/// A solve with less work, some microseconds, is over before its data could move to another core.
const LEAST_SHARED_WORK: u64 = 4000;

/// About this many iterations count in a running mean of work.
const MEAN_SPAN: u64 = 16;

fn running_mean(mean: u64, latest: u64) -> u64 {
    (mean * (MEAN_SPAN - 1) + latest) / MEAN_SPAN
}

#[derive(Default)]
pub struct EdgeSolve {
    /// Running means of its own work, and of that of a pivot row.
    mean_work: u64,
    mean_row_work: u64,
}

impl EdgeSolve {
    pub fn follow_pivot_row(&mut self, work: u64) {
        self.mean_row_work = running_mean(self.mean_row_work, work);
    }

    /// Begins on the helper, if that pays. A solve that outlasts the pivot row would be waited for, and
    /// would only move the factors between caches.
    pub fn begin(&self, inverse_row: &WorkVector<Row>, lu: &mut Factor) {
        if lu.threads().count() > 0 && (LEAST_SHARED_WORK..=self.mean_row_work).contains(&self.mean_work) {
            lu.solve_ahead(inverse_row);
        }
    }

    /// Solves `B·solution = inverse_row`, at least at the `wanted` positions.
    pub fn finish(
        &mut self,
        inverse_row: &WorkVector<Row>,
        wanted: &[Position],
        factors: &mut FactorizedBasis,
    ) {
        let before = factors.lu.work();
        factors.lu.solve_at(inverse_row, wanted, &mut factors.solution);
        self.mean_work = running_mean(self.mean_work, factors.lu.work() - before);
    }
}
