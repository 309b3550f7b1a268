//! The choices that steer a solve.

use std::fmt::Display;
use std::num::NonZeroUsize;
use std::str::FromStr;
use std::time::Duration;

use super::{
    Algorithm, AntiCycling, Crossover, OptionError, Presolve, Pricing, Profiling, Scaling, Simd, Tolerance,
    Tolerances, Update,
};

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
    /// The method.
    pub algorithm: Algorithm,
    /// Whether an interior optimum is taken on to a basis.
    pub crossover: Crossover,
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
    /// Stop after this many simplex iterations. The steps of the other methods do not count.
    pub iteration_limit: Option<u64>,
    /// The bytes that the interior-point method may take, if fewer than are available. Where it needs more, the simplex runs.
    pub memory_limit: Option<u64>,
    /// The most threads to use; `None` leaves it to the solver.
    pub threads: Option<NonZeroUsize>,
    /// The seed of the perturbation.
    pub seed: u64,
    /// Whether to time each step.
    pub profiling: Profiling,
    /// Whether to prove the verdict in fractions.
    #[cfg(feature = "exact")]
    pub exact: super::Exact,
}

impl Options {
    /// Sets an option by the name and value that it has on the command line.
    ///
    /// ```
    /// let mut options = etalu::Options::default();
    /// options.set("anti-cycling", "lexicographic")?;
    /// assert_eq!(options.anti_cycling, etalu::AntiCycling::Lexicographic);
    /// assert!(options.set("pricing", "best").unwrap_err().to_string().contains("devex"));
    /// assert!(options.set("time-limit", "-1").is_err());
    /// # Ok::<(), etalu::OptionError>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such option, or it cannot have that value. Nothing is changed then.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
        let setter = SETTERS.iter().find(|(known, _)| *known == name);
        let unknown = || {
            OptionError::UnknownName(SETTERS.iter().map(|(known, _)| *known).collect::<Vec<_>>().join(", "))
        };
        setter.ok_or_else(unknown)?.1(self, value)
    }

    /// The algorithm of a solve from nothing. Only one method has an optimum without a basis to give.
    pub(crate) fn cold_algorithm(&self) -> Algorithm {
        match (self.algorithm, self.crossover_in_force()) {
            (Algorithm::Auto, Crossover::Off) => Algorithm::InteriorPoint,
            (algorithm, _) => algorithm,
        }
    }

    /// An exact proof starts from a basis.
    pub(crate) fn crossover_in_force(&self) -> Crossover {
        #[cfg(feature = "exact")]
        if self.exact == super::Exact::On {
            return Crossover::On;
        }
        self.crossover
    }

    pub(crate) fn tolerances(&self) -> Tolerances {
        Tolerances {
            feasibility: self.feasibility_tolerance.get(),
            optimality: self.optimality_tolerance.get(),
        }
    }
}

type Setter = fn(&mut Options, &str) -> Result<(), OptionError>;

const SETTERS: &[(&str, Setter)] = &[
    ("algorithm", |options, text| parse(text).map(|value| options.algorithm = value)),
    ("crossover", |options, text| parse(text).map(|value| options.crossover = value)),
    ("pricing", |options, text| parse(text).map(|value| options.pricing = value)),
    ("update", |options, text| parse(text).map(|value| options.update = value)),
    ("anti-cycling", |options, text| parse(text).map(|value| options.anti_cycling = value)),
    ("presolve", |options, text| parse(text).map(|value| options.presolve = value)),
    ("scaling", |options, text| parse(text).map(|value| options.scaling = value)),
    ("simd", |options, text| parse(text).map(|value| options.simd = value)),
    #[cfg(feature = "exact")]
    ("exact", |options, text| parse(text).map(|value| options.exact = value)),
    ("seed", |options, text| parse(text).map(|value| options.seed = value)),
    ("feasibility-tolerance", |options, text| parse(text).map(|value| options.feasibility_tolerance = value)),
    ("optimality-tolerance", |options, text| parse(text).map(|value| options.optimality_tolerance = value)),
    ("threads", |options, text| parse(text).map(|value| options.threads = Some(value))),
    ("iteration-limit", |options, text| parse(text).map(|value| options.iteration_limit = Some(value))),
    ("memory-limit", |options, text| {
        parse(text).map(|megabytes: u64| options.memory_limit = Some(megabytes.saturating_mul(1_000_000)))
    }),
    ("time-limit", |options, text| {
        Duration::try_from_secs_f64(parse(text)?)
            .map(|limit| options.time_limit = Some(limit))
            .map_err(bad_value)
    }),
];

fn parse<T: FromStr<Err: Display>>(text: &str) -> Result<T, OptionError> {
    text.parse().map_err(bad_value)
}

fn bad_value(why: impl Display) -> OptionError {
    OptionError::BadValue(why.to_string())
}
