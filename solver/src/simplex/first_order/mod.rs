//! An approximate optimum from a first-order method, as a start for the simplex method.
//!
//! This is the primal-dual hybrid gradient method with reflection, Halpern's anchoring and restarts.
//! A step costs two products with the matrix, and degeneracy does not slow it, so it gains most
//! where pivots are dense or mostly wasted.

mod runner;
mod saddle;

pub use self::runner::Runner;
use self::saddle::{Iterate, Saddle};
use super::form::Form;

/// Steps between looks at the progress, each of which costs about one more.
pub const STEPS_PER_CHECK: usize = 40;

/// The scaling keeps the matrix's norm under 1, so any step under 1 converges.
const STEP_SIZE: f64 = 0.99;

/// Restart when the error is down to the first share of what it was at the last restart; or to the
/// second, and rising; or when this run is the third share of all steps.
const RESTART_SHARES: (f64, f64, f64) = (0.2, 0.8, 0.36);

/// A point near the optimum, with a value for each of the form's own columns and a dual for each row.
#[derive(Debug)]
pub struct Approximation {
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
}

pub struct FirstOrder {
    saddle: Saddle,
    current: Iterate,
    /// Where the last restart was, towards which each step is pulled a little.
    anchor: Iterate,
    /// The plain step from `current`, which lies within the bounds.
    stepped: Iterate,
    /// The ratio of the dual step to the primal one is its square.
    weight: f64,
    steps_since_restart: usize,
    steps: usize,
    /// The length of the first step after the restart, and of the last one checked.
    lengths: (f64, f64),
}

impl FirstOrder {
    pub fn new(form: &Form) -> Self {
        let saddle = Saddle::new(form);
        let start = saddle.origin();
        let (anchor, stepped, weight) = (start.clone(), start.clone(), saddle.natural_weight());
        Self {
            saddle,
            current: start,
            anchor,
            stepped,
            weight,
            steps_since_restart: 0,
            steps: 0,
            lengths: (0.0, 0.0),
        }
    }

    pub fn work_per_step(form: &Form) -> u64 {
        (form.entries + 2 * form.variables()) as u64
    }

    pub fn steps(&self) -> usize {
        self.steps
    }

    /// Takes some steps, and returns the largest relative error in feasibility and optimality.
    pub fn advance(&mut self) -> f64 {
        let mut length = 0.0;
        for step in 1..=STEPS_PER_CHECK {
            self.saddle.step(
                &self.current,
                STEP_SIZE / self.weight,
                STEP_SIZE * self.weight,
                &mut self.stepped,
            );
            if self.steps_since_restart == 0 || step == STEPS_PER_CHECK {
                let (primal, dual) = self.current.distances(&self.stepped);
                length = (self.weight * primal * primal + dual * dual / self.weight).sqrt();
            }
            if self.steps_since_restart == 0 {
                self.lengths = (length, length);
            }
            self.steps_since_restart += 1;
            self.current.reflect(&self.stepped, &self.anchor, 1.0 / (self.steps_since_restart + 1) as f64);
        }
        self.steps += STEPS_PER_CHECK;
        let (first, last) = (self.lengths.0, std::mem::replace(&mut self.lengths.1, length));
        let (ample, modest, overdue) = RESTART_SHARES;
        if length <= ample * first
            || length <= modest * first && length > last
            || self.steps_since_restart as f64 >= overdue * self.steps as f64
        {
            self.restart();
        }
        self.saddle.error(&self.stepped)
    }

    pub fn approximation(&self) -> Approximation {
        self.saddle.unscale(&self.stepped)
    }

    /// Moves the anchor, and the weight halfway to the one at which both sides travelled equally far.
    fn restart(&mut self) {
        let (primal, dual) = self.anchor.distances(&self.stepped);
        if (dual / primal).is_normal() {
            self.weight = (self.weight * dual / primal).sqrt();
        }
        self.anchor.clone_from(&self.stepped);
        self.current.clone_from(&self.stepped);
        self.steps_since_restart = 0;
    }
}
