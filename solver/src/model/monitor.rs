//! Counts iterations, enforces the limits, and keeps the caller informed.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::time::Instant;

use super::{Event, InteriorProgress, Options, Progress, Statistics, Status};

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
    /// A recovery has used up its work.
    WorkLimit,
}

impl From<Stop> for Status {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::TimeLimit => Self::TimeLimit,
            Stop::IterationLimit => Self::IterationLimit,
            Stop::Interrupted => Self::Interrupted,
            Stop::WorkLimit => Self::NumericalFailure,
        }
    }
}

/// Who hears of the solve's progress, and may stop it.
enum Listener<'a> {
    Events(&'a mut dyn FnMut(Event<'_>) -> ControlFlow<()>),
    /// Is told all the work so far, at each look at the clock.
    Work(&'a mut dyn FnMut(u64) -> ControlFlow<()>),
}

/// The clock can only stop a solve, here, and never steers it.
pub struct Monitor<'a> {
    /// Its `work` counts only the simplex runs that have ended.
    pub statistics: Statistics,
    /// The total work at which a simplex run is stopped.
    pub work_limit: u64,
    listener: Listener<'a>,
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
            deadline: options.time_limit.and_then(|limit| start.checked_add(limit)),
            iteration_limit: options.iteration_limit.unwrap_or(u64::MAX),
            ..Self::unlimited(Listener::Events(callback))
        }
    }

    /// For a solve that has no limits and no log, and that only `listener` can stop.
    pub fn reporting_work(listener: &'a mut dyn FnMut(u64) -> ControlFlow<()>) -> Self {
        Self::unlimited(Listener::Work(listener))
    }

    fn unlimited(listener: Listener<'a>) -> Self {
        Self {
            statistics: Statistics::default(),
            listener,
            work_limit: u64::MAX,
            deadline: None,
            iteration_limit: u64::MAX,
            interrupted: false,
            notes: BTreeSet::new(),
            next_poll: 0,
            next_report: 0,
        }
    }

    /// Sends a line to the log, unless another block or round has already sent the same.
    pub fn note(&mut self, text: &str) {
        if self.notes.insert(text.to_owned()) {
            self.announce(Event::Note(text));
        }
    }

    /// Decides whether presolve may go on.
    pub fn admit_presolve(&mut self) -> Result<(), Stop> {
        self.announce(Event::Presolving);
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
        let total = self.statistics.work + work;
        if total >= self.next_poll {
            if total >= self.work_limit {
                return Err(Stop::WorkLimit);
            }
            if total >= self.next_report {
                self.next_report = total + LEAST_REPORT_WORK.max(REPORT_WORK_PER_VARIABLE * variables as u64);
                self.announce(Event::Progress(progress(self.statistics.iterations)));
            }
            // A stop leaves the next look due, so that every later run stops at once too.
            self.poll_after(work)?;
            self.next_poll = total + POLL_WORK;
        }
        Ok(())
    }

    /// Decides whether a long step of another method may go on.
    pub fn admit_more(&mut self) -> Result<(), Stop> {
        self.announce(Event::Working);
        self.poll_after(0)
    }

    /// Decides whether the interior-point method may go on from here.
    pub fn admit_interior_step(&mut self, progress: InteriorProgress) -> Result<(), Stop> {
        self.announce(Event::InteriorPoint(progress));
        self.poll()
    }

    /// Decides whether another round of refinement may begin.
    pub fn admit_refinement(&mut self) -> Result<(), Stop> {
        self.announce(Event::Refining);
        if self.statistics.work >= self.work_limit { Err(Stop::WorkLimit) } else { self.poll() }
    }

    /// Counts `work` on an exact proof, which has found so many `bits` of its numbers, and decides whether it may go on.
    #[cfg(feature = "exact")]
    #[inline]
    pub fn admit_proof(&mut self, work: usize, bits: usize) -> Result<(), Stop> {
        self.statistics.work += work as u64;
        if self.statistics.work >= self.next_poll {
            let (iterations, digits) =
                (self.statistics.iterations, (bits as f64 * std::f64::consts::LOG10_2) as u64);
            self.announce(Event::Proving(super::ProofProgress { iterations, digits }));
            if self.statistics.work >= self.work_limit {
                return Err(Stop::WorkLimit);
            }
            self.poll()?;
            self.next_poll = self.statistics.work + POLL_WORK;
        }
        Ok(())
    }

    /// Whether so many more `iterations` are within the limit.
    pub fn has_room_for(&self, iterations: u64) -> bool {
        self.statistics.iterations + iterations <= self.iteration_limit
    }

    fn announce(&mut self, event: Event<'_>) {
        if let Listener::Events(callback) = &mut self.listener {
            self.interrupted |= callback(event).is_break();
        }
    }

    /// Decides whether a run that has done `work` may go on.
    pub fn poll_after(&mut self, work: u64) -> Result<(), Stop> {
        if let Listener::Work(listener) = &mut self.listener {
            self.interrupted |= listener(self.statistics.work + work).is_break();
        }
        self.poll()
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
