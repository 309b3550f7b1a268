//! Holds a run against a baseline by counts alone, so that a busy machine cannot fail it.

mod instructions;
#[cfg(test)]
mod tests;

use anyhow::Result;

pub use self::instructions::{count_instructions, instruction_counts_compare};
use crate::compare::{Comparison, InstanceId, Metric, Series, Table, number};
use crate::results::Results;

/// A suite's mean may rise by this factor.
const MEAN_LIMIT: f64 = 1.03;

/// One instance may rise by less than this factor.
const INSTANCE_LIMIT: f64 = 2.0;

/// Instruction counts hardly vary, so one instance is held much tighter.
const INSTRUCTION_LIMIT: f64 = 1.10;

/// An instance is sizeable from this many of a metric's shifts on: 500 pivots, or 5 million work
/// units. Below that a count can double by luck.
const SIZEABLE_SHIFTS: f64 = 50.0;

/// Moves under this factor are not listed.
const NOTABLE: f64 = 1.01;

/// The most moves listed for each metric.
const MOST_MOVES: usize = 10;

/// The gate's decision, with what moved.
pub struct Judgement {
    /// Each reason to fail; none if the gate passes.
    pub failures: Vec<String>,
    /// The suites' means, and the instances that moved most.
    pub tables: Vec<Table>,
}

/// Judges `current` against `baseline`. Each has one solver.
pub fn judge(baseline: &Results, current: &Results) -> Result<Judgement> {
    let comparison =
        Comparison::new(&[("baseline".into(), baseline.clone()), ("now".into(), current.clone())])?;
    let [before, after] = &comparison.series[..] else {
        anyhow::bail!("a baseline must have exactly one solver")
    };
    let mut failures = Vec::new();
    for (id @ (suite, name), cell) in &after.cells {
        if let Some(fault) = &cell.fault {
            failures.push(format!("{suite}/{name}: {fault}"));
        } else if !before.cells.contains_key(id) {
            failures.push(format!("{suite}/{name} is not in the baseline"));
        }
    }
    let mut means =
        Table::new("Shifted geometric means", &["suite", "count"], &["baseline", "now", "change"]);
    let mut moves = Table::new("What moved most", &["instance", "count"], &["baseline", "now", "change"]);
    for metric in [Metric::Pivots, Metric::Work, Metric::Instructions] {
        for (suite, instances) in comparison.suites() {
            let shared: Vec<_> =
                after.pairs(before, instances, metric).into_iter().map(|(id, _)| id.clone()).collect();
            let (old, new) = (before.mean(&shared, metric), after.mean(&shared, metric));
            if !shared.is_empty() {
                means.rows.push(row(suite.to_owned(), metric, old, new));
            }
            if new > MEAN_LIMIT * old {
                failures.push(format!("{suite}: mean {} {}", metric.label(), change(old, new)));
            }
        }
        judge_instances(before, after, &comparison.instances, metric, &mut moves, &mut failures);
    }
    Ok(Judgement { failures, tables: vec![means, moves] })
}

fn judge_instances(
    before: &Series,
    after: &Series,
    instances: &[InstanceId],
    metric: Metric,
    moves: &mut Table,
    failures: &mut Vec<String>,
) {
    let size = |(old, new)| metric.ratio(old, new).ln().abs();
    let mut pairs = after.pairs(before, instances, metric);
    pairs.retain(|&(_, pair)| size(pair) > NOTABLE.ln());
    pairs.sort_by(|left, right| size(right.1).total_cmp(&size(left.1)));
    let limit = if metric == Metric::Instructions { INSTRUCTION_LIMIT } else { INSTANCE_LIMIT };
    for (place, ((suite, name), (old, new))) in pairs.into_iter().enumerate() {
        if place < MOST_MOVES {
            moves.rows.push(row(format!("{suite}/{name}"), metric, old, new));
        }
        // Rounding undoes the noise of taking a mean over one order.
        if new >= SIZEABLE_SHIFTS * metric.shift() && new.round() >= limit * old.round() {
            failures.push(format!("{suite}/{name}: {} {}", metric.label(), change(old, new)));
        }
    }
}

fn row(name: String, metric: Metric, old: f64, new: f64) -> Vec<String> {
    vec![name, metric.label().to_owned(), number(old), number(new), change(old, new)]
}

fn change(old: f64, new: f64) -> String {
    format!("{:+.1}%", if new == old { 0.0 } else { 100.0 * (new / old - 1.0) })
}

/// `results` without what differs from run to run, so that a renewed baseline shows only real changes.
pub fn as_baseline(mut results: Results) -> Results {
    for record in &mut results.records {
        (record.measurement.seconds, record.measurement.peak_memory) = (None, None);
    }
    results
}
