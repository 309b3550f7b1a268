//! A second solve of the same LP on another thread.
//!
//! The winner is the one that ends with less counted work, so the race goes the same way on every run.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, TrySendError, sync_channel};
use std::time::Duration;

use super::challenger::Challenger;
use super::tuning::{DELAY, LAG_STEPS, LARGE_ENTRIES, LEAST_LAG, MOST_REPORTS};
use crate::model::{Claim, Method, Monitor, Statistics, Stop};
use crate::profile::Task;
use crate::simplex::{Settings, Simplex, Workspace};
use crate::threads::Threads;
use crate::transform::ScaledLp;

/// While the other solve is silent, the limits are looked at this often.
const LONGEST_WAIT: Duration = Duration::from_millis(100);

/// What the other thread runs. It gives `None` if it is stopped before it has a basis.
pub type Solve = fn(Arc<ScaledLp>, Settings, &mut Monitor<'_>) -> Option<(Simplex, Claim)>;

/// The end of the other solve.
pub struct Finish {
    pub simplex: Simplex,
    pub claim: Claim,
    /// Without the simplex method's work.
    pub statistics: Statistics,
}

/// The other solve's work so far.
struct Progress {
    work: u64,
    finish: Option<Box<Finish>>,
}

pub struct Concurrent {
    solve: Solve,
    threads: Threads,
    /// The main solve's work when the other starts, and from then on with its lag.
    start: u64,
    /// `None` until then. Dropping it stops the other solve.
    reports: Option<Receiver<Progress>>,
    latest: Progress,
}

impl Concurrent {
    pub fn new(solve: Solve, lp: &ScaledLp, threads: &Threads) -> Self {
        let start = if lp.entries >= LARGE_ENTRIES { 0 } else { DELAY };
        Self {
            solve,
            threads: threads.clone(),
            start,
            reports: None,
            latest: Progress { work: 0, finish: None },
        }
    }

    /// Sets the other solve off, once the `main` one has come far enough.
    pub fn start_if_due(&mut self, main: &mut Workspace) {
        if self.reports.is_some() || main.work() < self.start {
            return;
        }
        if self.threads.count() == 1 {
            main.use_threads(&Threads::default());
        }
        let (sender, receiver) = sync_channel(MOST_REPORTS);
        let (solve, lp, settings) = (self.solve, Arc::clone(&main.lp), main.settings);
        self.start = main.work() + (LAG_STEPS * Challenger::work_per_step(&lp)).max(LEAST_LAG);
        self.reports = Some(receiver);
        self.threads.spawn(move || solve_and_report(solve, lp, settings, &sender));
    }

    /// Returns the other solve's finish if it came before the main one had done `work`. Waits until that is known.
    pub fn finish_by(&mut self, work: u64, monitor: &mut Monitor<'_>) -> Result<Option<Box<Finish>>, Stop> {
        let _timer = Task::FirstOrder.begin();
        let Some(reports) = &self.reports else { return Ok(None) };
        while self.latest.work < work.saturating_sub(self.start) {
            let is_in_limit = |finish: &mut Box<Finish>| monitor.has_room_for(finish.statistics.iterations);
            if let finish @ Some(_) = self.latest.finish.take_if(is_in_limit) {
                return Ok(finish);
            }
            monitor.poll()?;
            match reports.recv_timeout(LONGEST_WAIT) {
                Ok(progress) => self.latest = progress,
                Err(RecvTimeoutError::Timeout) => monitor.admit_more()?,
                // A solve that has given up is never waited for again.
                Err(RecvTimeoutError::Disconnected) => {
                    self.latest = Progress { work: u64::MAX, finish: None }
                }
            }
        }
        Ok(None)
    }
}

fn solve_and_report(solve: Solve, lp: Arc<ScaledLp>, settings: Settings, reports: &SyncSender<Progress>) {
    let mut report = |work| match reports.try_send(Progress { work, finish: None }) {
        Err(TrySendError::Disconnected(_)) => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    let mut monitor = Monitor::reporting_work(&mut report);
    if let Some((simplex, claim)) =
        solve(lp, settings, &mut monitor).filter(|(_, claim)| claim.status().is_some())
    {
        let (work, statistics) = (monitor.statistics.work + simplex.work(), monitor.statistics);
        // The main solve may have ended meanwhile.
        drop(reports.send(Progress { work, finish: Some(Box::new(Finish { simplex, claim, statistics })) }));
    }
}
