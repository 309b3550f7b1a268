//! The step of a blocked, dense elimination that takes nearly all its time, on any number of threads.

use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::solve_unit_lower_triangular_in_place;
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, MatMut, MatRef, Par};

use crate::threads::Threads;

/// Fewer multiplications are over before their operands could move to another core.
const LEAST_SHARED_PRODUCTS: usize = 500_000;

/// Applies a factorized `panel` to the `later` columns. It has a column of multipliers for each of its `swaps`.
pub fn apply(panel: MatRef<'_, f64>, swaps: &[usize], later: MatMut<'_, f64>, threads: &Threads) {
    let (triangle, multipliers) = panel.get(.., ..swaps.len()).split_at_row(swaps.len());
    let threads = threads.only_if(later.nrows() * later.ncols() * swaps.len() >= LEAST_SHARED_PRODUCTS);
    let (width, mut rest) = (later.ncols().div_ceil(threads.count() + 1), Some(later));
    let parts = std::iter::from_fn(|| {
        let columns = rest.take().filter(|columns| columns.ncols() > 0)?;
        let width = width.min(columns.ncols());
        let (part, others) = columns.split_at_col_mut(width);
        rest = Some(others);
        Some(part)
    });
    threads.share(parts, |mut part| {
        swap_rows(part.rb_mut(), swaps);
        let (mut upper, lower) = part.split_at_row_mut(swaps.len());
        solve_unit_lower_triangular_in_place(triangle, upper.rb_mut(), Par::Seq);
        matmul(lower, Accum::Add, multipliers, upper.rb(), -1.0, Par::Seq);
    });
}

/// Exchanges each row from the top with the one that `swaps` has for it.
pub fn swap_rows(matrix: MatMut<'_, f64>, swaps: &[usize]) {
    for mut column in matrix.col_iter_mut() {
        for (top, &row) in swaps.iter().enumerate() {
            (column[top], column[row]) = (column[row], column[top]);
        }
    }
}
