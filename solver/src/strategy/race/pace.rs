//! The work that the simplex method can be expected to need yet, from how its last turn went.

use super::tuning::{FINISH_FORECAST, SIMPLEX_FORECAST, SLOWDOWN, SimplexForecast};
use crate::model::Method;
use crate::simplex::Simplex;

pub struct Pace {
    weights: SimplexForecast,
    /// Its work when it began from its present start.
    first_work: u64,
    /// Its work and the iterations at the last pause.
    last_work: u64,
    last_iterations: u64,
    /// The most infeasibilities that it has had, and its work then.
    peak: (usize, u64),
}

impl Pace {
    /// For a run from nothing, which begins after so many `iterations`, with so many `infeasibilities`.
    pub fn from_nothing(iterations: u64, infeasibilities: usize) -> Self {
        Self {
            weights: SIMPLEX_FORECAST,
            first_work: 0,
            last_work: 0,
            last_iterations: iterations,
            peak: (infeasibilities, 0),
        }
    }

    /// For one that begins where crossover has ended.
    pub fn from_point(simplex: &Simplex, iterations: u64) -> Self {
        let work = simplex.work();
        Self {
            weights: FINISH_FORECAST,
            first_work: work,
            last_work: work,
            last_iterations: iterations,
            peak: (0, work),
        }
    }

    /// To be asked once at each pause.
    pub fn forecast(&mut self, simplex: &Simplex, iterations: u64) -> f64 {
        let work = simplex.work();
        let per_pivot = (work - self.last_work) as f64 / (iterations - self.last_iterations).max(1) as f64;
        (self.last_work, self.last_iterations) = (work, iterations);
        let left = simplex.infeasibilities();
        if left >= self.peak.0 {
            self.peak = (left, work);
        }
        let by_pivots = self.weights.per_infeasibility * left as f64 * per_pivot;
        // Where the count falls steadily, it tells how long the rest will take.
        let by_fall = SLOWDOWN * (work - self.peak.1) as f64 * left as f64 / (self.peak.0 - left) as f64;
        by_pivots.min(by_fall) + self.weights.per_work * (work - self.first_work) as f64
    }
}
