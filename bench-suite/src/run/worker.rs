//! The process in which etalu solves one model for the harness.

use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::Result;
use etalu::Solver;
use etalu::io::{Report, read_model};

use super::configuration::Configuration;
use super::process::peak_memory;

/// Solves `model` and prints what `etalu solve --json` would, with the peak memory.
pub fn solve_and_report(model: &Path, configuration: &Configuration, time_limit: Duration) -> Result<()> {
    let mut options = configuration.options()?;
    options.time_limit = Some(time_limit);
    let start = Instant::now();
    etalu::internals::tune_allocator_for_file(model);
    let model = read_model(model)?.model;
    etalu::internals::tune_allocator_for(&model);
    let read_time = start.elapsed();
    let mut solver = Solver::new(model, options);
    let solution = solver.solve();

    let mut summary = Vec::new();
    Report::new(solver.model(), &solution).with_read_time(read_time).write_summary(&mut summary)?;
    let mut summary: serde_json::Value = serde_json::from_slice(&summary)?;
    summary["peak_memory"] = peak_memory(std::process::id()).into();
    Ok(writeln!(std::io::stdout(), "{summary}")?)
}
