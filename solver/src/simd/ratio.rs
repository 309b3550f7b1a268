//! The passes of the ratio tests: screen a dense row or column, then Harris's two passes.

use pulp::Simd;

use super::Kernel;
use super::lanes::{BlockBits, blocks, vectors};
use crate::sparse::{BLOCK, set_bits};

/// What an entry must pass to be a candidate in a ratio test.
#[derive(Clone, Copy, Debug)]
pub struct Screen {
    /// ±1: each value falls at `sign · entry` for a unit of step.
    pub sign: f64,
    /// Entries no larger than this are no pivots.
    pub least_rate: f64,
    /// A finite step beyond which no candidate matters.
    pub reach: f64,
}

/// Visits the variables whose reduced cost reaches zero within the screen's reach.
/// The arrays hold whole blocks.
pub struct RowBlockers<'a, F> {
    /// The pivot row.
    pub entries: &'a [f64],
    /// The reduced costs.
    pub reduced_costs: &'a [f64],
    /// A bit for each variable whose reduced cost may not turn negative.
    pub can_rise: &'a [u64],
    /// A bit for each variable whose reduced cost may not turn positive.
    pub can_fall: &'a [u64],
    /// The test.
    pub screen: Screen,
    /// Takes a candidate and returns the reach, which applies from the next block on.
    pub visit: F,
}

impl<F: FnMut(usize) -> f64> Kernel for RowBlockers<'_, F> {
    type Output = ();

    fn scalar(mut self) {
        let Screen { sign, least_rate, mut reach } = self.screen;
        for (block, (entries, costs)) in
            blocks(self.entries).iter().zip(blocks(self.reduced_costs)).enumerate()
        {
            let (can_rise, can_fall, block_reach) = (self.can_rise[block], self.can_fall[block], reach);
            for bit in 0..BLOCK {
                let fall = sign * entries[bit];
                let blocks = if fall > least_rate {
                    can_rise >> bit & 1 == 1 && costs[bit] <= block_reach * fall
                } else {
                    fall < -least_rate && can_fall >> bit & 1 == 1 && costs[bit] >= block_reach * fall
                };
                if blocks {
                    reach = (self.visit)(block * BLOCK + bit);
                }
            }
        }
    }

    #[inline(always)]
    fn vector<S: Simd>(mut self, simd: S) {
        let (sign, mut reach) = (simd.splat_f64s(self.screen.sign), self.screen.reach);
        let (above, below) =
            (simd.splat_f64s(self.screen.least_rate), simd.splat_f64s(-self.screen.least_rate));
        for (block, (entries, costs)) in
            blocks(self.entries).iter().zip(blocks(self.reduced_costs)).enumerate()
        {
            let (entries, costs, block_reach) =
                (vectors::<S>(entries), vectors::<S>(costs), simd.splat_f64s(reach));
            let (mut falling, mut rising) = (BlockBits::new(simd), BlockBits::new(simd));
            for i in 0..BlockBits::<S>::VECTORS {
                let fall = simd.mul_f64s(sign, entries[i]);
                let travel = simd.mul_f64s(block_reach, fall);
                let (down, up) = (simd.greater_than_f64s(fall, above), simd.less_than_f64s(fall, below));
                falling.record(i, simd.and_m64s(down, simd.less_than_or_equal_f64s(costs[i], travel)));
                rising.record(i, simd.and_m64s(up, simd.greater_than_or_equal_f64s(costs[i], travel)));
            }
            for bit in set_bits(falling.word() & self.can_rise[block] | rising.word() & self.can_fall[block])
            {
                reach = (self.visit)(block * BLOCK + bit);
            }
        }
    }
}

/// Visits the basic variables that reach a bound within the screen's reach.
///
/// A candidate that is at its bound already is within any reach. One no stronger than that cannot be
/// chosen, and is visited only if it shortens the reach. This skips most ties of a degenerate pivot.
/// The arrays hold whole blocks.
pub struct ColumnBlockers<'a, F> {
    /// The pivot column.
    pub entries: &'a [f64],
    /// The basic values.
    pub values: &'a [f64],
    /// Their lower bounds.
    pub lower: &'a [f64],
    /// Their upper bounds.
    pub upper: &'a [f64],
    /// The test.
    pub screen: Screen,
    /// The overshoot allowed.
    pub tolerance: f64,
    /// Takes a candidate. Returns the reach and the rate to beat, which apply from the next block on.
    pub visit: F,
}

