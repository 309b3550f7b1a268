//! A sparse revised-simplex solver for linear programs.
//!
//! Build a [`Model`] or read one through [`io`], hand it to a [`Solver`] with some [`Options`], and look
//! at the [`Solution`]. A status of optimal, infeasible or unbounded has been checked on the model as
//! given. Bad input gives a typed error; the library does not panic on it, and never prints.
//!
//! ```
//! use etalu::{Model, Options, Sense, Solver, Status};
//!
//! let mut model = Model::new(Sense::Minimize);
//! let make = model.add_column("make", 2.0, 0.0..=4.0)?;
//! let buy = model.add_column("buy", 3.0, 0.0..)?;
//! let demand = model.add_row("demand", 10.0.., [(make, 1.0), (buy, 1.0)])?;
//!
//! let solution = Solver::new(model, Options::default()).solve();
//! assert_eq!(solution.status(), Status::Optimal);
//! assert_eq!((solution.value(buy)?, solution.dual(demand)?), (6.0, 3.0));
//! # Ok::<(), etalu::ModelError>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | Change the model and solve again | [`Solver::model_mut`] |
//! | Follow or stop a solve | [`Solver::solve_with`] |
//! | Check an answer from anywhere | [`io::read_solution`], [`Model::verify`] |
//! | Restate the model | [`Model::presolved`], [`Model::dual`], [`Model::standard_form`] |
//! | Learn how far a dual or a plan holds | [`Solver::ranging`] |
//! | Learn why a model is infeasible | [`Solver::conflict`] |
//!
//! The default feature `cli` builds the command. Without it no C compiler is needed, unless the
//! feature `zstd` is on. The feature `exact`, which `cli` includes, adds `Options::exact` for answers in fractions.

#[cfg(feature = "cli")]
mod allocator;
mod analysis;
mod check;
mod cholesky;
mod crossover;
mod dense_simplex;
#[cfg(feature = "exact")]
mod exact;
mod first_order;
mod interior_point;
pub mod io;
mod lu;
mod model;
mod network;
mod precise;
mod presolve;
mod profile;
mod refine;
mod simd;
mod simplex;
mod solver;
mod sparse;
mod strategy;
#[doc(hidden)]
pub mod text;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod textbook;
mod threads;
mod transform;

pub use check::Verification;
pub use model::{
    Accuracy, Algorithm, AnalysisError, AntiCycling, Basis, BasisStatus, Certificate, Column, Conflict,
    CrossedBounds, Crossover, Digits, Event, Flaw, FlawKind, InteriorProgress, Model, ModelError,
    OptionError, Options, Phase, PhasePivots, Place, Presolve, Pricing, Profiling, Progress, ProofProgress,
    Range, Ranging, Row, Scaling, Sense, Simd, Solution, Statistics, Status, Tolerance, Update, Winner,
};
pub use profile::StepTime;
pub use solver::Solver;
/// The sparse-matrix crate whose types [`Model`] takes and gives.
pub use sprs;
#[cfg(feature = "exact")]
pub use {
    check::ExactFlaw,
    model::{Decimals, Exact, ExactSolution, Fraction},
};

/// Parts that the project's own benchmarks reach, and the allocators of its command and Python module. They change without notice.
#[doc(hidden)]
pub mod internals {
    #[cfg(feature = "cli")]
    pub use crate::allocator::{Allocator, HugePages};
    pub use crate::cholesky::{
        Budget, Cholesky, Graph, Layout, Ordering, SymmetricMatrix, minimum_degree, nested_dissection,
    };
    pub use crate::lu::{BasisMatrix, Factor, Purpose, UpdateMethod, Updated};
    pub use crate::model::{LinearProgram, Matrix, Names};
    pub use crate::simd::{
        AddMultiple, ColumnBlockers, DevexUpdate, FindNonzeros, FirstLargest, HarrisBound, Isa, Kernel,
        RowBlockers, Score, Screen, SteepestEdgeUpdate, StrongestWithin,
    };
    pub use crate::sparse::{BLOCK, Entry, Index, Lines, Position, Row, Variable, WorkVector, padded};
}
