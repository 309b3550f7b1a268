//! A pass over a list, cut into one run for each thread.

use std::ops::{Index, IndexMut, Range};

use super::Threads;

/// A cheaper pass is over before another thread could be told of it. The unit is an entry of a matrix.
const LEAST_SHARED_COST: usize = 20_000;

/// One thread's part of a pass.
#[derive(Clone)]
pub struct Run {
    pub items: Range<usize>,
    pub places: Range<usize>,
}

/// Runs of like cost. Each item has a *place* in some other vector, and the runs cut that too.
///
/// A run stays with its thread from pass to pass, and so in its cache. The caller's is the last.
pub struct Runs {
    threads: Threads,
    runs: Vec<Run>,
}

impl Runs {
    /// Each of the `items` gives its cost and one of so many `places`. Those never fall.
    pub fn new(
        items: impl Iterator<Item = (usize, usize)> + Clone,
        places: usize,
        threads: &Threads,
    ) -> Self {
        let total: usize = items.clone().map(|(_, cost)| cost).sum();
        let threads = threads.only_if(total >= LEAST_SHARED_COST);
        let (mut runs, mut run, mut cost_before) = (Vec::new(), Run { items: 0..0, places: 0..0 }, 0);
        for (place, cost) in items {
            if place >= run.places.end && cost_before * (threads.count() + 1) > total * (runs.len() + 1) {
                runs.push(run.clone());
                (run.items.start, run.places.start) = (run.items.end, run.places.end);
            }
            (run.items.end, run.places.end, cost_before) = (run.items.end + 1, place + 1, cost_before + cost);
        }
        run.places.end = places;
        runs.push(run);
        Self { threads, runs }
    }

    /// Runs `task` on each run, with the one of the `parts` that belongs to it.
    pub fn share<Part: Send>(&self, parts: impl Iterator<Item = Part>, task: impl Fn(Run, Part) + Sync) {
        self.fold(parts, task, |(), ()| ());
    }

    /// The same, with results, which `combine` joins in the order of the runs.
    pub fn fold<Part: Send, T: Send>(
        &self,
        parts: impl Iterator<Item = Part>,
        task: impl Fn(Run, Part) -> T + Sync,
        combine: impl Fn(T, T) -> T,
    ) -> T {
        let parts = &mut self.runs.iter().cloned().zip(parts).peekable();
        self.threads.gather(parts, &|(run, part)| task(run, part), &combine).expect("there is always a run")
    }

    /// The same, for a pass that only reads.
    pub fn survey<T: Send>(&self, task: impl Fn(Run) -> T + Sync, combine: impl Fn(T, T) -> T) -> T {
        self.fold(std::iter::repeat(()), |run, ()| task(run), combine)
    }

    /// The item after the last of each run.
    pub fn ends(&self) -> impl Iterator<Item = usize> {
        self.runs.iter().map(|run| run.items.end)
    }

    /// The parts of a vector that has a number for each item.
    pub fn by_item<'a>(&self, vector: &'a mut [f64]) -> impl Iterator<Item = &'a mut [f64]> {
        split_at_ends(vector, self.ends()).map(|(_, part)| part)
    }

    /// The parts of one that has a number for each place.
    pub fn by_place<'a>(&self, vector: &'a mut [f64]) -> impl Iterator<Item = Window<'a>> {
        split_at_ends(vector, self.runs.iter().map(|run| run.places.end))
            .map(|(origin, numbers)| Window { origin, numbers })
    }

    /// Room for all runs to add to a vector of this `length`.
    pub fn accumulators(&self, length: usize) -> Accumulators {
        Accumulators(vec![vec![0.0; length]; self.runs.len() - 1])
    }
}

/// A part of a vector, addressed as the whole is.
pub struct Window<'a> {
    origin: usize,
    pub numbers: &'a mut [f64],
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

/// A vector for each run but the last, which is zero between passes.
pub struct Accumulators(Vec<Vec<f64>>);

impl Accumulators {
    /// What each run is to add to in place of `target`. [`pour_into`](Self::pour_into) has to follow.
    pub fn standing_for<'a>(&'a mut self, target: &'a mut [f64]) -> impl Iterator<Item = &'a mut [f64]> {
        self.0.iter_mut().map(Vec::as_mut_slice).chain([target])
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
            let runs = Runs::new((0..count).map(|item| (place(item), 1)), count, &threads);
            assert_eq!(runs.runs.len(), total);
            let joined = |left: Run, right: Run| {
                assert_eq!((left.items.end, left.places.end), (right.items.start, right.places.start));
                Run { items: left.items.start..right.items.end, places: left.places.start..right.places.end }
            };
            let Run { items, places } = runs.survey(|run| run, joined);
            assert_eq!((items, places), (0..count, 0..count));
            let (mut by_place, mut sum, mut accumulators) = (vec![0.0; count], [1.0], runs.accumulators(1));
            let parts = runs.by_place(&mut by_place).zip(accumulators.standing_for(&mut sum));
            runs.share(parts, |Run { items, .. }, (mut window, sum)| {
                sum[0] += items.len() as f64;
                items.for_each(|item| window[place(item)] += 1.0);
            });
            accumulators.pour_into(&mut sum);
            assert_eq!(sum, [count as f64 + 1.0]);
            assert!((0..count - 7).all(|item| by_place[place(item)] == 7.0));
        }
    }
}
