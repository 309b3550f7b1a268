//! Cuts for a pass that is made again and again, which move until all threads end together.
//!
//! Neither the cost of a part nor the speed of a core is known in advance. The cuts depend on timing, so the result of the
//! pass must not depend on them.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Threads;

/// The share of the whole by which a cut moves after a pass. It so keeps wavering by as much.
const STRIDE: f64 = 0.005;

/// No part falls below this multiple of an equal share. A thread that was away for a while then soon has its own again.
const LEAST_PART: f64 = 0.3;

#[derive(Default)]
pub struct Balance {
    threads: Threads,
    /// The share of the whole up to the end of each part.
    cuts: Vec<f64>,
    /// When each part last began and ended, by the `clock`.
    spans: Vec<[AtomicUsize; 2]>,
    /// Counts those events.
    clock: AtomicUsize,
}

impl Balance {
    pub fn new(threads: Threads) -> Self {
        let parts = threads.count() + 1;
        Self {
            cuts: (1..=parts).map(|part| part as f64 / parts as f64).collect(),
            spans: (0..parts).map(|_| Default::default()).collect(),
            clock: AtomicUsize::new(0),
            threads,
        }
    }

    /// The share of the whole up to the end of each part. The last is 1.
    pub fn cuts(&self) -> impl Iterator<Item = f64> + Clone {
        self.cuts.iter().copied()
    }

    /// Runs `task` on the `parts` that lie between the cuts.
    pub fn share<Part: Send>(&self, parts: impl Iterator<Item = Part>, task: impl Fn(Part) + Sync) {
        self.threads.share(parts.zip(&self.spans), |(part, [start, end])| {
            start.store(self.clock.fetch_add(1, Relaxed), Relaxed);
            task(part);
            end.store(self.clock.fetch_add(1, Relaxed), Relaxed);
        });
    }

    /// Moves each cut into the part that ended later in the last pass. Parts that ran one after the other tell nothing.
    pub fn adjust(&mut self) {
        let least = LEAST_PART / self.cuts.len() as f64;
        for part in 1..self.cuts.len() {
            let [left, right] =
                [part - 1, part].map(|part| self.spans[part].each_ref().map(|time| time.load(Relaxed)));
            if left[1] <= right[0] || right[1] <= left[0] {
                continue;
            }
            let moved = self.cuts[part - 1] + if right[1] > left[1] { STRIDE } else { -STRIDE };
            let before = part.checked_sub(2).map_or(0.0, |earlier| self.cuts[earlier]);
            if (before + least..=self.cuts[part] - least).contains(&moved) {
                self.cuts[part - 1] = moved;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_that_is_always_late_shrinks_but_keeps_a_share() {
        let mut balance = Balance::new(Threads::beside_caller(std::num::NonZero::new(3)));
        balance.spans = [[0, 3], [1, 5], [2, 4]].map(|span| span.map(AtomicUsize::new)).into();
        (0..1000).for_each(|_| balance.adjust());
        let [first, second, last] = balance.cuts[..] else { panic!("three parts") };
        assert!((second - first - LEAST_PART / 3.0).abs() <= STRIDE, "{first} {second}");
        assert!(first > 0.4 && second < 0.6 && last == 1.0, "{first} {second} {last}");
    }
}
