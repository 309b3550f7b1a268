//! A row or column of the tableau, in the scaled LP that is quickest to pass over.

use crate::sparse::{Index, WorkVector};

/// Vector kernels over every entry beat a walk along the nonzeros once one in this many is nonzero.
const DENSE_RATIO: usize = 6;

#[derive(Clone, Copy)]
pub enum View<'a, I> {
    Sparse(&'a WorkVector<I>),
    /// Padded to whole blocks.
    Dense(&'a [f64]),
}

impl<'a, I: Index> View<'a, I> {
    pub fn of(vector: &'a WorkVector<I>) -> Self {
        let is_dense = vector.count() * DENSE_RATIO > vector.values().len();
        if is_dense { Self::Dense(vector.values()) } else { Self::Sparse(vector) }
    }

    pub fn values(self) -> &'a [f64] {
        match self {
            Self::Sparse(vector) => vector.values(),
            Self::Dense(values) => values,
        }
    }

    #[inline]
    pub fn at(self, index: I) -> f64 {
        self.values()[index.get()]
    }

    /// The work of the few passes that an iteration makes over the vector.
    pub fn work(self) -> usize {
        match self {
            Self::Sparse(vector) => DENSE_RATIO * vector.count(),
            Self::Dense(values) => values.len(),
        }
    }
}
