//! Runs the stages of a factorization and lays out L and U by slot.

use super::markowitz::{Goal, Nucleus};
use super::pivots::{BasisMatrix, Pivots};
use super::singletons::Singletons;
use super::tail::Tail;
use super::triangle::Triangle;
use crate::sparse::{Entry, Index, Row};

/// Room in each row of U for the entries of Forrest-Tomlin spikes.
const SPARE_IN_UPPER_ROWS: usize = 4;

/// Work charged for each slot and for each entry of the factors: they are passed over this often.
const WORK_PER_SLOT: usize = 12;
const WORK_PER_ENTRY: usize = 12;

/// The factors `L·U·D` of a basis.
pub struct Factors {
    pub pivots: Pivots,
    pub lower: Triangle,
    pub upper: Triangle,
    /// The entries of both that lie in the dense corner, which the triangles leave out.
    pub tail: Tail,
    /// The most slots that the factors can hold.
    pub capacity: usize,
    /// The sparse off-diagonal entries of L and U when they were built.
    pub entries: usize,
}

impl Factors {
    pub fn new(size: usize, capacity: usize) -> Self {
        let (lower, upper, tail) = Default::default();
        Self { pivots: Pivots::new(size, capacity), lower, upper, tail, capacity, entries: 0 }
    }

    /// The slots that Forrest-Tomlin updates have added.
    pub fn added_slots(&self) -> std::ops::Range<usize> {
        self.pivots.rows.len()..self.pivots.count()
    }
}

/// Scratch for building [`Factors`].
pub struct Assembler {
    singletons: Singletons,
    nucleus: Nucleus,
    above: Vec<Entry>,
    below: Vec<Entry>,
}

impl Assembler {
    pub fn new(size: usize) -> Self {
        let (above, below) = (Vec::with_capacity(size), Vec::with_capacity(size));
        Self { singletons: Singletons::new(size), nucleus: Nucleus::default(), above, below }
    }

    /// Factorizes `basis` and returns the work done. If the basis is singular, only
    /// `factors.pivots` is valid, and shows which rows and positions are left open.
    pub fn build(&mut self, basis: BasisMatrix<'_>, threshold: f64, factors: &mut Factors) -> usize {
        let Factors { pivots, lower, upper, tail, capacity, entries } = factors;
        let size = basis.size();
        pivots.clear();
        tail.release(&mut self.nucleus.dense.values);
        let unit_columns = self.singletons.peel(basis, pivots);
        let singletons = pivots.count();
        let work = WORK_PER_SLOT * size
            + self.nucleus.eliminate(basis, self.singletons.nucleus(), Goal::Factors { threshold }, pivots);
        if pivots.count() < size {
            return work;
        }

        lower.reset_columns(*capacity);
        upper.reset_columns(*capacity);
        for slot in unit_columns..size {
            let column = match slot.checked_sub(singletons) {
                None => basis.column(pivots.positions[slot]),
                Some(nth) => self.nucleus.finished_column(nth),
            };
            self.above.clear();
            self.below.clear();
            for entry in column {
                let row_slot = pivots.row_slot(Row::new(entry.index()));
                let scaled = Entry::new(row_slot, entry.value * pivots.reciprocals[slot]);
                if row_slot < slot {
                    self.above.push(scaled);
                } else if row_slot > slot {
                    self.below.push(scaled);
                }
            }
            upper.columns.assign(slot, &self.above);
            lower.columns.assign(slot, &self.below);
        }
        *entries = lower.mirror_columns(unit_columns..size, 0)
            + upper.mirror_columns(unit_columns..size, SPARE_IN_UPPER_ROWS);
        tail.load(size - self.nucleus.dense.order()..size, &mut self.nucleus.dense.values);
        for side in [&mut lower.columns, &mut lower.rows, &mut upper.columns, &mut upper.rows] {
            tail.slots.clone().for_each(|slot| side.occupy(slot));
        }
        work + WORK_PER_ENTRY * (*entries + 2 * (size - unit_columns))
    }
}
