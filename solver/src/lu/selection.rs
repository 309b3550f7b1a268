//! Chooses columns for a basis from any number of candidates, by one elimination that reveals their rank.

use faer::linalg::matmul::matmul;
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, MatMut, Par};

use super::candidate::Candidate;
use super::grid::Grid;
use super::markowitz::{Nucleus, RANK_THRESHOLD};
use super::panel;
use super::pivots::{BasisMatrix, Pivots};
use super::singletons::Singletons;
use crate::sparse::{Index, Lines, Row, Variable};
use crate::threads::Threads;

/// A column whose pivot would be smaller counts as dependent. A basis with it would be ill-conditioned.
const LEAST_PIVOT: f64 = 1e-3;

/// After the singletons, this many candidates for each open row take part. Each one more has to be updated too.
const CANDIDATES_PER_ROW: f64 = 1.5;

/// The rest goes into a grid only if it has this many entries, and is eliminated densely once it is this full.
const LEAST_GRID_ENTRIES: usize = 2000;
const DENSE_FILL: f64 = 0.15;

/// The columns of a dense block whose updates are applied together.
const PANEL: usize = 48;

/// Blocked multiply-adds that cost as much as touching one sparse entry.
const FLOPS_PER_WORK: usize = 24;

/// For each of so many `rows`, the one of the `candidates` that pivots on it, if one does. Earlier ones are preferred.
///
/// `may_go_on` is told the work so far. If it refuses, the choice is only smaller.
pub fn select_columns(
    columns: &Lines,
    rows: usize,
    candidates: &[Variable],
    threads: &Threads,
    may_go_on: &mut dyn FnMut(usize) -> bool,
) -> (Vec<Option<Variable>>, usize) {
    // Empty rows or columns make the matrix square.
    let size = rows.max(candidates.len());
    let entries = |place: usize| candidates.get(place).map_or(&[][..], |at| columns.get(at.get()).entries());
    let mut square = Lines::collected(size, (0..size).map(|place| entries(place).iter().copied()));
    let all: Vec<_> = Variable::first(size).collect();
    let (mut pivots, mut singletons) = (Pivots::new(size, size), Singletons::new(size));
    pivots.singular_size = LEAST_PIVOT;
    singletons.peel(BasisMatrix { columns: &square, basic: &all }, &mut pivots);

    let mut room = (CANDIDATES_PER_ROW * (rows - pivots.count()) as f64) as usize;
    for position in singletons.nucleus().iter().map(|position| position.get()) {
        let is_open =
            square.get(position).entries().iter().any(|entry| pivots.row_is_open(Row::new(entry.index())));
        if is_open && room > 0 { room -= 1 } else { square.clear(position) }
    }
    let mut nucleus = Nucleus::default();
    nucleus.load(BasisMatrix { columns: &square, basic: &all }, singletons.nucleus(), &pivots);
    let (mut next_look, mut later_work) = (0, 0);
    while nucleus.pivot_for_rank(&mut pivots) {
        if nucleus.work() < next_look {
            continue;
        }
        next_look = nucleus.work() + 4 * size;
        if !may_go_on(nucleus.work()) {
            break;
        }
        if let Some(grid) = nucleus.crowded_rest(&pivots, LEAST_GRID_ENTRIES) {
            let sparse_work = nucleus.work();
            let mut go_on = |work| {
                later_work = work;
                may_go_on(sparse_work + work)
            };
            for labels in grid_pivots(grid, threads, &mut go_on) {
                nucleus.record(labels, 1.0, &mut pivots);
            }
            break;
        }
    }
    let mut chosen = vec![None; rows];
    for (row, position) in pivots.rows.iter().zip(&pivots.positions) {
        chosen[row.get()] = Some(candidates[position.get()]);
    }
    (chosen, nucleus.work() + later_work + 10 * size)
}

/// The labels of each pivot in `grid`. `go_on` is told the work so far, and is told last of all that was done.
fn grid_pivots(
    mut grid: Grid,
    threads: &Threads,
    go_on: &mut dyn FnMut(usize) -> bool,
) -> Vec<(usize, usize)> {
    let mut pivots = Vec::new();
    while go_on(grid.work())
        && let Some(Candidate { row, column, .. }) = grid.search(RANK_THRESHOLD, 0.0)
    {
        if grid.fill() >= DENSE_FILL {
            pivots.extend(dense_rest(grid, threads, go_on));
            break;
        }
        if grid.largest(column) <= LEAST_PIVOT {
            grid.discard(column);
        } else {
            grid.pivot_on(row, column, |_, _| ());
            pivots.push(grid.labels(row, column));
        }
    }
    pivots
}

