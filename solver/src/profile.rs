//! Where the time of a solve goes.
//!
//! A function names its task in its first line, and the time until it returns is charged to that
//! task, less what the functions that it calls charge to others. The clock belongs to the thread,
//! so nothing has to be passed around, and while it is off a task costs one predictable branch.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

macro_rules! tasks {
    ($($task:ident $name:literal,)*) => {
        /// A step of the solve.
        #[derive(Clone, Copy)]
        #[cfg_attr(not(feature = "exact"), expect(dead_code, reason = "one task is that feature's"))]
        pub enum Task { $($task),* }

        const NAMES: &[&str] = &[$($name),*];
    };
}

tasks! {
    Presolve "presolve",
    SetUp "set-up",
    Network "network",
    FirstOrder "first-order",
    Ordering "ordering",
    Cholesky "cholesky",
    NewtonSolve "newton-solve",
    InteriorPoint "interior-point",
    Crossover "crossover",
    Factorize "factorize",
    Recompute "recompute",
    Pricing "pricing",
    Btran "btran",
    PivotRow "pivot-row",
    RatioTest "ratio-test",
    Ftran "ftran",
    EdgeWeights "edge-weights",
    UpdateVectors "update-vectors",
    UpdateFactors "update-factors",
    Postsolve "postsolve",
    Refine "refine",
    Exact "exact",
    Check "check",
}

/// The time that a solve spent in one kind of step.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct StepTime {
    /// The step's name. The set of steps may change.
    pub step: &'static str,
    /// How often it began.
    pub calls: u64,
    /// Its time, without the steps inside it.
    pub seconds: f64,
}

struct Clock {
    running: Task,
    since: Instant,
    totals: [(u64, Duration); NAMES.len()],
}

thread_local! {
    static IS_ON: Cell<bool> = const { Cell::new(false) };
    static CLOCK: RefCell<Option<Clock>> = const { RefCell::new(None) };
}

/// Runs `solve` with the clock on. Time that no task claims counts as set-up.
pub fn measure<T>(solve: impl FnOnce() -> T) -> (T, Vec<StepTime>) {
    let fresh = Clock { running: Task::SetUp, since: Instant::now(), totals: Default::default() };
    // A callback may run a solve of its own.
    let (was_on, outer) = (IS_ON.replace(true), CLOCK.replace(Some(fresh)));
    let result = solve();
    switch_to(Task::SetUp, 1);
    IS_ON.set(was_on);
    let totals = CLOCK.replace(outer).into_iter().flat_map(|clock| clock.totals);
    let step_time =
        |(&step, (calls, time)): (_, (_, Duration))| StepTime { step, calls, seconds: time.as_secs_f64() };
    (result, NAMES.iter().zip(totals).map(step_time).filter(|time| time.calls > 0).collect())
}

/// Charges time to a task until it is dropped. It holds the task that it interrupted.
#[must_use]
pub struct Timer(Option<Task>);

impl Task {
    #[inline]
    pub fn begin(self) -> Timer {
        Timer(if IS_ON.get() { switch_to(self, 1) } else { None })
    }
}

impl Drop for Timer {
    #[inline]
    fn drop(&mut self) {
        if let Some(interrupted) = self.0 {
            switch_to(interrupted, 0);
        }
    }
}

#[cold]
fn switch_to(task: Task, calls: u64) -> Option<Task> {
    CLOCK.with_borrow_mut(|clock| {
        let (clock, now) = (clock.as_mut()?, Instant::now());
        clock.totals[clock.running as usize].1 += now - std::mem::replace(&mut clock.since, now);
        clock.totals[task as usize].0 += calls;
        Some(std::mem::replace(&mut clock.running, task))
    })
}
