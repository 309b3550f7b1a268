//! An approximate optimum from a first-order method, as a start for the simplex method.
//!
//! This is the primal-dual hybrid gradient method with reflection, Halpern's anchoring and restarts.
//! A step costs two products with the matrix, and degeneracy does not slow it, so it gains most
//! where pivots are dense or mostly wasted.

mod axis;
mod part;
mod saddle;
#[cfg(test)]
mod tests;

use self::part::Part;
use self::saddle::{Iterate, Saddle, Stride};
use super::form::Form;
use crate::sparse::{Index, Variable};

/// A value this near a bound, relative to its size, is on it: the point has single precision.
pub const ON_BOUND: f64 = 2e-7;

/// The steps that are taken at a time.
const ROUND: usize = 40;

/// The scaling keeps the matrix's norm under 1, so any step under 1 converges.
const STEP_SIZE: f64 = 0.99;

/// A restart comes when the steps have grown by this factor. To the accuracy that a start needs,
/// that does better than restarting by progress.
const RESTART_GROWTH: f64 = 1.2;

/// The share of the way to a balance that the weight goes at a restart.
const WEIGHT_GAIN: f64 = 0.6;

/// Before this many steps, a variable at a bound says little.
const SETTLING_STEPS: usize = 120;

/// This share of the way since the last restart counts as a residual: it tells better than the dual
/// residual how many pivots will be left.
const DRIFT_SHARE: f64 = 0.03;

/// Revising the part costs as much as this many steps on the whole form, and building its problem
/// this many on the part.
const REVISION_STEPS: usize = 5;
const BUILDING_STEPS: usize = 25;

/// The simplex work that takes as long as a step does for each unit of its size. A step streams
/// through memory, while the simplex method's work gets slower as its vectors outgrow the caches.
fn work_per_size(form: &Form) -> f64 {
    const ON_SMALL_FORMS: f64 = 0.45;
    const ROWS_AT_HALF_SPEED: f64 = 30_000.0;
    const MOST_SLOWDOWN: f64 = 3.0;
    ON_SMALL_FORMS / (1.0 + form.rows as f64 / ROWS_AT_HALF_SPEED).min(MOST_SLOWDOWN)
}

/// A point near the optimum, with a value for each of the form's own columns and a dual for each row.
#[derive(Clone)]
pub struct Approximation {
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
}

/// Relative measures of how far a point is from optimal.
#[derive(Clone, Copy)]
pub struct Errors {
    pub residual: f64,
    pub gap: f64,
}

pub struct FirstOrder {
    part: Part,
    saddle: Saddle,
    current: Iterate,
    /// Where the last restart was, towards which each step is pulled a little.
    anchor: Iterate,
    /// The same on the whole form.
    point: Approximation,
    /// The ratio of the dual step to the primal one is its square.
    weight: f64,
    steps: usize,
    steps_at_restart: usize,
    /// The sizes of the parts, summed over the steps.
    effort: usize,
    work_per_size: f64,
}

impl FirstOrder {
    pub fn new(form: &Form) -> Self {
        let nearest_zero = |variable| 0f64.max(form.lower[variable]).min(form.upper[variable]);
        let values = Variable::first(form.structurals).map(nearest_zero).collect();
        let (point, part) = (Approximation { values, duals: vec![0.0; form.rows] }, Part::whole(form));
        let saddle = Saddle::new(form, &part, &point.values);
        let (anchor, weight, effort) =
            (saddle.scale(&point), saddle.natural_weight(), BUILDING_STEPS * part.size());
        Self {
            part,
            saddle,
            current: anchor.clone(),
            anchor,
            point,
            weight,
            steps: 0,
            steps_at_restart: 0,
            effort,
            work_per_size: work_per_size(form),
        }
    }

    /// The work of a step on the whole form.
    pub fn work_per_step(form: &Form) -> u64 {
        ((work_per_size(form) * Part::whole_size(form) as f64) as u64).max(1)
    }

    pub fn steps(&self) -> usize {
        self.steps
    }

    pub fn work(&self) -> u64 {
        (self.work_per_size * self.effort as f64) as u64
    }

    /// The point of the last restart.
    pub fn point(&self) -> &Approximation {
        &self.point
    }

    /// Takes some steps. If they end in a restart, returns the errors of its point.
    pub fn advance(&mut self, form: &Form) -> Option<Errors> {
        let restarts = (self.steps + ROUND) as f64 >= RESTART_GROWTH * self.steps_at_restart as f64;
        for step in 1..=ROUND {
            let pull = 1.0 / (self.steps - self.steps_at_restart + 2) as f32;
            // A restart follows a plain step, as only that ends within the bounds.
            let (reach, pull) = if restarts && step == ROUND { (0.0, 0.0) } else { (1.0, pull) };
            let (primal, dual) = ((STEP_SIZE / self.weight) as f32, (STEP_SIZE * self.weight) as f32);
            self.saddle.step(&mut self.current, &self.anchor, Stride { primal, dual, reach, pull });
            self.steps += 1;
        }
        self.effort += ROUND * self.part.size();
        restarts.then(|| self.restart(form))
    }

    /// Moves the anchor, and the weight towards the one at which both sides travelled equally far.
    fn restart(&mut self, form: &Form) -> Errors {
        let (before, travel) = (self.point.clone(), self.anchor.squared_distances(&self.current));
        let size = |(primal, dual): (f64, f64)| self.weight * primal + dual / self.weight;
        let drift = (size(travel) / size(self.current.squared_norms())).sqrt();
        let balance = |(primal, dual): (f64, f64)| (dual / primal).sqrt();
        self.reweigh((balance(travel) / self.weight).powf(WEIGHT_GAIN));
        self.saddle.unscale(&self.current, &mut self.point);
        self.effort += REVISION_STEPS * Part::whole_size(form);
        if self.steps >= SETTLING_STEPS && self.part.revise(form, &self.point, self.steps) {
            // Holding both at once would raise the peak of memory.
            drop(std::mem::take(&mut self.saddle));
            self.saddle = Saddle::new(form, &self.part, &self.point.values);
            // The same way has other lengths in the new scaling.
            let [from, to] = [&before, &self.point].map(|point| self.saddle.scale(point));
            self.reweigh(balance(from.squared_distances(&to)) / balance(travel));
            self.effort += BUILDING_STEPS * self.part.size();
        }
        self.current = self.saddle.scale(&self.point);
        self.anchor.clone_from(&self.current);
        self.steps_at_restart = self.steps;
        let Errors { residual, gap } = self.saddle.errors(&self.current);
        // Numbers beyond single precision end in a point that is none.
        let mut numbers = self.point.values.iter().chain(&self.point.duals).chain([&residual, &gap]);
        let is_point = numbers.all(|number| number.is_finite());
        Errors { residual: if is_point { residual.max(DRIFT_SHARE * drift) } else { f64::INFINITY }, gap }
    }

    fn reweigh(&mut self, factor: f64) {
        if factor.is_normal() {
            self.weight *= factor;
        }
    }
}
