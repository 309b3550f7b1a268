//! The half of the dual pushes that works on the factors: it makes their pivots, and solves for their rows of `B⁻¹`.

use crate::lu::{Factor, Updated};
use crate::profile::Task;
use crate::simplex::{PivotQuality, rebuild_work};
use crate::sparse::{Entry, Position, Variable, WorkVector};
use crate::transform::ScaledLp;

/// A change of basis that the factors have yet to follow.
#[derive(Clone, Copy)]
pub struct Pivot {
    pub position: Position,
    pub entering: Variable,
    /// Its entry in the pivot row.
    pub value: f64,
}

/// The factors do not confirm a pivot, and have not made it.
pub struct Refusal;

/// It has cache lines to itself, as it may be with another thread.
#[repr(align(128))]
pub struct RowSupply {
    /// The last row that was asked for. A list crosses to another core in far fewer cache lines than a dense vector.
    pub inverse_row: Vec<Entry>,
    column: WorkVector<Position>,
}

impl RowSupply {
    pub fn new(rows: usize) -> Self {
        Self { inverse_row: Vec::with_capacity(rows), column: WorkVector::new(rows) }
    }

    /// Makes any `pivot` in the last row but one. Then solves for the row at `next`, if the factors are still fit.
    pub fn advance(
        &mut self,
        lp: &ScaledLp,
        lu: &mut Factor,
        pivot: Option<Pivot>,
        next: Option<Position>,
    ) -> Result<Updated, Refusal> {
        if let Some(pivot) = pivot
            && self.follow(lp, lu, pivot)? == Updated::Worn
        {
            return Ok(Updated::Worn);
        }
        let _timer = Task::Btran.begin();
        lu.take_up_row_ahead();
        next.into_iter().for_each(|next| lu.solve_row_ahead(next, &mut self.inverse_row));
        Ok(Updated::Fit)
    }

    fn follow(&mut self, lp: &ScaledLp, lu: &mut Factor, pivot: Pivot) -> Result<Updated, Refusal> {
        let (_timer, Pivot { position, entering, value }) = (Task::UpdateFactors.begin(), pivot);
        lu.prepare_column(lp.column(entering, 1.0), position, &mut self.column);
        match PivotQuality::of(self.column[position], value, lu) {
            PivotQuality::Sound => Ok(lu.update(position, &self.column, rebuild_work(lp))),
            _ => Err(Refusal),
        }
    }
}
