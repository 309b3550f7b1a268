//! Dense updates of values, reduced costs and edge weights. The arrays hold whole blocks.

use pulp::Simd;

use super::Kernel;
use super::lanes::{BlockBits, blocks, vectors, vectors_mut};
use crate::sparse::{BLOCK, NEGLIGIBLE};

/// `target += multiple · source`, for any one length.
pub struct AddMultiple<'a> {
    /// Basic values or reduced costs.
    pub target: &'a mut [f64],
    /// The step.
    pub multiple: f64,
    /// The pivot column or row.
    pub source: &'a [f64],
}

impl Kernel for AddMultiple<'_> {
    type Output = ();

    fn scalar(self) {
        for (target, source) in self.target.iter_mut().zip(self.source) {
            *target += self.multiple * source;
        }
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S) {
        let ((targets, target), (sources, source)) =
            (S::as_mut_simd_f64s(self.target), S::as_simd_f64s(self.source));
        let multiple = simd.splat_f64s(self.multiple);
        for (target, &source) in targets.iter_mut().zip(sources) {
            *target = simd.add_f64s(*target, simd.mul_f64s(multiple, source));
        }
        AddMultiple { target, multiple: self.multiple, source }.scalar();
    }
}

/// Cancellation can drive an updated weight to zero or below, which would make its candidate
/// irresistible. True weights this small are rare in a scaled model.
const LEAST_WEIGHT: f64 = 1e-4;

/// An edge's squared norm after a multiple of the pivot edge has been taken from it.
///
/// `square` is the pivot edge's squared norm over the squared pivot, `cross` is −2 over the pivot,
/// and `product` is the inner product of the two edges.
#[inline]
pub fn steepest_edge_weight(weight: f64, entry: f64, product: f64, square: f64, cross: f64) -> f64 {
    let updated = weight + entry * (entry * square + product * cross);
    if updated > LEAST_WEIGHT { updated } else { LEAST_WEIGHT }
}

/// Applies `steepest_edge_weight` to every weight.
pub struct SteepestEdgeUpdate<'a> {
    /// The weights to update.
    pub weights: &'a mut [f64],
    /// The pivot column (dual) or row (primal).
    pub entries: &'a [f64],
    /// Each edge's inner product with the pivot edge.
    pub products: &'a [f64],
    /// The pivot edge's weight over the squared pivot.
    pub square: f64,
    /// −2 over the pivot.
    pub cross: f64,
}

impl Kernel for SteepestEdgeUpdate<'_> {
    type Output = ();

    fn scalar(self) {
        for ((weight, &entry), &product) in self.weights.iter_mut().zip(self.entries).zip(self.products) {
            *weight = steepest_edge_weight(*weight, entry, product, self.square, self.cross);
        }
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S) {
        let (square, cross) = (simd.splat_f64s(self.square), simd.splat_f64s(self.cross));
        let least = simd.splat_f64s(LEAST_WEIGHT);
        let inputs = vectors::<S>(self.entries).iter().zip(vectors::<S>(self.products));
        for (weight, (&entry, &product)) in vectors_mut::<S>(self.weights).iter_mut().zip(inputs) {
            let change = simd.add_f64s(simd.mul_f64s(entry, square), simd.mul_f64s(product, cross));
            *weight = simd.max_f64s(simd.add_f64s(*weight, simd.mul_f64s(entry, change)), least);
        }
    }
}

/// Devex's estimate of [`steepest_edge_weight`]: the larger of the two squares, with no cross term.
#[inline]
pub fn devex_weight(weight: f64, entry: f64, square: f64) -> f64 {
    let inherited = entry * entry * square;
    if inherited > weight { inherited } else { weight }
}

/// Applies `devex_weight` to every weight.
pub struct DevexUpdate<'a> {
    /// The weights to update.
    pub weights: &'a mut [f64],
    /// The pivot column (dual) or row (primal).
    pub entries: &'a [f64],
    /// The pivot edge's weight over the squared pivot.
    pub square: f64,
}

impl Kernel for DevexUpdate<'_> {
    type Output = ();

    fn scalar(self) {
        for (weight, &entry) in self.weights.iter_mut().zip(self.entries) {
            *weight = devex_weight(*weight, entry, self.square);
        }
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S) {
        let square = simd.splat_f64s(self.square);
        for (weight, &entry) in vectors_mut::<S>(self.weights).iter_mut().zip(vectors::<S>(self.entries)) {
            *weight = simd.max_f64s(simd.mul_f64s(simd.mul_f64s(entry, entry), square), *weight);
        }
    }
}

/// Sets a bit for each value that is not zero, NaN included.
pub struct FindNonzeros<'a> {
    /// The values to scan.
    pub values: &'a [f64],
    /// Receives a word for each block.
    pub words: &'a mut [u64],
}

impl Kernel for FindNonzeros<'_> {
    type Output = ();

    fn scalar(self) {
        for (word, block) in self.words.iter_mut().zip(blocks(self.values)) {
            *word =
                block.iter().enumerate().fold(0, |word, (bit, &value)| word | u64::from(value != 0.0) << bit);
        }
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S) {
        for (word, block) in self.words.iter_mut().zip(blocks(self.values)) {
            let mut zeros = BlockBits::new(simd);
            for (i, &value) in vectors::<S>(block).iter().enumerate() {
                zeros.record(i, simd.equal_f64s(value, simd.splat_f64s(0.0)));
            }
            *word = !zeros.word();
        }
    }
}

/// Moves values to `target`, each times its factor, and leaves zeros. A negligible product becomes zero too.
pub struct MoveScaled<'a> {
    /// One block of the result of a solve.
    pub values: &'a mut [f64; BLOCK],
    /// The reciprocals of their pivots.
    pub factors: &'a [f64; BLOCK],
    /// Receives the products.
    pub target: &'a mut [f64; BLOCK],
}

impl Kernel for MoveScaled<'_> {
    /// A bit for each product that is not zero.
    type Output = u64;

    fn scalar(self) -> u64 {
        (0..BLOCK).fold(0, |word, bit| {
            let product = std::mem::take(&mut self.values[bit]) * self.factors[bit];
            let is_kept = product.abs() > NEGLIGIBLE;
            self.target[bit] = if is_kept { product } else { 0.0 };
            word | u64::from(is_kept) << bit
        })
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S) -> u64 {
        let (zero, negligible, mut kept) =
            (simd.splat_f64s(0.0), simd.splat_f64s(NEGLIGIBLE), BlockBits::new(simd));
        let (values, factors, target) =
            (vectors_mut::<S>(self.values), vectors::<S>(self.factors), vectors_mut::<S>(self.target));
        for i in 0..BlockBits::<S>::VECTORS {
            let product = simd.mul_f64s(std::mem::replace(&mut values[i], zero), factors[i]);
            let is_kept = simd.greater_than_f64s(simd.abs_f64s(product), negligible);
            target[i] = simd.select_f64s(is_kept, product, zero);
            kept.record(i, is_kept);
        }
        kept.word()
    }
}
