//! Seeded linear programs of any size, so that everything works without a download.
//!
//! Every model is a minimisation, as some solvers read no other sense from MPS.

mod builder;
mod combinatorial;
mod graph;
mod logistics;
#[cfg(test)]
mod tests;

use anyhow::{Result, ensure};
use etalu::Model;
use fastrand::Rng;
use serde::{Deserialize, Serialize};

/// Sizes are refused beyond this many nonzeros, roughly: the solver's indices end soon after.
const MOST_NONZEROS: f64 = 1e9;

/// Beyond this dimension the cube's right-hand sides reach 1e20, which counts as infinite.
const LARGEST_CUBE: usize = 28;

/// A kind of model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Family {
    /// Maximum flow, negated, through SIZE nodes
    MaxFlow,
    /// Shortest path through SIZE nodes
    ShortestPath,
    /// Largest matching, negated, between two sets of SIZE nodes
    Matching,
    /// Transportation from SIZE sources to twice as many sinks
    Transportation,
    /// Several commodities that share the arcs among SIZE nodes
    Multicommodity,
    /// Covering SIZE elements by ten times as many sets
    SetCover,
    /// Production and stock of several products over SIZE periods
    Production,
    /// The Adams-Johnson relaxation of a quadratic assignment of SIZE facilities
    Qap,
    /// The Klee-Minty cube in SIZE dimensions, negated
    KleeMinty,
}

/// All that determines a generated model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Recipe {
    /// The kind of model.
    pub family: Family,
    /// The size, whose meaning the family gives.
    pub size: usize,
    /// The seed of its random numbers.
    pub seed: u64,
}

impl Recipe {
    /// Builds the model, which is the same on every platform.
    pub fn build(self) -> Result<Model> {
        let Self { family, size, seed } = self;
        ensure!(size >= 2, "the size must be 2 or more");
        ensure!(
            family != Family::KleeMinty || size <= LARGEST_CUBE,
            "the cube's size is at most {LARGEST_CUBE}"
        );
        let nonzeros = if family == Family::Qap { 2.0 * (size as f64).powi(4) } else { 100.0 * size as f64 };
        ensure!(nonzeros <= MOST_NONZEROS, "size {size} would give more than {MOST_NONZEROS:e} nonzeros");
        let random = &mut Rng::with_seed(seed);
        let builder = match family {
            Family::MaxFlow => graph::max_flow(&graph::Network::random(size, random)),
            Family::ShortestPath => graph::shortest_path(&graph::Network::random(size, random)),
            Family::Matching => graph::matching(&graph::bipartite(size, random)),
            Family::Transportation => logistics::transportation(size, random),
            Family::Multicommodity => logistics::multicommodity(size, random),
            Family::Production => logistics::production(size, random),
            Family::SetCover => combinatorial::set_cover(size, random),
            Family::Qap => combinatorial::quadratic_assignment(size, random),
            Family::KleeMinty => combinatorial::klee_minty(size),
        };
        builder.finish(format!("{family:?}-{size}-{seed}"))
    }
}

/// A number below `limit`. Unlike `Rng::usize`, it does not depend on the width of a pointer.
fn below(limit: usize, random: &mut Rng) -> usize {
    random.u64(..limit as u64) as usize
}

/// A whole number from `least` to `most`.
fn between(least: u32, most: u32, random: &mut Rng) -> f64 {
    f64::from(random.u32(least..=most))
}

/// `first` and up to `extra` other numbers below `limit`, in rising order.
fn distinct(first: usize, extra: usize, limit: usize, random: &mut Rng) -> Vec<usize> {
    let mut numbers: Vec<usize> = (0..extra).map(|_| below(limit, random)).chain([first]).collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}
