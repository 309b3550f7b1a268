//! Doubles as the decimal numbers that files write for them.

/// `digits · 10^exponent`, with the fewest digits that read as a given double. That is the number as
/// it was written, if it had up to 15 significant digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    pub digits: i128,
    pub exponent: i32,
}

impl Decimal {
    /// `None` if `value` is not finite.
    pub fn of(value: f64) -> Option<Self> {
        let text = format!("{value:e}");
        let (mantissa, exponent) = text.split_once('e')?;
        let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
        Some(Self {
            digits: mantissa.replace('.', "").parse().ok()?,
            exponent: exponent.parse::<i32>().ok()? - decimals,
        })
    }

    fn digits_at(self, exponent: i32) -> Option<i128> {
        10_i128.checked_pow(self.exponent.abs_diff(exponent))?.checked_mul(self.digits)
    }
}

/// How a reader adds two of a file's numbers, as it must for a range or a repeated term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Addition {
    /// As doubles, like other solvers.
    #[default]
    Binary,
    /// As decimals, so that 0.1 + 0.2 is the double that 0.3 reads as.
    Decimal,
}

impl Addition {
    #[inline]
    pub(crate) fn add(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Binary => left + right,
            Self::Decimal => decimal_sum(left, right).unwrap_or(left + right),
        }
    }
}

#[cold]
fn decimal_sum(left: f64, right: f64) -> Option<f64> {
    let (left, right) = (Decimal::of(left)?, Decimal::of(right)?);
    let exponent = left.exponent.min(right.exponent);
    let digits = left.digits_at(exponent)?.checked_add(right.digits_at(exponent)?)?;
    format!("{digits}e{exponent}").parse().ok()
}
