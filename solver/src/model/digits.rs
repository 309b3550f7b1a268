//! How finely a file prints its numbers.

use std::fmt;

/// The place at which the numbers of a file were rounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Digits {
    /// After this many significant digits.
    Significant(u8),
    /// This many places after the decimal point.
    Decimals(u8),
}

impl Digits {
    /// How far the true number may lie from the `printed` one: half a unit in its last place.
    pub(crate) fn rounding(self, printed: f64) -> f64 {
        let last_place = match self {
            Self::Significant(_) if printed == 0.0 => return 0.0,
            Self::Significant(count) => printed.abs().log10().floor() + 1.0 - f64::from(count),
            Self::Decimals(count) => -f64::from(count),
        };
        0.5 * 10_f64.powf(last_place)
    }
}

impl fmt::Display for Digits {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Significant(count) => write!(formatter, "{count} significant digits"),
            Self::Decimals(count) => write!(formatter, "{count} decimals"),
        }
    }
}
