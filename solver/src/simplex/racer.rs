//! A second solve of the same form on another thread, which begins with the first-order method.
//!
//! The winner is the one that ends with less counted work, so the race goes the same way on every run.

use std::ops::ControlFlow;
use std::sync::mpsc::{Receiver, SyncSender, TrySendError, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};

use super::engine::{Engine, Outcome};
use super::first_order::FirstOrder;
use super::form::Form;
use super::monitor::{Monitor, Stop};
use super::rival::Rival;
use super::settings::{Role, Settings};
use crate::model::Statistics;
use crate::profile::Task;

/// On a form with this many entries, setting up the main solve takes milliseconds, so the racer starts at once.
const LARGE_ENTRIES: usize = 30_000;

/// On a smaller one it waits for as much work, which spares a short solve the thread and its memory.
const DELAY: u64 = 3_000_000;

/// The main solve waits for a racer that has fallen behind. The racer reports only now and then, so it
/// is allowed to lag by the work of this many steps, and by as long as a thread and its memory take to get.
const LAG_STEPS: u64 = 100;
const LEAST_LAG: u64 = 4_000_000;

/// Setting up an engine counts no work of its own, and takes about as long as this many steps.
const SET_UP_STEPS: u64 = 100;

/// Reports that may wait to be read. More are dropped, as the next says all that they would have.
const MOST_REPORTS: usize = 256;

/// The end of the racer's solve.
pub struct Finish {
    pub engine: Engine,
    pub outcome: Outcome,
    /// Without the engine's work.
    pub statistics: Statistics,
}

/// The racer's work so far.
struct Report {
    work: u64,
    finish: Option<Box<Finish>>,
}

pub struct Racer {
    /// The main solve's work when the racer starts, and from then on with its lag.
    start: u64,
    /// `None` until then. Dropping it stops the racer. The lock only keeps a solver `Sync`.
    reports: Option<Mutex<Receiver<Report>>>,
    latest: Report,
}

impl Racer {
    pub fn new(form: &Form) -> Self {
        let start = if form.entries >= LARGE_ENTRIES { 0 } else { DELAY };
        Self { start, reports: None, latest: Report { work: 0, finish: None } }
    }

    /// Returns the racer's finish if it came before the main solve had done `work`.
    pub fn finish_by(&mut self, work: u64, monitor: &Monitor<'_>) -> Result<Option<Box<Finish>>, Stop> {
        let _timer = Task::FirstOrder.begin();
        let Some(reports) = &mut self.reports else { return Ok(None) };
        let reports = reports.get_mut().unwrap_or_else(PoisonError::into_inner);
        let allowance = work.saturating_sub(self.start);
        while self.latest.work < allowance {
            let is_in_limit = |finish: &mut Box<Finish>| monitor.has_room_for(finish.statistics.iterations);
            if let finish @ Some(_) = self.latest.finish.take_if(is_in_limit) {
                return Ok(finish);
            }
            monitor.poll()?;
            // A racer that has given up is never waited for again.
            self.latest = reports.recv().unwrap_or(Report { work: u64::MAX, finish: None });
        }
        Ok(None)
    }
}

impl Engine {
    /// Sets the racer off, if there is one and it is due.
    pub(super) fn start_racer(&mut self) {
        let work = self.work();
        let is_due = |racer: &&mut Racer| racer.reports.is_none() && racer.start <= work;
        let Some(racer) = self.racer.as_mut().filter(is_due) else { return };
        if self.threads.count() == 1 {
            self.tableau.release_helper();
        }
        let ((sender, receiver), form, settings) =
            (sync_channel(MOST_REPORTS), Arc::clone(&self.form), self.settings);
        racer.start = work + (LAG_STEPS * FirstOrder::work_per_step(&form)).max(LEAST_LAG);
        racer.reports = Some(receiver.into());
        self.threads.spawn(move || race(form, settings, &sender));
    }
}

fn race(form: Arc<Form>, settings: Settings, reports: &SyncSender<Report>) {
    let mut report = |work| match reports.try_send(Report { work, finish: None }) {
        Err(TrySendError::Disconnected(_)) => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    let mut monitor = Monitor::reporting_work(&mut report);
    let Ok((rival, point)) = Rival::leading(&form, &mut monitor) else { return };
    monitor.statistics.work += SET_UP_STEPS * FirstOrder::work_per_step(&form);
    if monitor.poll_after(0).is_err() {
        return;
    }
    let mut engine =
        Engine { rival: Some(rival), ..Engine::new(form, None, Settings { threads: 1, ..settings }) };
    let outcome = engine.conclude(Outcome::Overtaken(point), Role::Finish, &mut monitor);
    if let Outcome::Optimal | Outcome::Infeasible(_) | Outcome::Unbounded(_) = outcome {
        let (work, statistics) = (monitor.statistics.work + engine.work(), monitor.statistics);
        // The main solve may have ended meanwhile.
        drop(reports.send(Report { work, finish: Some(Box::new(Finish { engine, outcome, statistics })) }));
    }
}
