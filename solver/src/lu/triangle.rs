//! The sparse part of L or U as the factorization left it, and three ways to solve with it.
//!
//! A *walk* visits only the lines of nonzeros, and pays a mispredicted branch for each. A *stream*
//! runs over every entry with no branch at all. A *pull* computes only some entries of the result.

use std::ops::{ControlFlow, Range};

use super::forecast::Forecast;
use super::slot_vector::{SCANNED_PER_WORK, SlotVector};
use crate::sparse::{Backward, Direction, Forward, Link, Links, Marks, NEGLIGIBLE, pull_through};

/// Work charged for visiting a line, on top of its entries: about one mispredicted branch.
pub const LINE_WORK: usize = 6;

/// The work of streaming over an entry.
const STREAM_WORK: f64 = 0.4;

/// A pull passes over its entries twice, and over its lines once.
const PULL_WORK: usize = 2;

/// The rows or the columns of a triangle, without the diagonal.
#[derive(Default)]
pub struct Side {
    pub links: Links,
    /// The lines that have entries. Most have none, and a walk never sees them.
    occupied: Marks,
    mean_line_work: f64,
    /// The slots that have any entry, in their row or their column.
    slots: Range<usize>,
}

impl Side {
    fn index(&mut self, slots: Range<usize>) {
        self.occupied.clear();
        let mut lines = 0;
        let has_entries = |line: usize| slots.contains(&line) && !self.links.span(line..line + 1).is_empty();
        let blocks = super::slot_vector::blocks_of(slots.clone());
        self.occupied.rewrite(blocks.clone(), |words| {
            for (word, block) in words.iter_mut().zip(blocks) {
                *word = (0..64).fold(0, |word, bit| word | u64::from(has_entries(block * 64 + bit)) << bit);
                lines += word.count_ones();
            }
        });
        self.mean_line_work = LINE_WORK as f64 + self.links.count() as f64 / f64::from(lines.max(1));
        self.slots = slots;
    }

    fn stream_work(&self, lines: Range<usize>) -> usize {
        (STREAM_WORK * self.links.span(lines.clone()).len() as f64) as usize + lines.len() / SCANNED_PER_WORK
    }

    /// The number of lines that `vector` calls for at the outset, and the work foreseen for a walk.
    fn foresee(&self, vector: &SlotVector, forecast: Forecast) -> (usize, usize) {
        let input = vector.marks.overlap(&self.occupied);
        (input, forecast.work_for(input).max(input * LINE_WORK))
    }

    /// Solves in place and returns the work done. Each line's entries lie after it in the direction `D`.
    pub fn solve<D: Direction>(&self, vector: &mut SlotVector, forecast: &mut Forecast) -> usize {
        let (input, foreseen) = self.foresee(vector, *forecast);
        if input == 0 {
            return 0;
        }
        // A walk that has cost as much as a stream is broken off, so no solve costs over twice the best.
        let budget = self.stream_work(self.slots.clone());
        let (mut work, mut rest) = (0, self.slots.clone());
        if foreseen < budget {
            let Some(last) = self.walk::<D>(vector, budget, &mut work) else {
                forecast.learn(input, work);
                return work;
            };
            rest = if D::RISES { last + 1..rest.end } else { rest.start..last };
        }
        self.links.stream::<D>(rest.clone(), &mut vector.values);
        vector.mark_anew(rest.clone());
        let as_a_walk = vector.marks.overlap(&self.occupied) as f64 * self.mean_line_work;
        forecast.learn(input, (as_a_walk as usize).min(2 * budget));
        work + self.stream_work(rest)
    }

