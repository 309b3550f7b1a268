//! A dense vector with a list of its nonzeros.

use super::lines::CANCELLED;
use super::{BLOCK, Dense, Index, Line, NEGLIGIBLE, set_bits};

/// Clearing by the list beats a fill while fewer than one entry in this many is nonzero.
const SPARSE_CLEAR_RATIO: usize = 8;

/// A vector that can be read by index, scanned densely, or walked along its nonzeros.
#[derive(Clone, Debug)]
pub struct WorkVector<I> {
    values: Dense<I, f64>,
    /// The first `count` are the indices of the nonzeros. One spare slot lets an index be
    /// written before it is known to be new, which takes a branch out of the kernels.
    indices: Vec<I>,
    count: usize,
}

impl<I: Index> WorkVector<I> {
    /// The zero vector.
    pub fn new(dimension: usize) -> Self {
        Self { values: Dense::zeros(dimension), indices: vec![I::default(); dimension + 1], count: 0 }
    }

    /// The number of nonzeros.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The indices of the nonzeros.
    pub fn indices(&self) -> &[I] {
        &self.indices[..self.count]
    }

    /// Every value, padded to whole blocks.
    pub fn values(&self) -> &[f64] {
        self.values.all()
    }

    /// The nonzeros.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (I, f64)> {
        self.indices().iter().map(|&index| (index, self.values[index]))
    }

    /// The sum of the squares.
    pub fn squared_norm(&self) -> f64 {
        self.iter().map(|(_, value)| value * value).sum()
    }

    /// Makes the vector zero.
    pub fn clear(&mut self) {
        if self.count * SPARSE_CLEAR_RATIO < self.indices.len() {
            self.indices[..self.count].iter().for_each(|&index| self.values[index] = 0.0);
        } else {
            self.values.all_mut().fill(0.0);
        }
        self.count = 0;
    }

    /// Makes the vector zero, for the caller to fill without listing anything. Until it is next cleared, only its
    /// [`values`](Self::values) have a meaning.
    pub fn clear_unlisted(&mut self) -> &mut [f64] {
        self.clear();
        self.overwrite_unlisted()
    }

    /// The same for a caller that writes every value.
    pub fn overwrite_unlisted(&mut self) -> &mut [f64] {
        self.count = self.indices.len();
        self.values.all_mut()
    }

    /// Whether its nonzeros are listed.
    pub fn is_listed(&self) -> bool {
        self.count < self.indices.len()
    }

    /// Gives a nonzero value to an index that holds zero.
    #[inline]
    pub fn insert(&mut self, index: I, value: f64) {
        self.values[index] = value;
        self.indices[self.count] = index;
        self.count += 1;
    }

    /// As [`insert`](Self::insert), unless the value is negligible.
    #[inline]
    pub fn insert_significant(&mut self, index: I, value: f64) {
        if value.abs() > NEGLIGIBLE {
            self.insert(index, value);
        }
    }

    /// Has `fill` write a block that holds zeros. It returns a bit for each value that is then not zero.
    #[inline]
    pub fn insert_block(&mut self, block: usize, fill: impl FnOnce(&mut [f64; BLOCK]) -> u64) {
        let (word, mut count) = (fill(&mut self.values.all_mut().as_chunks_mut().0[block]), self.count);
        for bit in set_bits(word) {
            self.indices[count] = I::new(block * BLOCK + bit);
            count += 1;
        }
        self.count = count;
    }

    /// Gives any value to any index.
    #[inline]
    pub fn set(&mut self, index: I, value: f64) {
        self.indices[self.count] = index;
        self.count += usize::from(self.values[index] == 0.0);
        self.values[index] = if value == 0.0 { CANCELLED } else { value };
    }

    /// Adds `multiple` times `line`.
    #[inline]
    pub fn add_line(&mut self, multiple: f64, line: Line<'_>) {
        let (indices, mut count) = (&mut self.indices[..], self.count);
        line.add_listing(multiple, self.values.all_mut(), |index, is_new| {
            indices[count] = I::new(index);
            count += usize::from(is_new);
        });
        self.count = count;
    }

    /// Removes the entries that are only rounding noise.
    pub fn drop_negligible(&mut self) {
        let mut kept = 0;
        for place in 0..self.count {
            let index = self.indices[place];
            let significant = self.values[index].abs() > NEGLIGIBLE;
            self.values[index] = if significant { self.values[index] } else { 0.0 };
            self.indices[kept] = index;
            kept += usize::from(significant);
        }
        self.count = kept;
    }
}

impl<I: Index> std::ops::Index<I> for WorkVector<I> {
    type Output = f64;

    #[inline]
    fn index(&self, index: I) -> &f64 {
        &self.values[index]
    }
}
