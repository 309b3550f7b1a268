//! Constraint matrices, put together in one pass from entries that have come one at a time or in another layout.

use std::collections::BTreeMap;

use sprs::{CompressedStorage, CsMatViewI, SpIndex};

use super::program::require_finite_entries;
use super::{Matrix, ModelError};

/// Two to this power of sparse columns fit in the second-level cache, with a copy of them.
const BAND_BITS: u32 = 11;

/// A sort finds the places of so many entries before it moves any, which lets their cache misses overlap. That takes a fifth off.
const BATCH: usize = 8;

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

/// Sorts the entries into bands of columns, and then each band, so that no write goes far from an earlier one.
/// It lets the caller `inspect` all values while they are in the cache.
fn transposed<I: SpIndex, P: SpIndex>(
    by_row: &CsMatViewI<'_, f64, I, P>,
    mut inspect: impl FnMut(&[f64]),
) -> Matrix {
    // Until a band is sorted, the low bits of each of its rows tell the column. A very tall matrix has fewer to spare.
    let bits = BAND_BITS.min((by_row.rows() as u32).leading_zeros());
    let (count, mask) = (by_row.nnz(), (1 << bits) - 1);
    let (band_of, column_of) = (|at: I| at.index_unchecked() >> bits, |key: u32| (key & mask) as usize);
    let mut band_ends = vec![0; by_row.cols().div_ceil(1 << bits)];
    find_starts(by_row.indices(), band_of, 0, &mut band_ends);
    let (mut rows, mut values) = (vec![0; count], vec![0.0; count]);
    for (row, entries) in (0..).zip(by_row.outer_iterator()) {
        let key = |at: I| row << bits | at.index_unchecked() as u32 & mask;
        deal(entries.into_raw_storage(), band_of, key, &mut band_ends, (&mut rows, &mut values));
    }
    let (mut starts, mut first) = (vec![0; by_row.cols() + 1], 0);
    let (mut band_keys, mut band_values) = (Vec::new(), Vec::new());
    // Each column's cursor ends at the start of the next.
    for (cursors, end) in starts[1..].chunks_mut(1 << bits).zip(band_ends) {
        rows[first..end].clone_into(&mut band_keys);
        values[first..end].clone_into(&mut band_values);
        inspect(&band_values);
        find_starts(&band_keys, column_of, first, cursors);
        deal((&band_keys, &band_values), column_of, |key| key >> bits, cursors, (&mut rows, &mut values));
        first = end;
    }
    // SAFETY: the rows of a valid matrix were taken in order, each with distinct columns, and both sorts are stable. So the rows
    // rise within each column, and `starts` has the sums of the columns' lengths. sprs would pass over them again.
    #[allow(unsafe_code)]
    unsafe {
        Matrix::new_unchecked(CompressedStorage::CSC, by_row.shape(), starts, rows, values)
    }
}

/// Sets the `cursors`, which are zero, to where each bucket of `keys` begins, if the first does at `next`.
#[inline]
fn find_starts<Key: Copy>(
    keys: &[Key],
    bucket_of: impl Fn(Key) -> usize,
    mut next: usize,
    cursors: &mut [usize],
) {
    let (batches, rest) = keys.as_chunks::<BATCH>();
    for batch in batches {
        batch.map(&bucket_of).into_iter().for_each(|bucket| cursors[bucket] += 1);
    }
    rest.iter().for_each(|&key| cursors[bucket_of(key)] += 1);
    for cursor in cursors {
        next += std::mem::replace(cursor, next);
    }
}

/// Moves each entry to the cursor of its bucket, under its new key.
#[inline(always)]
fn deal<Key: Copy>(
    (keys, values): (&[Key], &[f64]),
    bucket_of: impl Fn(Key) -> usize,
    new_key: impl Fn(Key) -> u32,
    cursors: &mut [usize],
    (new_keys, new_values): (&mut [u32], &mut [f64]),
) {
    let mut claim = |key| take_next(&mut cursors[bucket_of(key)]);
    let mut put = |place: usize, key, value| (new_keys[place], new_values[place]) = (new_key(key), value);
    let ((key_batches, last_keys), (value_batches, last_values)) =
        (keys.as_chunks::<BATCH>(), values.as_chunks::<BATCH>());
    for (&keys, &values) in key_batches.iter().zip(value_batches) {
        let places: [usize; BATCH] = std::array::from_fn(|nth| claim(keys[nth]));
        (0..BATCH).for_each(|nth| put(places[nth], keys[nth], values[nth]));
    }
    last_keys.iter().zip(last_values).for_each(|(&key, &value)| put(claim(key), key, value));
}

#[inline]
fn take_next(cursor: &mut usize) -> usize {
    std::mem::replace(cursor, *cursor + 1)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_that_leave_few_bits_for_a_band_keep_their_numbers() {
        let rows = 1 << (u32::BITS - BAND_BITS + 1);
        let mut starts = vec![1_u32; rows + 1];
        (starts[0], starts[rows]) = (0, 3);
        let by_row =
            CsMatViewI::new((rows, 5000), &starts[..], &[4999_u32, 700, 4999][..], &[1.0, 2.0, 3.0][..]);
        let (matrix, last) = (by_column(by_row).unwrap(), rows as u32 - 1);
        let entries: Vec<_> = matrix.iter().map(|(&value, (row, column))| (row, column, value)).collect();
        assert_eq!(entries, [(last, 700, 2.0), (0, 4999, 1.0), (last, 4999, 3.0)]);
    }
}
