//! The first-order method as a challenger: it looks for a point from which the simplex method would finish sooner.

use std::sync::Arc;

use super::crossing::{FaceSolver, Start};
use super::lookahead::{Lookahead, Runner};
use super::tuning::{
    ERROR_EXPONENT, FIRST_ORDER_OVERHEAD, FIRST_ORDER_PER_WORK, GAP_SHARE, LARGEST_DISTANCE, LAST_ERROR,
    LOOKAHEAD_STAKE, MOST_GAP_MULTIPLE, MOST_STEPS_ALONE, NEXT_TARGET_SHARE, RETRY_GROWTH, RETRY_LENIENCY,
    ROUGH_FACE_PATIENCE, TARGET_ERROR,
};
use crate::first_order::FirstOrder;
use crate::model::{Errors, Estimate, Monitor, Stop, Winner};
use crate::profile::Task;
use crate::threads::Threads;
use crate::transform::ScaledLp;

/// The error of a point that was crossed over from, and the method's work up to it.
#[derive(Clone, Copy)]
struct TakenPoint {
    error: f64,
    work: u64,
}

impl TakenPoint {
    /// Whether a point with this `error` will do as the next, because it has taken so much `work`.
    fn is_outlasted(self, error: f64, work: u64) -> bool {
        let lateness = work as f64 / (RETRY_GROWTH * self.work) as f64;
        lateness >= 1.0 && error <= (self.error * lateness.powi(RETRY_LENIENCY)).min(TARGET_ERROR)
    }
}

/// The method, and which of its points are worth giving up a run for.
struct PointSearch {
    lp: Arc<ScaledLp>,
    /// `None` until its first turn, which many solves never come to.
    method: Option<Box<FirstOrder>>,
    threads: Threads,
    least_error: f64,
    /// The error at which its next point is taken.
    target: f64,
    last_point: Option<TakenPoint>,
}

struct Turn {
    work: u64,
    /// The work that its next point can be expected to take yet.
    work_to_come: f64,
    /// With its error.
    point: Option<(Arc<Estimate>, f64)>,
}

impl Runner for PointSearch {
    type Turn = Turn;

    fn take_turn(&mut self) -> Turn {
        let before = self.method.as_ref().map_or(0, |method| method.work());
        let method = self.method.get_or_insert_with(|| Box::new(FirstOrder::new(&self.lp, &self.threads)));
        let (point, work) = (method.take_round(), method.work());
        let point = point.and_then(|(point, errors)| Some((point, self.accept(errors, work)?)));
        let distance = (self.least_error / self.target).clamp(1.0, LARGEST_DISTANCE);
        let work_to_come = if self.target < LAST_ERROR {
            f64::INFINITY
        } else {
            FIRST_ORDER_PER_WORK * work as f64 * distance.powf(ERROR_EXPONENT)
        };
        Turn { work: work - before, work_to_come, point }
    }

    fn goes_on_after(turn: &Turn) -> bool {
        turn.point.is_none()
    }
}

impl PointSearch {
    fn new(lp: &Arc<ScaledLp>, threads: &Threads) -> Self {
        Self {
            lp: Arc::clone(lp),
            method: None,
            threads: threads.clone(),
            least_error: f64::INFINITY,
            target: TARGET_ERROR,
            last_point: None,
        }
    }

    /// The error of a point that has taken so much `work`, if it is good enough.
    fn accept(&mut self, errors: Errors, work: u64) -> Option<f64> {
        let residual = errors.primal.max(errors.dual);
        let error = residual.max((GAP_SHARE * errors.gap).min(MOST_GAP_MULTIPLE * residual));
        self.least_error = self.least_error.min(error);
        let is_overdue = self.last_point.is_some_and(|last| last.is_outlasted(error, work));
        (error <= self.target || is_overdue).then(|| {
            (self.target, self.last_point) = (NEXT_TARGET_SHARE * error, Some(TakenPoint { error, work }));
            // Crossover needs the memory, and most solves end without another turn.
            self.method.iter_mut().for_each(|method| method.rest());
            error
        })
    }
}

/// What the race has seen of the method.
pub struct FirstOrderChallenger {
    search: Lookahead<PointSearch>,
    threads: Threads,
    work: u64,
    work_to_come: f64,
    /// The work that is expected to follow a point.
    overhead: f64,
    least_face_patience: u64,
    /// The work that pushes and factorizations took after its last point.
    push_work: u64,
}

