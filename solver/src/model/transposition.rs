//! A matrix by column from one by row, in two counting sorts that stay within the caches.

use sprs::{CompressedStorage, CsMatViewI, SpIndex};

use super::Matrix;
use crate::sparse::{CACHE_LINE, prefetch};

/// Two to this power of sparse columns fit in the second-level cache, with a copy of them.
const BAND_BITS: u32 = 12;

/// Sorts the entries into bands of columns, and then each band, so that no write goes far from an earlier one.
/// It lets the caller `inspect` all values while they are in the cache. The sizes must fit in 32 bits.
pub fn transposed<I: SpIndex, P: SpIndex>(
    by_row: &CsMatViewI<'_, f64, I, P>,
    mut inspect: impl FnMut(&[f64]),
) -> Matrix {
    // Until a band is sorted, the low bits of each of its rows tell the column. A very tall matrix has fewer to spare.
    let bits = BAND_BITS.min((by_row.rows() as u32).leading_zeros());
    let (mut rows, mut values) = (vec![0; by_row.nnz()], vec![0.0; by_row.nnz()]);
    let band_ends = sort_into_bands(by_row, bits, &mut rows, &mut values);
    let (mut starts, mut first) = (vec![0; by_row.cols() + 1], 0);
    let mut band = Band { bits, keys: Vec::new(), values: Vec::new() };
    for (ends, end) in starts[1..].chunks_mut(1 << bits).zip(band_ends) {
        let column_ends = band.sort(&mut rows[first..end], &mut values[first..end]);
        inspect(&values[first..end]);
        ends.iter_mut().zip(column_ends).for_each(|(end, within)| *end = first + within as usize);
        first = end;
    }
    // SAFETY: the rows of a valid matrix were taken in order, each with distinct columns, and both sorts are stable. So the rows
    // rise within each column, and `starts` has the sums of the columns' lengths. sprs would pass over them again.
    #[allow(unsafe_code)]
    unsafe {
        Matrix::new_unchecked(CompressedStorage::CSC, by_row.shape(), starts, rows, values)
    }
}

/// Gives each entry a key of its row and the low `bits` of its column. Returns where each band ends.
fn sort_into_bands<I: SpIndex, P: SpIndex>(
    by_row: &CsMatViewI<'_, f64, I, P>,
    bits: u32,
    keys: &mut [u32],
    values: &mut [f64],
) -> Vec<usize> {
    let (mask, values) = ((1 << bits) - 1, &mut values[..keys.len()]);
    let mut cursors = vec![0; by_row.cols().div_ceil(1 << bits)];
    by_row.indices().iter().for_each(|column| cursors[column.index_unchecked() >> bits] += 1);
    cursors.iter_mut().fold(0, |start, cursor| start + std::mem::replace(cursor, start));
    for (row, entries) in (0_u32..).zip(by_row.outer_iterator()) {
        for (column, &value) in entries.indices().iter().map(|at| at.index_unchecked()).zip(entries.data()) {
            let place = take_next(&mut cursors[column >> bits]);
            (keys[place], values[place]) = (row << bits | column as u32 & mask, value);
            prefetch_next_line(&keys[place]);
            prefetch_next_line(&values[place]);
        }
    }
    cursors
}

/// Room for a copy of one band.
struct Band {
    bits: u32,
    keys: Vec<u32>,
    values: Vec<f64>,
}

impl Band {
    /// Sorts the entries by column, and turns their `keys` into rows. Returns where each column ends.
    fn sort(&mut self, keys: &mut [u32], values: &mut [f64]) -> [u32; 1 << BAND_BITS] {
        let (bits, values) = (self.bits, &mut values[..keys.len()]);
        let mask = ((1 << bits) - 1) % (1 << BAND_BITS);
        keys.clone_into(&mut self.keys);
        values.clone_into(&mut self.values);
        let mut cursors = [0; 1 << BAND_BITS];
        self.keys.iter().for_each(|&key| cursors[key as usize & mask] += 1);
        cursors[..=mask].iter_mut().fold(0, |start, cursor| start + std::mem::replace(cursor, start));
        for (&key, &value) in self.keys.iter().zip(&self.values) {
            let cursor = &mut cursors[key as usize & mask];
            let place = std::mem::replace(cursor, *cursor + 1) as usize;
            (keys[place], values[place]) = (key >> bits, value);
        }
        cursors
    }
}

#[inline]
pub fn take_next(cursor: &mut usize) -> usize {
    std::mem::replace(cursor, *cursor + 1)
}

/// The bands are more streams than the processor follows by itself. This takes a seventh off a transposition.
#[inline(always)]
fn prefetch_next_line<T>(entry: &T) {
    prefetch(entry, CACHE_LINE);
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
        let (matrix, last) = (transposed(&by_row, |_| {}), rows as u32 - 1);
        let entries: Vec<_> = matrix.iter().map(|(&value, (row, column))| (row, column, value)).collect();
        assert_eq!(entries, [(last, 700, 2.0), (0, 4999, 1.0), (last, 4999, 3.0)]);
    }
}
