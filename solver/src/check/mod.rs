//! Certificates, checked against the model as the user gave it.
//!
//! Nothing here is shared with the simplex method, so that a fault there cannot hide itself.

mod farkas;
mod optimum;
mod ray;
mod sums;
#[cfg(test)]
mod tests;

pub use farkas::{check_farkas, crossed_bounds, tidy_farkas};
pub use optimum::{Point, check_feasible, check_optimal};
pub use ray::{check_ray, tidy_ray};

/// The bound violation, and the wrong-signed dual value, that an optimum may have.
pub const TOLERANCE: f64 = 1e-7;

/// A computed sum may be off by this share of its terms' sizes, on top of any tolerance.
const ROUNDING: f64 = 1e-10;

/// A column or a row of the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The column with this index.
    Column(usize),
    /// The row with this index.
    Row(usize),
}

/// The first reason found why a certificate proves nothing.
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

/// Fails with `flaw` if `amount` exceeds `allowance`, or is not a number.
fn require_within(amount: f64, allowance: f64, flaw: impl FnOnce(f64) -> Flaw) -> Result<(), Flaw> {
    if amount <= allowance && allowance.is_finite() { Ok(()) } else { Err(flaw(amount)) }
}

fn largest_size(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}
