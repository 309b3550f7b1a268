//! From a residue to the denominator of the fraction that it stands for.
//!
//! Euclid's algorithm on the modulus and the residue passes every such fraction, and one that is short beside the modulus
//! shows in a huge quotient, as by Monagan (2004). Steps are taken in batches on the leading bits, as by Lehmer (1938).

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, DivRem, RemEuclid};

use crate::model::{Monitor, Stop};

/// A quotient of so many bits hardly comes by chance.
const TELLING_BITS: usize = 40;

/// A batch stops short of a quotient that could be one of those.
const MOST_BATCHED: i128 = 1 << 30;

/// The cofactors of a batch have half as many, and so fit a word.
const LEADING_BITS: usize = 120;

/// The likeliest denominator, if any is likely.
pub fn denominator(residue: &IBig, modulus: IBig, monitor: &mut Monitor<'_>) -> Result<Option<IBig>, Stop> {
    let residue = IBig::from(residue.rem_euclid(&modulus));
    let (mut remainders, mut cofactors) = ([modulus, residue], [IBig::ZERO, IBig::ONE]);
    let (mut best, mut most_bits) = (None, TELLING_BITS);
    loop {
        let [larger, smaller] = remainders.each_ref().map(IBig::bit_len);
        if larger - smaller > most_bits {
            (best, most_bits) = (Some((&cofactors[1]).abs()), larger - smaller);
        }
        if smaller <= most_bits {
            return Ok(best);
        }
        let shift = larger.saturating_sub(LEADING_BITS);
        let leading = remainders.each_ref().map(|number| i128::try_from(number >> shift).unwrap_or(0));
        if let Some(batch) = batch(leading) {
            let apply =
                |[first, second]: &[IBig; 2]| batch.map(|[left, right]| first * left + second * right);
            (remainders, cofactors) = (apply(&remainders), apply(&cofactors));
        } else {
            let ([larger, smaller], [earlier, later]) = (remainders, cofactors);
            let (quotient, remainder) = larger.div_rem(&smaller);
            let next = earlier - quotient * &later;
            (remainders, cofactors) = ([smaller, remainder], [later, next]);
        }
        monitor.admit_proof(larger / 8, 0)?;
    }
}

/// The matrix of those steps whose quotients the `leading` bits settle, if there are any.
fn batch([mut larger, mut smaller]: [i128; 2]) -> Option<[[i128; 2]; 2]> {
    let [mut first, mut second] = [[1, 0], [0, 1]];
    loop {
        let quotients = [0, 1].map(|end| (larger + first[end]).checked_div(smaller + second[end]));
        match quotients {
            [Some(quotient @ 1..MOST_BATCHED), Some(other)] if quotient == other => {
                (first, second) = (second, [0, 1].map(|end| first[end] - quotient * second[end]));
                (larger, smaller) = (smaller, larger - quotient * smaller);
            }
            _ => return (first[1] != 0).then_some([first, second]),
        }
    }
}
