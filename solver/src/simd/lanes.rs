//! Small steps that the vector kernels share.

use pulp::Simd;

use crate::sparse::BLOCK;

static SINGLE_BITS: [u64; BLOCK] = {
    let mut bits = [0; BLOCK];
    let mut place = 0;
    while place < BLOCK {
        bits[place] = 1 << place;
        place += 1;
    }
    bits
};

/// The whole vectors in `values`.
#[inline(always)]
pub fn vectors<S: Simd>(values: &[f64]) -> &[S::f64s] {
    S::as_simd_f64s(values).0
}

/// The whole vectors in `values`.
#[inline(always)]
pub fn vectors_mut<S: Simd>(values: &mut [f64]) -> &mut [S::f64s] {
    S::as_mut_simd_f64s(values).0
}

/// The whole blocks in `values`.
#[inline(always)]
pub fn blocks(values: &[f64]) -> &[[f64; BLOCK]] {
    values.as_chunks().0
}

/// Gathers the comparisons of one block into a word with a bit for each entry.
pub struct BlockBits<S: Simd>(S, S::u64s);

impl<S: Simd> BlockBits<S> {
    /// The number of vectors in a block.
    pub const VECTORS: usize = BLOCK / S::F64_LANES;

    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self(simd, simd.splat_u64s(0))
    }

    /// Records the comparison of the block's vector at `place`.
    #[inline(always)]
    pub fn record(&mut self, place: usize, mask: S::m64s) {
        let (simd, bits) = (self.0, S::as_simd_u64s(&SINGLE_BITS).0[place]);
        self.1 = simd.or_u64s(self.1, simd.select_u64s(mask, bits, simd.splat_u64s(0)));
    }

    #[inline(always)]
    pub fn word(self) -> u64 {
        let lanes: &[u64] = pulp::bytemuck::cast_slice(std::slice::from_ref(&self.1));
        lanes.iter().fold(0, |word, lane| word | lane)
    }
}
