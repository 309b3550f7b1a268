//! The dense end of a factorization, through faer.

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::linalg::lu::partial_pivoting::factor::{lu_in_place, lu_in_place_scratch};
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{MatMut, Par};

use super::grid::Grid;
use super::panel;
use crate::threads::Threads;

/// Blocked multiply-adds that cost as much as touching one sparse entry.
const FLOPS_PER_WORK: usize = 12;

/// A block of this order or more is eliminated in panels this wide, whose updates threads can share. One thread does it
/// the same way, so that it rounds alike.
const LEAST_SHARED_ORDER: usize = 300;
const PANEL: usize = 64;

/// A square part of the nucleus, factorized with partial pivoting.
#[derive(Default)]
pub struct DenseBlock {
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// L and U by column, overlaid.
    pub values: Vec<f64>,
    /// The place in `rows` of each pivot.
    permutation: Vec<usize>,
    /// The same within one panel, the inverse of that, and the exchanges that make it.
    panel_rows: Vec<usize>,
    panel_places: Vec<usize>,
    swaps: Vec<usize>,
    scratch: Option<(StackReq, MemBuffer)>,
}

impl DenseBlock {
    /// Factorizes what is left in `grid`. Returns whether that has this `order`, and every pivot exceeds `singular_size`.
    pub fn factorize(&mut self, grid: &Grid, order: usize, singular_size: f64, threads: &Threads) -> bool {
        let (rows, columns) = grid.occupied();
        self.rows.clear();
        self.rows.extend(rows);
        self.columns.clear();
        self.columns.extend(columns);
        if (self.rows.len(), self.columns.len()) != (order, order) {
            return false;
        }
        // Short columns first keep some of the zeros that are left.
        self.columns.sort_unstable_by_key(|&column| (grid.length(column), column));
        self.values.clear();
        self.values.reserve_exact(order * order);
        for values in self.columns.iter().map(|&column| grid.column(column)) {
            self.values.extend(self.rows.iter().map(|&row| values[row]));
        }
        self.eliminate(threads);
        (0..order).all(|nth| self.pivot(nth).1.abs() > singular_size)
    }

    fn eliminate(&mut self, threads: &Threads) {
        let Self { rows, values, permutation, panel_rows, panel_places, swaps, scratch, .. } = self;
        let order = rows.len();
        let needed = lu_in_place_scratch::<usize, f64>(order, order, Par::Seq, Default::default());
        scratch.take_if(|(held, _)| held.size_bytes() < needed.size_bytes());
        let (_, scratch) = scratch.get_or_insert_with(|| (needed, MemBuffer::new(needed)));
        permutation.clear();
        permutation.extend(0..order);
        let widest = if order >= LEAST_SHARED_ORDER { PANEL } else { order };
        for first in (0..order).step_by(widest) {
            let (height, width) = (order - first, widest.min(order - first));
            let matrix = MatMut::from_column_major_slice_mut(values, order, order);
            let (earlier, rest) = matrix.get_mut(first.., ..).split_at_col_mut(first);
            let (mut own, later) = rest.split_at_col_mut(width);
            [&mut *panel_rows, &mut *panel_places].into_iter().for_each(|list| list.resize(height, 0));
            lu_in_place(
                own.rb_mut(),
                panel_rows,
                panel_places,
                Par::Seq,
                MemStack::new(scratch),
                Default::default(),
            );
            // A row above the top has been exchanged already, and is found where that took it.
            swaps.clear();
            for (top, mut row) in panel_rows[..width].iter().copied().enumerate() {
                while row < top {
                    row = swaps[row];
                }
                swaps.push(row);
                permutation.swap(first + top, first + row);
            }
            panel::swap_rows(earlier, swaps);
            panel::apply(own.rb(), swaps, later, threads);
        }
    }

    pub fn clear(&mut self) {
        self.rows.clear();
    }

    pub fn order(&self) -> usize {
        self.rows.len()
    }

    pub fn work(&self) -> usize {
        self.order().pow(3) / (3 * FLOPS_PER_WORK) + 4 * self.order().pow(2)
    }

    /// The column of the `nth` pivot.
    pub fn column(&self, nth: usize) -> usize {
        self.columns[nth]
    }

    /// The row and value of the `nth` pivot.
    pub fn pivot(&self, nth: usize) -> (usize, f64) {
        (self.rows[self.permutation[nth]], self.values[nth * self.order() + nth])
    }
}
