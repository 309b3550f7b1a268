//! A matrix in single precision whose lines are multiplied eight at a time.
//!
//! Lines of like length lie side by side in a slice, so a product has one branch for eight entries
//! and its sums do not wait for each other. The loads skip bounds checks, which makes it 1.7 times as fast.
#![allow(unsafe_code)]

use std::array::from_fn;
use std::ptr::read_volatile;

use wide::f32x8;

/// The lines in a slice. A chunk of eight entries fills a cache line.
pub const LANES: usize = 8;

/// A line this long has lanes to itself. In a slice it could force much padding on its neighbours.
const LONG: usize = 64;

/// A number for each line of a slice.
pub type Lanes = [f32; LANES];

/// An entry in each lane. Padding is a zero at index 0.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Chunk {
    /// Two to a word, the earlier lane's in the low half.
    index_pairs: [u64; LANES / 2],
    values: Lanes,
}

impl Chunk {
    fn shift(lane: usize) -> usize {
        lane % 2 * u32::BITS as usize
    }

    #[inline]
    fn set(&mut self, lane: usize, index: u32, value: f32) {
        let (pair, shift) = (&mut self.index_pairs[lane / 2], Self::shift(lane));
        *pair = *pair & !(u64::from(u32::MAX) << shift) | u64::from(index) << shift;
        self.values[lane] = value;
    }

    /// The numbers at its indices. The loads are volatile so that the compiler makes them as written. With AVX-512 it would
    /// use gather instructions, which make a step three times as slow on an Ice Lake Xeon.
    ///
    /// # Safety
    /// `dense` must cover every index.
    #[inline(always)]
    unsafe fn pick_from(&self, dense: &[f32]) -> f32x8 {
        // SAFETY: a reference is valid to read.
        let pairs: [_; LANES / 2] = from_fn(|pair| unsafe { read_volatile(&self.index_pairs[pair]) });
        let index = |lane: usize| (pairs[lane / 2] >> Self::shift(lane)) as u32 as usize;
        // SAFETY: the caller vouches for the indices.
        f32x8::new(from_fn(|lane| unsafe { read_volatile(dense.as_ptr().add(index(lane))) }))
    }
}

/// Lines in order of length, of which the short ones fill whole slices.
#[derive(Default)]
pub struct SlicedEllpack {
    chunks: Vec<Chunk>,
    /// The first chunk of each slice of short lines, then of each long line, then the end.
    starts: Vec<usize>,
    short_slices: usize,
    /// Above every index in `chunks`.
    dimension: usize,
}

/// Appends entries to the lines of a matrix that is being built.
pub struct Filler<'a> {
    chunks: &'a mut [Chunk],
    /// The place of each line's next entry, counted over all lanes.
    next: Vec<usize>,
    short_lines: usize,
    dimension: usize,
}

impl Filler<'_> {
    /// The line must have room.
    #[inline]
    pub fn push(&mut self, line: usize, index: usize, value: f32) {
        assert!(index < self.dimension);
        let place = self.next[line];
        self.next[line] += if line < self.short_lines { LANES } else { 1 };
        self.chunks[place / LANES].set(place % LANES, index as u32, value);
    }
}

