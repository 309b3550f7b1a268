//! How many dual pushes make a batch.
//!
//! One push may take a hundred times the work of the next, and in either half. A long batch evens that out, so that
//! the halves seldom wait for each other. But each of its rows has more pivots to catch up with.

/// Longer batches measure no faster.
pub const LONGEST_BATCH: usize = 32;

/// Catching up may take this share of the work.
const CATCH_UP_SHARE: f64 = 0.04;

/// The lightest push misses the cache for as long as this work would take.
const PUSH_WORK: usize = 2000;

/// The part of its credit, or debt, that lasts from one round to the next.
const MEMORY: f64 = 0.75;

/// The part of its length that a batch keeps after a round that ends in debt.
const SHRINKAGE: f64 = 0.75;

/// What one half has done in a round.
#[derive(Clone, Copy, Default)]
pub struct RoundWork {
    pub total: usize,
    /// The part of it that carried rows over the pivots which they had missed.
    pub catching_up: usize,
}

#[derive(Default)]
pub struct BatchLength {
    /// The pushes after the first.
    extra: usize,
    /// The work that catching up might have taken of late, and has not.
    credit: f64,
}

impl BatchLength {
    pub fn get(&self) -> usize {
        1 + self.extra
    }

    /// Takes note of a round with so many `pushes`.
    pub fn follow(&mut self, pushes: usize, [first, second]: [RoundWork; 2]) {
        let allowed = CATCH_UP_SHARE * (first.total + second.total + PUSH_WORK * pushes) as f64;
        self.credit = MEMORY * self.credit + allowed - (first.catching_up + second.catching_up) as f64;
        self.extra = if self.credit >= 0.0 {
            self.get().min(LONGEST_BATCH - 1)
        } else {
            (SHRINKAGE * self.extra as f64) as usize
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn batches_grow_while_catching_up_is_cheap_and_shrink_while_it_is_dear() {
        let mut length = BatchLength::default();
        for (catching_up, expected) in [(100, LONGEST_BATCH), (50_000, 1)] {
            let halves = [RoundWork { total: 100_000, catching_up }, RoundWork::default()];
            (0..2 * LONGEST_BATCH).for_each(|_| length.follow(length.get(), halves));
            assert_eq!(length.get(), expected);
        }
    }
}
