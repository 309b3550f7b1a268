//! The pricing scan: score every candidate, then find the best.

use pulp::Simd;

use super::Kernel;
use super::lanes::{BlockBits, blocks, vectors, vectors_mut};
use crate::sparse::BLOCK;

/// The squared violation of `[lower, upper]` over the weight, or zero within the tolerance.
#[inline]
pub fn score(value: f64, lower: f64, upper: f64, weight: f64, tolerance: f64) -> f64 {
    let (below, above) = (lower - value, value - upper);
    let violation = if below > above { below } else { above };
    let counted = if violation > tolerance { violation } else { 0.0 };
    counted * counted / weight
}

/// Computes every `score` and the best of each block. The arrays hold whole blocks.
pub struct Score<'a> {
    /// Basic values (dual) or reduced costs (primal).
    pub values: &'a [f64],
    /// The least feasible values.
    pub lower: &'a [f64],
    /// The greatest feasible values.
    pub upper: &'a [f64],
    /// Positive edge weights.
    pub weights: &'a [f64],
    /// The violation that still counts as none.
    pub tolerance: f64,
    /// Receives the scores.
    pub scores: &'a mut [f64],
    /// Receives the best score of each block.
    pub block_best: &'a mut [f64],
}

impl Kernel for Score<'_> {
    type Output = ();

    fn scalar(self) {
        for (block, scores) in self.scores.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
            let [values, lower, upper, weights] =
                [self.values, self.lower, self.upper, self.weights].map(|array| &blocks(array)[block]);
            let mut best = 0.0;
            for i in 0..BLOCK {
                scores[i] = score(values[i], lower[i], upper[i], weights[i], self.tolerance);
                if scores[i] > best {
                    best = scores[i];
                }
            }
            self.block_best[block] = best;
        }
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S) {
        let (zero, tolerance) = (simd.splat_f64s(0.0), simd.splat_f64s(self.tolerance));
        for (block, scores) in self.scores.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
            let values = vectors::<S>(&blocks(self.values)[block]);
            let lower = vectors::<S>(&blocks(self.lower)[block]);
            let upper = vectors::<S>(&blocks(self.upper)[block]);
            let weights = vectors::<S>(&blocks(self.weights)[block]);
            let mut best = zero;
            for (i, score) in vectors_mut::<S>(scores).iter_mut().enumerate() {
                let violation =
                    simd.max_f64s(simd.sub_f64s(lower[i], values[i]), simd.sub_f64s(values[i], upper[i]));
                let counted = simd.select_f64s(simd.greater_than_f64s(violation, tolerance), violation, zero);
                *score = simd.div_f64s(simd.mul_f64s(counted, counted), weights[i]);
                best = simd.max_f64s(*score, best);
            }
            self.block_best[block] = simd.reduce_max_f64s(best);
        }
    }
}

/// Finds the place and value of the first largest of a block of non-negative numbers.
pub struct FirstLargest<'a>(pub &'a [f64; BLOCK]);

impl Kernel for FirstLargest<'_> {
    type Output = (usize, f64);

    fn scalar(self) -> (usize, f64) {
        let mut best = (0, 0.0);
        for (place, &value) in self.0.iter().enumerate() {
            if value > best.1 {
                best = (place, value);
            }
        }
        best
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S) -> (usize, f64) {
        let values = vectors::<S>(self.0);
        let mut best = simd.splat_f64s(0.0);
        for &value in values {
            best = simd.max_f64s(value, best);
        }
        let largest = simd.reduce_max_f64s(best);
        let mut equal = BlockBits::new(simd);
        for (i, &value) in values.iter().enumerate() {
            equal.record(i, simd.equal_f64s(value, simd.splat_f64s(largest)));
        }
        (equal.word().trailing_zeros() as usize % BLOCK, largest)
    }
}

/// Finds the variables of one block whose reduced costs have the wrong sign, by more than the tolerance.
pub struct WrongSigns<'a> {
    /// The reduced costs.
    pub reduced_costs: &'a [f64; BLOCK],
    /// A bit for each that may not be negative.
    pub can_rise: u64,
    /// A bit for each that may not be positive.
    pub can_fall: u64,
    /// The size that counts as zero.
    pub tolerance: f64,
}

impl Kernel for WrongSigns<'_> {
    type Output = u64;

    fn scalar(self) -> u64 {
        let (mut negative, mut positive) = (0, 0);
        for (bit, &cost) in self.reduced_costs.iter().enumerate() {
            negative |= u64::from(cost < -self.tolerance) << bit;
            positive |= u64::from(cost > self.tolerance) << bit;
        }
        negative & self.can_rise | positive & self.can_fall
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S) -> u64 {
        let (below, above) = (simd.splat_f64s(-self.tolerance), simd.splat_f64s(self.tolerance));
        let (mut negative, mut positive) = (BlockBits::new(simd), BlockBits::new(simd));
        for (i, &cost) in vectors::<S>(self.reduced_costs).iter().enumerate() {
            negative.record(i, simd.less_than_f64s(cost, below));
            positive.record(i, simd.greater_than_f64s(cost, above));
        }
        negative.word() & self.can_rise | positive.word() & self.can_fall
    }
}
