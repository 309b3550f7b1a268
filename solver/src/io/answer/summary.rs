//! The keys of a summary that any solver may give. etalu writes them, and the harness reads them from every solver.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::unsigned_zero;
use crate::model::{PhasePivots, Solution, Statistics, Winner};

/// Wall time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Seconds {
    /// From the file to the model in memory.
    pub read: Option<f64>,
    /// From there to the answer.
    pub solve: Option<f64>,
}

/// What a solver says of a solve. The counts are those of [`Statistics`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the counts are described there")]
pub struct Summary {
    /// A [`Status`](crate::Status), or another solver's word.
    pub status: String,
    /// The optimum.
    pub objective: Option<f64>,
    pub iterations: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pivots_by_phase: Option<PhasePivots>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degenerate_pivots: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lexicographic_pivots: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub refactorizations: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub work: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub method: Option<Winner>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub interior_point_iterations: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first_order_steps: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crossover_pushes: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<Seconds>,
}

impl Summary {
    /// That of etalu's `solution`, whose model took `read_time` to read.
    pub fn of(solution: &Solution, read_time: Duration) -> Self {
        // Naming every count makes a new one fail to compile until it is here too.
        let Statistics {
            iterations,
            pivots_by_phase,
            degenerate_pivots,
            lexicographic_pivots,
            refactorizations,
            work,
            method,
            interior_point_iterations,
            first_order_steps,
            crossover_pushes,
        } = *solution.statistics();
        Self {
            status: solution.status().to_string(),
            objective: solution.objective().map(unsigned_zero),
            iterations: Some(iterations),
            pivots_by_phase: Some(pivots_by_phase),
            degenerate_pivots: Some(degenerate_pivots),
            lexicographic_pivots: Some(lexicographic_pivots),
            refactorizations: Some(refactorizations),
            work: Some(work),
            method: Some(method),
            interior_point_iterations: Some(interior_point_iterations),
            first_order_steps: Some(first_order_steps),
            crossover_pushes: Some(crossover_pushes),
            seconds: Some(Seconds {
                read: Some(read_time.as_secs_f64()),
                solve: Some(solution.time().as_secs_f64()),
            }),
        }
    }
}
