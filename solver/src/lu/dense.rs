//! The dense end of a factorization, through faer.

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::linalg::lu::partial_pivoting::factor::{lu_in_place, lu_in_place_scratch};
use faer::{MatMut, Par};

use crate::sparse::{Entry, ListArena};

/// Blocked multiply-adds that cost as much as touching one sparse entry.
const FLOPS_PER_WORK: usize = 12;

/// A square part of the nucleus, factorized with partial pivoting.
#[derive(Default)]
pub struct DenseBlock {
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// The place in `rows` of each of the nucleus's rows.
    places: Vec<usize>,
    /// L and U by column, overlaid.
    pub values: Vec<f64>,
    /// The place in `rows` of each pivot.
    permutation: Vec<usize>,
    inverse_permutation: Vec<usize>,
    scratch: Option<(StackReq, MemBuffer)>,
}

impl DenseBlock {
    /// Factorizes these rows and columns of `active`. Returns whether every pivot exceeds `singular_size`.
    pub fn factorize(
        &mut self,
        rows: impl Iterator<Item = usize>,
        columns: impl Iterator<Item = usize>,
        active: &ListArena<Entry>,
        singular_size: f64,
    ) -> bool {
        self.rows.clear();
        self.rows.extend(rows);
        self.columns.clear();
        self.columns.extend(columns);
        // Short columns first keep some of the zeros that are left.
        self.columns.sort_unstable_by_key(|&column| (active.length(column), column));
        self.places.resize(active.count(), 0);
        self.rows.iter().enumerate().for_each(|(place, &row)| self.places[row] = place);

        let order = self.order();
        self.values.clear();
        self.values.reserve_exact(order * order);
        self.values.resize(order * order, 0.0);
        for (values, &column) in self.values.chunks_exact_mut(order).zip(&self.columns) {
            active.get(column).iter().for_each(|entry| values[self.places[entry.index()]] = entry.value);
        }
        self.permutation.resize(order, 0);
        self.inverse_permutation.resize(order, 0);
        let needed = lu_in_place_scratch::<usize, f64>(order, order, Par::Seq, Default::default());
        self.scratch.take_if(|(held, _)| held.size_bytes() < needed.size_bytes());
        let (_, scratch) = self.scratch.get_or_insert_with(|| (needed, MemBuffer::new(needed)));
        lu_in_place(
            MatMut::from_column_major_slice_mut(&mut self.values, order, order),
            &mut self.permutation,
            &mut self.inverse_permutation,
            Par::Seq,
            MemStack::new(scratch),
            Default::default(),
        );
        (0..order).all(|nth| self.pivot(nth).1.abs() > singular_size)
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
