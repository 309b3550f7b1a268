//! Ctrl-C: the first one during a solve asks it to stop, and any other ends the process.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::command::exit::Exit;
use crate::command::{console, output};

static SOLVE_HAS_BEGUN: AtomicBool = AtomicBool::new(false);
static STOP_REQUESTED: AtomicBool = AtomicBool::new(false);

pub fn install_handler() {
    if let Err(error) = ctrlc::set_handler(handle) {
        console::complain("warning", &format_args!("Ctrl-C will end the solve without a report: {error}"));
    }
}

/// From here on there is a basis worth reporting.
pub fn begin_solve() {
    SOLVE_HAS_BEGUN.store(true, Ordering::Relaxed);
}

pub fn stop_requested() -> bool {
    STOP_REQUESTED.load(Ordering::Relaxed)
}

/// Runs on a thread of its own, not in the signal handler. It prints nothing, as that could block.
fn handle() {
    if !SOLVE_HAS_BEGUN.load(Ordering::Relaxed) || STOP_REQUESTED.swap(true, Ordering::Relaxed) {
        let _no_new_drafts = output::discard_draft();
        std::process::exit(Exit::Stopped as i32);
    }
}
