//! Factors that bring the matrix entries near 1, and the costs and bounds to sizes that suit the tolerances.

use std::ops::{Range, RangeInclusive};

use crate::model::{LinearProgram, Origins, Place, Scaling, SizeCounts, Spread};
use crate::threads::{LEAST_WAKING_ENTRIES, Run, Runs, Threads};

/// A matrix whose entries all lie in this range gains nothing from scaling, and often has a
/// structure that scaling would hide from the pricing.
const WELL_SCALED: RangeInclusive<f64> = 0.2..=5.0;

/// Geometric passes tame entries of very different sizes. More than this many measure worse.
const GEOMETRIC_PASSES: usize = 2;

/// Factors stay within 2 to this power either way, so that no product of them overflows.
const LARGEST_EXPONENT: f64 = 100.0;

/// The scaled costs, and the scaled bounds, should have their median in this range. Smaller ones drown
/// in the tolerances and the perturbation, and the rounding of larger ones exceeds the tolerances.
const ORDINARY: RangeInclusive<f64> = 1.0 / 64.0..=16384.0;

/// Scaling either of them up stops when the greatest reaches the top of this range, and down when the least
/// reaches its bottom. Most may be noise beside a few real ones, or penalties beside a few costs.
const WORKABLE: RangeInclusive<f64> = 1.0 / 1024.0..=16_777_216.0;

/// The scaled matrix has entries `rows[i] · a[i][j] · columns[j]`. Every factor is a power of two,
/// so scaling rounds nothing.
#[derive(Clone, Debug)]
pub struct Scales {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
    /// The scaled costs are `objective · cost[j] · columns[j]`.
    pub objective: f64,
}

impl Scales {
    /// Those that the user asks for.
    pub fn of(program: &LinearProgram, scaling: Scaling, threads: &Threads) -> Self {
        if scaling == Scaling::Off {
            return Self::identity(program);
        }
        let mut scales = Self::of_matrix(program, threads);
        scales.normalise(program);
        scales
    }

    /// Factors that change nothing.
    pub fn identity(program: &LinearProgram) -> Self {
        Self { rows: vec![1.0; program.rows()], columns: vec![1.0; program.columns()], objective: 1.0 }
    }

    /// The factor from a column's value, or a row's activity, to the scaled one.
    pub fn primal(&self, place: Place) -> f64 {
        match place {
            Place::Column(column) => self.columns[column].recip(),
            Place::Row(row) => self.rows[row],
        }
    }

    /// Scales all bounds by one factor and all costs by another, which leaves the scaled matrix as it is.
    pub fn normalise(&mut self, program: &LinearProgram) {
        let mut bounds = SizeCounts::default();
        program.places().for_each(|place| {
            let (lower, upper) = program.bounds(place);
            for bound in [lower, upper].into_iter().filter(|bound| bound.is_normal()) {
                bounds.add(bound * self.primal(place));
            }
        });
        let factor = normalising_factor(&bounds);
        if factor != 1.0 {
            self.rows.iter_mut().for_each(|scale| *scale *= factor);
            self.columns.iter_mut().for_each(|scale| *scale /= factor);
            self.objective *= factor;
        }
        let costs = program.cost.iter().zip(&self.columns).map(|(cost, scale)| cost * scale * self.objective);
        self.objective *= normalising_factor(&costs.collect());
    }

    /// Geometric scaling, then equilibration. It ends on the rows' largest entries being near 1,
    /// which measures fewer dual pivots than leaving that to the columns alone.
    pub fn of_matrix(program: &LinearProgram, threads: &Threads) -> Self {
        let mut scales = Self::identity(program);
        if program.matrix.data().iter().all(|value| WELL_SCALED.contains(&value.abs())) {
            return scales;
        }
        let threads = threads.only_if(program.matrix.nnz() >= LEAST_WAKING_ENTRIES);
        let lengths = (0..program.columns()).map(|column| (column, program.column(column).0.len()));
        let runs = Runs::new(lengths, program.columns(), &threads);
        (0..GEOMETRIC_PASSES).for_each(|_| scales.pass(program, Spread::middle, &runs));
        scales.pass(program, Spread::top, &runs);
        let mut columns = std::mem::take(&mut scales.columns);
        runs.share(runs.by_item(&mut columns), |Run { items, .. }, factors| {
            for (factor, column) in factors.iter_mut().zip(items) {
                *factor = nearest_power_of_two(scales.column_spread(program, column).top().recip());
            }
        });
        Self { columns, ..scales }
    }

