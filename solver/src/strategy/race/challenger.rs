//! The first-order method as a challenger: it looks for a point from which the simplex method would finish sooner.

use std::sync::Arc;

use super::tuning::{
    FIRST_TARGET, GAP_SHARE, LARGEST_RESIDUAL, LAST_ERROR, LEAST_SHARE, MIDDLE_SHARE, MOST_STEPS_ALONE,
    NEXT_TARGET_SHARE, SHARES, TARGET_ERROR, TRIAL_TURNS,
};
use crate::first_order::FirstOrder;
use crate::model::{Errors, Estimate, Method, Monitor, Report, Stop};
use crate::transform::ScaledLp;

/// The method, and what the race has seen of it.
pub struct Challenger {
    lp: Arc<ScaledLp>,
    /// `None` until its first turn, which most solves never come to.
    method: Option<Box<dyn Method>>,
    turns: usize,
    least_error: f64,
    /// The error of the last point that was taken from it.
    taken_error: f64,
}

impl Challenger {
    pub fn new(lp: &Arc<ScaledLp>) -> Self {
        Self {
            lp: Arc::clone(lp),
            method: None,
            turns: 0,
            least_error: f64::INFINITY,
            taken_error: f64::INFINITY,
        }
    }

    /// The unit in which its turns are planned.
    pub fn work_per_step(lp: &ScaledLp) -> u64 {
        FirstOrder::work_per_step(lp)
    }

    pub fn has_begun(&self) -> bool {
        self.turns > 0
    }

    pub fn taken_error(&self) -> f64 {
        self.taken_error
    }

    /// Its due of work for each unit of the simplex method's.
    pub fn share(&self) -> f64 {
        if self.turns <= TRIAL_TURNS || self.taken_error.is_finite() {
            return MIDDLE_SHARE;
        }
        SHARES.iter().find(|&&(error, _)| self.least_error < error).map_or(LEAST_SHARE, |&(_, share)| share)
    }

    /// Runs alone until it has a point to begin a solve from.
    pub fn lead(&mut self, monitor: &mut Monitor<'_>) -> Result<Arc<Estimate>, Stop> {
        let (step, (residual, steps)) = (Self::work_per_step(&self.lp) as f64, FIRST_TARGET);
        let target =
            |work: u64| (residual * (work as f64 / step / steps).powi(3)).clamp(LAST_ERROR, LARGEST_RESIDUAL);
        loop {
            let (point, _) = self.take_turn(|errors, work| errors.residual <= target(work), monitor);
            monitor.poll_after(0)?;
            if let Some(point) = point {
                return Ok(point);
            }
        }
    }

    /// Runs alone until it has a point that is worth finishing from, or it seems that none will come.
    pub fn run_alone(&mut self, monitor: &mut Monitor<'_>) -> Result<Option<Arc<Estimate>>, Stop> {
        let last = monitor.statistics.first_order_steps + MOST_STEPS_ALONE;
        while monitor.statistics.first_order_steps < last {
            let (point, _) = self.chase(monitor);
            monitor.admit_more()?;
            if point.is_some() {
                monitor.note(&format!(
                    "Crossing over from a first-order point, with error {:.1e}",
                    self.taken_error
                ));
                return Ok(point);
            }
        }
        monitor.note("The first-order method has found no good point: the simplex method takes over");
        Ok(None)
    }

    /// Takes one turn. Returns any point that is worth giving up a run for, and the turn's work.
    pub fn chase(&mut self, monitor: &mut Monitor<'_>) -> (Option<Arc<Estimate>>, u64) {
        let target = TARGET_ERROR.min(NEXT_TARGET_SHARE * self.taken_error);
        self.take_turn(|errors, _| error(errors) <= target, monitor)
    }

    /// The shortest turn there is. `is_wanted` is told a point's errors, and all the method's work.
    fn take_turn(
        &mut self,
        is_wanted: impl FnOnce(Errors, u64) -> bool,
        monitor: &mut Monitor<'_>,
    ) -> (Option<Arc<Estimate>>, u64) {
        let work_before = self.method.as_ref().map_or(0, |method| method.work());
        let method = self.method.get_or_insert_with(|| Box::new(FirstOrder::new(&self.lp)));
        let (report, work, mut taken) = (method.advance(0, monitor), method.work(), None);
        if let Report::Point(point, errors) = report {
            self.least_error = self.least_error.min(error(errors));
            if is_wanted(errors, work) {
                (self.taken_error, taken) = (error(errors), Some(point));
            }
        }
        self.turns += 1;
        monitor.statistics.work += work - work_before;
        (taken, work - work_before)
    }
}

fn error(Errors { residual, gap }: Errors) -> f64 {
    residual.max(GAP_SHARE * gap)
}
