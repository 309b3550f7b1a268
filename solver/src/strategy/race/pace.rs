//! The work that the simplex method can be expected to need yet, from how its last turns went.

use super::tuning::{FINISH_FORECAST, RECENT_SHARE, SIMPLEX_FORECAST, SLOWDOWN, SimplexForecast};
use crate::model::Method;
use crate::simplex::Simplex;

pub struct Pace {
    weights: SimplexForecast,
    /// Its work when it began from its present start.
    first_work: u64,
    /// Its work and the iterations at two earlier pauses. Its recent pivots are those since the first.
    marks: [(u64, u64); 2],
    /// The most infeasibilities that it has had, and its work then.
    peak: (usize, u64),
}

impl Pace {
    /// For a run from nothing, which begins after so many `iterations`, with so many `infeasibilities`.
    pub fn from_nothing(iterations: u64, infeasibilities: usize) -> Self {
        Self {
            weights: SIMPLEX_FORECAST,
            first_work: 0,
            marks: [(0, iterations); 2],
            peak: (infeasibilities, 0),
        }
    }

    /// For one that begins where crossover has ended, after so much `work`.
    pub fn from_point(work: u64, iterations: u64) -> Self {
        Self { weights: FINISH_FORECAST, first_work: work, marks: [(work, iterations); 2], peak: (0, work) }
    }

    /// To be asked once at each pause.
    pub fn forecast(&mut self, simplex: &Simplex, iterations: u64) -> f64 {
        self.follow(simplex.work(), iterations, simplex.infeasibilities())
    }

    /// The forecast after so much `work` and so many `iterations`, with so many infeasibilities `left`.
    fn follow(&mut self, work: u64, iterations: u64, left: usize) -> f64 {
        let per_pivot = (work - self.marks[0].0) as f64 / (iterations - self.marks[0].1).max(1) as f64;
        if (work - self.marks[1].0) as f64 >= RECENT_SHARE * (work - self.first_work) as f64 {
            self.marks = [self.marks[1], (work, iterations)];
        }
        if left >= self.peak.0 {
            self.peak = (left, work);
        }
        let by_pivots = self.weights.per_infeasibility * left as f64 * per_pivot;
        // Where the count falls steadily, it tells how long the rest will take.
        let by_fall = SLOWDOWN * (work - self.peak.1) as f64 * left as f64 / (self.peak.0 - left) as f64;
        let spent = (work - self.first_work) as f64;
        // At a new peak that is 0/0, which `min` passes over.
        let by_count = by_pivots.min(by_fall).min(self.weights.most_per_work * spent);
        by_count + self.weights.per_work * spent
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_leap_in_the_count_moves_the_forecast_of_a_finish_only_so_far() {
        let SimplexForecast { most_per_work, per_work, .. } = FINISH_FORECAST;
        let after_a_turn = |mut pace: Pace, left| pace.follow(1000, 10, left);
        let most = 1000.0 * (most_per_work + per_work);
        assert!(after_a_turn(Pace::from_point(0, 0), 10) < most);
        assert_eq!(after_a_turn(Pace::from_point(0, 0), 100_000), most);
        assert!(after_a_turn(Pace::from_nothing(0, 0), 100_000) > most);
    }
}
