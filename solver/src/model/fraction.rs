//! Exact numbers, alone and in vectors.

use std::fmt;

use dashu_int::IBig;
use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_ratio::{RBig, Relaxed};

/// A rational number in lowest terms. It prints as `-406659/875`, or as `12` if it is whole.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fraction(pub(crate) RBig);

impl Fraction {
    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().value()
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// Fractions over one positive denominator. Sums of them then need no divisions, which cost far more than products.
#[derive(Clone, Debug, PartialEq)]
pub struct Fractions {
    pub numerators: Vec<IBig>,
    pub denominator: IBig,
}

impl Fractions {
    /// From numerators with positive denominators.
    pub fn of_parts(parts: Vec<(IBig, IBig)>) -> Self {
        let mut denominator = IBig::ONE;
        parts.iter().for_each(|(_, own)| common_multiple(&mut denominator, own));
        let numerators = parts.into_iter().map(|(numerator, own)| &denominator / own * numerator).collect();
        Self { numerators, denominator }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Fraction> {
        (0..self.numerators.len()).map(|index| self.get(index))
    }

    pub fn get(&self, index: usize) -> Fraction {
        Fraction(RBig::from_parts_signed(self.numerators[index].clone(), self.denominator.clone()))
    }

    pub fn rounded(&self) -> Vec<f64> {
        self.numerators.iter().map(|numerator| nearest_double(numerator, &self.denominator)).collect()
    }

    pub fn dot(&self, other: &Self) -> RBig {
        let products = self.numerators.iter().zip(&other.numerators).map(|(left, right)| left * right);
        RBig::from_parts_signed(products.sum(), &self.denominator * &other.denominator)
    }
}

impl FromIterator<RBig> for Fractions {
    fn from_iter<Numbers: IntoIterator<Item = RBig>>(numbers: Numbers) -> Self {
        let parts = numbers.into_iter().map(RBig::into_parts);
        Self::of_parts(parts.map(|(numerator, denominator)| (numerator, denominator.into())).collect())
    }
}

/// Makes `multiple` one of `divisor` too. Both are positive.
pub fn common_multiple(multiple: &mut IBig, divisor: &IBig) {
    if !divisor.is_one() && !(&*multiple % divisor).is_zero() {
        *multiple *= divisor / (&*multiple).gcd(divisor);
    }
}

/// The `denominator` is positive.
pub fn nearest_double(numerator: &IBig, denominator: &IBig) -> f64 {
    if numerator.is_zero() {
        return 0.0;
    }
    Relaxed::from_parts(numerator.clone(), denominator.unsigned_abs()).to_f64().value()
}
