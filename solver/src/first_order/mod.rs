//! An approximate optimum from a first-order method, as a start for the simplex method.
//!
//! This is the primal-dual hybrid gradient method with reflection, Halpern's anchoring and restarts.
//! A step costs two products with the matrix, and degeneracy does not slow it, so it gains most
//! where pivots are dense or mostly wasted.
//!
//! [`FirstOrder`] is the entry point, and runs as a [`Method`]. The step is that of Chambolle and Pock (2011), with
//! their diagonal scaling. Restarts and the primal weight follow Applegate and others, *PDLP* (2021), and
//! reflection and anchoring follow Lu and Yang, *Restarted Halpern PDHG for linear programming* (2024).

mod saddle_point;
mod scaled_lines;
#[cfg(test)]
mod tests;
mod working_set;

use std::sync::Arc;

use self::saddle_point::{Iterate, SaddlePointProblem, StepSizes};
use self::working_set::WorkingSet;
use crate::model::{Errors, Estimate, Method, Monitor, Report};
use crate::profile::Task;
use crate::sparse::{Index, Variable};
use crate::transform::ScaledLp;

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
        let problem = SaddlePointProblem::new(lp, &working_set, &point.values);
        let (anchor, weight, effort) =
            (problem.scale(&point), problem.natural_weight(), BUILDING_STEPS * working_set.size());
        Self {
            lp: Arc::clone(lp),
            working_set,
            problem,
            current: anchor.clone(),
            anchor,
            point: Arc::new(point),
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
        for step in 1..=ROUND {
            let anchoring = 1.0 / (self.steps - self.steps_at_restart + 2) as f32;
            // A restart follows a plain step, as only that ends within the bounds.
            let (reflection, anchoring) =
                if restarts && step == ROUND { (0.0, 0.0) } else { (1.0, anchoring) };
            let (primal, dual) = ((STEP_SIZE / self.weight) as f32, (STEP_SIZE * self.weight) as f32);
            self.problem.step(
                &mut self.current,
                &self.anchor,
                StepSizes { primal, dual, reflection, anchoring },
            );
            self.steps += 1;
        }
        self.effort += ROUND * self.working_set.size();
        restarts.then(|| self.restart(lp))
    }

    /// Moves the anchor, and the weight towards the one at which both sides travelled equally far.
    fn restart(&mut self, lp: &ScaledLp) -> Errors {
        let (before, travel) = (Arc::clone(&self.point), self.anchor.squared_distances(&self.current));
        let size = |(primal, dual): (f64, f64)| self.weight * primal + dual / self.weight;
        let drift = (size(travel) / size(self.current.squared_norms())).sqrt();
        let balance = |(primal, dual): (f64, f64)| (dual / primal).sqrt();
        self.reweigh((balance(travel) / self.weight).powf(WEIGHT_GAIN));
        self.problem.unscale(&self.current, Arc::make_mut(&mut self.point));
        self.effort += REVISION_STEPS * WorkingSet::whole_size(lp);
        if self.steps >= SETTLING_STEPS && self.working_set.revise(lp, &self.point, self.steps) {
            // Holding both at once would raise the peak of memory.
            drop(std::mem::take(&mut self.problem));
            self.problem = SaddlePointProblem::new(lp, &self.working_set, &self.point.values);
            // The same way has other lengths in the new scaling.
            let [from, to] = [&before, &self.point].map(|point| self.problem.scale(point));
            self.reweigh(balance(from.squared_distances(&to)) / balance(travel));
            self.effort += BUILDING_STEPS * self.working_set.size();
        }
        self.current = self.problem.scale(&self.point);
        self.anchor.clone_from(&self.current);
        self.steps_at_restart = self.steps;
        let Errors { residual, gap } = self.problem.errors(&self.current);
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
