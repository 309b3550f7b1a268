//! Certificates, checked against the model as the user gave it.
//!
//! Nothing here is shared with the simplex method, so that a fault there cannot hide itself.

mod audit;
mod farkas;
mod optimum;
mod ray;
mod sums;
#[cfg(test)]
mod tests;

pub use audit::{Audit, audit};
pub use farkas::{crossed_bounds, tidy_farkas};
pub use ray::tidy_ray;

use self::sums::Summation;
use crate::model::{CrossedBounds, LinearProgram, Tolerances};

/// A computed sum may be off by this share of its terms' sizes, on top of any tolerance.
const ROUNDING: f64 = 1e-10;

/// Holds certificates against one model.
#[derive(Clone, Copy)]
pub struct Checker<'a> {
    program: &'a LinearProgram,
    tolerances: Tolerances,
    summation: Summation,
}

impl<'a> Checker<'a> {
    pub fn new(program: &'a LinearProgram, tolerances: Tolerances) -> Self {
        Self { program, tolerances, summation: Summation::Plain }
    }
}

/// A column or a row of the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The column with this index.
    Column(usize),
    /// The row with this index.
    Row(usize),
}

impl Place {
    /// The lower and the upper bound.
    pub fn bounds(self, program: &LinearProgram) -> (f64, f64) {
        match self {
            Self::Column(column) => (program.column_lower[column], program.column_upper[column]),
            Self::Row(row) => (program.row_lower[row], program.row_upper[row]),
        }
    }
}

impl From<CrossedBounds> for Place {
    fn from(crossed: CrossedBounds) -> Self {
        match crossed {
            CrossedBounds::Column(column) => Self::Column(column),
            CrossedBounds::Row(row) => Self::Row(row),
        }
    }
}

/// A reason why a certificate might prove nothing.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Flaw {
    /// A value or activity lies outside its bounds.
    #[error("a bound is broken by {1:.1e}")]
    Bound(Place, f64),
    /// A reduced cost or dual shows that a move would improve the objective.
    #[error("a dual value has the wrong sign by {1:.1e}")]
    DualSign(Place, f64),
    /// A Farkas vector leans on a bound that is not there, or a ray runs into one that is.
    #[error("the certificate is off by {1:.1e}")]
    Direction(Place, f64),
    /// The contradiction, or the gain along the ray, is within rounding of zero.
    #[error("the certificate has no margin")]
    NoMargin,
}

/// How far one column or row departs from one condition, and how far it may.
#[derive(Clone, Copy, Debug)]
pub struct Departure {
    /// The column or row.
    pub place: Place,
    /// Zero or less if the condition holds exactly.
    pub amount: f64,
    /// The tolerance, and the allowance for rounding.
    pub allowance: f64,
}

impl Departure {
    /// Whether it is allowed. A NaN never is.
    pub fn is_allowed(&self) -> bool {
        self.amount <= self.allowance && self.allowance.is_finite()
    }
}

/// By how much a Farkas vector contradicts the bounds, or a ray improves the objective.
#[derive(Clone, Copy, Debug)]
pub struct Margin {
    /// The amount.
    pub found: f64,
    /// What it must exceed to be more than rounding.
    pub least: f64,
}

impl Margin {
    /// Whether it is more than rounding.
    pub fn suffices(self) -> bool {
        self.found > self.least
    }

    fn require(self) -> Result<(), Flaw> {
        if self.suffices() { Ok(()) } else { Err(Flaw::NoMargin) }
    }
}

/// Fails with the first departure that is not allowed.
fn require(
    mut departures: impl Iterator<Item = Departure>,
    flaw: fn(Place, f64) -> Flaw,
) -> Result<(), Flaw> {
    let first = departures.find(|departure| !departure.is_allowed());
    first.map_or(Ok(()), |Departure { place, amount, .. }| Err(flaw(place, amount)))
}

pub fn largest_size(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}
