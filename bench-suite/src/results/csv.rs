//! Results as a table for a spreadsheet.

use std::path::Path;

use anyhow::Result;
use serde::Serialize;

use super::{Record, Results, Verdict};
use crate::files::write_whole;

#[derive(Serialize)]
struct Row<'a> {
    suite: String,
    instance: String,
    permutation: u64,
    solver: String,
    repeat: u64,
    verdict: Verdict,
    status: String,
    objective: Option<f64>,
    objective_error: Option<f64>,
    iterations: Option<u64>,
    dual_phase1: Option<u64>,
    dual_phase2: Option<u64>,
    primal_phase1: Option<u64>,
    primal_phase2: Option<u64>,
    degenerate_pivots: Option<u64>,
    lexicographic_pivots: Option<u64>,
    refactorizations: Option<u64>,
    work: Option<u64>,
    read_seconds: Option<f64>,
    solve_seconds: Option<f64>,
    peak_memory: Option<u64>,
    version: String,
    commit: String,
    cpu: String,
    date: &'a str,
}

/// A spreadsheet takes a cell for a formula, a number or a date by how it looks. A leading
/// apostrophe keeps it text.
fn as_text(text: &str) -> String {
    let starts_like_formula =
        text.starts_with(|first: char| "=+-@'".contains(first) || first.is_whitespace());
    let looks_numeric =
        text.parse::<f64>().is_ok() || text.chars().all(|c| c.is_ascii_digit() || ".,-/:% ".contains(c));
    if !text.is_empty() && (starts_like_formula || looks_numeric) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}

impl Results {
    /// Writes a row for each record.
    pub fn write_csv(&self, path: &Path) -> Result<()> {
        write_whole(path, |file| {
            let mut table = csv::Writer::from_writer(file);
            self.records.iter().try_for_each(|record| table.serialize(self.row(record)))?;
            Ok(table.flush()?)
        })
    }

    fn row(&self, record: &Record) -> Row<'_> {
        let Record { key, verdict, objective_error, measurement } = record;
        let phases = measurement.pivots_by_phase;
        Row {
            suite: as_text(&key.suite),
            instance: as_text(&key.instance),
            permutation: key.permutation,
            solver: as_text(&key.solver),
            repeat: key.repeat,
            verdict: *verdict,
            status: as_text(&measurement.status),
            objective: measurement.objective,
            objective_error: *objective_error,
            iterations: measurement.iterations,
            dual_phase1: phases.map(|phases| phases.dual_phase1),
            dual_phase2: phases.map(|phases| phases.dual_phase2),
            primal_phase1: phases.map(|phases| phases.primal_phase1),
            primal_phase2: phases.map(|phases| phases.primal_phase2),
            degenerate_pivots: measurement.degenerate_pivots,
            lexicographic_pivots: measurement.lexicographic_pivots,
            refactorizations: measurement.refactorizations,
            work: measurement.work,
            read_seconds: measurement.seconds.and_then(|seconds| seconds.read),
            solve_seconds: measurement.solve_seconds(),
            peak_memory: measurement.peak_memory,
            version: as_text(
                self.solvers.iter().find(|solver| solver.name == key.solver).map_or("", |s| &s.version),
            ),
            commit: as_text(self.commit.as_deref().unwrap_or_default()),
            cpu: as_text(&self.machine.cpu),
            date: &self.date,
        }
    }
}
