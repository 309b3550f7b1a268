//! Axes with round ticks.

use super::canvas::{Canvas, Place};
use super::geometry::Window;
use crate::text::RoundTrip;

/// The most ticks along an axis.
const MOST_TICKS: f64 = 8.0;

/// The round numbers along an axis of the window, each with its share of the way.
fn ticks(window: &Window, axis: usize) -> Vec<(f64, String)> {
    let (low, high) = (window.low[axis].to_f64_fast(), window.high[axis].to_f64_fast());
    let exponent = ((high - low) / MOST_TICKS).log10().floor();
    let fits = |digit: &f64| (high - low) / (digit * 10_f64.powf(exponent)) <= MOST_TICKS;
    let digit = [1.0, 2.0, 5.0].into_iter().find(fits).unwrap_or(10.0);
    let first = (low / (digit * 10_f64.powf(exponent))).ceil();
    // Going through text gives 0.3, where a product would give 0.30000000000000004.
    let value = |count: u8| format!("{}e{exponent}", (first + f64::from(count)) * digit).parse::<f64>().ok();
    let values = (0..=MOST_TICKS as u8).filter_map(value).filter(|&value| value <= high);
    values.map(|value| ((value - low) / (high - low), RoundTrip(value + 0.0).to_string())).collect()
}

/// A frame with a grid.
pub fn draw_in_plane(canvas: &mut Canvas, window: &Window, names: &[&str]) {
    for (share, text) in ticks(window, 0) {
        canvas.line("grid", [share, 0.0, 0.0], [share, 1.0, 0.0]);
        canvas.note("tick", [share, 0.0, 0.0], (0.0, 12.0), 0.5, &text);
    }
    for (share, text) in ticks(window, 1) {
        canvas.line("grid", [0.0, share, 0.0], [1.0, share, 0.0]);
        canvas.note("tick", [0.0, share, 0.0], (-5.0, 0.0), 1.0, &text);
    }
    canvas.polygon("axis", &[[0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]]);
    canvas.note("name", [0.5, 0.0, 0.0], (0.0, 30.0), 0.5, names[0]);
    canvas.note("name", [0.0, 1.0, 0.0], (0.0, -10.0), 0.5, names[1]);
}

/// Three arrows from `corner`.
pub fn draw_in_space(canvas: &mut Canvas, window: &Window, corner: Place, names: &[&str]) {
    for (axis, name) in names.iter().enumerate() {
        let along =
            |share: f64| std::array::from_fn(|other| if other == axis { share } else { corner[other] });
        canvas.line("axis", corner, along(1.0));
        canvas.arrowhead("axis", corner, along(1.0), 1.0);
        let offset = if axis == 1 { (-4.0, 11.0) } else { (-6.0, -4.0) };
        for (share, text) in
            ticks(window, axis).into_iter().filter(|(share, _)| (corner[axis] + 0.02..0.97).contains(share))
        {
            canvas.note("tick", along(share), offset, 1.0, &text);
        }
        canvas.label("name", along(1.0), name);
    }
}
