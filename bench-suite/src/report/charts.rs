//! The report's pictures, as SVG.

use anyhow::Result;
use plotters::coord::CoordTranslate;
use plotters::prelude::*;

use crate::compare::{Comparison, Metric, Series, number};

const SIZE: (u32, u32) = (570, 400);
const FONT: (&str, u32) = ("sans-serif", 16);

/// Okabe and Ito's colours, which stay distinct with any kind of colour vision.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
const GRID: RGBColor = RGBColor(228, 231, 237);

/// A profile ends at two to this power; a solver so far behind has as good as failed.
const WIDEST_PROFILE: f64 = 7.0;

/// The points farthest from the diagonal that get their names beside them.
const NAMED_POINTS: usize = 4;

fn draw(
    title: &str,
    paint: impl FnOnce(&mut ChartBuilder<'_, '_, SVGBackend<'_>>) -> Result<()>,
) -> Result<String> {
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        area.fill(&WHITE)?;
        paint(
            ChartBuilder::on(&area)
                .caption(title, (FONT.0, 19))
                .margin(14)
                .x_label_area_size(42)
                .y_label_area_size(62),
        )?;
        area.present()?;
    }
    Ok(svg)
}

/// Draws named lines with a legend.
fn draw_lines<'a, 'b: 'a, C: CoordTranslate<From = (f64, f64)>>(
    chart: &mut ChartContext<'a, SVGBackend<'b>, C>,
    lines: Vec<(&str, Vec<(f64, f64)>)>,
    point_size: u32,
) -> Result<()> {
    // A solver without points keeps its place, and so every solver its colour from chart to chart.
    for (place, (label, points)) in lines.into_iter().enumerate().filter(|(_, line)| !line.1.is_empty()) {
        // Beyond the colours, lines differ by their width.
        let style =
            COLOURS[place % COLOURS.len()].filled().stroke_width(2 + 2 * (place / COLOURS.len()) as u32);
        let drawn = chart.draw_series(LineSeries::new(points, style).point_size(point_size))?;
        drawn.label(label).legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::LowerRight)
        .label_font(FONT)
        .background_style(WHITE.mix(0.85))
        .draw()?;
    Ok(())
}

/// Dolan and Moré's profile: for each solver, the share of instances that it solves within a
/// factor of the best solver on each. Values are shifted as in the means.
pub fn performance_profile(comparison: &Comparison, metric: Metric) -> Result<String> {
    let curves: Vec<_> =
        comparison.series.iter().map(|series| doublings_behind(comparison, series, metric)).collect();
    let width =
        curves.iter().flatten().fold(1.0, |width: f64, &x| width.max(x + 0.1)).ceil().min(WIDEST_PROFILE);
    let share = |count: usize| 100.0 * count as f64 / comparison.instances.len() as f64;
    let steps = |doublings: &[f64]| {
        let shown = &doublings[..doublings.partition_point(|&x| x <= width)];
        let rises =
            shown.iter().enumerate().flat_map(|(count, &x)| [(x, share(count)), (x, share(count + 1))]);
        // The curve starts at its share of wins, not at zero.
        let wins = shown.partition_point(|&x| x == 0.0);
        std::iter::once((0.0, share(wins)))
            .chain(rises.skip(2 * wins))
            .chain([(width, share(shown.len()))])
            .collect()
    };
    draw(&format!("Performance profile: {}", metric.label()), |builder| {
        let mut chart = builder.build_cartesian_2d(0.0..width, 0.0..101.0)?;
        let factor = |x: &f64| format!("{}×", (x.exp2() * 10.0).round() / 10.0);
        let mut mesh = chart.configure_mesh();
        mesh.max_light_lines(0).bold_line_style(GRID).label_style(FONT).x_labels(width as usize + 1);
        mesh.x_label_formatter(&factor).y_label_formatter(&|y| format!("{y:.0}%"));
        mesh.x_desc("within this factor of the best").y_desc("instances solved").draw()?;
        let lines = comparison.series.iter().zip(&curves).map(|(series, curve)| {
            (series.label.as_str(), if series.has(metric) { steps(curve) } else { Vec::new() })
        });
        draw_lines(&mut chart, lines.collect(), 0)
    })
}

