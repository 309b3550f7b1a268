//! The line search behind both ratio tests.
//!
//! Along the step the objective improves at some slope. At each breakpoint that slope drops: by a
//! finite amount where a variable can flip to its other bound (dual) or cross its bound (primal
//! phase 1), and without limit elsewhere. The search stops where the slope is used up, and takes the
//! largest pivot among the breakpoints that Harris's tolerance makes ties of.

use crate::simd::{HarrisBound, Isa, StrongestWithin};

/// A long step backs up to an earlier group if its pivot is under this share of the best one
/// seen, or of 1 if that is less. Stability is worth more than the last part of the step.
const LEAST_PIVOT_SHARE: f64 = 0.1;

/// Stands for "no limit yet" and is finite, so that zero times it is zero.
const FAR: f64 = 1e300;

/// A place where the slope drops.
#[derive(Clone, Copy, Debug)]
pub struct Breakpoint<T> {
    /// What is reached there.
    pub target: T,
    /// Its distance now, slightly negative if it has been overshot.
    pub slack: f64,
    /// How fast that distance closes: the size of the pivot.
    pub rate: f64,
}

/// Breakpoints that are near each other, as a stretch of the sorted order.
#[derive(Clone, Copy)]
struct Group {
    start: usize,
    strongest: usize,
}

pub struct Breakpoints<T> {
    targets: Vec<T>,
    slacks: Vec<f64>,
    rates: Vec<f64>,
    drops: Vec<f64>,
    slope: f64,
    /// No step is longer, so later breakpoints are not kept.
    reach: f64,
    /// The total drop and the farthest step of the breakpoints added since `reach` last shrank.
    batch: (f64, f64),
    /// Each breakpoint's step and number, sorted. After a search, only those that it passed.
    order: Vec<(f64, usize)>,
    groups: Vec<Group>,
    tolerance: f64,
    isa: Isa,
}

impl<T: Copy> Breakpoints<T> {
    /// Room for `capacity` breakpoints, each of which may be overshot by `tolerance`.
    pub fn new(capacity: usize, tolerance: f64, isa: Isa) -> Self {
        Self {
            targets: Vec::with_capacity(capacity),
            slacks: Vec::with_capacity(capacity),
            rates: Vec::with_capacity(capacity),
            drops: Vec::with_capacity(capacity),
            slope: 0.0,
            reach: FAR,
            batch: (0.0, 0.0),
            order: Vec::with_capacity(capacity),
            groups: Vec::with_capacity(capacity),
            tolerance,
            isa,
        }
    }

    /// Begins a search along which the objective improves at `slope`.
    pub fn start(&mut self, slope: f64) {
        self.targets.clear();
        self.slacks.clear();
        self.rates.clear();
        self.drops.clear();
        self.order.clear();
        (self.slope, self.reach, self.batch) = (slope, FAR, (0.0, 0.0));
    }

    /// The step beyond which breakpoints no longer matter.
    #[inline]
    pub fn reach(&self) -> f64 {
        self.reach
    }

    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// Adds a breakpoint, if it is within reach. There the slope drops by `rate` times `range`.
    #[inline]
    pub fn add(&mut self, point: Breakpoint<T>, range: impl FnOnce() -> f64) {
        if point.slack > self.reach * point.rate {
            return;
        }
        // Treating an overshoot as smaller than it is keeps every limit on the step positive.
        let slack = point.slack.max(-0.5 * self.tolerance);
        let (drop, limit) = (point.rate * range(), (slack + self.tolerance) / point.rate);
        self.targets.push(point.target);
        self.slacks.push(slack);
        self.rates.push(point.rate);
        self.drops.push(drop);
        if drop >= self.slope {
            self.reach = self.reach.min(limit);
        } else {
            self.batch = (self.batch.0 + drop, self.batch.1.max(limit));
            if self.batch.0 >= self.slope {
                (self.reach, self.batch) = (self.reach.min(self.batch.1), (0.0, 0.0));
            }
        }
    }

    /// The breakpoint to pivot on, or `None` if the slope outlasts them all.
    pub fn search(&mut self) -> Option<Breakpoint<T>> {
        let (slacks, rates) = (&self.slacks[..], &self.rates[..]);
        let step = self.isa.run(HarrisBound { slacks, rates, tolerance: self.tolerance });
        // If the limit on the step is the first one met, no breakpoint can be passed.
        let chosen = if step >= self.reach {
            let rate = self.isa.run(StrongestWithin { slacks, rates, step });
            (0..rates.len()).find(|&number| rates[number] == rate && slacks[number] <= step * rate)
        } else {
            self.search_long_step()
        };
        chosen.map(|number| self.get(number))
    }

