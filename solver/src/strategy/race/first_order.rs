//! The first-order method as a challenger: it looks for a point from which the simplex method would finish sooner.

use std::sync::Arc;

use super::tuning::{
    ERROR_EXPONENT, FIRST_ORDER_OVERHEAD, FIRST_ORDER_PER_WORK, GAP_SHARE, LARGEST_DISTANCE, LAST_ERROR,
    MOST_GAP_MULTIPLE, MOST_STEPS_ALONE, NEXT_TARGET_SHARE, RETRY_GROWTH, TARGET_ERROR, VERTEX_ERRORS,
    VERTEX_PATIENCE,
};
use crate::crossover::Face;
use crate::first_order::FirstOrder;
use crate::model::{Errors, Estimate, Method, Monitor, Report, Stop};
use crate::threads::Threads;
use crate::transform::ScaledLp;

/// The error of a point that was crossed over from, and the method's work up to it.
#[derive(Clone, Copy)]
struct TakenPoint {
    error: f64,
    work: u64,
}

/// The method, and what the race has seen of it.
pub struct FirstOrderChallenger {
    lp: Arc<ScaledLp>,
    /// `None` until its first turn, which many solves never come to.
    method: Option<Box<FirstOrder>>,
    threads: Threads,
    least_error: f64,
    /// The error at which its next point is taken.
    target: f64,
    last_point: Option<TakenPoint>,
    /// The work that is expected to follow a point.
    overhead: f64,
}

impl FirstOrderChallenger {
    pub fn new(lp: &Arc<ScaledLp>, threads: &Threads) -> Self {
        let (steps, work) = FIRST_ORDER_OVERHEAD;
        Self {
            lp: Arc::clone(lp),
            method: None,
            threads: threads.clone(),
            least_error: f64::INFINITY,
            target: TARGET_ERROR,
            last_point: None,
            overhead: steps * Self::work_per_step(lp) as f64 + work,
        }
    }

    pub fn threads(&self) -> &Threads {
        &self.threads
    }

    /// The unit in which its turns are planned.
    pub fn work_per_step(lp: &ScaledLp) -> u64 {
        FirstOrder::work_per_step(lp)
    }

    /// The work that a solve by way of its next point can be expected to take yet.
    pub fn forecast(&self) -> f64 {
        if self.target < LAST_ERROR {
            return f64::INFINITY;
        }
        let distance = (self.least_error / self.target).clamp(1.0, LARGEST_DISTANCE);
        self.overhead + FIRST_ORDER_PER_WORK * self.work() as f64 * distance.powf(ERROR_EXPONENT)
    }

    /// Takes note that crossing over from its last point took so much `work`, as it would from the next.
    pub fn follow_crossover(&mut self, work: u64) {
        self.overhead = self.overhead.max(work as f64);
    }

    /// Takes one turn. Returns any point that is worth giving up a run for.
    pub fn take_turn(&mut self, monitor: &mut Monitor<'_>) -> Result<Option<Arc<Estimate>>, Stop> {
        let Some((point, errors)) = self.advance(monitor)? else { return Ok(None) };
        let residual = errors.primal.max(errors.dual);
        let error = residual.max((GAP_SHARE * errors.gap).min(MOST_GAP_MULTIPLE * residual));
        self.least_error = self.least_error.min(error);
        let is_overdue = self
            .last_point
            .is_some_and(|last| error <= last.error && self.work() >= RETRY_GROWTH * last.work);
        if error > self.target && !is_overdue {
            return Ok(None);
        }
        self.target = NEXT_TARGET_SHARE * error;
        self.last_point = Some(TakenPoint { error, work: self.work() });
        // Crossover needs the memory, and most solves end without another turn.
        self.rest();
        monitor.note(&format!("Crossing over from a first-order point, with error {error:.1e}"));
        Ok(Some(point))
    }

    /// Frees most of its memory until its next turn.
    pub fn rest(&mut self) {
        self.method.iter_mut().for_each(|method| method.rest());
    }

    /// Runs alone until it has a point, or it seems that none will come.
    pub fn lead(&mut self, monitor: &mut Monitor<'_>) -> Result<Option<Arc<Estimate>>, Stop> {
        let last = monitor.statistics.first_order_steps + MOST_STEPS_ALONE;
        while monitor.statistics.first_order_steps < last {
            if let point @ Some(_) = self.take_turn(monitor)? {
                return Ok(point);
            }
        }
        monitor.note("The first-order method has found no good point: the simplex method takes over");
        Ok(None)
    }

    /// Runs alone on the LP of a `face`, whose pushes would take so much `work`. Its point has to lie well on that
    /// face, while what it lacks of a vertex is left to pushes. The longer it takes, the less is asked.
    pub fn find_vertex(
        mut self,
        face: Face,
        work: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Arc<Estimate>>, Stop> {
        while self.work() <= VERTEX_PATIENCE * work {
            let Some((point, Errors { primal, dual, .. })) = self.advance(monitor)? else { continue };
            let (own, other) = if face == Face::Primal { (primal, dual) } else { (dual, primal) };
            let leniency = (self.work() as f64 / work as f64).powi(3).max(1.0);
            if own <= VERTEX_ERRORS.0 * leniency && other <= VERTEX_ERRORS.1 * leniency * leniency {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    fn work(&self) -> u64 {
        self.method.as_ref().map_or(0, |method| method.work())
    }

    /// The shortest turn there is.
    fn advance(&mut self, monitor: &mut Monitor<'_>) -> Result<Option<(Arc<Estimate>, Errors)>, Stop> {
        let work_before = self.work();
        let report = self
            .method
            .get_or_insert_with(|| Box::new(FirstOrder::new(&self.lp, &self.threads)))
            .advance(monitor);
        monitor.statistics.work += self.work() - work_before;
        monitor.admit_more()?;
        Ok(if let Report::Point(point, errors) = report { Some((point, errors)) } else { None })
    }
}
