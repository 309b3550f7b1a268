//! A number for each column and each row of the working set, in single precision, and sums over such numbers.

use std::array::from_fn;

use crate::sparse::{LANES, Lanes};

/// A smaller number counts as zero. One that shrinks for ever would turn subnormal, which many
/// processors handle a hundred times as slowly.
const NEGLIGIBLE: f32 = 1e-20;

/// Values and duals, or something for each of them.
#[derive(Clone, Default)]
pub struct Iterate {
    pub values: Vec<Lanes>,
    pub duals: Vec<Lanes>,
}

impl Iterate {
    /// Becomes the way from itself to `other`.
    pub fn turn_towards(&mut self, other: &Self) {
        for (own, other) in [(&mut self.values, &other.values), (&mut self.duals, &other.duals)] {
            own.iter_mut().zip(other).for_each(|(own, other)| *own = from_fn(|at| other[at] - own[at]));
        }
    }

    /// Becomes a copy of `other`, after both have lost their negligible numbers.
    pub fn settle_at(&mut self, other: &mut Self) {
        for (own, other) in [(&mut self.values, &mut other.values), (&mut self.duals, &mut other.duals)] {
            other.iter_mut().for_each(|numbers| *numbers = numbers.map(flushed));
            own.clone_from(other);
        }
    }
}

#[inline(always)]
pub fn flushed(number: f32) -> f32 {
    if number.abs() < NEGLIGIBLE { 0.0 } else { number }
}

/// A sum of products in double precision, kept apart by lanes so that it vectorises.
#[derive(Clone, Copy, Default)]
pub struct ProductSum([f64; LANES]);

impl ProductSum {
    #[inline(always)]
    pub fn add(&mut self, (left, right): (Lanes, Lanes)) {
        self.0 = from_fn(|at| self.0[at] + f64::from(left[at]) * f64::from(right[at]));
    }

    /// Adds the squares of a gradient's entries, along which these `steps` are taken.
    #[inline(always)]
    pub fn add_gradient(&mut self, gradient: Lanes, steps: Lanes) {
        self.add((gradient, from_fn(|at| gradient[at] * steps[at])));
    }

    pub fn total(self) -> f64 {
        self.0.iter().sum()
    }
}

#[inline(always)]
pub fn sum_of_products(factors: impl Iterator<Item = (Lanes, Lanes)>) -> f64 {
    let mut sum = ProductSum::default();
    factors.for_each(|factors| sum.add(factors));
    sum.total()
}
