//! The loop around an iteration: when to factorize again, and when to believe a verdict.

use super::cycle_detector::CycleDetector;
use super::engine::{Engine, Outcome};
use super::monitor::{Monitor, Stop};
use super::tableau::PivotQuality;
use crate::lu::Updated;
use crate::profile::Task;

/// A run gives up once its basis has turned singular this often.
const MOST_REPAIRS: usize = 30;

/// Rounding errors can make a cycle of steps that each seem to gain, which no rule for ties will
/// end. A run gives up once its factorizations have come back to the same vertex this often.
const MOST_RETURNS: usize = 8;

/// How one iteration ended.
pub enum Step {
    /// Go on with the next.
    Continue,
    /// The factors are worn.
    Refactorize,
    /// The factors gave an inaccurate pivot.
    Retry,
    /// The run is over, if fresh factors agree.
    Verdict(Outcome),
}

impl From<Updated> for Step {
    fn from(updated: Updated) -> Self {
        match updated {
            Updated::Fit => Self::Continue,
            Updated::Worn => Self::Refactorize,
        }
    }
}

/// The primal or the dual simplex method.
pub trait Method {
    fn engine(&mut self) -> &mut Engine;

    /// Computes values, reduced costs and scores anew from the factors.
    fn recompute(&mut self);

    /// Gives the deferred candidates another chance.
    fn recall_deferred(&mut self);

    /// Called when worn factors have been replaced, with no candidate deferred.
    fn follow_factorization(&mut self) {}

    fn iterate(&mut self, monitor: &mut Monitor<'_>) -> Result<Step, Stop>;

    /// Iterates to a verdict that fresh factors confirm.
    fn run_to_verdict(&mut self, monitor: &mut Monitor<'_>) -> Outcome {
        let _timer = Task::UpdateVectors.begin();
        self.recompute();
        let mut recomputed_at = monitor.statistics.iterations;
        let (mut detector, mut returns) = (CycleDetector::default(), 0);
        loop {
            let is_fresh =
                monitor.statistics.iterations == recomputed_at && self.engine().tableau.updates() == 0;
            match self.iterate(monitor) {
                Err(stop) => return Outcome::Stopped(stop),
                Ok(Step::Continue) => continue,
                Ok(Step::Verdict(outcome)) if is_fresh => return outcome,
                Ok(Step::Verdict(_)) => self.engine().drop_updates(monitor),
                Ok(Step::Retry) => self.engine().factorize(monitor),
                Ok(Step::Refactorize) => {
                    if let Some(outcome) = self.engine().yield_to_others(monitor) {
                        return outcome;
                    }
                    self.recall_deferred();
                    self.engine().factorize(monitor);
                    self.follow_factorization();
                }
            }
            let Engine { vertex, tableau, settings, .. } = self.engine();
            returns += usize::from(settings.anti_cycling.is_some() && detector.repeats(vertex.hash()));
            if returns > MOST_RETURNS || tableau.repairs() > MOST_REPAIRS {
                return Outcome::Stuck;
            }
            self.recompute();
            recomputed_at = monitor.statistics.iterations;
        }
    }
}

/// The step that replaces a pivot of this `quality`, or `None` if the pivot should be made.
///
/// A candidate that `was_deferred` comes up only when no other is left.
pub fn objection(quality: PivotQuality, was_deferred: bool, defer: impl FnOnce()) -> Option<Step> {
    match quality {
        PivotQuality::Sound => None,
        PivotQuality::Stale => Some(Step::Retry),
        PivotQuality::Poor if was_deferred => None,
        PivotQuality::Unusable if was_deferred => Some(Step::Verdict(Outcome::Stuck)),
        PivotQuality::Poor | PivotQuality::Unusable => {
            defer();
            Some(Step::Continue)
        }
    }
}
