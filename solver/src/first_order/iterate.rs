//! A number for each column and each row of the working set, in single precision, and sums over such numbers.

use std::array::from_fn;

use crate::sparse::{LANES, Lanes};

/// Values and duals, or something for each of them.
#[derive(Clone, Default)]
pub struct Iterate {
    pub values: Vec<Lanes>,
    pub duals: Vec<Lanes>,
}

impl Iterate {
    /// The way from `self` to `other`.
    pub fn towards(&self, other: &Self) -> Self {
        let way = |from: &[Lanes], to: &[Lanes]| {
            from.iter().zip(to).map(|(from, to)| from_fn(|at| to[at] - from[at])).collect()
        };
        Self { values: way(&self.values, &other.values), duals: way(&self.duals, &other.duals) }
    }
}

/// In double precision, and apart by lanes so that it vectorises.
#[inline(always)]
pub fn sum_of_products(factors: impl Iterator<Item = (Lanes, Lanes)>) -> f64 {
    let add = |sums: [f64; LANES], (left, right): (Lanes, Lanes)| {
        from_fn(|at| sums[at] + f64::from(left[at]) * f64::from(right[at]))
    };
    factors.fold([0.0; LANES], add).iter().sum()
}
