//! Ranges of numbers, and sums of them that can be updated term by term.

use std::ops;

use super::Side;

/// The numbers from `lower` to `upper`, either of which may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub lower: f64,
    pub upper: f64,
}

impl Interval {
    pub const ALL: Self = Self { lower: f64::NEG_INFINITY, upper: f64::INFINITY };

    pub fn point(value: f64) -> Self {
        Self { lower: value, upper: value }
    }

    pub fn is_point(self) -> bool {
        self.lower == self.upper
    }

    /// The interval times a nonzero `factor`.
    #[inline]
    pub fn times(self, factor: f64) -> Self {
        let (from_lower, from_upper) = (self.lower * factor, self.upper * factor);
        if factor > 0.0 {
            Self { lower: from_lower, upper: from_upper }
        } else {
            Self { lower: from_upper, upper: from_lower }
        }
    }

    /// The interval over a nonzero `divisor`.
    #[inline]
    pub fn over(self, divisor: f64) -> Self {
        let Self { lower, upper } = self.times(divisor.signum());
        Self { lower: lower / divisor.abs(), upper: upper / divisor.abs() }
    }

    /// The numbers in both. Its ends cross if there are none.
    pub fn meet(self, other: Self) -> Self {
        Self { lower: self.lower.max(other.lower), upper: self.upper.min(other.upper) }
    }

    /// The member nearest `value`.
    pub fn nearest(self, value: f64) -> f64 {
        value.max(self.lower).min(self.upper)
    }

    /// How far it reaches beyond `limits` at `side`; negative if it stops short.
    #[inline]
    pub fn excess(self, limits: Self, side: Side) -> f64 {
        if limits[side].is_infinite() {
            f64::NEG_INFINITY
        } else {
            side.outward() * (self[side] - limits[side])
        }
    }
}

impl ops::Add for Interval {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { lower: self.lower + other.lower, upper: self.upper + other.upper }
    }
}

impl ops::Sub for Interval {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { lower: self.lower - other.upper, upper: self.upper - other.lower }
    }
}

impl ops::Index<Side> for Interval {
    type Output = f64;

    #[inline]
    fn index(&self, side: Side) -> &f64 {
        if side == Side::Lower { &self.lower } else { &self.upper }
    }
}

impl ops::IndexMut<Side> for Interval {
    #[inline]
    fn index_mut(&mut self, side: Side) -> &mut f64 {
        if side == Side::Lower { &mut self.lower } else { &mut self.upper }
    }
}

/// One end of a sum of intervals. Its rounding errors are kept, so that a huge term can be taken
/// out again without a trace.
#[derive(Clone, Copy, Debug, Default)]
struct End {
    sum: f64,
    error: f64,
    infinite_terms: i32,
}

impl End {
    #[inline]
    fn add(&mut self, term: f64, times: i32) {
        if term.is_infinite() {
            self.infinite_terms += times;
        } else {
            let term = f64::from(times) * term;
            let sum = self.sum + term;
            let absorbed = sum - self.sum;
            self.error += (self.sum - (sum - absorbed)) + (term - absorbed);
            self.sum = sum;
        }
    }

    #[inline]
    fn without(self, term: f64, infinity: f64) -> f64 {
        let (infinite, finite) = if term.is_infinite() { (1, 0.0) } else { (0, term) };
        if self.infinite_terms > infinite { infinity } else { self.sum - finite + self.error }
    }
}

/// A sum of intervals.
#[derive(Clone, Copy, Debug, Default)]
pub struct IntervalSum {
    lower: End,
    upper: End,
}

impl IntervalSum {
    #[inline]
    pub fn add(&mut self, term: Interval) {
        self.lower.add(term.lower, 1);
        self.upper.add(term.upper, 1);
    }

    /// Takes out a term that was added.
    #[inline]
    pub fn remove(&mut self, term: Interval) {
        self.lower.add(term.lower, -1);
        self.upper.add(term.upper, -1);
    }

    #[inline]
    pub fn total(&self) -> Interval {
        self.without(Interval::point(0.0))
    }

    /// Whether, with the sum held to `limits`, every term can still go as far as it likes.
    #[inline]
    pub fn bounds_no_term(&self, limits: Interval) -> bool {
        (limits.upper.is_infinite() || self.lower.infinite_terms > 1)
            && (limits.lower.is_infinite() || self.upper.infinite_terms > 1)
    }

    /// The sum of all terms but this one.
    #[inline]
    pub fn without(&self, term: Interval) -> Interval {
        Interval {
            lower: self.lower.without(term.lower, f64::NEG_INFINITY),
            upper: self.upper.without(term.upper, f64::INFINITY),
        }
    }
}
