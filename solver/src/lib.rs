//! A sparse revised-simplex solver for linear programs.

#[allow(unused_macros)] #[rustfmt::skip] //TUNE
macro_rules! tune { ($n:literal, $d:expr) => {{ static V: std::sync::OnceLock<f64> = std::sync::OnceLock::new(); *V.get_or_init(|| std::env::var($n).map_or($d as f64, |v| v.parse().unwrap())) }}; } //TUNE
#[cfg(feature = "cli")]
mod allocator;
mod check;
pub mod io;
mod lu;
mod model;
mod presolve;
mod profile;

mod simd;
mod simplex;
mod solver;
mod sparse;
mod strategy;
mod threads;

pub use model::{
    Algorithm, AntiCycling, Basis, BasisStatus, CrossedBounds, Event, Model, ModelError, Options, Phase,
    PhasePivots, Presolve, Pricing, Profiling, Progress, Scaling, Sense, Simd, Solution, Statistics, Status,
    Update,
};
pub use profile::StepTime;
pub use solver::Solver;

/// Parts that the project's own benchmarks and tests reach. They change without notice.
#[doc(hidden)]
pub mod internals {
    #[cfg(feature = "cli")]
    pub use crate::allocator::{tune_allocator_for, tune_allocator_for_file};
    pub use crate::lu::{BasisMatrix, Factor, Purpose, UpdateMethod, Updated};
    pub use crate::model::{LinearProgram, Matrix, Names};
    pub use crate::simd::{
        AddMultiple, ColumnBlockers, DevexUpdate, FindNonzeros, FirstLargest, HarrisBound, Isa, Kernel,
        RowBlockers, Score, Screen, SteepestEdgeUpdate, StrongestWithin,
    };
    pub use crate::sparse::{BLOCK, Entry, Index, Lines, Position, Row, Variable, WorkVector, padded};
}
