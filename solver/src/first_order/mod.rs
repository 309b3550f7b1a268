//! An approximate optimum from a first-order method, as a start for the simplex method.
//!
//! This is the primal-dual hybrid gradient method with reflection, Halpern's anchoring and restarts.
//! A step costs two products with the matrix, and degeneracy does not slow it, so it gains most
//! where pivots are dense or mostly wasted.
//!
//! [`FirstOrder`] is the entry point, and runs as a [`Method`]. The step is that of Chambolle and Pock (2011), in a
//! diagonal `metric` that adapts. Restarts and the primal weight follow Applegate and others, *PDLP* (2021), and
//! reflection and anchoring follow Lu and Yang, *Restarted Halpern PDHG for linear programming* (2024).

mod iterate;
mod metric;
mod ordered_lines;
mod saddle_point;
#[cfg(test)]
mod tests;
mod working_set;

use std::sync::Arc;

use pulp::{Arch, Simd, WithSimd};

use self::iterate::Iterate;
use self::saddle_point::{SaddlePointProblem, StepSizes};
use self::working_set::WorkingSet;
use crate::model::{Errors, Estimate, Method, Monitor, Report};
use crate::profile::Task;
use crate::sparse::{Index, Variable};
use crate::transform::ScaledLp;

/// The steps that are taken at a time.
const ROUND: usize = 40;

/// The metric keeps the matrix's norm under 1, so any step under 1 converges.
const STEP_SIZE: f64 = 0.99;

/// A restart comes when the steps have grown by this factor. To the accuracy that a start needs,
/// that does better than restarting by progress.
const RESTART_GROWTH: f64 = 1.1;

/// The share of the way to a balance that the weight goes at a restart.
const WEIGHT_GAIN: f64 = 0.6;

/// It changes by no more than this factor, as one long move can mislead.
const MOST_WEIGHT_CHANGE: f64 = 3.0;

/// It does not change in favour of a side whose error is already this many times smaller than the other's.
const MOST_LEAD: f64 = 10.0;

/// Before this many steps, a variable at a bound says little.
const SETTLING_STEPS: usize = 80;

/// Revising the working set costs as much as this many steps on the whole LP, and building its problem
/// this many on the working set.
const REVISION_STEPS: usize = 5;
const BUILDING_STEPS: usize = 25;

/// The simplex work that takes as long as a step does for each unit of its size. A step streams
/// through memory, while the simplex method's work gets slower as its vectors outgrow the caches.
fn work_per_size(lp: &ScaledLp) -> f64 {
    const ON_SMALL_FORMS: f64 = 0.45;
    const ROWS_AT_HALF_SPEED: f64 = 30_000.0;
    const MOST_SLOWDOWN: f64 = 3.0;
    ON_SMALL_FORMS / (1.0 + lp.rows as f64 / ROWS_AT_HALF_SPEED).min(MOST_SLOWDOWN)
}

/// The first-order method. It can pause after each round of steps, and has a point at each restart.
pub struct FirstOrder {
    lp: Arc<ScaledLp>,
    working_set: WorkingSet,
    problem: SaddlePointProblem,
    current: Iterate,
    /// Where the last restart was, towards which each step is pulled a little.
    anchor: Iterate,
    /// The anchor on the whole LP.
    point: Arc<Estimate>,
    /// That of each variable when the problem was last built.
    reach: Estimate,
    /// The ratio of the dual step to the primal one is its square.
    weight: f64,
    steps: usize,
    steps_at_restart: usize,
    /// The sizes of the working sets, summed over the steps.
    effort: usize,
    work_per_size: f64,
}

impl Method for FirstOrder {
    fn advance(&mut self, work: u64, monitor: &mut Monitor<'_>) -> Report {
        let _timer = Task::FirstOrder.begin();
        let (lp, pause_at) = (Arc::clone(&self.lp), self.work().saturating_add(work));
        loop {
            monitor.statistics.first_order_steps += ROUND as u64;
            match self.take_round(&lp) {
                Some(errors) => return Report::Point(Arc::clone(&self.point), errors),
                None if self.work() >= pause_at => return Report::Paused,
                None => {}
            }
        }
    }

    fn work(&self) -> u64 {
        (self.work_per_size * self.effort as f64) as u64
    }
}

