//! A column that improves the objective, and that no row or bound stops.
//!
//! With one, the model is unbounded if it is feasible at all, so the rest need not be optimised.

use crate::model::{Answer, Claim, LinearProgram, Place, Side};

pub struct StrayColumn {
    column: usize,
    /// Where it goes.
    side: Side,
}

impl StrayColumn {
    pub fn find(program: &LinearProgram) -> Option<Self> {
        program.cost.iter().enumerate().filter(|&(_, &cost)| cost != 0.0).find_map(|(column, cost)| {
            let side = Side::facing(-program.sense.sign() * cost);
            let lets_pass = |(row, entry)| {
                entry == 0.0 || program.bound(Place::Row(row), side.times(entry)).is_infinite()
            };
            (program.bound(Place::Column(column), side).is_infinite()
                && program.entries(column).all(lets_pass))
            .then_some(Self { column, side })
        })
    }

    /// The answer to the model, given one to the model without its costs.
    pub fn conclude(&self, mut answer: Answer) -> Answer {
        if let Claim::Optimal | Claim::Undecided = answer.claim {
            let mut ray = vec![0.0; answer.values.len()];
            ray[self.column] = self.side.outward();
            answer.claim = Claim::Unbounded(ray.into());
        }
        answer
    }
}
