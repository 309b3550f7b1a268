//! Arithmetic modulo a prime just under 2⁵⁰, and integers as digits in that base.

use dashu_int::IBig;
use dashu_int::ops::DivRem;

/// A product of two residues then leaves room in 128 bits to add up a whole row of them.
pub const BITS: u32 = 50;

/// Every prime is within this of that power of two, so that two folds bring any sum down to 64 bits.
const MOST_DEFICIT: u64 = 1 << 16;

/// Fewer digits are joined one by one, and more by halves.
const LEAST_HALVED: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Prime {
    value: u64,
    /// Its inverse modulo 2¹²⁸.
    inverse: i128,
}

impl Prime {
    pub fn first() -> Self {
        Self::with_deficit_above(1)
    }

    /// Another one, for a matrix whose determinant this one may divide.
    pub fn next(self) -> Self {
        Self::with_deficit_above(self.deficit())
    }

    /// Fermat's test is enough, as all that is needed of the number is that [`invert`](Self::invert) seldom fails.
    fn with_deficit_above(mut deficit: u64) -> Self {
        loop {
            deficit = (deficit + 2) % MOST_DEFICIT;
            let value = (1 << BITS) - deficit;
            // Each of Newton's steps doubles the bits that are right.
            let improve = |inverse: i128, _| {
                inverse.wrapping_mul(2_i128.wrapping_sub(inverse.wrapping_mul(value.into())))
            };
            let candidate = Self { value, inverse: (0..i128::BITS.ilog2()).fold(1, improve) };
            if candidate.invert(3).is_some() {
                return candidate;
            }
        }
    }

    pub fn value(self) -> u64 {
        self.value
    }

    fn deficit(self) -> u64 {
        (1 << BITS) - self.value
    }

    #[inline]
    pub fn reduce(self, sum: u128) -> u64 {
        let fold = |sum: u128| (sum >> BITS) * u128::from(self.deficit()) + (sum & ((1 << BITS) - 1));
        fold(fold(sum)) as u64 % self.value
    }

    #[inline]
    pub fn reduce_signed(self, sum: i128) -> u64 {
        let size = self.reduce(sum.unsigned_abs());
        if sum < 0 { self.negate(size) } else { size }
    }

    #[inline]
    pub fn negate(self, residue: u64) -> u64 {
        if residue == 0 { 0 } else { self.value - residue }
    }

    #[inline]
    pub fn multiply(self, left: u64, right: u64) -> u64 {
        self.reduce(u128::from(left) * u128::from(right))
    }

    pub fn invert(self, residue: u64) -> Option<u64> {
        let is_inverse = |&other: &u64| self.multiply(residue, other) == 1;
        let by_fermat = || {
            (0..BITS).rev().fold(1, |power, bit| {
                let square = self.multiply(power, power);
                if (self.value - 2) >> bit & 1 == 1 { self.multiply(square, residue) } else { square }
            })
        };
        // Most pivots are ±1.
        Some(residue).filter(is_inverse).or_else(|| Some(by_fermat()).filter(is_inverse))
    }

    /// The digit of least size that has this `residue`. With such digits, a negative integer has finitely many too.
    #[inline]
    pub fn digit(self, residue: u64) -> i64 {
        residue as i64 - if residue > self.value / 2 { self.value as i64 } else { 0 }
    }

    /// Divides a `multiple` of it.
    #[inline]
    pub fn divide(self, multiple: i128) -> i128 {
        multiple.wrapping_mul(self.inverse)
    }

    /// The digits of `number`, the lowest first. They have its sign.
    pub fn digits(self, number: &IBig) -> impl Iterator<Item = i64> + use<> {
        let (mut rest, base) = (number.clone(), self.value as i64);
        std::iter::from_fn(move || {
            let digit;
            (rest, digit) = Some(std::mem::take(&mut rest)).filter(|rest| !rest.is_zero())?.div_rem(base);
            Some(digit)
        })
    }
}

/// Joins digits into integers.
pub struct Radix {
    /// The prime, its square, the square of that, and so on.
    powers: Vec<IBig>,
}

impl Radix {
    /// For numbers of up to so many `digits`.
    pub fn new(prime: Prime, digits: usize) -> Self {
        let mut powers = vec![IBig::from(prime.value)];
        while 1 << powers.len() < digits {
            powers.push(powers[powers.len() - 1].pow(2));
        }
        Self { powers }
    }

    /// The integer with these `digits`, the lowest first. They may be larger than the base.
    pub fn join<Digit: Copy + Into<IBig>>(&self, digits: &[Digit]) -> IBig {
        if digits.len() < LEAST_HALVED {
            return digits
                .iter()
                .rev()
                .fold(IBig::ZERO, |high, &digit| high * &self.powers[0] + digit.into());
        }
        let level = (digits.len() - 1).ilog2() as usize;
        let (low, high) = digits.split_at(1 << level);
        self.join(high) * &self.powers[level] + self.join(low)
    }
}
