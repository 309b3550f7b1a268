//! Row and column factors that bring the matrix entries near 1.

use crate::model::LinearProgram;

/// A matrix whose entries all lie in this range gains nothing from scaling, and often has a
/// structure that scaling would hide from the pricing.
const WELL_SCALED: std::ops::RangeInclusive<f64> = 0.2..=5.0;

/// Geometric scaling has done nearly all that it can after this many passes.
const GEOMETRIC_PASSES: usize = 2;

/// Factors stay within 2 to this power either way, so that tolerances keep some meaning unscaled.
const LARGEST_EXPONENT: f64 = 20.0;

/// The scaled matrix has entries `rows[i] · a[i][j] · columns[j]`. Every factor is a power of two,
/// so scaling rounds nothing.
#[derive(Clone, Debug)]
pub struct Scales {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
}

/// The least and greatest of some nonzero sizes.
#[derive(Clone, Copy)]
struct Spread {
    least: f64,
    greatest: f64,
}

impl Spread {
    const EMPTY: Self = Self { least: f64::INFINITY, greatest: 0.0 };

    fn with(self, size: f64) -> Self {
        Self {
            least: if size < self.least && size > 0.0 { size } else { self.least },
            greatest: if size > self.greatest { size } else { self.greatest },
        }
    }

    /// The factor that puts 1 at the geometric middle.
    fn centring_factor(self) -> f64 {
        if self.greatest > 0.0 { (self.least.sqrt() * self.greatest.sqrt()).recip() } else { 1.0 }
    }

    /// The factor that puts 1 at the top.
    fn topping_factor(self) -> f64 {
        if self.greatest > 0.0 { self.greatest.recip() } else { 1.0 }
    }
}

impl Scales {
    /// Factors that change nothing.
    pub fn identity(program: &LinearProgram) -> Self {
        Self { rows: vec![1.0; program.rows()], columns: vec![1.0; program.columns()] }
    }

    /// Geometric scaling of columns and rows in turn, then equilibration of the columns.
    pub fn balancing(program: &LinearProgram) -> Self {
        let mut scales = Self::identity(program);
        if program.matrix.data().iter().all(|value| WELL_SCALED.contains(&value.abs())) {
            return scales;
        }
        let column_spread = |rows: &[f64], column| {
            program
                .entries(column)
                .fold(Spread::EMPTY, |spread, (row, value)| spread.with(value.abs() * rows[row]))
        };
        let mut row_spreads = vec![Spread::EMPTY; program.rows()];
        for _ in 0..crate::tune!("PASSES", GEOMETRIC_PASSES as f64) as usize {
            for column in 0..program.columns() {
                let factor = column_spread(&scales.rows, column).centring_factor();
                for (row, value) in program.entries(column) {
                    row_spreads[row] = row_spreads[row].with(value.abs() * factor);
                }
            }
            for (factor, spread) in scales.rows.iter_mut().zip(&mut row_spreads) {
                *factor = nearest_power_of_two(std::mem::replace(spread, Spread::EMPTY).centring_factor());
            }
        }
        for (column, factor) in scales.columns.iter_mut().enumerate() {
            let spread = column_spread(&scales.rows, column);
            *factor = nearest_power_of_two(if crate::tune!("TOP", 1.0) > 0.0 {
                spread.topping_factor()
            } else {
                spread.centring_factor()
            });
        }
        if crate::tune!("ROWTOP", 1.0) > 0.0 {
            for column in 0..program.columns() {
                for (row, value) in program.entries(column) {
                    row_spreads[row] = row_spreads[row].with(value.abs() * scales.columns[column]);
                }
            }
            for (factor, spread) in scales.rows.iter_mut().zip(&mut row_spreads) {
                *factor = nearest_power_of_two(spread.topping_factor());
            }
            for (column, factor) in scales.columns.iter_mut().enumerate() {
                *factor = nearest_power_of_two(column_spread(&scales.rows, column).topping_factor());
            }
        }
        scales
    }
}

/// Rounds in the logarithm. Clearing the mantissa gives the same result on every platform.
fn nearest_power_of_two(factor: f64) -> f64 {
    const MANTISSA: u64 = (1 << (f64::MANTISSA_DIGITS - 1)) - 1;
    let largest = LARGEST_EXPONENT.exp2();
    f64::from_bits((factor.clamp(largest.recip(), largest) * std::f64::consts::SQRT_2).to_bits() & !MANTISSA)
}
