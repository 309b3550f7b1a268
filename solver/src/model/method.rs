//! What the methods have in common, so that a race can run them without their knowing of each other.

use std::sync::Arc;

use super::{Claim, Monitor, Side};

/// A way to solve a scaled LP, which can be paused.
pub trait Method {
    /// Goes on to the next place where it can pause, or has something to report. Pausing changes nothing of its course.
    fn advance(&mut self, monitor: &mut Monitor<'_>) -> Report;

    /// All the work that it has done, setting up included.
    fn work(&self) -> u64;
}

/// Where a method stands after its turn.
pub enum Report {
    Paused,
    /// It has a new point, and can go on to a better one.
    Point(Arc<Estimate>, Errors),
    /// It has ended. The claim's vector is in terms of the scaled LP.
    Done(Claim),
}

/// A point near the optimum, with a value for each of the scaled LP's own columns and a dual for each row.
#[derive(Clone)]
pub struct Estimate {
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
    pub grade: Grade,
}

/// How far a point can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grade {
    Rough,
    /// It is optimal but for rounding. A value at a bound is exactly on it, and a row that is not has a dual of zero.
    Optimal,
}

impl Grade {
    /// A rough value this near a bound, relative to its size, is on it: the point may have single precision.
    pub const ON_BOUND: f64 = 2e-7;

    /// The bound that a column with this `value` rests on, if any.
    #[inline]
    pub fn side_of(self, value: f64, lower: f64, upper: f64) -> Option<Side> {
        let margin = if self == Self::Rough { Self::ON_BOUND * (1.0 + value.abs()) } else { 0.0 };
        if value - lower <= margin {
            Some(Side::Lower)
        } else {
            (upper - value <= margin).then_some(Side::Upper)
        }
    }
}

impl Estimate {
    pub fn zero(columns: usize, rows: usize) -> Self {
        Self { values: vec![0.0; columns], duals: vec![0.0; rows], grade: Grade::Rough }
    }
}

/// Relative measures of how far a point is from optimal.
#[derive(Clone, Copy)]
pub struct Errors {
    /// How far the rows are outside their bounds, and the reduced costs outside their signs.
    pub primal: f64,
    pub dual: f64,
    pub gap: f64,
}

impl Errors {
    /// All are taken to be this large.
    pub fn uniform(error: f64) -> Self {
        Self { primal: error, dual: error, gap: error }
    }
}