/// For each instance that `series` solved, the binary logarithm of its ratio to the best, sorted.
fn doublings_behind(comparison: &Comparison, series: &Series, metric: Metric) -> Vec<f64> {
    let value =
        |series: &Series, id| Some(&series.cells[id]).filter(|cell| cell.fault.is_none())?.value(metric);
    let behind = |id| {
        let best =
            comparison.series.iter().filter_map(|other| value(other, id)).fold(f64::INFINITY, f64::min);
        Some(metric.ratio(best, value(series, id)?).log2())
    };
    let mut doublings: Vec<_> = comparison.instances.iter().filter_map(behind).collect();
    doublings.sort_by(f64::total_cmp);
    doublings
}

/// The pivots of the series at `other` against the base's, on logarithmic axes.
pub fn pivot_scatter(comparison: &Comparison, other: usize) -> Result<String> {
    let (base, series) = (&comparison.series[0], &comparison.series[other]);
    let pairs = series.pairs(base, &comparison.instances, Metric::Pivots).into_iter();
    let mut points: Vec<_> =
        pairs.map(|((_, name), (x, y))| (name.as_str(), (x.max(1.0).log10(), y.max(1.0).log10()))).collect();
    points.sort_by(|(_, left), (_, right)| (right.0 - right.1).abs().total_cmp(&(left.0 - left.1).abs()));
    let end = points.iter().fold(1.0, |end: f64, (_, (x, y))| end.max(*x).max(*y)).floor() + 1.0;
    draw("Pivots: below the line is fewer", |builder| {
        let mut chart = builder.build_cartesian_2d(0.0..end, 0.0..end)?;
        let (count, ticks) = (|x: &f64| format!("{:.0}", 10f64.powf(*x)), end as usize + 1);
        let mut mesh = chart.configure_mesh();
        mesh.max_light_lines(0).bold_line_style(GRID).label_style(FONT).x_labels(ticks).y_labels(ticks);
        mesh.x_label_formatter(&count)
            .y_label_formatter(&count)
            .x_desc(&base.label)
            .y_desc(&series.label)
            .draw()?;
        chart.draw_series(LineSeries::new([(0.0, 0.0), (end, end)], BLACK.mix(0.5)))?;
        let colour = COLOURS[other % COLOURS.len()].mix(0.65).filled();
        chart.draw_series(points.iter().map(|&(_, point)| Circle::new(point, 3, colour)))?;
        let name = |&(name, point): &(&str, _)| {
            EmptyElement::at(point) + Text::new(name.to_owned(), (6, -12), (FONT.0, 14))
        };
        chart.draw_series(points.iter().take(NAMED_POINTS).map(name))?;
        Ok(())
    })
}

/// The `mean` of each solver over labelled runs.
pub fn trend(
    runs: &[(String, Vec<Series>)],
    metric: Metric,
    mean: impl Fn(&Series) -> f64,
) -> Result<String> {
    let mut lines: Vec<(&str, Vec<(f64, f64)>)> = Vec::new();
    for (place, series) in
        runs.iter().enumerate().flat_map(|(place, (_, all))| all.iter().map(move |one| (place, one)))
    {
        let point = Some((place as f64, mean(series))).filter(|(_, mean)| mean.is_finite());
        match lines.iter_mut().find(|(label, _)| *label == series.label) {
            Some((_, points)) => points.extend(point),
            None => lines.push((&series.label, point.into_iter().collect())),
        }
    }
    let top =
        1.1 * lines.iter().flat_map(|(_, points)| points).fold(metric.shift(), |top, point| top.max(point.1));
    draw(&format!("Shifted geometric mean: {}", metric.label()), |builder| {
        let mut chart = builder.build_cartesian_2d(-0.4..runs.len() as f64 - 0.6, 0.0..top)?;
        let run = |x: &f64| {
            runs.get(x.round() as usize).filter(|_| (x - x.round()).abs() < 1e-6).map(|run| run.0.clone())
        };
        let (label, figure) = (|x: &f64| run(x).unwrap_or_default(), |y: &f64| number(*y));
        let mut mesh = chart.configure_mesh();
        mesh.max_light_lines(0).bold_line_style(GRID).label_style((FONT.0, 14)).x_labels(4);
        mesh.x_label_formatter(&label).y_label_formatter(&figure).draw()?;
        draw_lines(&mut chart, lines, 3)
    })
}
