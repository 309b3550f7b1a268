//! The best of many scores, found without scanning them all when few have changed.

use crate::simd::{FirstLargest, Isa};
use crate::sparse::{BLOCK, padded};

/// A tree in which each node has a block of children, with the scores as its leaves.
///
/// A node holds an upper bound on its children. Lowering a score leaves the bounds alone;
/// the search tightens those that mislead it.
pub struct MaxTree {
    /// From the scores up to a single block. There are always two or more.
    levels: Vec<Vec<f64>>,
    isa: Isa,
}

impl MaxTree {
    pub fn new(candidates: usize, isa: Isa) -> Self {
        let mut length = padded(candidates);
        let mut levels = vec![vec![0.0; length]];
        while levels.len() < 2 || length > BLOCK {
            length = padded(length / BLOCK);
            levels.push(vec![0.0; length]);
        }
        Self { levels, isa }
    }

    /// Changes one score, which must not be negative.
    #[inline]
    pub fn set(&mut self, mut candidate: usize, score: f64) {
        self.levels[0][candidate] = score;
        // Most scores are zero, or below the bound of their block.
        if score > self.levels[1][candidate / BLOCK] {
            for level in &mut self.levels[1..] {
                candidate /= BLOCK;
                level[candidate] = level[candidate].max(score);
            }
        }
    }

    /// Has `compute` write every score and the best of each block.
    pub fn set_all(&mut self, compute: impl FnOnce(&mut [f64], &mut [f64])) {
        let (scores, bounds) = self.levels.split_at_mut(1);
        compute(&mut scores[0], &mut bounds[0]);
        for level in 2..self.levels.len() {
            for node in 0..self.levels[level - 1].len() / BLOCK {
                self.levels[level][node] = self.best_child(level, node).1;
            }
        }
    }

    /// The first candidate with the highest score, if any score is positive.
    pub fn best(&mut self) -> Option<usize> {
        'search: loop {
            let (mut node, bound) = self.best_child(self.levels.len(), 0);
            if bound == 0.0 {
                return None;
            }
            for level in (1..self.levels.len()).rev() {
                let (child, best) = self.best_child(level, node);
                if best < bound {
                    self.levels[level][node] = best;
                    continue 'search;
                }
                node = child;
            }
            return Some(node);
        }
    }

    /// The candidates with a positive score.
    pub fn positive(&self) -> impl Iterator<Item = usize> {
        let blocks = (0..self.levels[0].len() / BLOCK).filter(|&block| self.levels[1][block] > 0.0);
        blocks
            .flat_map(|block| block * BLOCK..(block + 1) * BLOCK)
            .filter(|&candidate| self.levels[0][candidate] > 0.0)
    }

    fn best_child(&self, level: usize, node: usize) -> (usize, f64) {
        let (place, best) = self.isa.run(FirstLargest(&self.levels[level - 1].as_chunks().0[node]));
        (node * BLOCK + place, best)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_first_best_as_scores_rise_and_fall() {
        let mut random = fastrand::Rng::with_seed(2);
        for size in [1, 70, 5000] {
            let (mut tree, mut scores) = (MaxTree::new(size, Isa::detect()), vec![0; size]);
            for _ in 0..2000 {
                let candidate = tree.best().filter(|_| random.bool()).unwrap_or_else(|| random.usize(..size));
                scores[candidate] = random.u8(..6);
                tree.set(candidate, f64::from(scores[candidate]));
                let highest = scores.iter().copied().max().filter(|&score| score > 0);
                assert_eq!(tree.best(), scores.iter().position(|&score| Some(score) == highest));
            }
        }
    }
}
