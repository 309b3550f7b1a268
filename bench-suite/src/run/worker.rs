//! The process in which etalu solves one model for the harness.

use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::Result;
use etalu::Solver;
use etalu::io::{Summary, read_model};

use super::configuration::Configuration;
use super::process::peak_memory;
use crate::results::Measurement;

/// Solves `model` and prints its summary, with the peak memory.
pub fn solve_and_report(model: &Path, configuration: &Configuration, time_limit: Duration) -> Result<()> {
    let mut options = configuration.options()?;
    options.time_limit = Some(time_limit);
    etalu::internals::Allocator::tune(&options);
    let start = Instant::now();
    let model = read_model(model)?.model;
    let read_time = start.elapsed();
    let summary = Summary::of(&Solver::new(model, options).solve(), read_time);
    let measurement =
        Measurement { summary, peak_memory: peak_memory(std::process::id()), ..Measurement::default() };
    Ok(writeln!(std::io::stdout(), "{}", serde_json::to_string(&measurement)?)?)
}
