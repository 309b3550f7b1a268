//! A pass over the columns that finds something to do at few of them.
//!
//! Looking changes nothing. So after a run of columns without a find, another thread looks through a stretch further on.
//! What it sees counts only if the stretch before has no find either, which makes the pass the same as on one thread.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::sparse::{Column, Index};
use crate::threads::Threads;

/// A shorter stretch is over before another core could begin.
const SHORTEST_STRETCH: usize = 256;

/// In a longer one, the two threads would drift apart.
const LONGEST_STRETCH: usize = 4096;

pub struct Sweep {
    rest: Range<usize>,
    /// The columns since the last find.
    in_vain: usize,
    threads: Threads,
}

/// How far a look through some columns has come.
pub struct Progress<T> {
    pub find: Option<(Column, T)>,
    pub work: usize,
}

impl Sweep {
    pub fn new(columns: usize, threads: &Threads) -> Self {
        Self { rest: 0..columns, in_vain: 0, threads: threads.clone() }
    }

    /// Goes on for a while, but not beyond a find. `look` adds to the work of its stretch. `None` at the end.
    pub fn advance<T: Send>(
        &mut self,
        look: impl Fn(Column, &mut usize) -> Option<T> + Sync,
    ) -> Option<Progress<T>> {
        let Range { start, end } = Some(self.rest.clone()).filter(|rest| !rest.is_empty())?;
        let length = self.in_vain.clamp(SHORTEST_STRETCH, LONGEST_STRETCH);
        let (progress, reach) = if self.in_vain < SHORTEST_STRETCH {
            let reach = end.min(start + length);
            (look_through(start..reach, &Flag::default(), &look), reach)
        } else {
            let reach = end.min(start + 2 * length);
            (self.look_through_halves(start..reach, &look), reach)
        };
        (self.rest.start, self.in_vain) = match &progress.find {
            Some((column, _)) => (column.get() + 1, 0),
            None => (reach, self.in_vain + reach - start),
        };
        Some(progress)
    }

    fn look_through_halves<T: Send>(
        &self,
        Range { start, end }: Range<usize>,
        look: &(impl Fn(Column, &mut usize) -> Option<T> + Sync),
    ) -> Progress<T> {
        let (middle, is_settled) = (start.midpoint(end), Flag::default());
        let first = || {
            let progress = look_through(start..middle, &is_settled, look);
            is_settled.0.store(progress.find.is_some(), Relaxed);
            progress
        };
        let second = || look_through(middle..end, &is_settled, look);
        match self.threads.both(first, second) {
            (first @ Progress { find: Some(_), .. }, _) => first,
            (first, second) => Progress { work: first.work + second.work, ..second },
        }
    }
}

/// It has cache lines to itself, as another thread keeps reading it.
#[derive(Default)]
#[repr(align(128))]
struct Flag(AtomicBool);

/// With a single copy of this, `look` is inlined into its loop.
#[inline(never)]
fn look_through<T>(
    columns: Range<usize>,
    is_settled: &Flag,
    look: &impl Fn(Column, &mut usize) -> Option<T>,
) -> Progress<T> {
    let mut work = 0;
    let mut columns = columns.take_while(|_| !is_settled.0.load(Relaxed)).map(Column::new);
    let find = columns.find_map(|column| Some((column, look(column, &mut work)?)));
    Progress { find, work }
}

#[cfg(test)]
mod tests {
    use std::num::NonZero;

    use super::*;

    #[test]
    fn each_column_counts_once_and_sees_the_finds_before_it() {
        let (count, gaps) = (60_000, [1, 1, 300, 2, 700, 15_000, 256, 257, 5000]);
        for total in [1, 2] {
            let mut sweep = Sweep::new(count, &Threads::beside_caller(NonZero::new(total)));
            let (mut finds, mut due, mut work) = (0, 0, 0);
            while let Some(progress) = sweep.advance(|column, work| {
                *work += 1;
                (column.get() >= due).then_some(())
            }) {
                work += progress.work;
                if let Some((column, ())) = progress.find {
                    assert_eq!(column.get(), due);
                    (due, finds) = (due + gaps[finds % gaps.len()], finds + 1);
                }
            }
            assert!(work == count && due >= count, "{work} of work, and {due} is due");
        }
    }
}
