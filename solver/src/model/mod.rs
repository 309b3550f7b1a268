//! The vocabulary shared by every other module: models, options, bases and answers.

mod answer;
mod basis;
mod edit;
mod error;
mod handle;
mod names;
mod options;
mod problem;
mod program;
mod progress;
mod side;
mod solution;

pub use answer::{Answer, Claim};
pub use basis::{Basis, BasisStatus};
pub use error::ModelError;
pub use handle::{Column, Row};
pub use names::Names;
pub use options::{Algorithm, AntiCycling, Options, Presolve, Pricing, Profiling, Scaling, Simd, Update};
pub use problem::{Model, Sense};
pub use program::{INFINITE_BOUND, LinearProgram, Matrix};
pub use progress::{Event, Phase, Progress};
pub use side::Side;
pub use solution::{CrossedBounds, PhasePivots, Solution, Statistics, Status};
