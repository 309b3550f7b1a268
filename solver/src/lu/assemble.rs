//! Runs the stages of a factorization and lays out L and U by slot.

use super::border::Border;
use super::forecast::Forecast;
use super::markowitz::{Goal, Nucleus};
use super::pivots::{BasisMatrix, Pivots};
use super::singletons::Singletons;
use super::slot_vector::SlotVector;
use super::tail::Tail;
use super::triangle::Triangle;
use crate::sparse::{Forward, Index, Row};
use crate::threads::Threads;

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
    /// The rows that Forrest-Tomlin updates have added to L, and the columns to U.
    pub row_etas: Border,
    pub spikes: Border,
    /// The most slots that the factors can hold.
    pub capacity: usize,
    /// The sparse off-diagonal entries of L and U when they were built.
    pub entries: usize,
}

impl Factors {
    pub fn new(size: usize, capacity: usize) -> Self {
        Self {
            pivots: Pivots::new(size, capacity),
            lower: Triangle::new(capacity),
            upper: Triangle::new(capacity),
            tail: Tail::default(),
            row_etas: Border::new(size, capacity),
            spikes: Border::new(size, capacity),
            capacity,
            entries: 0,
        }
    }

    /// The first half of an FTRAN: loads `rhs`, and solves with L. Returns the work that fresh factors would have
    /// taken too, and the wear on top.
    #[inline]
    pub fn solve_lower(
        &self,
        rhs: impl Iterator<Item = (Row, f64)>,
        vector: &mut SlotVector,
        forecast: &mut Forecast,
    ) -> (usize, usize) {
        let loaded = vector.add(rhs.map(|(row, value)| (self.pivots.row_slot(row), value)));
        let work = self.lower.columns.solve::<Forward>(vector, forecast) + self.tail.solve::<true>(vector);
        (loaded + work, self.row_etas.solve_forward(vector))
    }

    /// The first half of a BTRAN, with `Uᵀ`. Returns the same.
    pub fn solve_upper_transposed(&self, vector: &mut SlotVector, forecast: &mut Forecast) -> (usize, usize) {
        let work =
            self.upper.rows.solve::<Forward>(vector, forecast) + self.tail.solve_transposed::<true>(vector);
        (work, self.spikes.solve_forward(vector))
    }
}

/// Scratch for building [`Factors`].
pub struct Assembler {
    singletons: Singletons,
    nucleus: Nucleus,
}

impl Assembler {
    pub fn new(size: usize) -> Self {
        Self { singletons: Singletons::new(size), nucleus: Nucleus::default() }
    }

    /// Factorizes `basis` and returns the work done. If the basis is singular, only
    /// `factors.pivots` is valid, and shows which rows and positions are left open.
    pub fn build(
        &mut self,
        basis: BasisMatrix<'_>,
        threshold: f64,
        threads: &Threads,
        factors: &mut Factors,
    ) -> usize {
        let Factors { pivots, lower, upper, tail, entries, .. } = factors;
        let (size, goal) = (basis.size(), Goal::Factors { threshold, threads });
        pivots.clear();
        tail.release(self.nucleus.square_buffers());
        let unit_columns = self.singletons.peel(basis, pivots);
        let singletons = pivots.count();
        let work =
            WORK_PER_SLOT * size + self.nucleus.eliminate(basis, self.singletons.nucleus(), goal, pivots);
        if pivots.count() < size {
            return work;
        }

        lower.columns.links.reset(size, unit_columns);
        upper.columns.links.reset(size, unit_columns);
        let mut first_lower = size;
        let peeled = basis.columns_at(&pivots.positions[unit_columns..singletons]).map(|(_, column)| column);
        let eliminated = (0..size - singletons).map(|nth| self.nucleus.finished_column(nth));
        for (slot, column) in (unit_columns..).zip(peeled.chain(eliminated)) {
            for entry in column {
                let (row_slot, value) =
                    (pivots.row_slot(Row::new(entry.index())), entry.value * pivots.reciprocals[slot]);
                if row_slot < slot {
                    upper.columns.links.push(row_slot, value);
                } else if row_slot > slot {
                    lower.columns.links.push(row_slot, value);
                    first_lower = first_lower.min(slot);
                }
            }
            lower.columns.links.close_line();
            upper.columns.links.close_line();
        }
        lower.complete(first_lower..size);
        upper.complete(0..size);
        *entries = lower.columns.links.count() + upper.columns.links.count();
        tail.load(size - self.nucleus.dense.order()..size, self.nucleus.square_buffers(), threads);
        work + WORK_PER_ENTRY * (*entries + 2 * (size - unit_columns))
    }
}
