//! The typical sizes of a model's numbers, which tolerances are relative to.

use super::{LinearProgram, Place, Side};

/// A bound this large may stand for infinity, and so says nothing of the size of the values.
const HUGE_BOUND: f64 = 1e9;

/// Sizes beyond 2 to this power, either way, count as that.
const LARGEST_EXPONENT: i32 = 256;

/// Counts of the finite, nonzero numbers by their binary exponents.
pub struct SizeCounts {
    counts: [u32; 2 * LARGEST_EXPONENT as usize + 1],
    total: u32,
    /// All counts before this one are zero. Passing over them would take a twentieth of a small warm solve.
    first: usize,
}

impl Default for SizeCounts {
    fn default() -> Self {
        Self { counts: [0; _], total: 0, first: usize::MAX }
    }
}

impl FromIterator<f64> for SizeCounts {
    fn from_iter<I: IntoIterator<Item = f64>>(numbers: I) -> Self {
        let mut counts = Self::default();
        numbers.into_iter().for_each(|number| counts.add(number));
        counts
    }
}

impl SizeCounts {
    #[inline]
    pub fn add(&mut self, number: f64) {
        if number.is_normal() {
            let exponent = (number.abs().to_bits() >> (f64::MANTISSA_DIGITS - 1)) as i32 - (f64::MAX_EXP - 1);
            let place = (exponent.clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT) + LARGEST_EXPONENT) as usize;
            self.counts[place] += 1;
            (self.total, self.first) = (self.total + 1, self.first.min(place));
        }
    }

    /// The size that this `share` of them stay within, rounded down to a power of two.
    pub fn quantile(&self, share: f64) -> Option<f64> {
        let mut left = (share * f64::from(self.total)).max(1.0);
        let place = self.counts.get(self.first..)?.iter().position(|&count| {
            left -= f64::from(count);
            left <= 0.0
        })?;
        Some(2f64.powi((self.first + place) as i32 - LARGEST_EXPONENT))
    }

    pub fn median(&self) -> Option<f64> {
        self.quantile(0.5)
    }
}

/// What counts as an ordinary number in one model. It follows a change of units.
#[derive(Clone, Debug)]
pub struct TypicalSizes {
    /// That of a column's value: the median of the bounds, those of rows over their entries.
    pub value: f64,
    /// The median of the costs.
    pub cost: f64,
    /// Whether some finite bound [is huge](is_huge).
    pub has_huge_bounds: bool,
    /// That of the entries in each row: the geometric mean of the least and the greatest.
    entries: Vec<f64>,
}

impl TypicalSizes {
    pub fn of(program: &LinearProgram) -> Self {
        let mut spreads = vec![Spread::EMPTY; program.rows()];
        for (&row, value) in program.matrix.indices().iter().zip(program.matrix.data()) {
            spreads[row as usize] = spreads[row as usize].with(value.abs());
        }
        let entries = spreads.into_iter().map(Spread::middle).collect();
        let cost = program.cost.iter().copied().collect::<SizeCounts>().median().unwrap_or(1.0);
        let mut sizes = Self { value: 1.0, cost, has_huge_bounds: false, entries };
        let (mut ordinary, mut huge) = (SizeCounts::default(), SizeCounts::default());
        program.places().for_each(|place| {
            for side in Side::BOTH {
                let bound = program.bound(place, side);
                if bound.is_normal() {
                    let counts = if is_huge(bound, side) { &mut huge } else { &mut ordinary };
                    counts.add(bound / sizes.entry(place));
                }
            }
        });
        let least_huge = huge.quantile(0.0);
        (sizes.value, sizes.has_huge_bounds) =
            (ordinary.median().or(least_huge).unwrap_or(1.0), least_huge.is_some());
        sizes
    }

    /// That of a column's value, or of a row's activity.
    #[inline]
    pub fn primal(&self, place: Place) -> f64 {
        self.value * self.entry(place)
    }

    /// That of a column's reduced cost, or of a row's dual.
    #[inline]
    pub fn dual(&self, place: Place) -> f64 {
        self.cost / self.entry(place)
    }

    #[inline]
    fn entry(&self, place: Place) -> f64 {
        if let Place::Row(row) = place { self.entries[row] } else { 1.0 }
    }
}

/// Whether a bound at `side` is far out, as one that stands for infinity is.
#[inline]
pub fn is_huge(bound: f64, side: Side) -> bool {
    side.outward() * bound >= HUGE_BOUND
}

/// The least and greatest of some nonzero sizes.
#[derive(Clone, Copy)]
pub struct Spread {
    least: f64,
    greatest: f64,
}

impl Spread {
    pub const EMPTY: Self = Self { least: f64::INFINITY, greatest: 0.0 };

    #[inline]
    pub fn with(self, size: f64) -> Self {
        Self {
            least: if size < self.least && size > 0.0 { size } else { self.least },
            greatest: if size > self.greatest { size } else { self.greatest },
        }
    }

    pub fn joined(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), greatest: self.greatest.max(other.greatest) }
    }

    /// The geometric middle, or 1 if there are none.
    pub fn middle(self) -> f64 {
        if self.greatest > 0.0 { self.least.sqrt() * self.greatest.sqrt() } else { 1.0 }
    }

    /// The greatest, or 1 if there are none.
    pub fn top(self) -> f64 {
        if self.greatest > 0.0 { self.greatest } else { 1.0 }
    }
}

pub fn largest_size(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| if value.abs() > largest { value.abs() } else { largest })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_are_powers_of_two_and_leave_out_zeros_and_infinities() {
        let quantiles = |numbers: &[f64]| {
            let counts: SizeCounts = numbers.iter().copied().collect();
            [0.0, 0.5, 1.0].map(|share| counts.quantile(share))
        };
        assert_eq!(quantiles(&[-9.0, 0.0, 0.3, f64::INFINITY, 1000.0]), [0.25, 8.0, 512.0].map(Some));
        assert_eq!(
            quantiles(&[1e300, 1e-300]),
            [-1, -1, 1].map(|sign| Some(2f64.powi(sign * LARGEST_EXPONENT)))
        );
        assert_eq!(quantiles(&[0.0, f64::INFINITY]), [None; 3]);
    }
}
