//! A step size for each value and each dual, which follows how far it has been moving.
//!
//! Give each column any positive *reach* `u`, and each row a reach `v`. By Schur's test, the steps `u / |A|ᵀv` and `v / |A|u`
//! then converge. Equal reaches give the scaling of Pock and Chambolle. Here a variable that is large, or has moved much, gets
//! a longer reach at the expense of those that are at rest, which makes up for much of what scaling the matrix cannot see.

use std::array::from_fn;

use super::iterate::{Iterate, sum_of_products};
use crate::sparse::{Lanes, SlicedEllpack};
use crate::threads::Threads;

/// The parts of a reach: for the last move and for the size, each over the typical one, and what every variable gets.
const FOR_MOVE: f32 = 0.7;
const FOR_SIZE: f32 = 0.3;
const FOR_ALL: f32 = 0.2;

/// The steps of the values and the duals, at a primal weight of 1.
#[derive(Default)]
pub struct Metric {
    pub steps: Iterate,
}

/// The primal and the dual length of a vector.
#[derive(Clone, Copy)]
pub struct Lengths {
    pub primal: f64,
    pub dual: f64,
}

impl Lengths {
    /// The primal weight at which both count alike.
    pub fn balance(self) -> f64 {
        self.dual / self.primal
    }
}

impl Metric {
    pub fn fit(&mut self, columns: &SlicedEllpack, rows: &SlicedEllpack, reach: &Iterate, threads: &Threads) {
        let fit = |steps: &mut Vec<Lanes>, lines: &SlicedEllpack, own: &[Lanes], crossing: &[Lanes]| {
            let step = |(slice, own): (usize, &Lanes)| {
                let sums = lines.dot_sizes(slice, crossing);
                from_fn(|at| if sums[at] > 0.0 { own[at] / sums[at] } else { 1.0 })
            };
            steps.clear();
            steps.extend(own.iter().enumerate().map(step));
        };
        let Iterate { values, duals } = &mut self.steps;
        threads.join(
            || fit(values, columns, &reach.values, &reach.duals),
            || fit(duals, rows, &reach.duals, &reach.values),
        );
    }

    /// Those of a point, or of a move.
    pub fn lengths(&self, vector: &Iterate) -> Lengths {
        let length = |numbers: &[Lanes], steps: &[Lanes]| {
            let factors =
                numbers.iter().zip(steps).map(|(&own, steps)| (own, from_fn(|at| own[at] / steps[at])));
            sum_of_products(factors).sqrt()
        };
        Lengths {
            primal: length(&vector.values, &self.steps.values),
            dual: length(&vector.duals, &self.steps.duals),
        }
    }
}

/// Takes each `reach` a quarter of the way, in the logarithm, to the one that its move and its size call for.
pub fn follow(reach: &mut [Lanes], moves: &[Lanes], sizes: &[Lanes]) {
    let (per_move, per_size) = (FOR_MOVE / typical(moves), FOR_SIZE / typical(sizes));
    for (reach, (moves, sizes)) in reach.iter_mut().zip(moves.iter().zip(sizes)) {
        let wanted = |at: usize| per_move * moves[at].abs() + per_size * sizes[at].abs() + FOR_ALL;
        *reach = from_fn(|at| reach[at].sqrt() * (reach[at] * wanted(at)).sqrt().sqrt());
    }
}

/// The square of the mean root of the nonzeros, which a few huge ones do not sway.
fn typical(numbers: &[Lanes]) -> f32 {
    let total = |term: fn(f32) -> f32| sum_of_products(numbers.iter().map(|own| (own.map(term), [1.0; _])));
    let mean = total(|number| number.abs().sqrt()) / total(|number| f32::from(number != 0.0));
    Some(mean.powi(2) as f32).filter(|typical| typical.is_normal()).unwrap_or(1.0)
}