/// As [`grid_pivots`], by a dense elimination.
fn dense_rest(
    mut grid: Grid,
    threads: &Threads,
    go_on: &mut dyn FnMut(usize) -> bool,
) -> Vec<(usize, usize)> {
    let (rows, columns) = grid.occupied();
    let (rows, columns): (Vec<_>, Vec<_>) = (rows.collect(), columns.collect());
    let mut values = grid.take_block(&rows, &columns);
    let block = MatMut::from_column_major_slice_mut(&mut values, rows.len(), columns.len());
    let mut work = grid.work();
    let found = dense_pivots(block, LEAST_PIVOT, threads, &mut |more| {
        work += more;
        go_on(work)
    });
    found.into_iter().map(|(row, at)| grid.labels(rows[row], columns[at])).collect()
}

/// The row and column of each pivot of an elimination with partial pivoting, which passes over dependent columns.
fn dense_pivots(
    mut block: MatMut<'_, f64>,
    least_pivot: f64,
    threads: &Threads,
    go_on: &mut dyn FnMut(usize) -> bool,
) -> Vec<(usize, usize)> {
    let (mut rows, mut pivots): (Vec<_>, _) = ((0..block.nrows()).collect(), Vec::new());
    for first in (0..block.ncols()).step_by(PANEL) {
        let (done, width) = (pivots.len(), PANEL.min(block.ncols() - first));
        let (mut panel, rest) = block.rb_mut().get_mut(done.., first..).split_at_col_mut(width);
        let (swaps, columns) = eliminate_panel(panel.rb_mut(), least_pivot);
        for (top, (&row, column)) in swaps.iter().zip(columns).enumerate() {
            rows.swap(done + top, done + row);
            pivots.push((rows[done + top], first + column));
        }
        let work =
            (rest.nrows() - swaps.len()) * (PANEL * PANEL + rest.ncols() * swaps.len()) / FLOPS_PER_WORK;
        panel::apply(panel.rb(), &swaps, rest, threads);
        if pivots.len() == rows.len() || !go_on(work) {
            break;
        }
    }
    pivots
}

/// Leaves the multipliers in the first columns. Returns the row that was swapped up for each pivot, and its column.
fn eliminate_panel(mut panel: MatMut<'_, f64>, least_pivot: f64) -> (Vec<usize>, Vec<usize>) {
    let (mut swaps, mut columns) = (Vec::new(), Vec::new());
    for column in 0..panel.ncols() {
        let (top, size) = (swaps.len(), |row: &usize| panel[(*row, column)].abs());
        let largest = (top..panel.nrows()).max_by(|left, right| size(left).total_cmp(&size(right)));
        let Some(row) = largest.filter(|row| size(row) > least_pivot) else { continue };
        panel::swap_rows(panel.rb_mut().get_mut(top.., ..), &[row - top]);
        let pivot = panel[(top, column)];
        (top..panel.nrows()).for_each(|below| panel[(below, top)] = panel[(below, column)] / pivot);
        let (earlier, later) = panel.rb_mut().split_at_col_mut(column + 1);
        let (above, below) = later.split_at_row_mut(top + 1);
        matmul(
            below,
            Accum::Add,
            earlier.rb().get(top + 1.., top..top + 1),
            above.rb().get(top.., ..),
            -1.0,
            Par::Seq,
        );
        swaps.push(row);
        columns.push(column);
    }
    (swaps, columns)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sparse::Entry;

    #[test]
    fn finds_the_rank_of_wide_and_tall_matrices_both_sparse_and_dense() {
        let mut random = fastrand::Rng::with_seed(1);
        for (rows, count, rank, share) in
            [(9, 12, 5, 0.3), (300, 40, 25, 0.02), (120, 170, 110, 0.9), (200, 130, 70, 0.9)]
        {
            // Each of the first columns has a row of its own, and the others are sums of two of those.
            let mut entry = |row, own| {
                if row == own { 20.0 } else { f64::from(random.f64() < share) * (random.f64() - 0.5) }
            };
            let free: Vec<Vec<_>> =
                (0..rank).map(|own| (0..rows).map(|row| entry(row, own)).collect()).collect();
            let column = |number: usize| {
                let (first, second) = (&free[number % rank], &free[(7 * number + 1) % rank]);
                let values = (0..rows)
                    .map(move |row| Entry::new(row, first[row] + f64::from(number >= rank) * second[row]));
                values.filter(|entry| entry.value != 0.0)
            };
            let (columns, candidates) =
                (Lines::collected(rows, (0..count).map(column)), Vec::from_iter(Variable::first(count)));
            let threads = Threads::beside_caller(std::num::NonZero::new(2));
            let (chosen, _) = select_columns(&columns, rows, &candidates, &threads, &mut |_| true);
            assert_eq!(chosen.iter().flatten().count(), rank, "{rows} by {count}");
        }
    }
}