impl FirstOrderChallenger {
    pub fn new(lp: &Arc<ScaledLp>, threads: &Threads) -> Self {
        let ((steps, work), step) = (FIRST_ORDER_OVERHEAD, FirstOrder::work_per_step(lp));
        Self {
            search: Lookahead::new(PointSearch::new(lp, threads), threads),
            threads: threads.clone(),
            work: 0,
            work_to_come: 0.0,
            overhead: steps * step as f64 + work,
            least_face_patience: ROUGH_FACE_PATIENCE * step,
            push_work: 0,
        }
    }

    /// The work that a solve by way of its next point can be expected to take yet.
    pub fn forecast(&self) -> f64 {
        self.overhead + self.work_to_come
    }

    /// Takes note that crossing over from its last point took so much work, as it would from the next.
    pub fn follow_crossover(&mut self, push_work: u64, vertex_work: u64) {
        self.overhead = self.overhead.max((push_work + vertex_work) as f64);
        self.push_work = push_work;
    }

    /// While a method with the forecast `to_beat` runs on one thread, another takes the turns that are likely to follow.
    pub fn look_ahead(&mut self, to_beat: f64) {
        if self.forecast() < LOOKAHEAD_STAKE * to_beat {
            self.search.run_ahead();
        } else {
            self.search.pause();
        }
    }

    /// Takes one turn. Returns any point that is worth giving up a run for.
    pub fn take_turn(&mut self, monitor: &mut Monitor<'_>) -> Result<Option<Start>, Stop> {
        let _timer = Task::FirstOrder.begin();
        let Turn { work, work_to_come, point } = self.search.next_turn();
        (self.work, self.work_to_come) = (self.work + work, work_to_come);
        monitor.statistics.first_order_steps += FirstOrder::ROUND as u64;
        monitor.statistics.work += work;
        monitor.admit_more()?;
        let Some((point, error)) = point else { return Ok(None) };
        self.search.pause();
        monitor.note(&format!("Crossing over from a first-order point, with error {error:.1e}"));
        let face_solver = FaceSolver::FirstOrder {
            // A vertex takes about as much work as the point did.
            patience: self.work.max(self.least_face_patience),
            polish: self.push_work,
            threads: self.threads.clone(),
        };
        Ok(Some(Start { point, error, winner: Winner::FirstOrder, face_solver }))
    }

    /// Runs alone until it has a point, or it seems that none will come.
    pub fn lead(&mut self, monitor: &mut Monitor<'_>) -> Result<Option<Start>, Stop> {
        let last = monitor.statistics.first_order_steps + MOST_STEPS_ALONE;
        while monitor.statistics.first_order_steps < last {
            if let start @ Some(_) = self.take_turn(monitor)? {
                return Ok(start);
            }
        }
        monitor.note("The first-order method has found no good point: the simplex method takes over");
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::LinearProgram;
    use crate::transform::Scales;

    #[test]
    fn a_later_point_has_to_be_much_better_or_overdue() {
        let program = LinearProgram::from_dense(&[1.0], &[(1.0, &[1.0], 2.0)]);
        let mut search = PointSearch::new(
            &Arc::new(ScaledLp::new(&program, Scales::identity(&program))),
            &Threads::default(),
        );
        let mut takes =
            |share: f64, work| search.accept(Errors::uniform(share * TARGET_ERROR), work).is_some();
        assert!(!takes(2.0, 50) && takes(0.5, 100));
        assert!(!takes(0.4, 150) && !takes(0.6, RETRY_GROWTH * 100) && takes(0.4, RETRY_GROWTH * 100));
        assert!(takes(0.3 * NEXT_TARGET_SHARE, RETRY_GROWTH * 100 + 1));
    }

    #[test]
    fn a_point_that_is_long_overdue_may_be_worse_than_the_last_but_not_than_the_first_target() {
        let (last, due) = (TakenPoint { error: 0.1 * TARGET_ERROR, work: 100 }, RETRY_GROWTH * 100);
        assert!(!last.is_outlasted(2.0 * last.error, due) && last.is_outlasted(2.0 * last.error, 2 * due));
        assert!(!last.is_outlasted(2.0 * TARGET_ERROR, 1000 * due));
    }
}
