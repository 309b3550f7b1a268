//! A first-order method that shares a thread with a simplex solve, and may overtake it.
//!
//! No feature of a model tells reliably whether its pivots will turn dense or degenerate. So the
//! simplex method gets a head start, after which the two take turns by counted work.

use super::first_order::{Approximation, Errors, FirstOrder};
use super::form::Form;
use super::monitor::{Monitor, Stop};
use super::vertex::Vertex;
use crate::profile::Task;

/// The simplex method runs alone for the work of this many first-order steps. Most solves end
/// sooner, and giving up one that would have can cost several times its length.
const HEAD_START_STEPS: u64 = 10_000;

/// With this many columns for each row, nearly all soon drop out of the steps and few pivots are left
/// to do, so the head start is shorter.
const WIDE: usize = 6;
const WIDE_HEAD_START_STEPS: u64 = 1500;

/// It is at least this much work, some 50 ms: less is not worth a second method.
const LEAST_HEAD_START: u64 = 20_000_000;

/// The dual simplex can be expected to take at least this many more pivots for each infeasible row.
const PIVOTS_PER_INFEASIBILITY: u64 = 3;

/// The steps after which the error begins to tell.
const TRIAL_STEPS: usize = 160;

/// The error at which a point is worth giving up a simplex run for.
const TARGET_ERROR: f64 = 3e-4;

/// The share of the duality gap that counts in that error. The gap shows when large costs hide the rest.
const GAP_SHARE: f64 = 0.3;

/// The residual at which a point is worth beginning a run from, once the method has done the work of
/// so many steps. Accuracy is cheap before that and dear after, so it grows as the cube of the work.
const FIRST_TARGET: (f64, f64) = (2e-3, 1000.0);

/// No point with a larger residual is of use.
const LARGEST_RESIDUAL: f64 = 0.1;

/// If the run from its basis takes long too, the method goes on until its error is this much smaller.
const NEXT_TARGET_SHARE: f64 = 0.1;

/// Single precision cannot better a point this accurate, so the method does not overtake again.
const LAST_ERROR: f64 = 1e-6;

pub struct Rival {
    /// `None` during the head start.
    method: Option<FirstOrder>,
    /// The simplex work at which its next turn is due.
    due: u64,
    /// The simplex work and iterations at the last factorization.
    last_work: u64,
    last_iterations: u64,
    least_error: f64,
    /// The error of the last point that it gave.
    given_error: f64,
}

impl Rival {
    pub fn new(form: &Form) -> Self {
        let steps =
            if form.structurals >= WIDE * form.rows { WIDE_HEAD_START_STEPS } else { HEAD_START_STEPS };
        Self {
            method: None,
            due: (steps * FirstOrder::work_per_step(form)).max(LEAST_HEAD_START),
            last_work: 0,
            last_iterations: 0,
            least_error: f64::INFINITY,
            given_error: f64::INFINITY,
        }
    }

    /// Runs the method alone until it has a point. It stays on as the rival of the run from there.
    pub fn leading(form: &Form, monitor: &mut Monitor<'_>) -> Result<(Self, Approximation), Stop> {
        let (mut rival, (residual, steps)) = (Self::new(form), FIRST_TARGET);
        loop {
            let errors = rival.advance(form, 0, monitor)?;
            let spent = monitor.statistics.work as f64 / FirstOrder::work_per_step(form) as f64;
            let target = (residual * (spent / steps).powi(3)).clamp(LAST_ERROR, LARGEST_RESIDUAL);
            let errors = errors.filter(|errors| errors.residual <= target);
            if let Some(point) = errors.and_then(|errors| rival.give(errors, monitor.statistics.work)) {
                return Ok((rival, point));
            }
        }
    }

    /// Ends the head start early if the simplex method, having done `work`, is bound to use it up.
    pub fn foresee(&mut self, work: u64, iterations: u64, vertex: &Vertex, tolerance: f64) {
        if self.method.is_none() && (LEAST_HEAD_START / 2..self.due).contains(&work) {
            let per_pivot = (work - self.last_work) / (iterations - self.last_iterations).max(1);
            let infeasible = vertex.positions().filter(|&at| vertex.primal_violation(at) > tolerance).count();
            if work + PIVOTS_PER_INFEASIBILITY * infeasible as u64 * per_pivot >= self.due {
                self.due = work;
            }
        }
        (self.last_work, self.last_iterations) = (work, iterations);
    }

    /// Takes the turn that it is due once the simplex method has done `work`. Returns its point if
    /// that is now good enough.
    pub fn take_turn(
        &mut self,
        form: &Form,
        work: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Approximation>, Stop> {
        let _timer = Task::FirstOrder.begin();
        while self.due <= work {
            let target = TARGET_ERROR.min(NEXT_TARGET_SHARE * self.given_error);
            let errors = self.advance(form, work, monitor)?.filter(|&errors| error(errors) <= target);
            if let Some(point) = errors.and_then(|errors| self.give(errors, work)) {
                let error = self.given_error;
                monitor.note(&format!("Starting anew from a first-order point, with error {error:.1e}"));
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    /// The point that has these `errors`, after a race of so much `work`.
    fn give(&mut self, errors: Errors, work: u64) -> Option<Approximation> {
        self.given_error = error(errors);
        // The push to a basis, and a short finish, deserve as long as the race has taken.
        self.due = if self.given_error > LAST_ERROR { 2 * work } else { u64::MAX };
        self.method.as_ref().map(|method| method.point().clone())
    }

    /// Takes some steps, and puts the next turn off by the simplex method's share.
    fn advance(&mut self, form: &Form, work: u64, monitor: &mut Monitor<'_>) -> Result<Option<Errors>, Stop> {
        let work_before = self.method.as_ref().map_or(0, FirstOrder::work);
        let method = self.method.get_or_insert_with(|| FirstOrder::new(form));
        let errors = method.advance(form);
        let new_work = method.work() - work_before;
        self.least_error = self.least_error.min(errors.map_or(f64::INFINITY, error));
        let steps = method.steps();
        self.due += (new_work as f64 / self.share(steps)) as u64;
        monitor.statistics.work += new_work;
        monitor.poll_after(work).map(|()| errors)
    }

    /// The method's work for each unit of the simplex method's. The nearer it is, the likelier it is to
    /// win. Its first `steps` show little, and a second point is seldom needed: both get the middle share.
    fn share(&self, steps: usize) -> f64 {
        match self.least_error {
            _ if steps <= TRIAL_STEPS || self.given_error.is_finite() => 0.3,
            ..1e-3 => 1.0,
            1e-3..1e-2 => 0.3,
            1e-2..0.1 => 0.08,
            _ => 0.03,
        }
    }
}

fn error(Errors { residual, gap }: Errors) -> f64 {
    residual.max(GAP_SHARE * gap)
}
