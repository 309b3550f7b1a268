//! Constraint matrices, put together in one pass from entries that have come one at a time or in another layout.

use std::collections::BTreeMap;

use sprs::{CompressedStorage, CsMatViewI, SpIndex};

use super::program::require_finite_entries;
use super::transposition::{take_next, transposed};
use super::{Matrix, ModelError};

/// An entry of a matrix.
#[derive(Clone, Copy, Debug)]
pub struct Triplet {
    pub row: u32,
    pub column: u32,
    pub value: f64,
}

/// What has happened to a matrix since it was last put together.
#[derive(Clone, Debug, Default)]
pub struct Pending {
    /// The entries of new rows and columns. Within a column they rise, and come after those that it had.
    pub added: Vec<Triplet>,
    /// New values, by column and row, which replace all others. A zero removes its entry.
    pub changed: BTreeMap<(u32, u32), f64>,
}

impl Pending {
    /// `matrix` with all this, grown to `shape`.
    pub fn applied_to(&self, matrix: &Matrix, shape: (usize, usize)) -> Matrix {
        let grown = grown(matrix, shape, &self.added);
        if self.changed.is_empty() { grown } else { self.with_changes(&grown) }
    }

    fn with_changes(&self, matrix: &Matrix) -> Matrix {
        let (mut starts, mut entries) = (vec![0], Vec::with_capacity(matrix.nnz() + self.changed.len()));
        for (column, old) in (0..).zip(matrix.outer_iterator()) {
            let mut old = old.indices().iter().copied().zip(old.data().iter().copied()).peekable();
            for (&(_, row), &value) in self.changed.range((column, 0)..=(column, u32::MAX)) {
                entries.extend(std::iter::from_fn(|| old.next_if(|&(earlier, _)| earlier < row)));
                old.next_if(|&(same, _)| same == row);
                entries.extend((value != 0.0).then_some((row, value)));
            }
            entries.extend(old);
            starts.push(entries.len());
        }
        let (rows, values) = entries.into_iter().unzip();
        Matrix::new_csc(matrix.shape(), starts, rows, values)
    }
}

/// A copy of `matrix` without its zeros, if its entries are finite. Its sizes must fit in 32 bits.
pub fn by_column<I: SpIndex, P: SpIndex>(matrix: CsMatViewI<'_, f64, I, P>) -> Result<Matrix, ModelError> {
    let mut is_ordinary = true;
    let mut inspect = |values: &[f64]| {
        is_ordinary &= values.iter().fold(true, |all, value| all & (*value != 0.0) & value.is_finite());
    };
    let copy = match matrix.storage() {
        CompressedStorage::CSR => transposed(&matrix, inspect),
        CompressedStorage::CSC if matrix.indptr().is_proper() => {
            inspect(matrix.data());
            matrix.to_other_types()
        }
        CompressedStorage::CSC => transposed(&matrix.to_csr().view(), inspect),
    };
    if is_ordinary {
        return Ok(copy);
    }
    let entries = copy.outer_iterator().zip(0..).flat_map(|(entries, column)| {
        let (rows, values) = entries.into_raw_storage();
        rows.iter().zip(values).map(move |(&row, &value)| Triplet { row, column, value })
    });
    let nonzeros: Vec<_> = entries.filter(|entry| entry.value != 0.0).collect();
    let copy = grown(&empty(), copy.shape(), &nonzeros);
    require_finite_entries(&copy).map(|()| copy)
}

pub fn empty() -> Matrix {
    Matrix::new_csc((0, 0), vec![0], Vec::new(), Vec::new())
}

fn grown(matrix: &Matrix, shape: (usize, usize), added: &[Triplet]) -> Matrix {
    // Each is first the length of a column, and then the place of its next entry.
    let mut ends = vec![0; shape.1];
    added.iter().for_each(|entry| ends[entry.column as usize] += 1);
    let count = matrix.nnz() + ends.iter().sum::<usize>();
    let (mut starts, mut rows, mut values) = (vec![0; shape.1 + 1], vec![0; count], vec![0.0; count]);
    for (column, end) in ends.iter_mut().enumerate() {
        let mut next = starts[column];
        if let Some(old) = matrix.outer_view(column) {
            rows[next..][..old.nnz()].copy_from_slice(old.indices());
            values[next..][..old.nnz()].copy_from_slice(old.data());
            next += old.nnz();
        }
        starts[column + 1] = next + std::mem::replace(end, next);
    }
    added.iter().for_each(|&Triplet { row, column, value }| {
        let place = take_next(&mut ends[column as usize]);
        (rows[place], values[place]) = (row, value);
    });
    Matrix::new_csc(shape, starts, rows, values)
}