impl FirstOrder {
    pub fn new(lp: &Arc<ScaledLp>) -> Self {
        let _timer = Task::FirstOrder.begin();
        let nearest_zero = |variable| 0f64.max(lp.lower[variable]).min(lp.upper[variable]);
        let values = Variable::first(lp.structurals).map(nearest_zero).collect();
        let (point, working_set) = (Estimate { values, ..Estimate::zero(0, lp.rows) }, WorkingSet::whole(lp));
        let reach = Estimate { values: vec![1.0; lp.structurals], duals: vec![1.0; lp.rows], ..point };
        let problem = SaddlePointProblem::new(lp, &working_set, &point.values, &reach);
        let (anchor, weight, effort) =
            (problem.arrange(&point), problem.natural_weight(), BUILDING_STEPS * working_set.size());
        Self {
            lp: Arc::clone(lp),
            working_set,
            problem,
            current: anchor.clone(),
            anchor,
            point: Arc::new(point),
            reach,
            weight,
            steps: 0,
            steps_at_restart: 0,
            effort,
            work_per_size: work_per_size(lp),
        }
    }

    /// The work of a step on the whole LP.
    pub fn work_per_step(lp: &ScaledLp) -> u64 {
        ((work_per_size(lp) * WorkingSet::whole_size(lp) as f64) as u64).max(1)
    }

    /// Takes some steps. If they end in a restart, returns the errors of its point.
    fn take_round(&mut self, lp: &ScaledLp) -> Option<Errors> {
        let restarts = (self.steps + ROUND) as f64 >= RESTART_GROWTH * self.steps_at_restart as f64;
        Arch::new().dispatch(Round { method: self, restarts });
        self.effort += ROUND * self.working_set.size();
        restarts.then(|| self.restart(lp))
    }

    /// Moves the anchor, and fits the metric, the working set and the weight to the way that it has gone.
    fn restart(&mut self, lp: &ScaledLp) -> Errors {
        let (before, travel) = (Arc::clone(&self.point), self.anchor.towards(&self.current));
        let way = self.problem.metric.lengths(&travel);
        let imbalance = way.balance() / self.weight;
        self.problem.follow(&travel, &self.current);
        self.problem.restore(&self.current, Arc::make_mut(&mut self.point));
        self.effort += REVISION_STEPS * WorkingSet::whole_size(lp);
        let travel = if self.steps >= SETTLING_STEPS && self.working_set.revise(lp, &self.point, self.steps) {
            // Holding both at once would raise the peak of memory.
            std::mem::take(&mut self.problem).dissolve(&mut self.reach);
            self.problem = SaddlePointProblem::new(lp, &self.working_set, &self.point.values, &self.reach);
            self.effort += BUILDING_STEPS * self.working_set.size();
            self.problem.arrange(&before).towards(&self.problem.arrange(&self.point))
        } else {
            self.problem.fit_steps();
            travel
        };
        // The same way has other lengths in the new metric.
        self.reweigh(self.problem.metric.lengths(&travel).balance() / way.balance());
        self.current = self.problem.arrange(&self.point);
        self.anchor.clone_from(&self.current);
        self.steps_at_restart = self.steps;
        let errors = self.problem.errors(&self.current);
        self.reweigh(weight_change(imbalance, errors));
        // Numbers beyond single precision end in a point that is none.
        let mut numbers = self.point.values.iter().chain(&self.point.duals).chain([
            &errors.primal,
            &errors.dual,
            &errors.gap,
        ]);
        if numbers.all(|number| number.is_finite()) { errors } else { Errors::uniform(f64::INFINITY) }
    }

    fn reweigh(&mut self, factor: f64) {
        if factor.is_normal() {
            self.weight *= factor;
        }
    }
}

/// The factor for a weight at which the duals have travelled so many times as far as the values.
///
/// A larger weight mends the rows, and a smaller one the reduced costs. Longer steps also make for longer travel, so
/// that alone would let the weight run away.
fn weight_change(imbalance: f64, Errors { primal, dual, .. }: Errors) -> f64 {
    let least = if primal > MOST_LEAD * dual { 1.0 } else { MOST_WEIGHT_CHANGE.recip() };
    let most = if dual > MOST_LEAD * primal { 1.0 } else { MOST_WEIGHT_CHANGE };
    imbalance.powf(WEIGHT_GAIN).clamp(least, most)
}

/// The steps of one round, compiled for the widest vectors that there are. The bits are the same with any.
struct Round<'a> {
    method: &'a mut FirstOrder,
    restarts: bool,
}

impl WithSimd for Round<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let FirstOrder { problem, current, anchor, weight, steps, steps_at_restart, .. } = self.method;
        let (primal, dual) = ((STEP_SIZE / *weight) as f32, (STEP_SIZE * *weight) as f32);
        for step in 1..=ROUND {
            let anchoring = 1.0 / (*steps - *steps_at_restart + 2) as f32;
            // A restart follows a plain step, as only that ends within the bounds.
            let (reflection, anchoring) =
                if self.restarts && step == ROUND { (0.0, 0.0) } else { (1.0, anchoring) };
            problem.step(current, anchor, StepSizes { primal, dual, reflection, anchoring });
            *steps += 1;
        }
    }
}
