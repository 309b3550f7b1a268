//! From an iterate near the optimum to a point on the optimal face.
//!
//! The last steps tell which bounds will bind. Their variables are put on them, the others get reduced costs of zero, and the
//! least changes that restore the equations are made. If no sign is then wrong, the point is optimal and exactly complementary.

use std::sync::Arc;

use super::iterate::{Iterate, Vectors};
use super::newton::NewtonSystem;
use crate::cholesky::Halt;
use crate::model::{Estimate, Grade, largest_size};
use crate::sparse::{Index, Row, Variable};
use crate::transform::ScaledLp;

/// A projection ends when a round leaves this share of the residual, or after so many.
const CONVERGENCE: f64 = 0.2;
const MOST_ROUNDS: usize = 8;

/// The residuals and the wrong signs that an optimal point may have.
const TOLERANCE: f64 = 1e-9;

/// When no better iterate will come, a point with these is taken too. Crossover loses less to them than to a rough point.
const LAST_TOLERANCE: f64 = 1e-6;

/// Rounding leaves this share of the largest number.
const ROUNDING: f64 = 1e-14;

/// The complementarity falls by this factor between two looks at the ratios.
const LOOK_FACTOR: f64 = 10.0;

/// Tapia's indicator: of a slack and its multiplier, the one that is bound for zero falls by the greater share. That needs
/// no scale. It is taken over a good fall of the complementarity, as a short step is mostly noise.
pub struct Indicator {
    /// Each slack over its multiplier, at the last look but one and at the last.
    ratios: [Vec<f64>; 2],
    next_look: f64,
}

impl Indicator {
    pub fn new(iterate: &Iterate) -> Self {
        Self { ratios: [0; 2].map(|_| vec![1.0; iterate.bounds.len()]), next_look: f64::INFINITY }
    }

    pub fn follow(&mut self, Iterate { runs, point, measures, .. }: &Iterate) {
        if measures.complementarity < self.next_look {
            self.next_look = measures.complementarity / LOOK_FACTOR;
            self.ratios.swap(0, 1);
            runs.share(runs.by_item(&mut self.ratios[1]), |run, ratios| {
                let pairs = point.slacks[run.items.clone()].iter().zip(&point.multipliers[run.items]);
                ratios
                    .iter_mut()
                    .zip(pairs)
                    .for_each(|(ratio, (slack, multiplier))| *ratio = slack / multiplier);
            });
        }
    }
}

/// Gives `estimate` the iterate's numbers, with each variable whose bound looks binding on it, and no dual on a row that looks slack.
pub fn guess(lp: &ScaledLp, iterate: &Iterate, indicator: &Indicator, estimate: &mut Estimate) {
    let point = &iterate.point;
    estimate.values.copy_from_slice(&point.values[..lp.structurals]);
    for ((dual, own), at) in estimate.duals.iter_mut().zip(&point.duals).zip(lp.structurals..) {
        *dual = if lp.is_fixed(Variable::new(at)) { *own } else { 0.0 };
    }
    for (place, bound) in iterate.bounds.iter().enumerate() {
        let (slack, multiplier) = (point.slacks[place], point.multipliers[place]);
        if slack < indicator.ratios[0][place] * multiplier {
            match bound.variable().checked_sub(lp.structurals) {
                None => estimate.values[bound.variable()] = bound.value(lp),
                Some(row) => estimate.duals[row] = bound.sign() * multiplier,
            }
        }
    }
}

/// The best point on the optimal face so far. It need not be the last: once rounding stalls the steps, the guesses get worse.
pub struct Projection {
    estimate: Arc<Estimate>,
    /// Its largest residual or wrong sign, beyond rounding.
    error: f64,
}

impl Projection {
    pub fn new(lp: &ScaledLp) -> Self {
        Self { estimate: Arc::new(Estimate::zero(lp.structurals, lp.rows)), error: f64::INFINITY }
    }

    /// Whether there is no need to look for a better one.
    pub fn is_final(&self) -> bool {
        self.error <= TOLERANCE
    }

    pub fn point(&self) -> Option<&Arc<Estimate>> {
        (self.error <= LAST_TOLERANCE).then_some(&self.estimate)
    }

    /// Projects `guess` onto the face of its binding bounds, and keeps the result if it is the best.
    pub fn try_guess(
        &mut self,
        lp: &ScaledLp,
        system: &mut NewtonSystem,
        guess: &Estimate,
        [point, change]: [&mut Vectors; 2],
        is_wanted: &mut dyn FnMut() -> bool,
    ) -> Result<(), Halt> {
        adopt(lp, guess, point, &mut system.weights);
        system.factorize_least_squares(is_wanted)?;
        let noise = [&point.values, &point.duals].map(|numbers| ROUNDING * largest_size(numbers));
        let residuals = [Equations::Rows, Equations::ReducedCosts]
            .map(|equations| restore(equations, lp, system, point, change));
        let signs = wrong_signs(lp, point, &system.weights);
        let [primal, dual] = [0, 1].map(|side| residuals[side].max(signs[side]) - noise[side]);
        if primal < self.error && dual < self.error {
            self.error = primal.max(dual);
            self.keep(lp, point, guess);
        }
        Ok(())
    }

