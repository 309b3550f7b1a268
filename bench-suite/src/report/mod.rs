//! One self-contained HTML page on a comparison.

mod charts;
mod html;

use std::fmt::Write;

use anyhow::Result;
use etalu::Winner;
use etalu::text::escape_html;

pub use self::charts::performance_profile;
use self::html::table;
use crate::compare::{Comparison, Metric, Series, number, summarise};
use crate::results::Results;

/// The largest changes listed for each solver; the sortable table has the rest.
const CHANGES_SHOWN: usize = 5;

/// The page for `comparison` of the named `runs`, with the trend over `history`.
pub fn page(comparison: &Comparison, runs: &[(String, Results)], history: &[Results]) -> Result<String> {
    let mut body = String::new();
    for (name, results) in runs {
        writeln!(
            body,
            "<p class=\"run\"><b>{}</b> {}</p>",
            escape_html(name),
            escape_html(&circumstances(results))
        )?;
    }
    if comparison.left_out > 0 {
        writeln!(body, "<p>{} instances that not every solver tried are left out.</p>", comparison.left_out)?;
    }
    let profiles = [Metric::Time, Metric::Pivots].map(|metric| performance_profile(comparison, metric));
    section(&mut body, "Performance profiles", profiles.into_iter().collect::<Result<_>>()?)?;
    writeln!(body, "<h2>Summary</h2>")?;
    summarise(comparison, CHANGES_SHOWN)
        .iter()
        .filter(|summary| !summary.rows.is_empty())
        .for_each(|t| body += &table(t));
    let has_pivots = |place: usize| comparison.series[place].has(Metric::Pivots);
    let scatters = (1..comparison.series.len())
        .filter(|&other| has_pivots(0) && has_pivots(other))
        .map(|other| charts::pivot_scatter(comparison, other));
    section(&mut body, "Pivots, instance by instance", scatters.collect::<Result<_>>()?)?;
    section(&mut body, "Trend", trends(runs, history)?)?;
    writeln!(
        body,
        "<h2>Instances</h2>\n<p>Click a heading to sort by it.</p>\n{}",
        instance_table(comparison)?
    )?;
    Ok(include_str!("page.html").replacen("<!-- body -->", &body, 1))
}

fn circumstances(results: &Results) -> String {
    let Results { date, machine, time_limit, .. } = results;
    let versions: Vec<_> =
        results.solvers.iter().map(|solver| format!("{} {}", solver.name, solver.version)).collect();
    let commit = results.commit.as_deref().unwrap_or("unknown");
    format!(
        "{date}, commit {commit}, {} ({} cores), limit {time_limit} s: {}",
        machine.cpu,
        machine.cores,
        versions.join(", ")
    )
}

fn section(body: &mut String, heading: &str, charts: Vec<String>) -> std::fmt::Result {
    if charts.is_empty() {
        return Ok(());
    }
    writeln!(body, "<h2>{heading}</h2>\n<div class=\"charts\">{}</div>", charts.concat())
}

/// Means over the instances of the present runs, for each earlier run that tried them all.
fn trends(runs: &[(String, Results)], history: &[Results]) -> Result<Vec<String>> {
    let instances = Comparison::new(runs)?.instances;
    let mut all: Vec<_> = history.iter().chain(runs.iter().map(|(_, results)| results)).collect();
    all.sort_by_key(|results| &results.date);
    all.dedup_by(|later, earlier| later.date == earlier.date && later.records == earlier.records);
    let mut points = Vec::new();
    for results in all {
        let Ok(mut comparison) = Comparison::new(&[(String::new(), results.clone())]) else { continue };
        comparison.series.retain(|series| instances.iter().all(|id| series.cells.contains_key(id)));
        if !comparison.series.is_empty() {
            let label = results.commit.as_deref().and_then(|commit| commit.get(..7)).unwrap_or_default();
            points
                .push((format!("{} {label}", results.date.get(..10).unwrap_or_default()), comparison.series));
        }
    }
    if history.is_empty() || points.len() < 2 {
        return Ok(Vec::new());
    }
    let chart = |metric| charts::trend(&points, metric, |series: &Series| series.mean(&instances, metric));
    [Metric::Time, Metric::Pivots].into_iter().map(chart).collect()
}

fn instance_table(comparison: &Comparison) -> Result<String> {
    const METRICS: [Metric; 2] = [Metric::Time, Metric::Pivots];
    let mut text =
        String::from("<div class=\"wide\"><table id=\"instances\"><thead><tr><td colspan=\"2\"></td>");
    for series in &comparison.series {
        write!(text, "<td colspan=\"{}\">{}</td>", METRICS.len(), escape_html(&series.label))?;
    }
    let headings = comparison.series.iter().flat_map(|_| METRICS).map(|metric| ("", metric.label()));
    text += "</tr>\n<tr>";
    for (class, heading) in [("name", "suite"), ("name", "instance")].into_iter().chain(headings) {
        write!(text, "<th class=\"{class}\"><button>{heading}</button></th>")?;
    }
    text += "</tr></thead>\n<tbody>\n";
    for id @ (suite, name) in &comparison.instances {
        write!(
            text,
            "<tr><td class=\"name\">{}</td><td class=\"name\">{}</td>",
            escape_html(suite),
            escape_html(name)
        )?;
        for (cell, metric) in
            comparison.series.iter().flat_map(|series| METRICS.map(|metric| (&series.cells[id], metric)))
        {
            match (&cell.fault, cell.value(metric)) {
                (Some(fault), _) => {
                    write!(text, "<td class=\"fault\" data-value=\"Infinity\">{}</td>", escape_html(fault))?
                }
                (None, Some(value)) if metric == Metric::Pivots => {
                    let other =
                        cell.method.map(|(winner, _)| winner).filter(|&winner| winner != Winner::Simplex);
                    let method =
                        other.map_or(String::new(), |winner| format!("<small>after {winner}</small> "));
                    write!(text, "<td data-value=\"{value}\">{method}{value:.0}</td>")?
                }
                (None, Some(value)) => write!(text, "<td data-value=\"{value}\">{}</td>", number(value))?,
                (None, None) => text += "<td data-value=\"Infinity\">-</td>",
            }
        }
        text += "</tr>\n";
    }
    Ok(text + "</tbody></table></div>")
}
