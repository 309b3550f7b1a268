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
    /// That of the iterate from which the face was last tried.
    tried_error: f64,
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
        Self {
            least_error: f64::INFINITY,
            next_try: FIRST_TRY,
            tried_error: f64::INFINITY,
            marks: [f64::INFINITY; 3],
            idle: 0,
        }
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
        let patience = if self.least_error < VERY_NEAR { PATIENCE_WHEN_VERY_NEAR } else { PATIENCE };
        let runs_off = error.is_infinite() || measures.complementarity > DIVERGENCE * self.marks[2];
        let is_over = runs_off || self.idle >= patience || error <= LEAST_ERROR;
        let tries_face =
            error <= self.next_try || is_over && self.is_near() && self.least_error < self.tried_error;
        if tries_face {
            (self.tried_error, self.next_try) = (self.least_error, NEXT_TRY * error);
        }
        Next { is_best, tries_face, is_over }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The iterations at which the face is tried, if the error takes these `values` and stalls at the last.
    fn tries(values: &[f64]) -> Vec<usize> {
        let (mut termination, mut tries) = (Termination::default(), Vec::new());
        for iteration in 0.. {
            let primal_residual = values[iteration.min(values.len() - 1)];
            let measures =
                Measures { primal_residual, primal_size: 1.0, dual_size: 1.0, ..Measures::default() };
            let next = termination.review(&measures);
            tries.extend(next.tries_face.then_some(iteration));
            if next.is_over {
                break;
            }
        }
        tries
    }

    #[test]
    fn a_stall_tries_the_face_only_from_a_near_iterate_that_has_not_been_tried() {
        assert_eq!(tries(&[1.0, FIRST_TRY]), [1]);
        assert_eq!(tries(&[1.0, FIRST_TRY, FIRST_TRY / 2.0]), [1, 2 + PATIENCE_WHEN_VERY_NEAR as usize]);
        assert_eq!(tries(&[1.0, NEAR / 2.0]), [1 + PATIENCE as usize]);
        assert!(tries(&[1.0, 2.0 * NEAR]).is_empty());
    }
}
