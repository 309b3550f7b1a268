//! One solve with the transposed factors. It only reads those, so two can run side by side.

use super::assemble::Factors;
use super::forecast::Forecasts;
use super::slot_vector::{SlotVector, TRANSFER_WORK};
use crate::sparse::{Backward, Entry, NEGLIGIBLE, Position, Row, WorkVector};

pub struct Btran<'a> {
    pub factors: &'a Factors,
    /// Zero before and after.
    pub vector: &'a mut SlotVector,
    pub forecasts: &'a mut Forecasts,
    /// Receives the result of the solve with `Uᵀ`, if an update needs that.
    pub halfway: Option<&'a mut Vec<Entry>>,
}

impl Btran<'_> {
    /// Gives each nonzero of the result to `take`. Returns the work that fresh factors would have taken too, and the wear on top.
    #[inline]
    pub fn run(
        mut self,
        rhs: impl Iterator<Item = (Position, f64)>,
        mut take: impl FnMut(Row, f64),
    ) -> (usize, usize) {
        let pivots = &self.factors.pivots;
        self.vector.add(rhs.map(|(position, value)| {
            let slot = pivots.position_slot(position);
            (slot, value * pivots.reciprocals[slot])
        }));
        let (work, wear) = self.solve_loaded();
        let (rows, mut count) = (&pivots.rows[..], 0);
        self.vector.drain(|slot, value| {
            if let Some(&row) = rows.get(slot).filter(|_| value.abs() > NEGLIGIBLE) {
                take(row, value);
                count += 1;
            }
        });
        (work + TRANSFER_WORK * count, wear)
    }

    /// The same, with the `result` in a vector.
    pub fn run_into(
        self,
        rhs: impl Iterator<Item = (Position, f64)>,
        result: &mut WorkVector<Row>,
    ) -> (usize, usize) {
        result.clear();
        self.run(rhs, |row, value| result.insert(row, value))
    }

    fn solve_loaded(&mut self) -> (usize, usize) {
        let Self { factors, vector, forecasts, halfway } = self;
        let (mut work, mut wear) = factors.solve_upper_transposed(vector, &mut forecasts.upper);
        if let Some(halfway) = halfway {
            vector.copy_nonzeros(halfway);
        }
        wear += factors.row_etas.solve_backward(vector);
        work += factors.tail.solve_transposed::<false>(vector)
            + factors.lower.rows.solve::<Backward>(vector, &mut forecasts.lower);
        (work, wear)
    }
}
