//! Takes a finish that has strayed back to the best basis that it had.
//!
//! On a large optimal face the perturbation alone steers the dual simplex. It may come within a few pivots of the end,
//! and then wander off for thousands. From the same basis, another perturbation mostly does better.

use super::tuning::{STRAY_MULTIPLE, STRAY_SHARE};
use crate::model::{Algorithm, Basis, Method, Monitor};
use crate::simplex::{Role, Simplex, Workspace};

pub struct Backtracking {
    record: Record,
    /// The basis at which that was set.
    best: Option<Basis>,
}

/// The fewest infeasible rows that the run has had.
struct Record {
    count: usize,
    /// The simplex method's work when it last stood there.
    work: u64,
    /// The work that it may take to do better. That doubles with each return, so a run that has to stray comes to its end.
    patience: u64,
}

#[derive(Debug, PartialEq, Eq)]
enum Course {
    Best,
    Tolerable,
    Astray,
}

impl Record {
    fn judge(&mut self, count: usize, work: u64) -> Course {
        if count < self.count {
            (self.count, self.work) = (count, work);
            Course::Best
        } else if count > STRAY_MULTIPLE * self.count && work - self.work > self.patience {
            (self.work, self.patience) = (work, 2 * self.patience);
            Course::Astray
        } else {
            Course::Tolerable
        }
    }
}

impl Backtracking {
    /// For a finish that begins after the race has taken so much `work`.
    pub fn new(work: u64) -> Self {
        let patience = 1 + (STRAY_SHARE * work as f64) as u64;
        Self { record: Record { count: usize::MAX, work: 0, patience }, best: None }
    }

    /// To be called at each pause.
    pub fn watch(&mut self, simplex: &mut Simplex, monitor: &mut Monitor<'_>) {
        if !simplex.is_in_dual_finish() {
            self.best = None;
            return;
        }
        let Workspace { lp, state, .. } = simplex.workspace();
        match (self.record.judge(simplex.infeasibilities(), simplex.work()), &self.best) {
            (Course::Best, _) => self.best = Some(state.to_basis(lp)),
            (Course::Astray, Some(best)) => {
                simplex.end_run(monitor);
                simplex.move_to(best);
                simplex.start(Algorithm::Dual, Role::Finish, monitor);
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_is_astray_when_it_is_far_and_long_from_its_best_and_gets_longer_each_time() {
        let (mut record, far) =
            (Record { count: usize::MAX, work: 0, patience: 100 }, 10 * STRAY_MULTIPLE + 1);
        let pauses =
            [(50, 0), (10, 90), (far, 190), (far - 1, 200), (far, 200), (far, 400), (far, 401), (9, 900)];
        let [best, tolerable, astray] = [Course::Best, Course::Tolerable, Course::Astray];
        assert_eq!(
            pauses.map(|(count, work)| record.judge(count, work)).each_ref(),
            [&best, &best, &tolerable, &tolerable, &astray, &tolerable, &astray, &best]
        );
    }
}
