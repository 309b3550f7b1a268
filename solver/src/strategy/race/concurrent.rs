//! A solve of the same LP on another thread, which a challenger leads.
//!
//! The winner is the one that ends with less counted work, so the race goes the same way on every run.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, TrySendError, sync_channel};
use std::time::Duration;

use super::Race;
use super::tuning::{DELAY, LAG_STEPS, LARGE_ENTRIES, LEAST_LAG, MOST_REPORTS, SET_UP_STEPS};
use crate::first_order::FirstOrder;
use crate::model::{Algorithm, Claim, Method, Monitor, Statistics, Stop};
use crate::profile::Task;
use crate::simplex::{Settings, Simplex, Workspace};
use crate::threads::Threads;
use crate::transform::ScaledLp;

/// The methods that can lead a solve.
const CHALLENGERS: usize = 2;

/// While the other solve is silent, the limits are looked at this often.
const LONGEST_WAIT: Duration = Duration::from_millis(100);

/// What the other thread runs.
#[derive(Clone)]
struct Entrant {
    leader: Algorithm,
    memory_limit: Option<u64>,
    /// Those that neither the main solve nor a challenger's own takes.
    spare_threads: Threads,
}

/// The end of the other solve.
pub struct Finish {
    simplex: Simplex,
    claim: Claim,
    /// Without the simplex method's work.
    statistics: Statistics,
}

impl Finish {
    /// Takes the place of the `main` solve.
    pub fn replace(self, main: &mut Simplex, monitor: &mut Monitor<'_>) -> Claim {
        monitor.note(&format!(
            "A solve by the {} method, on another thread, has ended first",
            self.statistics.method
        ));
        main.end_run(monitor);
        monitor.statistics.add(self.statistics);
        monitor.statistics.work += std::mem::replace(main, self.simplex).work();
        self.claim
    }
}

/// The other solve's work so far.
struct Progress {
    work: u64,
    finish: Option<Box<Finish>>,
}

pub struct Concurrent {
    entrant: Entrant,
    threads: Threads,
    /// The main solve's work when the other starts, and from then on with its lag.
    start: u64,
    /// `None` until then. Dropping it stops the other solve.
    reports: Option<Receiver<Progress>>,
    latest: Progress,
}

impl Concurrent {
    pub fn new(leader: Algorithm, lp: &ScaledLp, memory_limit: Option<u64>, threads: &Threads) -> Self {
        let start = if lp.entries >= LARGE_ENTRIES { 0 } else { DELAY };
        Self {
            entrant: Entrant { leader, memory_limit, spare_threads: threads.without(CHALLENGERS) },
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
        main.use_threads(&Threads::default());
        let (sender, receiver) = sync_channel(MOST_REPORTS);
        let (entrant, lp, settings) = (self.entrant.clone(), Arc::clone(&main.lp), main.settings);
        self.start = main.work() + (LAG_STEPS * FirstOrder::work_per_step(&lp)).max(LEAST_LAG);
        self.reports = Some(receiver);
        self.threads.spawn(move || solve_and_report(&entrant, lp, settings, &sender));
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

impl Entrant {
    /// `None` if it comes to no basis.
    fn solve(
        &self,
        lp: Arc<ScaledLp>,
        settings: Settings,
        monitor: &mut Monitor<'_>,
    ) -> Option<(Simplex, Claim)> {
        let mut race = Race::new(monitor);
        let start = race.lead(self.leader, &lp, self.memory_limit, &self.spare_threads, monitor).ok()??;
        monitor.statistics.work += SET_UP_STEPS * FirstOrder::work_per_step(&lp);
        monitor.poll_after(0).ok()?;
        let mut simplex = Simplex::new(lp, None, settings);
        let claim = race.run_from(start, &mut simplex, monitor);
        Some((simplex, claim))
    }
}

fn solve_and_report(
    entrant: &Entrant,
    lp: Arc<ScaledLp>,
    settings: Settings,
    reports: &SyncSender<Progress>,
) {
    let mut report = |work| match reports.try_send(Progress { work, finish: None }) {
        Err(TrySendError::Disconnected(_)) => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    let mut monitor = Monitor::reporting_work(&mut report);
    if let Some((simplex, claim)) =
        entrant.solve(lp, settings, &mut monitor).filter(|(_, claim)| claim.status().is_some())
    {
        let (work, statistics) = (monitor.statistics.work + simplex.work(), monitor.statistics);
        // The main solve may have ended meanwhile.
        drop(reports.send(Progress { work, finish: Some(Box::new(Finish { simplex, claim, statistics })) }));
    }
}