    /// These factors for the rows and columns that remain in `program`, and equilibrating ones for the new.
    pub fn carried(&self, program: &LinearProgram, origins: &Origins) -> Self {
        let carry = |factors: &[f64], origins: &[Option<usize>]| {
            origins.iter().map(|origin| origin.map_or(1.0, |origin| factors[origin])).collect()
        };
        let mut scales = Self {
            rows: carry(&self.rows, &origins.rows),
            columns: carry(&self.columns, &origins.columns),
            ..*self
        };
        if origins.rows.contains(&None) {
            let spreads = scales.row_spreads(program, |column| scales.columns[column]);
            for row in (0..program.rows()).filter(|&row| origins.rows[row].is_none()) {
                scales.rows[row] = nearest_power_of_two(spreads[row].top().recip());
            }
        }
        for column in (0..program.columns()).filter(|&column| origins.columns[column].is_none()) {
            scales.columns[column] =
                nearest_power_of_two(scales.column_spread(program, column).top().recip());
        }
        scales.normalise(program);
        scales
    }

    /// Sets each row's factor to suit columns that have been scaled in the same way.
    fn pass(&mut self, program: &LinearProgram, size_of: fn(Spread) -> f64, runs: &Runs) {
        let factor = |column| size_of(self.column_spread(program, column)).recip();
        let spreads = runs.survey(
            |run| self.row_spreads_in(program, run.items, factor),
            |first, second| {
                first.into_iter().zip(second).map(|(first, second)| first.joined(second)).collect()
            },
        );
        self.rows = spreads.into_iter().map(|spread| nearest_power_of_two(size_of(spread).recip())).collect();
    }

    pub(super) fn row_spreads(
        &self,
        program: &LinearProgram,
        column_factor: impl Fn(usize) -> f64,
    ) -> Vec<Spread> {
        self.row_spreads_in(program, 0..program.columns(), column_factor)
    }

    fn row_spreads_in(
        &self,
        program: &LinearProgram,
        columns: Range<usize>,
        column_factor: impl Fn(usize) -> f64,
    ) -> Vec<Spread> {
        let mut spreads = vec![Spread::EMPTY; self.rows.len()];
        for column in columns {
            let factor = column_factor(column);
            program
                .entries(column)
                .for_each(|(row, value)| spreads[row] = spreads[row].with(value.abs() * factor));
        }
        spreads
    }

    pub(super) fn column_spread(&self, program: &LinearProgram, column: usize) -> Spread {
        program
            .entries(column)
            .fold(Spread::EMPTY, |spread, (row, value)| spread.with(value.abs() * self.rows[row]))
    }
}

fn normalising_factor(sizes: &SizeCounts) -> f64 {
    let [Some(least), Some(median), Some(greatest)] = [0.0, 0.5, 1.0].map(|share| sizes.quantile(share))
    else {
        return 1.0;
    };
    if ORDINARY.contains(&median) {
        1.0
    } else if median < 1.0 {
        // No further than is needed: a perturbation that is large beside most costs spares degenerate pivots.
        (ORDINARY.start() / median).min(WORKABLE.end() / greatest).max(1.0)
    } else {
        median.recip().max(WORKABLE.start() / least).min(1.0)
    }
}

/// Rounds in the logarithm. Clearing the mantissa gives the same result on every platform.
pub fn nearest_power_of_two(factor: f64) -> f64 {
    const MANTISSA: u64 = (1 << (f64::MANTISSA_DIGITS - 1)) - 1;
    let largest = LARGEST_EXPONENT.exp2();
    f64::from_bits((factor.clamp(largest.recip(), largest) * std::f64::consts::SQRT_2).to_bits() & !MANTISSA)
}

#[cfg(test)]
mod tests {
    use std::num::NonZero;

    use super::*;

    #[test]
    fn threads_change_no_factor() {
        let (mut random, rows) = (fastrand::Rng::with_seed(1), 101);
        let mut line =
            || (0..=LEAST_WAKING_ENTRIES / 100).map(|_| (20.0 * random.f64()).exp()).collect::<Vec<_>>();
        let (cost, matrix) = (line(), (0..rows).map(|_| line()).collect::<Vec<_>>());
        let program = LinearProgram::from_dense(
            &cost,
            &matrix.iter().map(|row| (0.0, &row[..], 1.0)).collect::<Vec<_>>(),
        );
        let [alone, two, three] = [1, 2, 3].map(|total| {
            let Scales { rows, columns, .. } =
                Scales::of_matrix(&program, &Threads::beside_caller(NonZero::new(total)));
            (rows, columns)
        });
        assert!(alone == two && alone == three);
    }
}
