//! Numbers as text that loses nothing.

use std::fmt;

/// Shows the fewest digits that read back as the same number.
pub struct RoundTrip(pub f64);

impl fmt::Display for RoundTrip {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Outside this range, plain notation is mostly zeros.
        const PLAIN: std::ops::Range<f64> = 1e-4..1e15;
        match self.0 {
            value if value == 0.0 || PLAIN.contains(&value.abs()) => write!(formatter, "{value}"),
            value => write!(formatter, "{value:e}"),
        }
    }
}
