//! Follows the numbers of a model file, to tell afterwards what the model's doubles stand for.

use super::error::Fault;
use super::number::parse_number;
#[cfg(feature = "exact")]
use super::proxies::Proxies;
use crate::model::Meaning;

/// A decimal with no more digits is the shortest that reads as its double.
const SAFE_DIGITS: usize = f64::DIGITS as usize;

/// A sum of two whole numbers under this has no more.
const SAFE_WHOLE: f64 = 1e14;

/// How a file's numbers are taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// As the nearest doubles, which are added as doubles, like other solvers do.
    Double,
    /// As they are written.
    #[cfg(feature = "exact")]
    Exact,
}

#[derive(Default)]
pub enum Numerals {
    /// Doubles have lost nothing so far.
    #[default]
    Short,
    Rounded,
    #[cfg(feature = "exact")]
    Exact(Box<Proxies>),
}

impl Numerals {
    pub fn new(precision: Precision) -> Self {
        match precision {
            Precision::Double => Self::Short,
            #[cfg(feature = "exact")]
            Precision::Exact => Self::Exact(Box::default()),
        }
    }

    #[inline(always)]
    pub fn parse(&mut self, field: &[u8]) -> Result<f64, Fault> {
        self.admit(field, parse_number(field)?)
    }

    /// The double for a `numeral` whose `nearest` one is known.
    #[inline(always)]
    pub fn admit(&mut self, numeral: &[u8], nearest: f64) -> Result<f64, Fault> {
        match self {
            Self::Short if numeral.len() <= SAFE_DIGITS && nearest.abs() >= f64::MIN_POSITIVE => {}
            Self::Short if is_rounded(numeral, nearest) => *self = Self::Rounded,
            Self::Short | Self::Rounded => {}
            #[cfg(feature = "exact")]
            Self::Exact(proxies) => return proxies.of_numeral(numeral, nearest),
        }
        Ok(nearest)
    }

    /// A sum, as a range or a repeated term needs it.
    #[inline]
    pub fn add(&mut self, left: f64, right: f64) -> f64 {
        if left == 0.0 || right == 0.0 || !(left + right).is_finite() {
            return left + right;
        }
        let is_whole = |term: f64| term.abs() < SAFE_WHOLE && term.fract() == 0.0;
        match self {
            Self::Short if is_whole(left) && is_whole(right) => {}
            Self::Short | Self::Rounded => *self = Self::Rounded,
            #[cfg(feature = "exact")]
            Self::Exact(proxies) => return proxies.of_sum(left, right),
        }
        left + right
    }

    pub fn finish(self) -> Meaning {
        match self {
            Self::Short => Meaning::Shortest,
            Self::Rounded => Meaning::Rounded,
            #[cfg(feature = "exact")]
            Self::Exact(proxies) => proxies.finish(),
        }
    }
}

#[inline(never)]
fn is_rounded(numeral: &[u8], nearest: f64) -> bool {
    let digits =
        numeral.iter().take_while(|byte| !byte.is_ascii_alphabetic()).filter(|byte| byte.is_ascii_digit());
    let last =
        digits.skip_while(|&&digit| digit == b'0').enumerate().filter(|&(_, &digit)| digit != b'0').last();
    last.is_some_and(|(place, _)| place >= SAFE_DIGITS || nearest.abs() < f64::MIN_POSITIVE)
}
