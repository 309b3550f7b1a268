//! Products with the matrix that remember how large their terms were.

use super::{Checker, ROUNDING};

/// How terms are added up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Summation {
    /// In double precision, whose errors stay far below what a check allows for rounding.
    Plain,
    /// As if in twice that precision, so that a reported violation is the point's own and not the sum's.
    Compensated,
}

/// A sum, with the total size of its terms.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sum {
    rounded: f64,
    /// What rounding has taken from it, if that is being followed.
    lost: f64,
    pub size: f64,
}

impl Sum {
    /// A sum of one term.
    pub fn of(term: f64) -> Self {
        Self { rounded: term, lost: 0.0, size: term.abs() }
    }

    /// Adds `left · right`. The compensation is the algorithm Dot2 of Ogita, Rump and Oishi.
    #[inline]
    pub fn add(&mut self, left: f64, right: f64, summation: Summation) {
        let term = left * right;
        let total = self.rounded + term;
        if summation == Summation::Compensated {
            let taken = total - self.rounded;
            self.lost += left.mul_add(right, -term) + ((self.rounded - (total - taken)) + (term - taken));
        }
        self.rounded = total;
        self.size += term.abs();
    }

    pub fn value(self) -> f64 {
        self.rounded + self.lost
    }

    /// How much of the value may be rounding, in the sum or in the numbers summed.
    pub fn noise(self) -> f64 {
        ROUNDING * self.size
    }
}

impl Checker<'_> {
    /// `A·values`.
    pub(super) fn row_sums(&self, values: &[f64]) -> Vec<Sum> {
        let mut sums = vec![Sum::default(); self.program.rows()];
        for (column, &value) in values.iter().enumerate().filter(|&(_, &value)| value != 0.0) {
            self.program.entries(column).for_each(|(row, entry)| sums[row].add(entry, value, self.summation));
        }
        sums
    }

    /// `start` less one entry of `Aᵀ·multipliers`.
    pub(super) fn less_column_sum(&self, start: f64, column: usize, multipliers: &[f64]) -> Sum {
        self.sum(start, self.program.entries(column).map(|(row, entry)| (-entry, multipliers[row])))
    }

    /// `start + cost·values`.
    pub(super) fn cost_sum(&self, start: f64, values: &[f64]) -> Sum {
        self.sum(start, self.program.cost.iter().copied().zip(values.iter().copied()))
    }

    fn sum(&self, start: f64, products: impl Iterator<Item = (f64, f64)>) -> Sum {
        let mut sum = Sum::of(start);
        products.for_each(|(left, right)| sum.add(left, right, self.summation));
        sum
    }
}
