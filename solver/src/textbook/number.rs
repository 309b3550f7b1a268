//! Exact numbers, with and without the symbol M.

use std::fmt;

use crate::model::{Meaning, Model};

/// An exact rational number.
pub type Fraction = dashu_ratio::RBig;

/// The decimal that the file of `model` wrote for `value`: 1/10 for 0.1. `None` if it is infinite.
pub fn exact(model: &Model, value: f64) -> Option<Fraction> {
    let meaning = if let Meaning::Decimals(_) = model.meaning { &model.meaning } else { &Meaning::Shortest };
    value.is_finite().then(|| meaning.exact(value))
}

pub fn is_positive(number: &Fraction) -> bool {
    *number > Fraction::ZERO
}

pub fn is_negative(number: &Fraction) -> bool {
    *number < Fraction::ZERO
}

pub fn size_of(number: &Fraction) -> Fraction {
    if is_negative(number) { -number } else { number.clone() }
}

pub fn dot(left: &[Fraction], right: &[Fraction]) -> Fraction {
    left.iter().zip(right).fold(Fraction::ZERO, |sum, (left, right)| sum + left * right)
}

/// `big · M + plain`, where M exceeds every number. The derived order compares `big` first, as M demands.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Amount {
    pub big: Fraction,
    pub plain: Fraction,
}

impl Amount {
    pub fn is_positive(&self) -> bool {
        *self > Self::default()
    }

    pub fn map(&self, change: impl Fn(&Fraction) -> Fraction) -> Self {
        Self { big: change(&self.big), plain: change(&self.plain) }
    }

    pub fn negated(&self) -> Self {
        self.map(|part| -part)
    }
}

impl From<Fraction> for Amount {
    fn from(plain: Fraction) -> Self {
        Self { big: Fraction::ZERO, plain }
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { big, plain } = self;
        if big.is_zero() {
            return plain.fmt(formatter);
        }
        let (sign, size) = (if is_negative(big) { "-" } else { "" }, size_of(big));
        match size {
            _ if size.is_one() => write!(formatter, "{sign}M")?,
            _ if size.is_int() => write!(formatter, "{sign}{size}M")?,
            _ => write!(formatter, "{sign}({size})M")?,
        }
        if plain.is_zero() {
            return Ok(());
        }
        write!(formatter, " {} {}", if is_negative(plain) { '-' } else { '+' }, size_of(plain))
    }
}
