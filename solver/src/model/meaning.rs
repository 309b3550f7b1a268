//! What a model's doubles stand for.

#[cfg(feature = "exact")]
use {
    dashu_int::{IBig, UBig},
    dashu_ratio::RBig,
    std::sync::Arc,
};

/// Sizes of numbers, by the bits of the doubles that stand for them.
#[cfg(feature = "exact")]
pub type Sizes = hashbrown::HashMap<u64, RBig, foldhash::fast::RandomState>;

/// A decimal is refused if its exponent is larger in size, as ten bytes could otherwise fill the memory.
#[cfg(feature = "exact")]
const MOST_EXPONENT: usize = 10_000;

#[derive(Clone, Debug, Default)]
pub enum Meaning {
    /// Themselves.
    #[default]
    Doubles,
    /// The shortest decimals that read as them, which is what the file wrote.
    Shortest,
    /// Decimals whose last digits are lost. The doubles have to do.
    Rounded,
    /// These decimals. A double that is not among them stands for itself.
    #[cfg(feature = "exact")]
    Decimals(Arc<Sizes>),
}

#[cfg(feature = "exact")]
impl Meaning {
    /// What a finite `double` stands for.
    pub fn exact(&self, double: f64) -> RBig {
        let size = match self {
            Self::Doubles | Self::Rounded => None,
            Self::Shortest => decimal(format!("{:e}", double.abs()).as_bytes()),
            Self::Decimals(decimals) => decimals.get(&double.abs().to_bits()).cloned(),
        };
        let size = size.or_else(|| RBig::try_from(double.abs()).ok()).unwrap_or_default();
        if double < 0.0 { -size } else { size }
    }
}

/// The size of the number that a valid, finite `numeral` writes, unless its exponent is too large.
#[cfg(feature = "exact")]
pub fn decimal(numeral: &[u8]) -> Option<RBig> {
    let numeral = str::from_utf8(numeral).ok()?.trim_start_matches(['+', '-']);
    let (mantissa, exponent) = numeral.split_once(['e', 'E', 'd', 'D']).unwrap_or((numeral, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: IBig = [whole, decimals].concat().parse().ok()?;
    if digits.is_zero() {
        return Some(RBig::ZERO);
    }
    let exponent =
        exponent.parse::<isize>().ok().filter(|exponent| exponent.unsigned_abs() <= MOST_EXPONENT)?;
    let exponent = exponent - decimals.len() as isize;
    let power = UBig::from(10_u8).pow(exponent.unsigned_abs());
    Some(if exponent < 0 { RBig::from_parts(digits, power) } else { RBig::from(digits * power) })
}
