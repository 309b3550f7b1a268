//! A sparse revised-simplex solver for linear programs.
//!
//! Read a [`Model`] through [`io`], hand it to a [`Solver`] with some [`Options`], and look at the
//! [`Solution`]. A status of optimal, infeasible or unbounded has been checked on the model as given.
//!
//! ```
//! use etalu::{Options, Solver, Status};
//!
//! let text = "\
//! ROWS
//!  N cost
//!  G demand
//! COLUMNS
//!  make cost 2 demand 1
//!  buy cost 3 demand 1
//! RHS
//!  rhs demand 10
//! BOUNDS
//!  UP limits make 4
//! ENDATA
//! ";
//! let model = etalu::io::read_model_from(text.as_bytes(), "example")?.model;
//! let solution = Solver::new(model, Options::default()).solve();
//! assert_eq!(solution.status(), Status::Optimal);
//! assert_eq!(solution.values(), [4.0, 6.0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "cli")]
mod allocator;
mod check;
pub mod io;
mod lu;
mod model;
mod presolve;
mod profile;
mod reform;
mod simd;
mod simplex;
mod solver;
mod sparse;
mod strategy;
mod threads;

pub use model::{
    Algorithm, AntiCycling, Basis, BasisStatus, Column, CrossedBounds, Event, Model, ModelError, Options,
    Phase, PhasePivots, Presolve, Pricing, Profiling, Progress, Row, Scaling, Sense, Simd, Solution,
    Statistics, Status, Update,
};
pub use profile::StepTime;
pub use solver::Solver;
/// The sparse-matrix crate whose types [`Model`] takes and gives.
pub use sprs;

/// Parts that the project's own command, benchmarks and tests reach. They change without notice.
#[doc(hidden)]
pub mod internals {
    #[cfg(feature = "cli")]
    pub use crate::allocator::{tune_allocator_for, tune_allocator_for_file};
    pub use crate::lu::{BasisMatrix, Factor, Purpose, UpdateMethod, Updated};
    pub use crate::model::{LinearProgram, Matrix, Names};
    pub use crate::reform::{dual_model, presolved_model, standard_form};
    pub use crate::simd::{
        AddMultiple, ColumnBlockers, DevexUpdate, FindNonzeros, FirstLargest, HarrisBound, Isa, Kernel,
        RowBlockers, Score, Screen, SteepestEdgeUpdate, StrongestWithin,
    };
    pub use crate::sparse::{BLOCK, Entry, Index, Lines, Position, Row, Variable, WorkVector, padded};
}
