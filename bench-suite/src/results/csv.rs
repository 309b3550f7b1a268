//! Results as a table for a spreadsheet.

use std::borrow::Cow;
use std::path::Path;

use anyhow::Result;
use etalu::text::spreadsheet_text;
use serde::Serialize;

use super::{Record, Results, Verdict};
use crate::files::write_whole;

#[derive(Serialize)]
struct Row<'a> {
    suite: Cow<'a, str>,
    instance: Cow<'a, str>,
    permutation: u64,
    solver: Cow<'a, str>,
    repeat: u64,
    verdict: Verdict,
    status: Cow<'a, str>,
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
    version: Cow<'a, str>,
    commit: Cow<'a, str>,
    cpu: Cow<'a, str>,
    date: &'a str,
    method: Option<etalu::Winner>,
    interior_point_iterations: Option<u64>,
    first_order_steps: Option<u64>,
    crossover_pushes: Option<u64>,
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

    fn row<'a>(&'a self, record: &'a Record) -> Row<'a> {
        let Record { key, verdict, objective_error, measurement } = record;
        let phases = measurement.pivots_by_phase;
        Row {
            suite: spreadsheet_text(&key.suite),
            instance: spreadsheet_text(&key.instance),
            permutation: key.permutation,
            solver: spreadsheet_text(&key.solver),
            repeat: key.repeat,
            verdict: *verdict,
            status: spreadsheet_text(&measurement.status),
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
            version: spreadsheet_text(
                self.solvers.iter().find(|solver| solver.name == key.solver).map_or("", |s| &s.version),
            ),
            commit: spreadsheet_text(self.commit.as_deref().unwrap_or_default()),
            cpu: spreadsheet_text(&self.machine.cpu),
            date: &self.date,
            method: measurement.method,
            interior_point_iterations: measurement.interior_point_iterations,
            first_order_steps: measurement.first_order_steps,
            crossover_pushes: measurement.crossover_pushes,
        }
    }
}
