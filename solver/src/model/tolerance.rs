//! How far an optimum may depart from its conditions.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::ModelError;

/// Tighter is beyond double precision on real models, and looser is hardly an answer.
const RANGE: RangeInclusive<f64> = 1e-10..=1e-2;

/// A tolerance between 1e-10 and 1e-2, in the model's units. The default is 1e-7.
///
/// Unless it is wider than that, an answer must also be accurate beside its own numbers, however small they are.
///
/// ```
/// use etalu::{Options, Tolerance};
///
/// let mut options = Options::default();
/// options.feasibility_tolerance = Tolerance::new(1e-9)?;
/// assert!(Tolerance::new(0.0).is_err());
/// # Ok::<(), etalu::ModelError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Tolerance(f64);

impl Tolerance {
    /// A tolerance of `value`.
    ///
    /// # Errors
    /// If that is out of range.
    pub fn new(value: f64) -> Result<Self, ModelError> {
        if RANGE.contains(&value) { Ok(Self(value)) } else { Err(ModelError::BadTolerance) }
    }

    /// The number.
    pub fn get(self) -> f64 {
        self.0
    }
}

impl Default for Tolerance {
    fn default() -> Self {
        Self(1e-7)
    }
}

impl FromStr for Tolerance {
    type Err = ModelError;

    fn from_str(text: &str) -> Result<Self, ModelError> {
        text.parse().map_or(Err(ModelError::BadTolerance), Self::new)
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:e}", self.0)
    }
}

/// The two tolerances of a check or a run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerances {
    /// The bound violation that counts as none.
    pub feasibility: f64,
    /// The wrong-signed dual value that counts as none.
    pub optimality: f64,
}

/// At the default or below, an answer must also be accurate beside its own numbers. A user who
/// widens a tolerance asks for less than that, and is taken at their word.
impl Tolerances {
    pub fn widens_feasibility(self) -> bool {
        self.feasibility > Tolerance::default().get()
    }

    pub fn widens_optimality(self) -> bool {
        self.optimality > Tolerance::default().get()
    }
}
