//! The half of the dual pushes that works on the factors: it makes their pivots, and solves for their rows of `B⁻¹`.

use super::batch_length::{LONGEST_BATCH, RoundWork};
use crate::lu::{Factor, RowsAhead, Updated};
use crate::profile::Task;
use crate::simplex::{PivotQuality, rebuild_work};
use crate::sparse::{Batch, Position, Variable, WorkVector};
use crate::transform::ScaledLp;

/// A change of basis that the factors have yet to follow.
#[derive(Clone, Copy)]
pub struct Pivot {
    /// The place of its push in the batch.
    pub nth: usize,
    pub position: Position,
    pub entering: Variable,
    /// Its entry in the pivot row.
    pub value: f64,
}

/// It has cache lines to itself, as it may be with another thread.
#[repr(align(128))]
pub struct RowSupply {
    /// The first of the rows that were last asked for, as many as fit.
    pub inverse_rows: Batch,
    /// For the pivots of the last batch but one, and of the last.
    ahead: [RowsAhead; 2],
    column: WorkVector<Position>,
}

impl RowSupply {
    pub fn new(rows: usize, lu: &Factor) -> Self {
        Self {
            inverse_rows: Batch::new(LONGEST_BATCH, rows),
            ahead: std::array::from_fn(|_| lu.room_ahead(LONGEST_BATCH)),
            column: WorkVector::new(rows),
        }
    }

    /// Makes the `pivots` of the last batch but one, and solves for the rows at `next`. Worn factors end it early.
    pub fn advance(
        &mut self,
        lp: &ScaledLp,
        lu: &mut Factor,
        pivots: &[Pivot],
        next: &[Position],
    ) -> (Updated, RoundWork) {
        let (work_before, mut catching_up) = (lu.work(), 0);
        let is_fit = pivots.iter().all(|&pivot| {
            let _timer = Task::UpdateFactors.begin();
            catching_up += lu.take_up_row(&self.ahead[0], pivot.nth);
            self.follow(lp, lu, pivot) == Updated::Fit
        });
        if is_fit {
            let _timer = Task::Btran.begin();
            lu.solve_rows_ahead(next, &mut self.ahead[0], &mut self.inverse_rows);
            self.ahead.reverse();
        }
        let work = RoundWork { total: (lu.work() - work_before) as usize, catching_up };
        (if is_fit { Updated::Fit } else { Updated::Worn }, work)
    }

    /// Factors that do not confirm the pivot count as worn. The next ones put a logical in the place of a dependent column.
    fn follow(&mut self, lp: &ScaledLp, lu: &mut Factor, pivot: Pivot) -> Updated {
        let Pivot { position, entering, value, .. } = pivot;
        lu.prepare_column(lp.column(entering, 1.0), position, &mut self.column);
        match PivotQuality::of(self.column[position], value, lu) {
            PivotQuality::Sound => lu.update(position, &self.column, rebuild_work(lp)),
            _ => Updated::Worn,
        }
    }
}
