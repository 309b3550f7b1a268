//! The product-form update: each pivot appends an eta matrix to the inverse.

use crate::sparse::{Entry, Index, Lines, NEGLIGIBLE, Position, WorkVector};

/// Work charged for looking at an eta that turns out not to apply.
const SKIP_WORK: usize = 2;

/// Transposed solves go through the etas' rows, skipping zeros, while fewer than one position in
/// this many is nonzero. Beyond that plain inner products are quicker.
const SPARSE_RATIO: usize = 4;

/// The etas since the last factorization.
pub struct ProductForm {
    /// Each eta's position and the reciprocal of its pivot.
    pivots: Vec<(Position, f64)>,
    /// Each eta's other entries.
    columns: Lines,
    /// For each position, its entries in the etas, oldest first.
    rows: Lines,
    entries: Vec<Entry>,
    /// Each eta's inner product with the vector being solved.
    products: Vec<f64>,
    size: usize,
}

impl ProductForm {
    /// No etas, with room for `limit` of them on a basis of `size`.
    pub fn new(size: usize, limit: usize) -> Self {
        let (columns, rows) = Default::default();
        let (pivots, entries) = (Vec::with_capacity(limit), Vec::with_capacity(size));
        Self { pivots, columns, rows, entries, products: vec![0.0; limit], size }
    }

    /// Drops every eta, and sets memory aside for `entries` in those to come.
    pub fn reset(&mut self, entries: usize) {
        let limit = self.products.len();
        self.pivots.clear();
        self.columns.reset(self.size, std::iter::repeat_n(0, limit));
        self.rows.reset(limit, std::iter::repeat_n(0, self.size));
        self.columns.reserve(entries);
        self.rows.reserve(entries);
    }

    /// Appends the eta of a pivot at `position` in the solved entering `column`.
    pub fn push(&mut self, position: Position, column: &WorkVector<Position>) {
        let eta = self.pivots.len();
        self.pivots.push((position, column[position].recip()));
        self.entries.clear();
        for (other, value) in column.iter().filter(|&(other, _)| other != position) {
            self.entries.push(Entry::new(other.get(), value));
            self.rows.push(other.get(), Entry::new(eta, value));
        }
        self.columns.assign(eta, &self.entries);
    }

    /// Applies the etas, oldest first, and returns the work done.
    pub fn solve(&self, vector: &mut WorkVector<Position>) -> usize {
        let mut work = SKIP_WORK * self.pivots.len();
        for (eta, &(position, reciprocal)) in self.pivots.iter().enumerate() {
            if vector[position].abs() > NEGLIGIBLE {
                let (value, line) = (vector[position] * reciprocal, self.columns.get(eta));
                vector.set(position, value);
                vector.add_line(-value, line);
                work += 2 * line.entries().len();
            }
        }
        vector.drop_negligible();
        work
    }

    /// Applies the transposed etas, newest first, and returns the work done.
    pub fn solve_transposed(&mut self, vector: &mut WorkVector<Position>) -> usize {
        let mut work = SKIP_WORK * self.pivots.len();
        let by_rows = vector.count() * SPARSE_RATIO < self.size;
        if by_rows {
            self.products[..self.pivots.len()].fill(0.0);
            for (position, value) in vector.iter() {
                self.rows.get(position.get()).add_to(value, &mut self.products);
                work += self.rows.length(position.get());
            }
        }
        for (eta, &(position, reciprocal)) in self.pivots.iter().enumerate().rev() {
            let product =
                if by_rows { self.products[eta] } else { self.columns.get(eta).dot(vector.values()) };
            work += if by_rows { 0 } else { self.columns.length(eta) };
            let (old, new) = (vector[position], (vector[position] - product) * reciprocal);
            if old != 0.0 || new.abs() > NEGLIGIBLE {
                vector.set(position, new);
                if by_rows {
                    // This also changes the products of newer etas, which are no longer needed.
                    self.rows.get(position.get()).add_to(new - old, &mut self.products);
                    work += self.rows.length(position.get());
                }
            }
        }
        work
    }
}
