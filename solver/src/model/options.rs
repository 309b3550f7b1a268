//! The choices that steer a solve.

use std::num::NonZeroUsize;
use std::time::Duration;

use super::{Tolerance, Tolerances};

/// Declares an option whose variants are also the values of its command-line flag.
macro_rules! choice {
    ($(#[$meta:meta])* $name:ident { $($variants:tt)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
        #[non_exhaustive]
        pub enum $name { $($variants)* }
    };
}

choice! {
    /// The simplex variant that does the main work. The other one may clean up after it.
    Algorithm {
        /// Choose from the model and the starting basis.
        #[default]
        Auto,
        /// The dual simplex method.
        Dual,
        /// The primal simplex method.
        Primal,
    }
}

choice! {
    /// How the next pivot's row (dual) or column (primal) is chosen.
    Pricing {
        /// Steepest edge, or Devex where exact weights cost too much.
        #[default]
        Auto,
        /// The greatest gain for each unit of distance moved.
        SteepestEdge,
        /// A cheap estimate of steepest edge.
        Devex,
        /// The greatest infeasibility.
        Dantzig,
        /// The lowest index, in the ratio test's ties too.
        Bland,
    }
}

choice! {
    /// How the basis factors follow a pivot.
    Update {
        /// The one that measures faster: Forrest-Tomlin.
        #[default]
        Auto,
        /// Append an eta matrix and leave the factors alone.
        ProductForm,
        /// Replace a column of U and append a row to L.
        ForrestTomlin,
    }
}

choice! {
    /// What keeps degenerate pivots from going round in circles.
    AntiCycling {
        /// Perturbation, then the lexicographic rule if a stall outlasts it or a basis repeats.
        #[default]
        Auto,
        /// The lexicographic ratio test on every degenerate pivot, with no perturbation.
        Lexicographic,
        /// Small random changes to costs or bounds, removed at the end.
        Perturbation,
        /// Bland's rule during a stall, with no perturbation.
        Bland,
    }
}

choice! {
    /// Whether the model is reduced before the simplex method runs. A solve from a given basis never is.
    Presolve {
        /// Remove what can be settled without pivoting.
        #[default]
        On,
        /// Solve the model as given.
        Off,
    }
}

choice! {
    /// Whether rows and columns are scaled before the simplex method runs.
    Scaling {
        /// Scale by powers of two.
        #[default]
        On,
        /// Solve the model as given.
        Off,
    }
}

choice! {
    /// Whether pricing and ratio tests use vector instructions. The pivots are the same either way.
    Simd {
        /// The widest of AVX-512, AVX2 and NEON that the processor has.
        #[default]
        Auto,
        /// Scalar code.
        Off,
    }
}

choice! {
    /// Whether the steps of a solve are timed, for [`Solution::profile`](crate::Solution::profile).
    Profiling {
        /// The clock is left alone.
        #[default]
        Off,
        /// Each step reads the clock twice, which slows down small models.
        On,
    }
}

/// Settings for a [`Solver`](crate::Solver). Start from the default and assign to the fields.
///
/// ```
/// let mut options = etalu::Options::default();
/// options.pricing = etalu::Pricing::Devex;
/// options.time_limit = Some(std::time::Duration::from_secs(60));
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Primal or dual simplex.
    pub algorithm: Algorithm,
    /// The pricing rule.
    pub pricing: Pricing,
    /// The basis update.
    pub update: Update,
    /// The safeguard against cycling.
    pub anti_cycling: AntiCycling,
    /// Whether to presolve.
    pub presolve: Presolve,
    /// Whether to scale.
    pub scaling: Scaling,
    /// Whether to use vector instructions.
    pub simd: Simd,
    /// How far an optimum's values and activities may lie outside their bounds.
    pub feasibility_tolerance: Tolerance,
    /// How far an optimum's duals and reduced costs may have the wrong sign, and its objective be off relatively.
    pub optimality_tolerance: Tolerance,
    /// Stop after this much time.
    pub time_limit: Option<Duration>,
    /// Stop after this many iterations.
    pub iteration_limit: Option<u64>,
    /// The most threads to use; `None` leaves it to the solver.
    pub threads: Option<NonZeroUsize>,
    /// The seed of the perturbation.
    pub seed: u64,
    /// Whether to time each step.
    pub profiling: Profiling,
}

impl Options {
    pub(crate) fn tolerances(&self) -> Tolerances {
        Tolerances {
            feasibility: self.feasibility_tolerance.get(),
            optimality: self.optimality_tolerance.get(),
        }
    }
}
