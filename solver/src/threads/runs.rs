//! A pass over a list, cut into one run for each thread.

use std::ops::{Index, IndexMut, Range};

use super::Threads;

/// A cheaper pass is over before another thread could be told of it. The unit is an entry of a matrix.
const LEAST_SHARED_COST: usize = 20_000;

/// Where a run ends.
#[derive(Clone, Copy)]
struct End {
    item: usize,
    place: usize,
}

/// Runs of like cost. Each item has a *place* in some other vector, and the runs cut that too.
pub struct Runs {
    threads: Threads,
    ends: Vec<End>,
}

impl Runs {
    /// Each of the `items` gives its place and its cost. Places never fall.
    pub fn new(items: impl Iterator<Item = (usize, usize)> + Clone, threads: &Threads) -> Self {
        let total: usize = items.clone().map(|(_, cost)| cost).sum();
        let threads = threads.only_if(total >= LEAST_SHARED_COST);
        let (mut ends, mut end, mut cost_before) = (Vec::new(), End { item: 0, place: 0 }, 0);
        for (place, cost) in items {
            if place >= end.place && cost_before * (threads.count() + 1) > total * (ends.len() + 1) {
                ends.push(end);
            }
            (end, cost_before) = (End { item: end.item + 1, place: place + 1 }, cost_before + cost);
        }
        ends.push(end);
        Self { threads, ends }
    }

    /// None if the pass is too cheap to share.
    pub fn threads(&self) -> &Threads {
        &self.threads
    }

    /// Runs `task` on the items of each run, with the one of the `parts` that belongs to it.
    pub fn share<Part: Send>(
        &self,
        parts: impl Iterator<Item = Part>,
        task: impl Fn(Range<usize>, Part) + Sync,
    ) {
        let items = self.ends.iter().scan(0, |first, end| Some(std::mem::replace(first, end.item)..end.item));
        self.threads.share(items.zip(parts), |(items, part)| task(items, part));
    }

    /// The parts of a vector that has a number for each item.
    pub fn by_item<'a>(&self, vector: &'a mut [f64]) -> impl Iterator<Item = &'a mut [f64]> {
        split_at_ends(vector, self.ends.iter().map(|end| end.item)).map(|(_, part)| part)
    }

    /// The parts of one that has a number for each place.
    pub fn by_place<'a>(&self, vector: &'a mut [f64]) -> impl Iterator<Item = Window<'a>> {
        split_at_ends(vector, self.ends.iter().map(|end| end.place))
            .map(|(origin, numbers)| Window { origin, numbers })
    }

    /// Room for all runs to add to a vector of this `length`.
    pub fn accumulators(&self, length: usize) -> Accumulators {
        Accumulators(vec![vec![0.0; length]; self.ends.len() - 1])
    }
}

/// A part of a vector, addressed as the whole is.
pub struct Window<'a> {
    origin: usize,
    numbers: &'a mut [f64],
}

impl Index<usize> for Window<'_> {
    type Output = f64;

    #[inline]
    fn index(&self, place: usize) -> &f64 {
        &self.numbers[place - self.origin]
    }
}

impl IndexMut<usize> for Window<'_> {
    #[inline]
    fn index_mut(&mut self, place: usize) -> &mut f64 {
        &mut self.numbers[place - self.origin]
    }
}

/// A vector for each run but the first, which is zero between passes.
pub struct Accumulators(Vec<Vec<f64>>);

impl Accumulators {
    /// What each run is to add to in place of `target`. [`pour_into`](Self::pour_into) has to follow.
    pub fn standing_for<'a>(&'a mut self, target: &'a mut [f64]) -> impl Iterator<Item = &'a mut [f64]> {
        std::iter::once(target).chain(self.0.iter_mut().map(Vec::as_mut_slice))
    }

    pub fn pour_into(&mut self, target: &mut [f64]) {
        for sums in &mut self.0 {
            target.iter_mut().zip(sums).for_each(|(target, sum)| *target += std::mem::take(sum));
        }
    }
}

/// The parts of `items` up to each of the rising `ends`, with where they begin.
pub fn split_at_ends<T>(
    mut items: &mut [T],
    ends: impl Iterator<Item = usize>,
) -> impl Iterator<Item = (usize, &mut [T])> {
    ends.scan(0, move |taken, end| {
        let first = std::mem::replace(taken, end);
        Some((first, items.split_off_mut(..end - first)?))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_cover_each_item_once_and_keep_those_of_one_place_together() {
        let (count, place) = (LEAST_SHARED_COST + 1, |item: usize| item / 7 * 2);
        for total in [1, 2, 5] {
            let threads = Threads::beside_caller(std::num::NonZero::new(total));
            let runs = Runs::new((0..count).map(|item| (place(item), 1)), &threads);
            assert_eq!(runs.ends.len(), total);
            let (mut by_place, mut sum, mut accumulators) = (vec![0.0; count], [1.0], runs.accumulators(1));
            let parts = runs.by_place(&mut by_place).zip(accumulators.standing_for(&mut sum));
            runs.share(parts, |items, (mut window, sum)| {
                sum[0] += items.len() as f64;
                items.for_each(|item| window[place(item)] += 1.0);
            });
            accumulators.pour_into(&mut sum);
            assert_eq!(sum, [count as f64 + 1.0]);
            assert!((0..count - 7).all(|item| by_place[place(item)] == 7.0));
        }
    }
}
