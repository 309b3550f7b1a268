//! The first-order method as a job, which ends when its steps are used up or its point is good enough.

use super::{Approximation, FirstOrder};
use crate::simplex::form::Form;
use crate::threads::Job;

/// The relative error at which a point is worth pushing to a basis.
const TARGET_ERROR: f64 = 1e-4;

/// The error often stagnates near the target, so that is relaxed in step with the steps beyond
/// this many, up to tenfold.
const PATIENCE_STEPS: f64 = 1000.0;
const MOST_RELAXATION: f64 = 10.0;

/// If the run from its basis takes long too, the method goes on until its error is this much smaller.
const NEXT_TARGET_SHARE: f64 = 0.1;

pub struct Runner {
    method: FirstOrder,
    last_step: usize,
    error: f64,
    /// The error of the last point taken.
    last_error: f64,
}

impl Runner {
    pub fn new(form: &Form) -> Self {
        Self { method: FirstOrder::new(form), last_step: 0, error: f64::INFINITY, last_error: f64::INFINITY }
    }

    pub fn steps(&self) -> usize {
        self.method.steps()
    }

    pub fn error(&self) -> f64 {
        self.error
    }

    /// Lets the next run take about so many `steps`.
    pub fn allow(&mut self, steps: usize) {
        self.last_step = self.steps() + steps;
    }

    /// Whether its point is worth pushing to a basis.
    pub fn has_arrived(&self) -> bool {
        let relaxation = (self.steps() as f64 / PATIENCE_STEPS).clamp(1.0, MOST_RELAXATION);
        self.error <= (relaxation * TARGET_ERROR).min(NEXT_TARGET_SHARE * self.last_error)
    }

    /// Ends the run, and aims the next one at a better point.
    pub fn take_point(&mut self) -> Approximation {
        (self.last_error, self.last_step) = (self.error, self.steps());
        self.method.approximation()
    }
}

impl Job for Box<Runner> {
    fn run(&mut self) {
        while self.steps() < self.last_step && !self.has_arrived() {
            self.error = self.method.advance();
        }
    }
}
