//! The step of a blocked, dense elimination that takes nearly all its time, on any number of threads.

use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::solve_unit_lower_triangular_in_place;
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, MatMut, MatRef, Par};

use crate::threads::Threads;

/// Fewer multiplications are over before their operands could move to another core.
const LEAST_SHARED_PRODUCTS: usize = 500_000;

/// More are made in this many strips of columns. A product's rounding depends on its shape, so that must not follow the threads.
const STRIPS: usize = 4;

/// Applies a factorized `panel` to the `later` columns. It has a column of multipliers for each of its `swaps`.
pub fn apply(panel: MatRef<'_, f64>, swaps: &[usize], later: MatMut<'_, f64>, threads: &Threads) {
    let (triangle, multipliers) = panel.get(.., ..swaps.len()).split_at_row(swaps.len());
    let count = if later.nrows() * later.ncols() * swaps.len() >= LEAST_SHARED_PRODUCTS { STRIPS } else { 1 };
    let (width, per_thread) = (later.ncols().div_ceil(count), count.div_ceil(threads.count() + 1));
    threads.share(strips(later, per_thread * width), |part| {
        for mut strip in strips(part, width) {
            swap_rows(strip.rb_mut(), swaps);
            let (mut upper, lower) = strip.split_at_row_mut(swaps.len());
            solve_unit_lower_triangular_in_place(triangle, upper.rb_mut(), Par::Seq);
            matmul(lower, Accum::Add, multipliers, upper.rb(), -1.0, Par::Seq);
        }
    });
}

fn strips(matrix: MatMut<'_, f64>, width: usize) -> impl Iterator<Item = MatMut<'_, f64>> {
    let mut rest = Some(matrix);
    std::iter::from_fn(move || {
        let columns = rest.take().filter(|columns| columns.ncols() > 0)?;
        let width = width.min(columns.ncols());
        let (strip, others) = columns.split_at_col_mut(width);
        rest = Some(others);
        Some(strip)
    })
}

/// Exchanges each row from the top with the one that `swaps` has for it.
pub fn swap_rows(matrix: MatMut<'_, f64>, swaps: &[usize]) {
    for mut column in matrix.col_iter_mut() {
        for (top, &row) in swaps.iter().enumerate() {
            (column[top], column[row]) = (column[row], column[top]);
        }
    }
}
