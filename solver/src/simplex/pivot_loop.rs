//! The loop around an iteration: when to factorize again, when to pause, and when to believe a verdict.

use super::cycle_detector::CycleDetector;
use super::settings::Start;
use super::tableau::PivotQuality;
use super::workspace::Workspace;
use crate::lu::Updated;
use crate::model::{Claim, Monitor, Stop};
use crate::profile::Task;

/// A run gives up once its basis has turned singular this often.
const MOST_REPAIRS: usize = 30;

/// Rounding errors can make a cycle of steps that each seem to gain, which no rule for ties will
/// end. A run gives up once its factorizations have come back to the same vertex this often.
const MOST_RETURNS: usize = 8;

/// Factors with no more updates than this may confirm an optimum. With any number, twice as many answers need refining.
const FEW_UPDATES: usize = 50;

/// How one iteration ended.
pub enum Step {
    /// Go on with the next.
    Continue,
    /// The factors are worn.
    Refactorize,
    /// The factors gave an inaccurate pivot.
    Retry,
    /// The run is over, if values that are computed anew agree.
    Verdict(Claim),
}

impl From<Updated> for Step {
    fn from(updated: Updated) -> Self {
        match updated {
            Updated::Fit => Self::Continue,
            Updated::Worn => Self::Refactorize,
        }
    }
}

/// The primal or the dual simplex, as the loop sees it.
pub trait Iteration {
    /// Computes values, reduced costs and scores anew from the factors.
    fn recompute(&mut self, workspace: &mut Workspace);

    /// Replaces worn factors, and gives the deferred candidates another chance.
    fn refactorize(&mut self, workspace: &mut Workspace, monitor: &mut Monitor<'_>);

    fn iterate(&mut self, workspace: &mut Workspace, monitor: &mut Monitor<'_>) -> Result<Step, Stop>;
}

/// What has to be done before the next iteration.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Due {
    Nothing,
    #[default]
    Recomputation,
    Refactorization,
}

#[derive(Default)]
pub struct PivotLoop {
    due: Due,
    /// The iterations at the last recomputation.
    recomputed_at: u64,
    detector: CycleDetector,
    returns: usize,
}

impl PivotLoop {
    /// Iterates to a verdict, which is confirmed unless it is a [warm](Start::Warm) optimum. Returns `None` instead once the
    /// factors are worn, or the work has reached `pause_at`.
    pub fn run(
        &mut self,
        iteration: &mut impl Iteration,
        workspace: &mut Workspace,
        pause_at: u64,
        monitor: &mut Monitor<'_>,
    ) -> Option<Claim> {
        let _timer = Task::UpdateVectors.begin();
        if self.due == Due::Refactorization {
            iteration.refactorize(workspace, monitor);
            if self.is_stuck(workspace) {
                return Some(Claim::Undecided);
            }
        }
        loop {
            if std::mem::replace(&mut self.due, Due::Nothing) != Due::Nothing {
                iteration.recompute(workspace);
                self.recomputed_at = monitor.statistics.iterations;
            }
            let is_recomputed = monitor.statistics.iterations == self.recomputed_at;
            match iteration.iterate(workspace, monitor) {
                Err(stop) => return Some(Claim::Stopped(stop)),
                Ok(Step::Continue) if workspace.work() >= pause_at => return None,
                Ok(Step::Continue) => continue,
                Ok(Step::Verdict(claim)) if is_recomputed && can_confirm(workspace, &claim) => {
                    return Some(claim);
                }
                Ok(Step::Verdict(Claim::Optimal)) if workspace.settings.start == Start::Warm => {
                    return Some(Claim::Optimal);
                }
                Ok(Step::Verdict(claim)) if can_confirm(workspace, &claim) => {}
                Ok(Step::Verdict(_) | Step::Retry) => workspace.factorize(monitor),
                Ok(Step::Refactorize) => {
                    self.due = Due::Refactorization;
                    return None;
                }
            }
            if self.is_stuck(workspace) {
                return Some(Claim::Undecided);
            }
            self.due = Due::Recomputation;
        }
    }

    /// To be asked once before each recomputation.
    fn is_stuck(&mut self, Workspace { state, settings, repairs, .. }: &Workspace) -> bool {
        self.returns += usize::from(settings.anti_cycling.is_some() && self.detector.repeats(state.hash()));
        self.returns > MOST_RETURNS || *repairs > MOST_REPAIRS
    }
}

/// Whether the factors are fresh enough for `claim`. Any other than an optimum rests on tiny entries of one row or column.
fn can_confirm(workspace: &Workspace, claim: &Claim) -> bool {
    workspace.tableau.factors.lu.updates() <= if *claim == Claim::Optimal { FEW_UPDATES } else { 0 }
}

/// The step that replaces a pivot of this `quality`, or `None` if the pivot should be made.
///
/// A candidate that `was_deferred` comes up only when no other is left.
pub fn objection(quality: PivotQuality, was_deferred: bool, defer: impl FnOnce()) -> Option<Step> {
    match quality {
        PivotQuality::Sound => None,
        PivotQuality::Stale => Some(Step::Retry),
        PivotQuality::Poor if was_deferred => None,
        PivotQuality::Unusable if was_deferred => Some(Step::Verdict(Claim::Undecided)),
        PivotQuality::Poor | PivotQuality::Unusable => {
            defer();
            Some(Step::Continue)
        }
    }
}
