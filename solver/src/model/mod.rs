//! The vocabulary shared by every other module: models, options, bases and answers.
//!
//! [`Model`] is what a user builds, and [`LinearProgram`] its bare numbers, which the solver passes on. A [`Method`]
//! runs under a [`Monitor`] and ends in a [`Claim`]. That becomes an [`Answer`], and once checked a [`Solution`].

mod accuracy;
mod answer;
mod assembly;
mod basis;
mod certificate;
mod choices;
mod conflict;
#[cfg(feature = "exact")]
mod decimals;
mod digits;
mod edit;
mod error;
#[cfg(feature = "exact")]
mod exact_solution;
#[cfg(feature = "exact")]
mod fraction;
mod handle;
mod interval;
mod meaning;
mod method;
#[expect(clippy::module_inception, reason = "a type lives in the file of its name")]
mod model;
mod monitor;
mod names;
mod options;
mod place;
mod products;
mod program;
mod progress;
mod ranging;
mod side;
mod sizes;
mod solution;
mod tolerance;
mod transposition;

pub use accuracy::{Accuracy, Flaw, FlawKind};
pub use answer::Answer;
pub use basis::{Basis, BasisStatus};
pub use certificate::{Certificate, Claim};
pub use choices::{Algorithm, AntiCycling, Crossover, Presolve, Pricing, Profiling, Scaling, Simd, Update};
pub(crate) use conflict::Bound;
pub use conflict::Conflict;
pub use digits::Digits;
pub use error::{AnalysisError, ModelError, OptionError};
pub use handle::{Column, Handles, Origins, Row};
pub use interval::{Interval, IntervalSum};
pub use meaning::Meaning;
pub use method::{Errors, Estimate, Grade, Method, Report};
pub use model::{Model, Sense};
pub use monitor::{Monitor, Stop};
pub use names::Names;
pub use options::Options;
pub use place::Place;
pub use program::{INFINITE_BOUND, LinearProgram, Matrix};
pub use progress::{Event, InteriorProgress, Phase, Progress, ProofProgress};
pub use ranging::{Range, Ranging};
pub use side::Side;
pub use sizes::{SizeCounts, Spread, TypicalSizes, is_huge, largest_size};
pub use solution::{CrossedBounds, PhasePivots, Solution, Statistics, Status, Winner};
pub use tolerance::{Tolerance, Tolerances};
#[cfg(feature = "exact")]
pub use {
    choices::Exact,
    decimals::Decimals,
    exact_solution::{ExactClaim, ExactSolution},
    fraction::{Fraction, Fractions, common_multiple, nearest_double},
    meaning::{Sizes, decimal},
};
