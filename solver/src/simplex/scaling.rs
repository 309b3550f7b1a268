//! Row and column factors that bring the matrix entries near 1.

use crate::model::{LinearProgram, Origins};

/// A matrix whose entries all lie in this range gains nothing from scaling, and often has a
/// structure that scaling would hide from the pricing.
const WELL_SCALED: std::ops::RangeInclusive<f64> = 0.2..=5.0;

/// Geometric passes tame entries of very different sizes. More than this many measure worse.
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

    /// Geometric scaling, then equilibration. It ends on the rows' largest entries being near 1,
    /// which measures fewer dual pivots than leaving that to the columns alone.
    pub fn balancing(program: &LinearProgram) -> Self {
        let mut scales = Self::identity(program);
        if program.matrix.data().iter().all(|value| WELL_SCALED.contains(&value.abs())) {
            return scales;
        }
        (0..GEOMETRIC_PASSES).for_each(|_| scales.pass(program, Spread::centring_factor));
        scales.pass(program, Spread::topping_factor);
        for column in 0..program.columns() {
            scales.columns[column] =
                nearest_power_of_two(scales.column_spread(program, column).topping_factor());
        }
        scales
    }

    /// These factors for the rows and columns that remain in `program`, and equilibrating ones for the new.
    pub fn carried(&self, program: &LinearProgram, origins: &Origins) -> Self {
        let carry = |factors: &[f64], origins: &[Option<usize>]| {
            origins.iter().map(|origin| origin.map_or(1.0, |origin| factors[origin])).collect()
        };
        let mut scales =
            Self { rows: carry(&self.rows, &origins.rows), columns: carry(&self.columns, &origins.columns) };
        if origins.rows.contains(&None) {
            let spreads = scales.row_spreads(program, |column| scales.columns[column]);
            for row in (0..program.rows()).filter(|&row| origins.rows[row].is_none()) {
                scales.rows[row] = nearest_power_of_two(spreads[row].topping_factor());
            }
        }
        for column in (0..program.columns()).filter(|&column| origins.columns[column].is_none()) {
            scales.columns[column] =
                nearest_power_of_two(scales.column_spread(program, column).topping_factor());
        }
        scales
    }

    /// Sets each row's factor to suit columns that have been scaled in the same way.
    fn pass(&mut self, program: &LinearProgram, factor_for: fn(Spread) -> f64) {
        let spreads = self.row_spreads(program, |column| factor_for(self.column_spread(program, column)));
        self.rows = spreads.into_iter().map(|spread| nearest_power_of_two(factor_for(spread))).collect();
    }

    fn row_spreads(&self, program: &LinearProgram, column_factor: impl Fn(usize) -> f64) -> Vec<Spread> {
        let mut spreads = vec![Spread::EMPTY; self.rows.len()];
        for column in 0..program.columns() {
            let factor = column_factor(column);
            program
                .entries(column)
                .for_each(|(row, value)| spreads[row] = spreads[row].with(value.abs() * factor));
        }
        spreads
    }

    fn column_spread(&self, program: &LinearProgram, column: usize) -> Spread {
        program
            .entries(column)
            .fold(Spread::EMPTY, |spread, (row, value)| spread.with(value.abs() * self.rows[row]))
    }
}

/// Rounds in the logarithm. Clearing the mantissa gives the same result on every platform.
fn nearest_power_of_two(factor: f64) -> f64 {
    const MANTISSA: u64 = (1 << (f64::MANTISSA_DIGITS - 1)) - 1;
    let largest = LARGEST_EXPONENT.exp2();
    f64::from_bits((factor.clamp(largest.recip(), largest) * std::f64::consts::SQRT_2).to_bits() & !MANTISSA)
}
