//! An FTRAN whose result is wanted only at some positions, which are not known when it begins.
//!
//! This is the solve for the dual steepest-edge weights. It has its own scratch, so that it can begin
//! on another thread while the entering column is being chosen. Its result and its work are the same wherever it begins.

use std::sync::Arc;

use super::assemble::Factors;
use super::forecast::Forecasts;
use super::slot_vector::SlotVector;
use super::triangle::Demand;
use crate::simd::Isa;
use crate::sparse::{Backward, Index, Position, Row, WorkVector};
use crate::threads::Job;

/// The solve with U runs ahead if a pull would be dear even for one part in this many of the positions last wanted.
const AHEAD_MARGIN: usize = 2;

/// Once one position in this many is wanted, a pass over all is quicker than picking them out.
const DENSE_RATIO: usize = 6;

pub struct PartialSolve {
    vector: SlotVector,
    demand: Demand,
    /// As the last finished solve left them, and as the one under way has.
    settled: Forecasts,
    forecasts: Forecasts,
    /// The right-hand side of a solve that runs ahead, and the factors, held only until it has.
    rhs: Vec<(Row, f64)>,
    factors: Option<Arc<Factors>>,
    /// The number of positions wanted last time.
    last_wanted: usize,
    /// The work that was foreseen for the whole solve with U, if that has been made ahead.
    pushed_ahead: Option<usize>,
    work: usize,
    wear: usize,
}

impl PartialSolve {
    pub fn new(size: usize, capacity: usize, isa: Isa) -> Self {
        Self {
            vector: SlotVector::new(capacity, isa),
            demand: Demand::new(capacity),
            settled: Forecasts::default(),
            forecasts: Forecasts::default(),
            rhs: Vec::with_capacity(size),
            factors: None,
            last_wanted: 0,
            pushed_ahead: None,
            work: 0,
            wear: 0,
        }
    }

    pub fn prepare_for(&mut self, factors: &Factors) {
        self.demand.prepare_for(&factors.upper);
    }

    /// Its scratch, cleared, for another solve while none of its own is under way.
    pub fn lend_vector(&mut self) -> &mut SlotVector {
        self.vector.clear();
        &mut self.vector
    }

    /// Makes this a job that does what [`begin`](Self::begin) does, and more if that is likely to be needed.
    pub fn assign(&mut self, factors: Arc<Factors>, rhs: &WorkVector<Row>) {
        self.rhs.clear();
        self.rhs.extend(rhs.iter());
        self.factors = Some(factors);
    }

    /// Solves with all but the sparse part of U.
    pub fn begin(&mut self, factors: &Factors, rhs: impl Iterator<Item = (Row, f64)>) {
        self.vector.clear();
        (self.forecasts, self.pushed_ahead) = (self.settled, None);
        (self.work, self.wear) = factors.solve_lower(rhs, &mut self.vector, &mut self.forecasts.lower);
        self.wear += factors.spikes.solve_backward(&mut self.vector);
        self.work += factors.tail.solve::<false>(&mut self.vector);
    }

    fn begin_as_assigned(&mut self, factors: &Factors) {
        let rhs = std::mem::take(&mut self.rhs);
        self.begin(factors, rhs.iter().copied());
        self.rhs = rhs;
    }

    /// Returns the work that fresh factors would have taken too, and the wear on top.
    pub fn finish(
        &mut self,
        factors: &Factors,
        wanted: &[Position],
        result: &mut WorkVector<Position>,
    ) -> (usize, usize) {
        let Factors { pivots, upper, .. } = factors;
        let slots = wanted.iter().map(|&position| pivots.position_slot(position));
        if self.pushed_ahead.is_some_and(|budget| !self.demand.passes_over(wanted.len(), budget)) {
            // One thread would pull, which rounds otherwise.
            self.begin_as_assigned(factors);
        }
        if self.pushed_ahead.is_none() {
            self.work +=
                upper.solve_at(slots.clone(), &mut self.vector, &mut self.forecasts.upper, &mut self.demand);
        }
        let (values, size) = (&self.vector.values, pivots.size());
        if pivots.is_renumbered && wanted.len() * DENSE_RATIO > size {
            let (dense, reciprocals) = (result.overwrite_unlisted(), &pivots.reciprocals);
            for (target, (value, reciprocal)) in dense[..size].iter_mut().zip(values.iter().zip(reciprocals))
            {
                *target = value * reciprocal;
            }
            // The last slot of a position is the one in force.
            (size..pivots.count())
                .for_each(|slot| dense[pivots.positions[slot].get()] = values[slot] * reciprocals[slot]);
        } else {
            result.clear();
            for (&position, slot) in wanted.iter().zip(slots) {
                result.insert(position, values[slot] * pivots.reciprocals[slot]);
            }
        }
        (self.settled, self.last_wanted) = (self.forecasts, wanted.len());
        (self.work + wanted.len(), self.wear)
    }
}

impl Job for Box<PartialSolve> {
    fn run(&mut self) {
        let Some(factors) = self.factors.take() else { return };
        self.begin_as_assigned(&factors);
        let (upper, forecast) = (&factors.upper, &mut self.forecasts.upper);
        let budget = upper.push_work(&self.vector, *forecast);
        if self.demand.is_dear(self.last_wanted / AHEAD_MARGIN, budget) {
            self.work += upper.columns.solve::<Backward>(&mut self.vector, forecast);
            self.pushed_ahead = Some(budget);
        }
    }
}
