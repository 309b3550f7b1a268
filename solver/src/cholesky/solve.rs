//! The two triangular sweeps. Most panels are narrow, so each small width has its own unrolled loops.

use pulp::{Simd, WithSimd};

use super::Layout;
use super::kernels::{add_multiple, dot, short_dot};

/// Solves `L·D·Lᵀ·x = vector` in place.
pub struct Sweeps<'a> {
    pub layout: &'a Layout,
    pub values: &'a [f64],
    pub vector: &'a mut [f64],
}

/// Runs `narrow` for the panel's width if that is small, and `wide` if not.
macro_rules! by_width {
    ($panel:expr, $narrow:ident, $wide:ident, $simd:expr, $($argument:expr),*) => {
        match $panel.width {
            1 => $narrow::<1>($($argument),*),
            2 => $narrow::<2>($($argument),*),
            3 => $narrow::<3>($($argument),*),
            4 => $narrow::<4>($($argument),*),
            5 => $narrow::<5>($($argument),*),
            6 => $narrow::<6>($($argument),*),
            7 => $narrow::<7>($($argument),*),
            8 => $narrow::<8>($($argument),*),
            width => $wide($simd, width as usize, $($argument),*),
        }
    };
}

impl WithSimd for Sweeps<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { layout, values, vector } = self;
        for panel in &layout.panels {
            let (values, rows) = (&values[panel.values()], layout.rows_below(panel));
            by_width!(panel, forward_narrow, forward_wide, simd, values, rows, panel.first as usize, vector);
        }
        for panel in layout.panels.iter().rev() {
            let (values, rows) = (&values[panel.values()], layout.rows_below(panel));
            by_width!(
                panel,
                backward_narrow,
                backward_wide,
                simd,
                values,
                rows,
                panel.first as usize,
                vector
            );
        }
    }
}

#[inline(always)]
fn forward_narrow<const WIDTH: usize>(values: &[f64], rows: &[u32], first: usize, vector: &mut [f64]) {
    let (square, below) = values.as_chunks::<WIDTH>().0.split_at(WIDTH);
    let (mut own, slots) = ([0.0; WIDTH], &mut vector[first..][..WIDTH]);
    for row in 0..WIDTH {
        own[row] = slots[row];
        for k in 0..row {
            own[row] -= square[row][k] * own[k];
        }
        slots[row] = own[row] / square[row][row];
    }
    for (line, &row) in below.iter().zip(rows) {
        vector[row as usize] -= short_dot(line, &own);
    }
}

#[inline(always)]
fn backward_narrow<const WIDTH: usize>(values: &[f64], rows: &[u32], first: usize, vector: &mut [f64]) {
    let (square, below) = values.as_chunks::<WIDTH>().0.split_at(WIDTH);
    let mut sums = [0.0; WIDTH];
    // The nearest rows were solved last, so they are needed last.
    for (line, &row) in below.iter().zip(rows).rev() {
        let known = vector[row as usize];
        for k in 0..WIDTH {
            sums[k] += line[k] * known;
        }
    }
    let own = &mut vector[first..][..WIDTH];
    for row in (0..WIDTH).rev() {
        own[row] -= sums[row];
        for k in 0..row {
            sums[k] += square[row][k] * own[row];
        }
    }
}

#[inline(always)]
fn forward_wide<S: Simd>(
    simd: S,
    width: usize,
    values: &[f64],
    rows: &[u32],
    first: usize,
    vector: &mut [f64],
) {
    let (square, below) = values.split_at(width * width);
    let (own, later) = vector[first..].split_at_mut(width);
    for (row, line) in square.chunks_exact(width).enumerate() {
        own[row] -= dot(simd, &line[..row], own);
    }
    for (line, &row) in below.chunks_exact(width).zip(rows) {
        later[row as usize - first - width] -= dot(simd, line, own);
    }
    for (row, value) in own.iter_mut().enumerate() {
        *value /= square[row * (width + 1)];
    }
}

#[inline(always)]
fn backward_wide<S: Simd>(
    simd: S,
    width: usize,
    values: &[f64],
    rows: &[u32],
    first: usize,
    vector: &mut [f64],
) {
    let (square, below) = values.split_at(width * width);
    let (own, later) = vector[first..].split_at_mut(width);
    let known = |row: u32| later[row as usize - first - width];
    let (fours, odd_rows) = rows.as_chunks::<4>();
    for (lines, &[a, b, c, d]) in below.chunks_exact(4 * width).zip(fours) {
        let (a, b, c, d) = (known(a), known(b), known(c), known(d));
        let line = |number: usize| &lines[number * width..][..width];
        let (first, second, third, fourth) = (line(0), line(1), line(2), line(3));
        for k in 0..width {
            own[k] -= (a * first[k] + b * second[k]) + (c * third[k] + d * fourth[k]);
        }
    }
    for (line, &row) in below[4 * width * fours.len()..].chunks_exact(width).zip(odd_rows) {
        add_multiple(simd, -known(row), line, own);
    }
    for (row, line) in square.chunks_exact(width).enumerate().rev() {
        add_multiple(simd, -own[row], &line[..row], own);
    }
}
