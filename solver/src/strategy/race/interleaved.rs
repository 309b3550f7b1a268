//! A challenger that shares a thread with the simplex method: after a head start, they take turns by counted work.

use std::sync::Arc;

use super::challenger::Challenger;
use super::tuning::{
    HEAD_START_STEPS, LAST_ERROR, LEAST_HEAD_START, PIVOTS_PER_INFEASIBILITY, REST_GROWTH, WIDE,
    WIDE_HEAD_START_STEPS,
};
use crate::model::{Estimate, Monitor, Stop};
use crate::simplex::Workspace;
use crate::transform::ScaledLp;

pub struct Interleaved {
    challenger: Challenger,
    /// The simplex work at which the challenger's next turn is due.
    due: u64,
    /// The simplex work and iterations at the last pause.
    last_work: u64,
    last_iterations: u64,
}

impl Interleaved {
    /// The simplex method starts, and the challenger waits.
    pub fn with_head_start(lp: &Arc<ScaledLp>) -> Self {
        let steps = if lp.structurals >= WIDE * lp.rows { WIDE_HEAD_START_STEPS } else { HEAD_START_STEPS };
        let due = (steps * Challenger::work_per_step(lp)).max(LEAST_HEAD_START);
        Self { challenger: Challenger::new(lp), due, last_work: 0, last_iterations: 0 }
    }

    /// The simplex method starts from a point of the `challenger`, which took `work`.
    pub fn after_point(challenger: Challenger, work: u64) -> Self {
        Self { due: end_of_rest(&challenger, work), challenger, last_work: 0, last_iterations: 0 }
    }

    /// What the simplex method may do, having done `work`, before it is needed here again.
    pub fn allowance(&self, work: u64) -> u64 {
        if self.challenger.has_begun() { self.due.saturating_sub(work) } else { 0 }
    }

    /// Gives the challenger the turns that it is due. Returns its point if that is now good enough.
    pub fn catch_up(
        &mut self,
        simplex: &Workspace,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Arc<Estimate>>, Stop> {
        let work = simplex.work();
        if !self.challenger.has_begun() {
            self.review_head_start(simplex, monitor.statistics.iterations);
        }
        while self.due <= work {
            let (point, spent) = self.challenger.chase(monitor);
            self.due += (spent as f64 / self.challenger.share()) as u64;
            monitor.poll_after(work)?;
            if point.is_some() {
                self.due = end_of_rest(&self.challenger, work);
                let error = self.challenger.taken_error();
                monitor.note(&format!("Starting anew from a first-order point, with error {error:.1e}"));
                return Ok(point);
            }
        }
        Ok(None)
    }

    /// Ends the head start early if the simplex method is bound to use it up.
    fn review_head_start(&mut self, simplex: &Workspace, iterations: u64) {
        let work = simplex.work();
        if (LEAST_HEAD_START / 2..self.due).contains(&work) {
            let per_pivot = (work - self.last_work) / (iterations - self.last_iterations).max(1);
            if work + PIVOTS_PER_INFEASIBILITY * simplex.infeasible_rows() as u64 * per_pivot >= self.due {
                self.due = work;
            }
        }
        (self.last_work, self.last_iterations) = (work, iterations);
    }
}

/// When a `challenger` goes on, whose point was taken after so much `work`.
fn end_of_rest(challenger: &Challenger, work: u64) -> u64 {
    if challenger.taken_error() > LAST_ERROR { REST_GROWTH * work } else { u64::MAX }
}