    /// Takes over `point`, with its wrong signs cut off.
    fn keep(&mut self, lp: &ScaledLp, point: &Vectors, guess: &Estimate) {
        let Estimate { values, duals, grade } = Arc::make_mut(&mut self.estimate);
        for ((own, value), at) in values.iter_mut().zip(&point.values).zip(Variable::first(lp.structurals)) {
            *own = value.max(lp.lower[at]).min(lp.upper[at]);
        }
        for (row, (own, &dual)) in duals.iter_mut().zip(&point.duals).enumerate() {
            let fits = lp.is_fixed(lp.logical(Row::new(row))) || guess.duals[row] * dual > 0.0;
            *own = if fits { dual } else { 0.0 };
        }
        *grade = Grade::Optimal;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Equations {
    /// They are met by changing the values between their bounds.
    Rows,
    /// Those of the same variables are to be zero, by changing the duals.
    ReducedCosts,
}

/// Makes least changes to `point` for as long as they reduce the residual of `equations`. Returns what is left of that.
///
/// One solve could serve both kinds, but the rounding of the larger side would then swamp the other.
fn restore(
    equations: Equations,
    lp: &ScaledLp,
    system: &mut NewtonSystem,
    point: &mut Vectors,
    change: &mut Vectors,
) -> f64 {
    let (mut last, mut rounds) = (f64::INFINITY, 0);
    loop {
        change.duals.fill(0.0);
        change.values.copy_from_slice(&lp.cost.all()[..lp.variables()]);
        system.products.subtract(lp, (&point.values, &point.duals), &mut change.duals, &mut change.values);
        change
            .values
            .iter_mut()
            .zip(&system.weights)
            .for_each(|(reduced_cost, weight)| *reduced_cost *= weight);
        if equations == Equations::Rows { &mut change.values } else { &mut change.duals }.fill(0.0);
        let residual = largest_size(&change.duals).max(largest_size(&change.values));
        if residual == 0.0 || residual > CONVERGENCE * last || rounds == MOST_ROUNDS {
            return residual;
        }
        system.solve(&mut change.values, &mut change.duals);
        let (numbers, changes) = match equations {
            Equations::Rows => (&mut point.values, &change.values),
            Equations::ReducedCosts => (&mut point.duals, &change.duals),
        };
        numbers.iter_mut().zip(changes).for_each(|(number, change)| *number += change);
        (last, rounds) = (residual, rounds + 1);
    }
}

/// Spreads `estimate` over all variables, and gives weight to those that are between their bounds.
fn adopt(lp: &ScaledLp, estimate: &Estimate, point: &mut Vectors, weights: &mut [f64]) {
    let (columns, activities) = point.values.split_at_mut(lp.structurals);
    columns.copy_from_slice(&estimate.values);
    point.duals.copy_from_slice(&estimate.duals);
    activities.fill(0.0);
    lp.add_activities(estimate.values.iter().copied(), activities);
    for (at, &value) in Variable::first(lp.structurals).zip(&estimate.values) {
        weights[at.get()] = f64::from(value != lp.lower[at] && value != lp.upper[at]);
    }
    for ((activity, &dual), at) in
        activities.iter_mut().zip(&estimate.duals).zip((lp.structurals..).map(Variable::new))
    {
        let binds = dual != 0.0 || lp.is_fixed(at);
        weights[at.get()] = f64::from(!binds);
        if binds {
            *activity = if dual > 0.0 { lp.lower[at] } else { lp.upper[at] };
        }
    }
}

/// The most that a value is beyond a bound, and that a reduced cost pulls its variable off one.
fn wrong_signs(lp: &ScaledLp, point: &Vectors, weights: &[f64]) -> [f64; 2] {
    let mut worst = [0_f64; 2];
    for ((at, &value), &weight) in Variable::first(lp.variables()).zip(&point.values).zip(weights) {
        if weight > 0.0 {
            worst[0] = worst[0].max(lp.lower[at] - value).max(value - lp.upper[at]);
        } else if !lp.is_fixed(at) {
            let reduced_cost = lp.cost[at] - lp.dot(at, &point.duals);
            worst[1] = worst[1].max(if value == lp.lower[at] { -reduced_cost } else { reduced_cost });
        }
    }
    if point.values.iter().chain(&point.duals).all(|number| number.is_finite()) {
        worst
    } else {
        [f64::INFINITY; 2]
    }
}