    /// The targets that the search passed.
    pub fn passed(&self) -> impl Iterator<Item = T> {
        self.order.iter().map(|&(_, number)| self.targets[number])
    }

    /// Shortens the step to the first breakpoints.
    pub fn pass_none(&mut self) {
        self.order.clear();
    }

    /// Every breakpoint that was within reach when it was added.
    pub fn iter(&self) -> impl Iterator<Item = Breakpoint<T>> {
        (0..self.targets.len()).map(|number| self.get(number))
    }

    fn get(&self, number: usize) -> Breakpoint<T> {
        Breakpoint { target: self.targets[number], slack: self.slacks[number], rate: self.rates[number] }
    }

    fn search_long_step(&mut self) -> Option<usize> {
        let (slacks, rates) = (&self.slacks, &self.rates);
        let within_reach = (0..rates.len()).filter(|&number| slacks[number] <= self.reach * rates[number]);
        self.order.extend(within_reach.map(|number| (slacks[number] / rates[number], number)));
        self.order.sort_unstable_by(|left, right| left.0.total_cmp(&right.0).then(left.1.cmp(&right.1)));

        self.groups.clear();
        let (mut slope, mut place) = (self.slope, 0);
        while slope > 0.0 && place < self.order.len() {
            let (mut group, mut limit) =
                (Group { start: place, strongest: self.order[place].1 }, f64::INFINITY);
            while let Some(&(_, number)) =
                self.order.get(place).filter(|(step, _)| *step <= limit || place == group.start)
            {
                limit = limit.min((slacks[number] + self.tolerance) / rates[number]);
                slope -= self.drops[number];
                if rates[number] > rates[group.strongest] {
                    group.strongest = number;
                }
                place += 1;
            }
            self.groups.push(group);
        }
        // A reach that shrank shows that the slope is used up, whatever rounding says.
        if slope > 0.0 && self.reach == FAR {
            return None;
        }
        let best_rate = self.groups.iter().map(|group| rates[group.strongest]).fold(0.0, f64::max);
        let least_rate = (LEAST_PIVOT_SHARE * best_rate).min(1.0);
        let group = self.groups.iter().rev().find(|group| rates[group.strongest] >= least_rate)?;
        self.order.truncate(group.start);
        Some(group.strongest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Searches over `(slack, rate, range)` triples, and returns the choice and those passed.
    fn search(slope: f64, points: &[(f64, f64, f64)]) -> Option<(usize, Vec<usize>)> {
        let mut breakpoints = Breakpoints::new(points.len(), 1e-7, Isa::detect());
        breakpoints.start(slope);
        for (target, &(slack, rate, range)) in points.iter().enumerate() {
            breakpoints.add(Breakpoint { target, slack, rate }, || range);
        }
        breakpoints.search().map(|chosen| (chosen.target, breakpoints.passed().collect()))
    }

    const WALL: f64 = f64::INFINITY;

    #[test]
    fn a_large_pivot_wins_within_the_tolerance_only() {
        assert_eq!(search(1.0, &[(0.0, 1e-3, WALL), (1e-6, 1.0, WALL), (1.0, 9.0, WALL)]), Some((1, vec![])));
        assert_eq!(search(1.0, &[(0.0, 1e-3, WALL), (1e-3, 1.0, WALL)]), Some((0, vec![])));
    }

    #[test]
    fn passes_breakpoints_until_the_slope_is_used_up() {
        let points = [(3.0, 1.0, 1.0), (1.0, 1.0, 1.0), (4.0, 1.0, 1.0), (2.0, 1.0, 1.0)];
        assert_eq!(search(2.5, &points), Some((0, vec![1, 3])));
        assert_eq!(search(4.5, &points), None);
    }

    #[test]
    fn backs_up_from_a_weak_pivot() {
        assert_eq!(search(9.0, &[(1.0, 1.0, 1.0), (2.0, 1.0, 1.0), (1.0, 1e-4, WALL)]), Some((1, vec![0])));
    }
}
