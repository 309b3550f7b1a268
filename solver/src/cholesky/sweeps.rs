//! The two triangular sweeps. Most panels are narrow, so each small width has its own unrolled loops.

use pulp::{Simd, WithSimd};

use super::Layout;
use super::kernels::{add_multiple, dot, short_dot};
use super::pieces::Piece;

/// Solves with `L·D`, or with `Lᵀ`.
#[derive(Clone, Copy)]
pub enum Sweep {
    Forward,
    Backward,
}

/// A sweep over the panels of one piece, in place.
pub struct PieceSweep<'a> {
    pub sweep: Sweep,
    pub layout: &'a Layout,
    pub piece: &'a Piece,
    pub vector: &'a mut [f64],
}

/// A part of the sweep over one panel, which has this many columns as `own` has numbers.
pub enum PanelSweep<'a> {
    /// Solves with the square's part of L or of `Lᵀ`.
    Square { sweep: Sweep, square: &'a [f64], own: &'a mut [f64] },
    /// Takes some rows below it, times `own`, from the part of the vector that begins at `origin`.
    Push { lines: &'a [f64], rows: &'a [u32], own: &'a [f64], later: &'a mut [f64], origin: usize },
    /// Takes them, each times its number in that part, from `own`.
    Pull { lines: &'a [f64], rows: &'a [u32], own: &'a mut [f64], later: &'a [f64], origin: usize },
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

impl WithSimd for PieceSweep<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { sweep, layout, piece, vector } = self;
        let (values, panels) = (piece.read(), &layout.panels[piece.panels.clone()]);
        let values = &values[..];
        match sweep {
            Sweep::Forward => {
                for panel in panels {
                    let (values, rows, first) =
                        (&values[piece.span(panel)], layout.rows_below(panel), panel.first as usize);
                    by_width!(panel, forward_narrow, forward_wide, simd, values, rows, first, vector);
                }
            }
            Sweep::Backward => {
                for panel in panels.iter().rev() {
                    let (values, rows, first) =
                        (&values[piece.span(panel)], layout.rows_below(panel), panel.first as usize);
                    by_width!(panel, backward_narrow, backward_wide, simd, values, rows, first, vector);
                }
            }
        }
    }
}

impl WithSimd for PanelSweep<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        match self {
            Self::Square { sweep: Sweep::Forward, square, own } => {
                for (row, line) in square.chunks_exact(own.len()).enumerate() {
                    own[row] -= dot(simd, &line[..row], own);
                }
            }
            Self::Square { sweep: Sweep::Backward, square, own } => {
                for (row, line) in square.chunks_exact(own.len()).enumerate().rev() {
                    add_multiple(simd, -own[row], &line[..row], own);
                }
            }
            Self::Push { lines, rows, own, later, origin } => {
                for (line, &row) in lines.chunks_exact(own.len()).zip(rows) {
                    later[row as usize - origin] -= dot(simd, line, own);
                }
            }
            Self::Pull { lines, rows, own, later, origin } => {
                let (width, known) = (own.len(), |row: u32| later[row as usize - origin]);
                let (fours, odd_rows) = rows.as_chunks::<4>();
                for (lines, &[a, b, c, d]) in lines.chunks_exact(4 * width).zip(fours) {
                    let (a, b, c, d) = (known(a), known(b), known(c), known(d));
                    let line = |number: usize| &lines[number * width..][..width];
                    let (first, second, third, fourth) = (line(0), line(1), line(2), line(3));
                    for k in 0..width {
                        own[k] -= (a * first[k] + b * second[k]) + (c * third[k] + d * fourth[k]);
                    }
                }
                for (line, &row) in lines[4 * width * fours.len()..].chunks_exact(width).zip(odd_rows) {
                    add_multiple(simd, -known(row), line, own);
                }
            }
        }
    }
}

/// Solves with the part of D that lies on the diagonal of a panel's `square`.
#[inline(always)]
pub fn divide_by_pivots(square: &[f64], own: &mut [f64]) {
    let pivots = square.iter().step_by(own.len() + 1);
    own.iter_mut().zip(pivots).for_each(|(value, pivot)| *value /= pivot);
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
    let (square, lines) = values.split_at(width * width);
    let (own, later) = vector[first..].split_at_mut(width);
    PanelSweep::Square { sweep: Sweep::Forward, square, own }.with_simd(simd);
    PanelSweep::Push { lines, rows, own, later, origin: first + width }.with_simd(simd);
    divide_by_pivots(square, own);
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
    let (square, lines) = values.split_at(width * width);
    let (own, later) = vector[first..].split_at_mut(width);
    PanelSweep::Pull { lines, rows, own, later, origin: first + width }.with_simd(simd);
    PanelSweep::Square { sweep: Sweep::Backward, square, own }.with_simd(simd);
}
