//! The vocabulary shared by every other module: models, options, bases and answers.

mod accuracy;
mod answer;
mod basis;
mod certificate;
mod conflict;
mod decimal;
mod edit;
mod error;
mod exact;
mod handle;
mod names;
mod options;
mod place;
mod problem;
mod products;
mod program;
mod progress;
mod ranging;
mod side;
mod sizes;
mod solution;
mod tolerance;

pub use accuracy::{Accuracy, Flaw, FlawKind};
pub use answer::{Answer, Claim};
pub use basis::{Basis, BasisStatus};
pub use certificate::{Certificate, Claimed, Evidence};
pub(crate) use conflict::Bound;
pub use conflict::Conflict;
pub use decimal::Addition;
#[cfg(feature = "cli")]
pub use decimal::Decimal;
pub use error::{AnalysisError, ModelError};
pub use exact::Exact;
pub use handle::{Column, Handles, Origins, Row};
pub use names::Names;
pub use options::{Algorithm, AntiCycling, Options, Presolve, Pricing, Profiling, Scaling, Simd, Update};
pub use place::Place;
pub use problem::{Model, Sense};
pub use program::{INFINITE_BOUND, LinearProgram, Matrix};
pub use progress::{Event, Phase, Progress};
pub use ranging::{Range, Ranging};
pub use side::Side;
pub use sizes::{SizeCounts, Spread, TypicalSizes, is_huge, largest_size};
pub use solution::{CrossedBounds, PhasePivots, Solution, Statistics, Status};
pub use tolerance::{Tolerance, Tolerances};
