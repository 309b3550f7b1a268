//! A first-order method that runs beside a simplex solve which is taking long, and may overtake it.
//!
//! No feature of a model tells reliably whether its pivots will turn dense or degenerate. So the
//! simplex method gets a head start, after which the two share the work, or each has a thread. They
//! meet at points fixed by counted work, which keeps the race deterministic.

use super::first_order::{Approximation, FirstOrder, Runner, STEPS_PER_CHECK};
use super::form::Form;
use super::monitor::{Monitor, Stop};
use super::vertex::Vertex;
use crate::profile::Task;
use crate::threads::{Job, Partner, Threads};

/// The simplex method runs alone for the work of this many first-order steps, about what
/// it takes to reach a useful accuracy.
const HEAD_START_STEPS: u64 = 5000;

/// And for at least this much work, some 50 ms: less is not worth a second method.
const LEAST_HEAD_START: u64 = 20_000_000;

/// The first-order method's work for each unit of the simplex method's, after the head start.
/// The nearer it is, the likelier it is to win. Its first steps show little, and get the middle share.
fn share(error: f64, steps: usize) -> f64 {
    match error {
        ..3e-3 => 1.0,
        3e-2..0.3 if steps > TRIAL_STEPS => 0.08,
        0.3.. if steps > TRIAL_STEPS => 0.03,
        _ => 0.4,
    }
}

/// The steps after which the error begins to tell.
const TRIAL_STEPS: usize = 160;

/// The dual simplex can be expected to take at least this many more pivots for each infeasible row.
const PIVOTS_PER_INFEASIBILITY: u64 = 3;

/// On a thread of its own, a turn is collected once the simplex method has done this share of its
/// work. That is usually at the next factorization, when it has just ended.
const COLLECTION_SHARE: f64 = 0.7;

/// A point this accurate cannot be bettered, so the method does not overtake again.
const LAST_ERROR: f64 = 1e-9;

pub struct Rival {
    /// Has the runner from its first turn on.
    partner: Partner<Box<Runner>>,
    has_thread: bool,
    /// The simplex work at which its next turn is due.
    due: u64,
    /// The simplex work and iterations at the last factorization.
    last_work: u64,
    last_iterations: u64,
    /// The steps that have been counted as work.
    counted_steps: usize,
    least_error: f64,
}

impl Rival {
    pub fn new(form: &Form, threads: Threads) -> Self {
        let has_thread = threads.count() > 0;
        let head_start = (HEAD_START_STEPS * FirstOrder::work_per_step(form)).max(LEAST_HEAD_START);
        Self {
            partner: Partner::new(threads),
            has_thread,
            due: head_start,
            last_work: 0,
            last_iterations: 0,
            counted_steps: 0,
            least_error: f64::INFINITY,
        }
    }

    /// Ends the head start early if the simplex method, having done `work`, is bound to use it up.
    pub fn foresee(&mut self, work: u64, iterations: u64, vertex: &Vertex, tolerance: f64) {
        if self.counted_steps == 0 && (LEAST_HEAD_START / 2..self.due).contains(&work) {
            let per_pivot = (work - self.last_work) / (iterations - self.last_iterations).max(1);
            let infeasible = vertex.positions().filter(|&at| vertex.primal_violation(at) > tolerance).count();
            if work + PIVOTS_PER_INFEASIBILITY * infeasible as u64 * per_pivot >= self.due {
                self.due = work;
            }
        }
        self.last_iterations = iterations;
    }

    pub fn is_due(&self, work: u64) -> bool {
        self.due <= work
    }

    /// Takes the turn that it is due once the simplex method has done `work`. Returns its point if
    /// that is now good enough. On a thread of its own, it reports on each turn at the next call.
    pub fn take_turn(
        &mut self,
        form: &Form,
        work: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Approximation>, Stop> {
        let _timer = Task::FirstOrder.begin();
        let interval = work - std::mem::replace(&mut self.last_work, work);
        let step_work = FirstOrder::work_per_step(form);
        while self.is_due(work) {
            let mut runner = self.partner.collect().unwrap_or_else(|| Box::new(Runner::new(form)));
            let new_steps = runner.steps() - std::mem::replace(&mut self.counted_steps, runner.steps());
            monitor.statistics.work += new_steps as u64 * step_work;
            monitor.poll()?;
            let point = runner.has_arrived().then(|| self.overtake(&mut runner, work, monitor));
            if point.is_none() && self.has_thread {
                let steps = (interval / step_work).max(STEPS_PER_CHECK as u64);
                runner.allow(steps as usize);
                self.due = work + (COLLECTION_SHARE * (steps * step_work) as f64) as u64;
            } else if point.is_none() {
                self.run_here(&mut runner, step_work);
            }
            self.partner.post(runner);
            if point.is_some() {
                return Ok(point);
            }
        }
        Ok(None)
    }

    /// Takes some steps on this thread, and puts the next turn off by the simplex method's share.
    fn run_here(&mut self, runner: &mut Box<Runner>, step_work: u64) {
        let steps_before = runner.steps();
        runner.allow(STEPS_PER_CHECK);
        runner.run();
        self.least_error = self.least_error.min(runner.error());
        if !runner.has_arrived() {
            self.due +=
                ((STEPS_PER_CHECK as u64 * step_work) as f64 / share(self.least_error, steps_before)) as u64;
        }
    }

    fn overtake(&mut self, runner: &mut Runner, work: u64, monitor: &mut Monitor<'_>) -> Approximation {
        let (steps, error) = (runner.steps(), runner.error());
        monitor.note(&format!("Starting anew from a first-order point: {steps} steps, error {error:.1e}"));
        // The push to a basis, and a short finish, deserve as long as the race has taken.
        self.due = if error > LAST_ERROR { 2 * work } else { u64::MAX };
        runner.take_point()
    }
}