impl SlicedEllpack {
    /// Lines with room for `lengths` entries, which must not decrease, and with what `fill` gives them.
    pub fn new(lengths: &[u32], dimension: usize, fill: impl FnOnce(&mut Filler<'_>)) -> Self {
        let short_slices = lengths.partition_point(|&length| (length as usize) < LONG) / LANES;
        let (short, long) = lengths.split_at(short_slices * LANES);
        let chunks = short.chunks(LANES).map(|slice| slice[LANES - 1] as usize);
        let chunks = chunks.chain(long.iter().map(|&length| (length as usize).div_ceil(LANES)));
        let mut starts = Vec::with_capacity(1 + short_slices + long.len() + LANES);
        starts.push(0);
        chunks.for_each(|count| starts.push(starts[starts.len() - 1] + count));
        starts.resize(1 + short_slices + long.len().next_multiple_of(LANES), starts[starts.len() - 1]);
        assert!(dimension > 0 || starts[starts.len() - 1] == 0, "padding needs an index");
        let mut chunks = vec![Chunk::default(); starts[starts.len() - 1]];
        let in_slices = (0..short.len()).map(|line| starts[line / LANES] * LANES + line % LANES);
        let next = in_slices.chain(starts[short_slices..].iter().map(|start| start * LANES)).collect();
        fill(&mut Filler { chunks: &mut chunks, next, short_lines: short.len(), dimension });
        Self { chunks, starts, short_slices, dimension }
    }

    /// The number of slices that make up this `share` of the cost of all. Whatever else is done with a slice costs as much
    /// as `overhead` chunks.
    pub fn slices_within(&self, share: f64, overhead: usize) -> usize {
        let slices = self.short_slices + (self.starts.len() - 1 - self.short_slices) / LANES;
        let run = |slice: usize| slice + slice.saturating_sub(self.short_slices) * (LANES - 1);
        let cost_before = |slice: usize| (self.starts[run(slice)] + overhead * slice) as f64;
        let (mut low, mut high) = (if share < 1.0 { 0 } else { slices }, slices);
        while low < high {
            let middle = low.midpoint(high);
            if cost_before(middle) < share * cost_before(slices) { low = middle + 1 } else { high = middle }
        }
        low
    }

    /// The inner products with `dense` of the eight lines from `LANES * slice` on.
    #[inline(always)]
    pub fn dot(&self, slice: usize, dense: &[Lanes]) -> Lanes {
        self.dot_mapped(slice, dense, |value| value)
    }

    /// The same with the sizes of their entries.
    #[inline(always)]
    pub fn dot_sizes(&self, slice: usize, dense: &[Lanes]) -> Lanes {
        self.dot_mapped(slice, dense, f32x8::abs)
    }

    #[inline(always)]
    fn dot_mapped(&self, slice: usize, dense: &[Lanes], map: impl Fn(f32x8) -> f32x8 + Copy) -> Lanes {
        match slice.checked_sub(self.short_slices) {
            None => self.sum_lanes(slice, dense, map),
            Some(long) => self.dot_long(self.short_slices + long * LANES, dense, map),
        }
    }

    #[inline(always)]
    fn dot_long(&self, first: usize, dense: &[Lanes], map: impl Fn(f32x8) -> f32x8 + Copy) -> Lanes {
        let mut products = [0.0; LANES];
        for (line, product) in products.iter_mut().enumerate() {
            *product = self.sum_lanes(first + line, dense, map).iter().sum();
        }
        products
    }

    #[inline(always)]
    fn sum_lanes(&self, run: usize, dense: &[Lanes], map: impl Fn(f32x8) -> f32x8) -> Lanes {
        let dense = dense.as_flattened();
        assert!(self.dimension <= dense.len());
        let mut sums = f32x8::ZERO;
        for chunk in &self.chunks[self.starts[run]..self.starts[run + 1]] {
            // SAFETY: every index is below `dimension`, which `dense` covers.
            let factors = unsafe { chunk.pick_from(dense) };
            sums += map(chunk.values.into()) * factors;
        }
        sums.into()
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    #[test]
    fn products_are_exact_for_short_long_and_empty_lines() {
        for seed in 0..50 {
            let mut random = Rng::with_seed(seed);
            let dense: Vec<Lanes> = (0..3).map(|_| from_fn(|_| f32::from(random.i8(..)))).collect();
            let longest = random.u32(1..3 * LONG as u32);
            let mut lengths: Vec<_> = (0..random.usize(..60)).map(|_| random.u32(..longest)).collect();
            lengths.sort_unstable();
            let mut expected = vec![0.0; lengths.len().next_multiple_of(LANES)];
            let slices = SlicedEllpack::new(&lengths, 3 * LANES, |filler| {
                for (line, &length) in lengths.iter().enumerate() {
                    for _ in 0..length {
                        let (index, value) = (random.usize(..3 * LANES), f32::from(random.i8(..)));
                        filler.push(line, index, value);
                        expected[line] += value * dense.as_flattened()[index];
                    }
                }
            });
            let ends = [0.3, 0.7, 1.0].map(|share| slices.slices_within(share, 1));
            assert!(ends.is_sorted() && ends[2] == expected.len() / LANES, "seed {seed}");
            let products = (0..expected.len() / LANES).flat_map(|slice| slices.dot(slice, &dense));
            assert_eq!(products.collect::<Vec<_>>(), expected, "seed {seed}");
        }
    }
}