impl<F: FnMut(usize) -> (f64, f64)> Kernel for ColumnBlockers<'_, F> {
    type Output = ();

    fn scalar(mut self) {
        let Screen { sign, least_rate, reach } = self.screen;
        let mut limits = (reach, 0.0);
        for (block, entries) in blocks(self.entries).iter().enumerate() {
            let [values, lower, upper] =
                [self.values, self.lower, self.upper].map(|array| &blocks(array)[block]);
            let (reach, to_beat) = limits;
            for bit in 0..BLOCK {
                let fall = sign * entries[bit];
                let slack = if fall > 0.0 { values[bit] - lower[bit] } else { upper[bit] - values[bit] };
                let distance = if fall.abs() > to_beat { slack } else { slack + self.tolerance };
                if fall.abs() > least_rate && distance < reach * fall.abs() {
                    limits = (self.visit)(block * BLOCK + bit);
                }
            }
        }
    }

    #[inline(always)]
    fn vector<S: Simd>(mut self, simd: S) {
        let (sign, tolerance) = (simd.splat_f64s(self.screen.sign), simd.splat_f64s(self.tolerance));
        let mut limits = (self.screen.reach, 0.0);
        let (zero, least_rate) = (simd.splat_f64s(0.0), simd.splat_f64s(self.screen.least_rate));
        for (block, entries) in blocks(self.entries).iter().enumerate() {
            let values = vectors::<S>(&blocks(self.values)[block]);
            let lower = vectors::<S>(&blocks(self.lower)[block]);
            let upper = vectors::<S>(&blocks(self.upper)[block]);
            let (reach, to_beat) = (simd.splat_f64s(limits.0), simd.splat_f64s(limits.1));
            let mut blockers = BlockBits::new(simd);
            for (i, &entry) in vectors::<S>(entries).iter().enumerate() {
                let (fall, rate) = (simd.mul_f64s(sign, entry), simd.abs_f64s(entry));
                let (down, up) = (simd.sub_f64s(values[i], lower[i]), simd.sub_f64s(upper[i], values[i]));
                let slack = simd.select_f64s(simd.greater_than_f64s(fall, zero), down, up);
                let is_strong = simd.greater_than_f64s(rate, to_beat);
                let distance = simd.select_f64s(is_strong, slack, simd.add_f64s(slack, tolerance));
                let near = simd.less_than_f64s(distance, simd.mul_f64s(reach, rate));
                blockers.record(i, simd.and_m64s(simd.greater_than_f64s(rate, least_rate), near));
            }
            for bit in set_bits(blockers.word()) {
                limits = (self.visit)(block * BLOCK + bit);
            }
        }
    }
}

/// Harris's first pass: the longest step that overshoots no candidate by more than the tolerance.
pub struct HarrisBound<'a> {
    /// Each candidate's distance from its bound.
    pub slacks: &'a [f64],
    /// The positive rate at which each closes that distance.
    pub rates: &'a [f64],
    /// The overshoot allowed.
    pub tolerance: f64,
}

impl Kernel for HarrisBound<'_> {
    type Output = f64;

    fn scalar(self) -> f64 {
        let mut bound = f64::INFINITY;
        for (slack, rate) in self.slacks.iter().zip(self.rates) {
            let step = (slack + self.tolerance) / rate;
            if step < bound {
                bound = step;
            }
        }
        bound
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S) -> f64 {
        let ((slack_vectors, slacks), (rate_vectors, rates)) =
            (S::as_simd_f64s(self.slacks), S::as_simd_f64s(self.rates));
        let (tolerance, mut bound) = (simd.splat_f64s(self.tolerance), simd.splat_f64s(f64::INFINITY));
        for (&slack, &rate) in slack_vectors.iter().zip(rate_vectors) {
            bound = simd.min_f64s(simd.div_f64s(simd.add_f64s(slack, tolerance), rate), bound);
        }
        simd.reduce_min_f64s(bound).min(Self { slacks, rates, ..self }.scalar())
    }
}

/// Harris's second pass: the largest rate among the candidates reached within `step`, or zero.
pub struct StrongestWithin<'a> {
    /// Each candidate's distance from its bound.
    pub slacks: &'a [f64],
    /// The positive rate at which each closes that distance.
    pub rates: &'a [f64],
    /// The first pass's bound.
    pub step: f64,
}

impl Kernel for StrongestWithin<'_> {
    type Output = f64;

    fn scalar(self) -> f64 {
        let mut strongest = 0.0;
        for (&slack, &rate) in self.slacks.iter().zip(self.rates) {
            if slack <= self.step * rate && rate > strongest {
                strongest = rate;
            }
        }
        strongest
    }

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S) -> f64 {
        let ((slack_vectors, slacks), (rate_vectors, rates)) =
            (S::as_simd_f64s(self.slacks), S::as_simd_f64s(self.rates));
        let (step, zero) = (simd.splat_f64s(self.step), simd.splat_f64s(0.0));
        let mut strongest = zero;
        for (&slack, &rate) in slack_vectors.iter().zip(rate_vectors) {
            let reached = simd.less_than_or_equal_f64s(slack, simd.mul_f64s(step, rate));
            strongest = simd.max_f64s(simd.select_f64s(reached, rate, zero), strongest);
        }
        simd.reduce_max_f64s(strongest).max(Self { slacks, rates, ..self }.scalar())
    }
}
