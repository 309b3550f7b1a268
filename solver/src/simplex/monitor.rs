//! Counts iterations, enforces the limits, and keeps the caller informed.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::time::Instant;

use crate::model::{Event, Options, Progress, Statistics, Status};

/// Work between looks at the clock, a millisecond or so.
const POLL_WORK: u64 = 500_000;

/// A progress report passes over every variable. This much work for each between reports keeps
/// their cost under one percent.
const REPORT_WORK_PER_VARIABLE: u64 = 200;

/// And there is this much at least, some tens of milliseconds.
const LEAST_REPORT_WORK: u64 = 20_000_000;

/// A reason to stop that has nothing to do with the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    TimeLimit,
    IterationLimit,
    Interrupted,
}

impl From<Stop> for Status {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::TimeLimit => Self::TimeLimit,
            Stop::IterationLimit => Self::IterationLimit,
            Stop::Interrupted => Self::Interrupted,
        }
    }
}

/// The clock can only stop a solve, here, and never steers it.
pub struct Monitor<'a> {
    /// Its `work` counts only the simplex runs that have ended.
    pub statistics: Statistics,
    callback: &'a mut dyn FnMut(Event<'_>) -> ControlFlow<()>,
    deadline: Option<Instant>,
    iteration_limit: u64,
    interrupted: bool,
    notes: BTreeSet<String>,
    next_poll: u64,
    next_report: u64,
}

impl<'a> Monitor<'a> {
    pub fn new(
        options: &Options,
        start: Instant,
        callback: &'a mut dyn FnMut(Event<'_>) -> ControlFlow<()>,
    ) -> Self {
        Self {
            statistics: Statistics::default(),
            callback,
            deadline: options.time_limit.and_then(|limit| start.checked_add(limit)),
            iteration_limit: options.iteration_limit.unwrap_or(u64::MAX),
            interrupted: false,
            notes: BTreeSet::new(),
            next_poll: 0,
            next_report: 0,
        }
    }

    /// Sends a line to the log, unless another block or round has already sent the same.
    pub fn note(&mut self, text: &str) {
        if self.notes.insert(text.to_owned()) {
            self.interrupted |= (self.callback)(Event::Note(text)).is_break();
        }
    }

    /// Decides whether presolve may go on.
    pub fn admit_presolve(&mut self) -> Result<(), Stop> {
        self.interrupted |= (self.callback)(Event::Presolving).is_break();
        self.poll()
    }

    /// Decides whether another iteration may begin, in a run that has done `work` on so many `variables`.
    #[inline]
    pub fn admit(
        &mut self,
        work: u64,
        variables: usize,
        progress: impl FnOnce(u64) -> Progress,
    ) -> Result<(), Stop> {
        if self.statistics.iterations >= self.iteration_limit {
            return Err(Stop::IterationLimit);
        }
        let work = self.statistics.work + work;
        if work >= self.next_poll {
            if work >= self.next_report {
                self.next_report = work + LEAST_REPORT_WORK.max(REPORT_WORK_PER_VARIABLE * variables as u64);
                self.interrupted |=
                    (self.callback)(Event::Progress(progress(self.statistics.iterations))).is_break();
            }
            // A stop leaves the next look due, so that every later run stops at once too.
            self.poll()?;
            self.next_poll = work + POLL_WORK;
        }
        Ok(())
    }

    /// Decides whether the solve may go on.
    pub fn poll(&self) -> Result<(), Stop> {
        if self.interrupted {
            Err(Stop::Interrupted)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::TimeLimit)
        } else {
            Ok(())
        }
    }
}
