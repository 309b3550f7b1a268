//! Passes over whole vectors, which two threads share if those are long. That changes no bit.

use super::view::View;
use crate::simd::{AddMultiple, DevexUpdate, Isa, Kernel, Score, SteepestEdgeUpdate};
use crate::sparse::{BLOCK, Dense, Index};
use crate::threads::Threads;

/// The vectors of a shorter pass stay in one core's cache.
const LEAST_SHARED_LENGTH: usize = 50_000;

#[derive(Clone)]
pub struct DensePasses {
    pub isa: Isa,
    pub threads: Threads,
}

impl DensePasses {
    pub fn add_multiple<I: Index>(&self, multiple: f64, source: View<'_, I>, target: &mut Dense<I, f64>) {
        let source = match source {
            View::Sparse(vector) => {
                return vector.iter().for_each(|(index, value)| target[index] += multiple * value);
            }
            View::Dense(values) => values,
        };
        let length = self.part_length(source);
        let parts = target.all_mut().chunks_mut(length).zip(source.chunks(length));
        self.run(parts.map(|(target, source)| AddMultiple { target, multiple, source }));
    }

    pub fn update_devex(&self, DevexUpdate { weights, entries, square }: DevexUpdate<'_>) {
        let length = self.part_length(entries);
        let parts = weights.chunks_mut(length).zip(entries.chunks(length));
        self.run(parts.map(|(weights, entries)| DevexUpdate { weights, entries, square }));
    }

    pub fn update_steepest_edge(&self, whole: SteepestEdgeUpdate<'_>) {
        let SteepestEdgeUpdate { weights, entries, products, square, cross } = whole;
        let length = self.part_length(entries);
        let parts = weights.chunks_mut(length).zip(entries.chunks(length)).zip(products.chunks(length));
        self.run(parts.map(|((weights, entries), products)| SteepestEdgeUpdate {
            weights,
            entries,
            products,
            square,
            cross,
        }));
    }

    pub fn score(&self, Score { values, lower, upper, weights, tolerance, scores, block_best }: Score<'_>) {
        let length = self.part_length(scores);
        let parts = scores.chunks_mut(length).zip(block_best.chunks_mut(length / BLOCK)).enumerate();
        self.run(parts.map(|(nth, (scores, block_best))| {
            let [values, lower, upper, weights] =
                [values, lower, upper, weights].map(|all| &all[nth * length..]);
            Score { values, lower, upper, weights, tolerance, scores, block_best }
        }));
    }

    /// It has whole blocks, and at least one.
    fn part_length(&self, vector: &[f64]) -> usize {
        let parts = if self.threads.count() > 0 && vector.len() >= LEAST_SHARED_LENGTH { 2 } else { 1 };
        vector.len().div_ceil(parts).max(1).next_multiple_of(BLOCK)
    }

    fn run<K: Kernel<Output = ()> + Send>(&self, parts: impl Iterator<Item = K>) {
        self.threads.share(parts, |part| self.isa.run(part));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sparse::{Variable, padded};

    #[test]
    fn threads_change_no_bit() {
        let (length, mut random) = (padded(LEAST_SHARED_LENGTH + BLOCK), fastrand::Rng::with_seed(1));
        let [entries, products, lower, upper] =
            std::array::from_fn(|_| Vec::from_iter((0..length).map(|_| random.f64() - 0.5)));
        let [alone, helped] = [1, 2].map(|total| {
            let passes = DensePasses {
                isa: Isa::detect(),
                threads: Threads::beside_caller(std::num::NonZero::new(total)),
            };
            let (mut values, mut weights) = (Dense::<Variable, f64>::zeros(length), vec![1.0; length]);
            let (mut scores, mut best) = (vec![0.0; length], vec![0.0; length / BLOCK]);
            let (entries, products, square) = (&entries[..], &products[..], 9.0);
            passes.add_multiple(0.7, View::Dense(entries), &mut values);
            passes.update_devex(DevexUpdate { weights: &mut weights, entries, square });
            let weights = &mut weights[..];
            passes.update_steepest_edge(SteepestEdgeUpdate {
                weights,
                entries,
                products,
                square,
                cross: 0.3,
            });
            passes.score(Score {
                values: values.all(),
                lower: &lower,
                upper: &upper,
                weights,
                tolerance: 0.0,
                scores: &mut scores,
                block_best: &mut best,
            });
            (scores, best)
        });
        assert!(alone == helped && alone.1.iter().all(|&best| best > 0.0));
    }
}