    /// Returns the last line done if the `budget` ran out.
    #[inline]
    fn walk<D: Direction>(&self, vector: &mut SlotVector, budget: usize, work: &mut usize) -> Option<usize> {
        let values = &mut vector.values[..];
        vector.marks.walk::<D>(&self.occupied, |slot, marks| {
            let value = values[slot];
            if value.abs() > NEGLIGIBLE {
                let line = self.links.line(slot);
                marks.insert_each(line.iter(), |link| {
                    values[link.target()] -= link.value * value;
                    link.target()
                });
                *work += LINE_WORK + line.len();
            }
            if *work > budget { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    }
}

/// Scratch for solves of which only some entries are wanted.
pub struct Demand {
    /// The slots wanted, and then all that they depend on.
    slots: Marks,
    links: Vec<Link>,
    forecast: Forecast,
}

impl Demand {
    pub fn new(capacity: usize) -> Self {
        Self { slots: Marks::new(capacity), links: Vec::new(), forecast: Forecast::default() }
    }

    /// Whether a pull for so many `wanted` slots is foreseen to cost `budget` or more.
    pub fn is_dear(&self, wanted: usize, budget: usize) -> bool {
        self.forecast.work_for(wanted).max(wanted) >= budget
    }

    /// The same, and takes note that such a pull is not made.
    pub fn passes_over(&mut self, wanted: usize, budget: usize) -> bool {
        let is_dear = self.is_dear(wanted, budget);
        if is_dear {
            self.forecast.pass_over();
        }
        is_dear
    }

    /// Makes sure that a pull through `triangle` allocates nothing.
    pub fn prepare_for(&mut self, triangle: &Triangle) {
        self.links.clear();
        self.links.reserve(triangle.rows.links.count());
    }
}

/// A triangular matrix with a unit diagonal, stored both ways.
pub struct Triangle {
    pub columns: Side,
    pub rows: Side,
}

impl Triangle {
    pub fn new(capacity: usize) -> Self {
        let side = || Side { occupied: Marks::new(capacity), ..Side::default() };
        Self { columns: side(), rows: side() }
    }

    /// Builds the rest from the columns' links, which lie within `slots`.
    pub fn complete(&mut self, slots: Range<usize>) {
        self.rows.links.transpose(&self.columns.links);
        self.columns.index(slots.clone());
        self.rows.index(slots);
    }

    /// Zeroes a column. Returns its length.
    pub fn retire(&mut self, slot: usize) -> usize {
        self.columns.occupied.remove(slot);
        self.rows.occupied.remove(slot);
        self.columns.links.erase(&mut self.rows.links, slot)
    }

    /// The work foreseen for a whole solve by columns.
    pub fn push_work(&self, vector: &SlotVector, forecast: Forecast) -> usize {
        self.columns.foresee(vector, forecast).1.min(self.columns.stream_work(self.columns.slots.clone()))
    }

    /// Solves with an upper triangle, at least at the `wanted` slots. Returns the work done.
    pub fn solve_at(
        &self,
        wanted: impl ExactSizeIterator<Item = usize>,
        vector: &mut SlotVector,
        forecast: &mut Forecast,
        demand: &mut Demand,
    ) -> usize {
        let budget = self.push_work(vector, *forecast);
        let (input, mut work) = (wanted.len(), wanted.len());
        if demand.passes_over(input, budget) {
            return self.columns.solve::<Backward>(vector, forecast);
        }
        demand.slots.insert_each(wanted, |slot| slot);
        demand.links.clear();
        let overrun = demand.slots.walk::<Forward>(&self.rows.occupied, |slot, slots| {
            let line = self.rows.links.line(slot);
            slots.insert_each(line.iter(), |&link| {
                demand.links.push(link);
                link.target()
            });
            work += LINE_WORK + PULL_WORK * line.len();
            if work > 2 * budget { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if overrun.is_some() {
            demand.slots.clear();
            work += self.columns.solve::<Backward>(vector, forecast);
        } else {
            pull_through(&demand.links, &mut vector.values);
            demand.slots.pour_into(&mut vector.marks);
            forecast.pass_over();
        }
        demand.forecast.learn(input, work);
        work
    }
}
