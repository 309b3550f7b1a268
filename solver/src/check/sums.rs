//! Products with the matrix that remember how large their terms were.

use super::ROUNDING;
use crate::model::LinearProgram;

/// A sum, with the total size of its terms.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sum {
    pub value: f64,
    pub size: f64,
}

impl Sum {
    /// A sum of one term.
    pub fn of(term: f64) -> Self {
        Self { value: term, size: term.abs() }
    }

    pub fn add(&mut self, term: f64) {
        self.value += term;
        self.size += term.abs();
    }

    /// How much of the value may be rounding.
    pub fn noise(self) -> f64 {
        ROUNDING * self.size
    }
}

impl FromIterator<f64> for Sum {
    fn from_iter<I: IntoIterator<Item = f64>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|term| sum.add(term));
        sum
    }
}

/// `A·values`.
pub fn row_sums(program: &LinearProgram, values: &[f64]) -> Vec<Sum> {
    let mut sums = vec![Sum::default(); program.rows()];
    for (column, &value) in values.iter().enumerate().filter(|&(_, &value)| value != 0.0) {
        program.entries(column).for_each(|(row, entry)| sums[row].add(entry * value));
    }
    sums
}

/// One entry of `Aᵀ·multipliers`.
pub fn column_sum(program: &LinearProgram, column: usize, multipliers: &[f64]) -> Sum {
    program.entries(column).map(|(row, entry)| entry * multipliers[row]).collect()
}

/// `cost·values`.
pub fn cost_sum(program: &LinearProgram, values: &[f64]) -> Sum {
    program.cost.iter().zip(values).map(|(cost, value)| cost * value).collect()
}
