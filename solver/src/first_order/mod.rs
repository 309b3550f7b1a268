//! An approximate optimum from a first-order method, as a start for the simplex method.
//!
//! This is the primal-dual hybrid gradient method with reflection, Halpern's anchoring and restarts.
//! A step costs two products with the matrix, and degeneracy does not slow it, so it gains most
//! where pivots are dense or mostly wasted.
//!
//! [`FirstOrder`] is the entry point, and runs round by round. The step is that of Chambolle and Pock (2011), in a
//! diagonal `metric` that adapts. Restarts and the primal weight follow Applegate and others, *PDLP* (2021), and
//! reflection and anchoring follow Lu and Yang, *Restarted Halpern PDHG for linear programming* (2024).

mod bounds;
mod iterate;
mod metric;
mod ordered_lines;
mod saddle_point;
mod step;
#[cfg(test)]
mod tests;
mod working_set;

use std::sync::Arc;

use self::iterate::Iterate;
use self::saddle_point::SaddlePointProblem;
use self::step::StepSizes;
use self::working_set::WorkingSet;
use crate::model::{Errors, Estimate};
use crate::profile::Task;
use crate::sparse::{Index, Variable};
use crate::threads::Threads;
use crate::transform::ScaledLp;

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
    const ON_SMALL_FORMS: f64 = 0.3;
    const ROWS_AT_HALF_SPEED: f64 = 60_000.0;
    const MOST_SLOWDOWN: f64 = 2.0;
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
    /// Whether the problem stands, or [`rest`](Self::rest) has freed it.
    is_built: bool,
    /// The anchor on the whole LP.
    point: Arc<Estimate>,
    /// That of each variable when the problem was last built.
    reach: Vec<f32>,
    /// The ratio of the dual step to the primal one is its square.
    weight: f64,
    steps: usize,
    steps_at_restart: usize,
    /// The sizes of the working sets, summed over the steps.
    effort: usize,
    work_per_size: f64,
    threads: Threads,
}

impl FirstOrder {
    /// The steps that are taken at a time.
    pub const ROUND: usize = 40;

    pub fn new(lp: &Arc<ScaledLp>, threads: &Threads) -> Self {
        let _timer = Task::FirstOrder.begin();
        let nearest_zero = |variable| 0f64.max(lp.lower[variable]).min(lp.upper[variable]);
        let values = Variable::first(lp.structurals).map(nearest_zero).collect();
        let mut method = Self {
            lp: Arc::clone(lp),
            working_set: WorkingSet::whole(lp),
            problem: SaddlePointProblem::default(),
            current: Iterate::default(),
            anchor: Iterate::default(),
            is_built: false,
            point: Arc::new(Estimate { values, ..Estimate::zero(0, lp.rows) }),
            reach: vec![1.0; lp.variables()],
            weight: 1.0,
            steps: 0,
            steps_at_restart: 0,
            effort: 0,
            work_per_size: work_per_size(lp),
            threads: threads.clone(),
        };
        method.build();
        method.weight = method.problem.natural_weight();
        method
    }

    /// Frees most of its memory until it is next advanced.
    pub fn rest(&mut self) {
        if std::mem::take(&mut self.is_built) {
            std::mem::take(&mut self.problem).dissolve(&self.lp, &mut self.reach);
        }
        if self.is_at_point() {
            (self.current, self.anchor) = Default::default();
        }
    }

    /// Whether it has taken no step since its last restart.
    fn is_at_point(&self) -> bool {
        self.steps == self.steps_at_restart
    }

    fn build(&mut self) {
        let Self { lp, working_set, point, reach, threads, .. } = self;
        self.problem = SaddlePointProblem::new(lp, working_set, &point.values, reach, threads);
        self.effort += BUILDING_STEPS * working_set.size();
        self.is_built = true;
        if self.is_at_point() {
            self.current = self.problem.arrange(&self.point);
            self.anchor = self.current.clone();
        }
    }

    /// All that it has done, setting up included.
    pub fn work(&self) -> u64 {
        (self.work_per_size * self.effort as f64) as u64
    }

    /// The work of a step on the whole LP.
    pub fn work_per_step(lp: &ScaledLp) -> u64 {
        ((work_per_size(lp) * WorkingSet::whole_size(lp) as f64) as u64).max(1)
    }

    /// Takes some steps. If they end in a restart, returns its point.
    pub fn take_round(&mut self) -> Option<(Arc<Estimate>, Errors)> {
        let _timer = Task::FirstOrder.begin();
        if !self.is_built {
            self.build();
        }
        let restarts = (self.steps + Self::ROUND) as f64 >= RESTART_GROWTH * self.steps_at_restart as f64;
        let (primal, dual) = ((STEP_SIZE / self.weight) as f32, (STEP_SIZE * self.weight) as f32);
        for step in 1..=Self::ROUND {
            let anchoring = 1.0 / (self.steps - self.steps_at_restart + 2) as f32;
            // A restart follows a plain step, as only that ends within the bounds.
            let (reflection, anchoring) =
                if restarts && step == Self::ROUND { (0.0, 0.0) } else { (1.0, anchoring) };
            self.problem.step(
                &mut self.current,
                &self.anchor,
                StepSizes { primal, dual, reflection, anchoring },
            );
            self.steps += 1;
        }
        self.effort += Self::ROUND * self.working_set.size();
        let errors = restarts.then(|| self.restart())?;
        Some((Arc::clone(&self.point), errors))
    }

    /// Moves the anchor, and fits the metric, the working set and the weight to the way that it has gone.
    fn restart(&mut self) -> Errors {
        self.steps_at_restart = self.steps;
        let Self { lp, problem, current, anchor: travel, point, working_set, .. } = self;
        travel.turn_towards(current);
        let way = problem.metric.lengths(travel);
        let imbalance = way.balance() / self.weight;
        problem.follow(travel, current);
        problem.restore(current, Arc::make_mut(point));
        self.effort += REVISION_STEPS * WorkingSet::whole_size(lp);
        let new_way =
            if self.steps >= SETTLING_STEPS && working_set.revise(lp, point, self.steps, &self.threads) {
                let mut whole_travel = vec![0.0; lp.variables()];
                problem.spread(lp, travel, &mut whole_travel);
                // Holding both problems at once would raise the peak of memory.
                self.rest();
                self.build();
                self.problem.metric.lengths(&self.problem.gather(&self.lp, &whole_travel))
            } else {
                problem.fit_steps();
                let new_way = problem.metric.lengths(travel);
                self.anchor.settle_at(&mut self.current);
                new_way
            };
        let errors = self.problem.errors(&self.current);
        // The same way has other lengths in the new metric.
        self.reweigh(new_way.balance() / way.balance());
        self.reweigh(weight_change(imbalance, errors));
        // Numbers beyond single precision end in a point that is none.
        let is_finite = [errors.primal, errors.dual, errors.gap].iter().all(|error| error.is_finite());
        if is_finite && self.point.values.iter().chain(&self.point.duals).all(|number| number.is_finite()) {
            errors
        } else {
            Errors::uniform(f64::INFINITY)
        }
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
