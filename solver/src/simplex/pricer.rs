//! What primal and dual pricing share: edge weights, and the ranking of infeasibilities by them.

use super::dense_passes::DensePasses;
use super::max_tree::MaxTree;
use super::view::View;
use crate::simd::{self, DevexUpdate, Score, SteepestEdgeUpdate};
use crate::sparse::{Dense, Index, padded};

/// A candidate whose stored weight is under this share of its true one was ranked too high,
/// and the choice is made again.
const LEAST_WEIGHT_SHARE: f64 = 0.25;

/// Devex starts a new reference framework when a weight is off by more than this factor.
const DEVEX_DRIFT: f64 = 9.0;

/// The weight of a deferred candidate: it ranks below all others, yet above zero.
const DEFERRED: f64 = 1e100;

/// A pricing rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    SteepestEdge,
    Devex,
    Dantzig,
    Bland,
}

/// The quantities being priced, and the ranges in which they would be feasible.
#[derive(Clone, Copy)]
pub struct Candidates<'a, I> {
    pub values: &'a Dense<I, f64>,
    pub lower: &'a Dense<I, f64>,
    pub upper: &'a Dense<I, f64>,
}

/// Ranks candidates by squared infeasibility over weight.
pub struct Pricer<I> {
    pub rule: Rule,
    pub weights: Dense<I, f64>,
    tree: MaxTree,
    /// Candidates whose pivots were poor, with the weights that they had.
    deferred: Vec<(I, f64)>,
    tolerance: f64,
    passes: DensePasses,
}

impl<I: Index> Pricer<I> {
    /// Unit weights for `count` candidates.
    pub fn new(rule: Rule, count: usize, tolerance: f64, passes: DensePasses) -> Self {
        let (weights, tree) = (Dense::filled(padded(count), 1.0), MaxTree::new(count, passes.isa));
        Self { rule, weights, tree, deferred: Vec::new(), tolerance, passes }
    }

    /// The candidate with the highest score.
    pub fn best(&mut self) -> Option<I> {
        self.tree.best().map(I::new)
    }

    /// Bland's choice: the infeasible candidate with the lowest `key`, deferred ones last.
    pub fn lowest<K: Ord>(&self, key: impl Fn(I) -> K) -> Option<I> {
        self.tree
            .positive()
            .map(I::new)
            .min_by_key(|&candidate| (self.is_deferred(candidate), key(candidate)))
    }

    #[inline(always)]
    pub fn rescore(&mut self, index: I, candidates: Candidates<'_, I>) {
        let Candidates { values, lower, upper } = candidates;
        let score =
            simd::score(values[index], lower[index], upper[index], self.weights[index], self.tolerance);
        self.tree.set(index.get(), score);
    }

    /// Rescores wherever `changes` may be nonzero.
    pub fn rescore_along(&mut self, changes: View<'_, I>, candidates: Candidates<'_, I>) {
        match changes {
            View::Sparse(vector) => {
                vector.indices().iter().for_each(|&index| self.rescore(index, candidates))
            }
            View::Dense(_) => self.rescore_all(candidates),
        }
    }

    pub fn rescore_all(&mut self, candidates: Candidates<'_, I>) {
        let (values, lower, upper) =
            (candidates.values.all(), candidates.lower.all(), candidates.upper.all());
        let (weights, tolerance) = (self.weights.all(), self.tolerance);
        self.tree.set_all(|scores, block_best| {
            self.passes.score(Score { values, lower, upper, weights, tolerance, scores, block_best });
        });
    }

    /// Stores a chosen candidate's true steepest-edge weight. Returns whether the choice stands.
    pub fn confirm(&mut self, index: I, weight: f64, candidates: Candidates<'_, I>) -> bool {
        if self.is_deferred(index) {
            return true;
        }
        let stored = std::mem::replace(&mut self.weights[index], weight);
        let is_overrated = stored < LEAST_WEIGHT_SHARE * weight;
        if is_overrated {
            self.rescore(index, candidates);
        }
        !is_overrated
    }

    /// Whether a chosen candidate's Devex weight has drifted too far from its true `weight`.
    pub fn has_drifted(&self, index: I, weight: f64) -> bool {
        self.weights[index] > DEVEX_DRIFT * weight
    }

    /// Ranks a candidate last until [`recall_deferred`](Self::recall_deferred).
    pub fn defer(&mut self, index: I, candidates: Candidates<'_, I>) {
        self.deferred.push((index, std::mem::replace(&mut self.weights[index], DEFERRED)));
        self.rescore(index, candidates);
    }

    pub fn is_deferred(&self, index: I) -> bool {
        self.weights[index] >= DEFERRED
    }

    /// Gives the deferred candidates their weights back. They must then be rescored.
    pub fn recall_deferred(&mut self) {
        while let Some((index, weight)) = self.deferred.pop() {
            if self.is_deferred(index) {
                self.weights[index] = weight;
            }
        }
    }

    /// Follows a pivot with the exact recurrence. `products` are the inner products of each edge
    /// with the pivot edge, whose weight is `weight`.
    pub fn update_steepest_edge(&mut self, entries: View<'_, I>, products: &[f64], pivot: f64, weight: f64) {
        let (square, cross) = (weight / (pivot * pivot), -2.0 / pivot);
        match entries {
            View::Sparse(vector) => vector.iter().for_each(|(index, entry)| {
                let stored = &mut self.weights[index];
                *stored = simd::steepest_edge_weight(*stored, entry, products[index.get()], square, cross);
            }),
            View::Dense(entries) => {
                self.passes.update_steepest_edge(SteepestEdgeUpdate {
                    weights: self.weights.all_mut(),
                    entries,
                    products,
                    square,
                    cross,
                });
            }
        }
    }

    /// Follows a pivot with Devex's estimate.
    pub fn update_devex(&mut self, entries: View<'_, I>, pivot: f64, weight: f64) {
        let square = weight / (pivot * pivot);
        match entries {
            View::Sparse(vector) => vector.iter().for_each(|(index, entry)| {
                self.weights[index] = simd::devex_weight(self.weights[index], entry, square);
            }),
            View::Dense(entries) => {
                self.passes.update_devex(DevexUpdate { weights: self.weights.all_mut(), entries, square })
            }
        }
    }

    /// Sets the weight of the edge that reverses a pivot, whose own edge had `weight`.
    pub fn set_reversed(&mut self, index: I, pivot: f64, weight: f64) {
        self.weights[index] = match self.rule {
            Rule::SteepestEdge => simd::steepest_edge_weight(0.0, pivot.recip(), 0.0, weight, 0.0),
            Rule::Devex => simd::devex_weight(1.0, pivot.recip(), weight),
            Rule::Dantzig | Rule::Bland => 1.0,
        };
    }
}
