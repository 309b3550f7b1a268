//! A first-order method that runs beside a simplex solve which is taking long, and may overtake it.
//!
//! No feature of a model tells reliably whether its pivots will turn dense or degenerate. So the
//! simplex method gets a head start, after which the two share the work. They take turns by counted
//! work, which keeps the race deterministic.

use super::first_order::{Approximation, FirstOrder};
use super::form::Form;
use super::monitor::{Monitor, Stop};
use crate::profile::Task;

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
        3e-2.. if steps > 400 => 0.1,
        _ => 0.4,
    }
}

/// The relative error at which a point is worth pushing to a basis.
const TARGET_ERROR: f64 = 1e-4;

/// The error often stagnates near the target, so that is relaxed in step with the steps beyond
/// this many, up to tenfold.
const PATIENCE_STEPS: f64 = 1000.0;
const MOST_RELAXATION: f64 = 10.0;

/// If the run from its basis takes long too, the method goes on until its error is this much smaller.
const NEXT_TARGET_SHARE: f64 = 0.1;

/// A point this accurate cannot be bettered, so the method does not overtake again.
const LAST_ERROR: f64 = 1e-9;

pub struct Rival {
    /// Built when its first turn comes.
    method: Option<Box<FirstOrder>>,
    /// The simplex work at which its next turn is due.
    due: u64,
    least_error: f64,
    /// The error at which it last overtook.
    last_error: f64,
}

impl Rival {
    pub fn new(form: &Form) -> Self {
        let head_start =
            (tune!("HS", HEAD_START_STEPS) as u64 * FirstOrder::work_per_step(form)).max(LEAST_HEAD_START);
        Self { method: None, due: head_start, least_error: f64::INFINITY, last_error: f64::INFINITY }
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
        while self.due <= work && self.last_error > LAST_ERROR {
            let method = self.method.get_or_insert_with(|| Box::new(FirstOrder::new(form)));
            let before = method.steps();
            let error = method.advance();
            let cost = (method.steps() - before) as u64 * FirstOrder::work_per_step(form);
            self.least_error = self.least_error.min(error);
            self.due += (cost as f64 / share(self.least_error, method.steps()) / tune!("SH", 1)) as u64;
            monitor.statistics.work += cost;
            monitor.poll()?;
            let relaxation = (method.steps() as f64 / PATIENCE_STEPS).clamp(1.0, MOST_RELAXATION);
            if error <= (relaxation * TARGET_ERROR).min(NEXT_TARGET_SHARE * self.last_error) {
                monitor.note(&format!(
                    "Starting anew from a first-order point: {} steps, error {error:.1e}",
                    method.steps()
                ));
                // The push to a basis, and a short finish, deserve as long as the race has taken.
                (self.due, self.last_error) = (2 * work, error);
                return Ok(Some(method.approximation()));
            }
        }
        Ok(None)
    }
}
