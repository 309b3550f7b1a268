//! Keeps Python informed, and hears of Ctrl-C, while a solve runs without the GIL.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use etalu::Event;
use pyo3::prelude::*;

/// Between looks for a signal. Taking the GIL from a busy thread costs 5 ms.
const PULSE: Duration = Duration::from_millis(100);

/// A stage, its iterations, and its objective with the primal and dual infeasibility. What it lacks is NaN.
type Snapshot = (String, u64, [f64; 3]);

pub struct Listener {
    /// Has the methods `note` and `progress`, which return whether to stop.
    audience: Option<Py<PyAny>>,
    last_pulse: Instant,
    error: Option<PyErr>,
}

impl Listener {
    pub fn new(audience: Option<Py<PyAny>>) -> Self {
        Self { audience, last_pulse: Instant::now(), error: None }
    }

    pub fn hear(&mut self, event: Event<'_>) -> ControlFlow<()> {
        if self.error.is_some() {
            return ControlFlow::Break(());
        }
        let is_news = matches!(event, Event::Note(_) | Event::Progress(_) | Event::InteriorPoint(_));
        if !(is_news && self.audience.is_some()) && self.last_pulse.elapsed() < PULSE {
            return ControlFlow::Continue(());
        }
        let stops = Python::attach(|py| self.tell(py, event)).unwrap_or_else(|error| {
            self.error = Some(error);
            true
        });
        self.last_pulse = Instant::now();
        if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Raises what a signal's handler or the audience has raised.
    pub fn finish(self) -> PyResult<()> {
        self.error.map_or(Ok(()), Err)
    }

    fn tell(&self, py: Python<'_>, event: Event<'_>) -> PyResult<bool> {
        py.check_signals()?;
        let Some(audience) = &self.audience else { return Ok(false) };
        match event {
            Event::Note(note) => audience.call_method1(py, "note", (note,)),
            _ => audience.call_method1(py, "progress", snapshot(event)),
        }?
        .is_truthy(py)
    }
}

fn snapshot(event: Event<'_>) -> Snapshot {
    let bare = |stage: &str, iterations| (stage.to_owned(), iterations, [f64::NAN; 3]);
    match event {
        Event::Progress(at) => (
            at.phase.to_string(),
            at.iterations,
            [at.objective, at.primal_infeasibility, at.dual_infeasibility],
        ),
        Event::InteriorPoint(at) => (
            "interior-point".to_owned(),
            at.iterations,
            [at.primal_objective, at.primal_residual, at.dual_residual],
        ),
        Event::Proving(at) => bare("proving", at.iterations),
        Event::Presolving => bare("presolving", 0),
        Event::Refining => bare("refining", 0),
        _ => bare("working", 0),
    }
}
