//! The tables of a comparison.

use etalu::Winner;

use super::series::{Cell, Comparison, InstanceId, Metric, Series};
use super::statistics::{confidence_interval, ratio_of_means};
use super::table::{Table, number};

/// A difference under this factor is neither a win nor a loss.
const TIE_FACTOR: f64 = 1.05;

/// Means for each suite, the peers, etalu's methods, the `most_changes` largest changes of each solver against the base, and
/// the failures.
pub fn summarise(comparison: &Comparison, most_changes: usize) -> Vec<Table> {
    let fastest_peer = comparison.fastest_peer_on_each();
    let lines: Vec<_> = comparison.series.iter().chain(&fastest_peer).collect();
    let mut tables: Vec<_> =
        comparison.suites().map(|(suite, instances)| means(&lines, suite, instances)).collect();
    if tables.len() > 1 {
        tables.push(means(&lines, "all suites", &comparison.instances));
    }
    tables.extend([peers(comparison), methods(comparison)]);
    tables.extend(
        [Metric::Pivots, Metric::Time].map(|metric| largest_changes(comparison, metric, most_changes)),
    );
    tables.push(failures(comparison));
    tables
}

/// A row for each of `lines`, of which the first is the base.
fn means(lines: &[&Series], suite: &str, instances: &[InstanceId]) -> Table {
    let base = lines[0];
    let title = format!("{suite}: shifted geometric means, and ratios to {} with 95% intervals", base.label);
    let figures =
        ["solved", "at limit", "seconds", "ratio", "wins:losses", "pivots", "ratio", "wins:losses", "MB"];
    let mut table = Table::new(title, &["solver"], &figures);
    for (place, series) in lines.iter().enumerate() {
        let count = |test: fn(&Cell) -> bool| instances.iter().filter(|&id| test(&series.cells[id])).count();
        let (solved, at_limit) = (count(|cell| cell.fault.is_none()), count(|cell| cell.hit_time_limit));
        let mut row =
            vec![series.label.clone(), format!("{solved}/{}", instances.len()), at_limit.to_string()];
        for metric in [Metric::Time, Metric::Pivots] {
            row.push(number(series.mean(instances, metric)));
            row.extend(if place == 0 {
                Default::default()
            } else {
                against(base, series, instances, metric)
            });
        }
        row.push(number(series.mean(instances, Metric::Memory)));
        table.rows.push(row);
    }
    table
}

/// The ratio with its interval, and the wins and losses.
fn against(base: &Series, series: &Series, instances: &[InstanceId], metric: Metric) -> [String; 2] {
    let pairs: Vec<_> = series.pairs(base, instances, metric).into_iter().map(|(_, pair)| pair).collect();
    if pairs.is_empty() {
        return Default::default();
    }
    let interval =
        confidence_interval(&pairs, metric.shift()).map(|(low, high)| format!(" ({low:.2}-{high:.2})"));
    let wins = pairs.iter().filter(|&&(base, other)| metric.ratio(other, base) > TIE_FACTOR).count();
    let losses = pairs.iter().filter(|&&(base, other)| metric.ratio(base, other) > TIE_FACTOR).count();
    [
        format!("{:.2}{}", ratio_of_means(&pairs, metric.shift()), interval.unwrap_or_default()),
        format!("{wins}:{losses}"),
    ]
}

fn peers(comparison: &Comparison) -> Table {
    let mut table = Table::new("Peers, each on one thread", &["peer", "method"], &["fastest peer on"]);
    let winners: Vec<_> =
        comparison.instances.iter().filter_map(|id| comparison.fastest_peer_on(id)).collect();
    for series in &comparison.series {
        let Some(peer) = series.peer else { continue };
        let wins = winners.iter().filter(|&&winner| std::ptr::eq(winner, series)).count();
        table.rows.push(vec![series.label.clone(), peer.method(), wins.to_string()]);
    }
    table
}

/// A solver that won everything by the simplex method is left out.
fn methods(comparison: &Comparison) -> Table {
    let figures = ["wins", "interior-point iterations", "first-order steps", "crossover pushes"];
    let mut table = Table::new("The methods that won, with their totals", &["solver", "method"], &figures);
    for series in &comparison.series {
        let wins = || comparison.instances.iter().filter_map(|id| series.cells[id].method);
        if wins().all(|(winner, _)| winner == Winner::Simplex) {
            continue;
        }
        for method in [Winner::Simplex, Winner::InteriorPoint, Winner::FirstOrder] {
            let counts = || wins().filter(|&(winner, _)| winner == method).map(|(_, counts)| counts);
            let totals = (0..3).map(|kind| counts().map(|counts| counts[kind]).sum::<u64>().to_string());
            let names = [series.label.clone(), method.to_string(), counts().count().to_string()];
            table.rows.push(names.into_iter().chain(totals).collect());
        }
    }
    table
}

fn largest_changes(comparison: &Comparison, metric: Metric, most: usize) -> Table {
    let base = &comparison.series[0];
    let title = format!("Largest changes in {} against {}", metric.label(), base.label);
    let mut table = Table::new(title, &["solver", "instance"], &["base", "this", "ratio", "over orders"]);
    for series in &comparison.series[1..] {
        let size = |(before, after)| metric.ratio(before, after).ln().abs();
        let mut pairs = series.pairs(base, &comparison.instances, metric);
        pairs.retain(|&(_, pair)| size(pair) > TIE_FACTOR.ln());
        pairs.sort_by(|left, right| size(right.1).total_cmp(&size(left.1)));
        for (id, (before, after)) in pairs.into_iter().take(most) {
            let standing = match (base.cells[id].spread(metric), series.cells[id].spread(metric)) {
                (Some(old), Some(new)) if old.0 <= new.1 && new.0 <= old.1 => "may be luck",
                (Some(_), Some(_)) => "holds",
                _ => "",
            };
            let (name, ratio) = (format!("{}/{}", id.0, id.1), number(after / before));
            table.rows.push(vec![
                series.label.clone(),
                name,
                number(before),
                number(after),
                ratio,
                standing.into(),
            ]);
        }
    }
    if table.rows.iter().all(|row| row.last().is_some_and(String::is_empty)) {
        table.rows.iter_mut().chain([&mut table.headings]).for_each(|row| _ = row.pop());
    }
    table
}

fn failures(comparison: &Comparison) -> Table {
    let mut table =
        Table::new("Not solved, and counted at the time limit", &["solver", "instance", "reason"], &[]);
    for series in &comparison.series {
        for id @ (suite, name) in &comparison.instances {
            if let Some(fault) = &series.cells[id].fault {
                table.rows.push(vec![series.label.clone(), format!("{suite}/{name}"), fault.clone()]);
            }
        }
    }
    table
}
