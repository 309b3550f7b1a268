//! Shows how far a run is, on standard error.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};

use crate::warn;

/// The bar of a campaign.
pub const SOLVE_PROGRESS: &str = "{bar:30} {pos}/{len} solves, {elapsed} {wide_msg}";

/// A bar is redrawn this often, so that its clock moves during a long solve.
const TICK: Duration = Duration::from_secs(1);

/// Often enough to show life, and seldom enough to keep a log readable.
const LINE_INTERVAL: Duration = Duration::from_secs(10);

/// A bar, which shows only on a terminal.
pub fn progress_bar(template: &str) -> Result<ProgressBar> {
    let bar = ProgressBar::new(0).with_style(ProgressStyle::with_template(template)?);
    bar.enable_steady_tick(TICK);
    Ok(bar)
}

/// Lines that stand in for a campaign's bar in a log or a pipe.
#[derive(Default)]
pub struct ProgressLines {
    next_due: Mutex<Duration>,
}

impl ProgressLines {
    /// Prints what `bar` would show, if it is hidden and a line is due.
    pub fn update(&self, bar: &ProgressBar) {
        let mut next_due = self.next_due.lock().unwrap_or_else(PoisonError::into_inner);
        let elapsed = bar.elapsed();
        if bar.is_hidden() && elapsed >= *next_due {
            *next_due = elapsed + LINE_INTERVAL;
            let (done, all) = (bar.position(), bar.length().unwrap_or_default());
            warn(&format!("{done}/{all} solves, {} s, at {}", elapsed.as_secs(), bar.message()));
        }
    }
}
