//! When to try for the optimal face, and when to give up.

use super::iterate::Measures;

/// The error at which the optimal face is first tried, and the factor by which it must fall before each further try.
const FIRST_TRY: f64 = 1e-9;
const NEXT_TRY: f64 = 0.01;

/// Doubles allow no less.
const LEAST_ERROR: f64 = 1e-14;

/// A point with a smaller error is worth crossing over from, if no better one comes.
const NEAR: f64 = 1e-4;

/// One with a smaller error is so good that few iterations are spent in hope of a better.
const VERY_NEAR: f64 = 1e-7;

/// The iterations that may pass without progress, which is a fall of some measure by this factor.
const PATIENCE: u32 = 15;
const PATIENCE_WHEN_VERY_NEAR: u32 = 4;
const PROGRESS: f64 = 0.7;

/// Complementarity that grows by this factor shows that the iterates run off, as they do if there is no optimum.
const DIVERGENCE: f64 = 1e8;

pub struct Termination {
    least_error: f64,
    next_try: f64,
    /// The residuals and the complementarity when each last made progress.
    marks: [f64; 3],
    idle: u32,
}

/// What follows an iteration.
pub struct Next {
    /// Whether it is near the optimum, and the nearest so far.
    pub is_best: bool,
    pub tries_face: bool,
    pub is_over: bool,
}

impl Default for Termination {
    fn default() -> Self {
        Self { least_error: f64::INFINITY, next_try: FIRST_TRY, marks: [f64::INFINITY; 3], idle: 0 }
    }
}

impl Termination {
    pub fn least_error(&self) -> f64 {
        self.least_error
    }

    pub fn is_near(&self) -> bool {
        self.least_error < NEAR
    }

    pub fn review(&mut self, measures: &Measures) -> Next {
        let error = measures.error();
        let current = [measures.primal_residual, measures.dual_residual, measures.complementarity];
        let floors = [measures.primal_size, measures.dual_size, 1.0 + measures.primal_objective.abs()];
        self.idle += 1;
        for ((mark, current), floor) in self.marks.iter_mut().zip(current).zip(floors) {
            // A measure that is far ahead of the others shows nothing.
            let counts = if self.least_error < VERY_NEAR {
                error < self.least_error
            } else {
                current > LEAST_ERROR * floor
            };
            if current < PROGRESS * *mark && counts {
                (*mark, self.idle) = (current, 0);
            }
        }
        let is_best = error < self.least_error.min(NEAR);
        self.least_error = self.least_error.min(error);
        let tries_face = error <= self.next_try;
        if tries_face {
            self.next_try = NEXT_TRY * error;
        }
        let patience = if self.least_error < VERY_NEAR { PATIENCE_WHEN_VERY_NEAR } else { PATIENCE };
        let runs_off = error.is_infinite() || measures.complementarity > DIVERGENCE * self.marks[2];
        Next { is_best, tries_face, is_over: runs_off || self.idle >= patience || error <= LEAST_ERROR }
    }
}
