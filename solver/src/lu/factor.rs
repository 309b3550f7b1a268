//! Solves with the basis and its transpose, and the decision to factorize again.

use std::sync::Arc;

use super::assemble::{Assembler, Factors};
use super::btran::Btran;
use super::forecast::Forecasts;
use super::forrest_tomlin::{ForrestTomlin, RowsAhead};
use super::partial::PartialSolve;
use super::pivots::BasisMatrix;
use super::product_form::ProductForm;
use super::slot_vector::{SlotVector, TRANSFER_WORK};
use crate::simd::Isa;
use crate::sparse::{Backward, Batch, Entry, Index, NEGLIGIBLE, Position, Row, WorkVector};
use crate::threads::{Helper, Threads};

/// Markowitz thresholds, from the one that gives the sparsest factors to the most stable.
const THRESHOLDS: [f64; 3] = [0.1, 0.4, 0.9];

/// Updates allowed between factorizations, by the size of the basis. The work rule usually
/// asks sooner; this bounds the drift of values that are only ever updated.
fn update_limit(size: usize) -> usize {
    (100 + size / 4).min(5000 + size / 32)
}

/// Updates may add this many times the entries and slots of fresh factors before memory runs out.
const GROWTH_LIMIT: usize = 3;

/// They may always add this many, which fit a cache.
const LEAST_ROOM: usize = 30_000;

/// Work on the updates is all walks over scattered lines, and measures this much slower than other work.
const WEAR_WEIGHT: f64 = 1.6;

/// How the factors follow a change of basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UpdateMethod {
    /// Append an eta matrix.
    ProductForm,
    /// Change U and extend L.
    ForrestTomlin,
}

enum Updater {
    ProductForm { etas: Box<ProductForm>, staging: WorkVector<Position> },
    ForrestTomlin(ForrestTomlin),
}

/// What a solve is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Only its result.
    Plain,
    /// The entering column or the leaving row, parts of which the next update needs.
    Pivot,
}

/// The state of the factors after an update.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Updated {
    /// They can take another.
    Fit,
    /// They are full, or their updates have cost more than a factorization would.
    Worn,
}

/// The basis is singular. Putting each row's unit column at the position beside it mends that.
#[derive(Debug)]
pub struct Singular(pub Vec<(Position, Row)>);

/// A factorized basis.
pub struct Factor {
    /// Shared only with a partial solve that runs ahead.
    factors: Arc<Factors>,
    assembler: Assembler,
    updater: Updater,
    vector: SlotVector,
    /// Those of FTRAN and of BTRAN, for each purpose.
    forecasts: ([Forecasts; 2], [Forecasts; 2]),
    /// `None` while it is with the helper.
    partial: Option<Box<PartialSolve>>,
    helper: Helper<Box<PartialSolve>>,
    caution: usize,
    updates: usize,
    /// Entries that updates may still add.
    room: usize,
    /// The work that solves would have been spared by fresh factors, since the last ones.
    wear: usize,
    factorization_work: usize,
    work: u64,
}

impl Factor {
    /// Room for a basis of `size` rows. It must be factorized before any solve.
    pub fn new(size: usize, method: UpdateMethod, isa: Isa) -> Self {
        let limit = update_limit(size);
        let (capacity, updater) = match method {
            UpdateMethod::ProductForm => (
                size,
                Updater::ProductForm {
                    etas: Box::new(ProductForm::new(size, limit)),
                    staging: WorkVector::new(size),
                },
            ),
            UpdateMethod::ForrestTomlin => {
                (size + limit, Updater::ForrestTomlin(ForrestTomlin::new(size + limit, limit)))
            }
        };
        Self {
            factors: Arc::new(Factors::new(size, capacity)),
            assembler: Assembler::new(size),
            updater,
            vector: SlotVector::new(capacity, isa),
            partial: Some(Box::new(PartialSolve::new(size, capacity, isa))),
            helper: Helper::new(Threads::default()),
            forecasts: Default::default(),
            caution: 0,
            updates: 0,
            room: 0,
            wear: 0,
            factorization_work: 0,
            work: 0,
        }
    }

    /// Frees the memory that factorizations have taken. Another must come before any solve.
    pub(crate) fn release(&mut self) {
        self.recall();
        let (size, capacity) = (self.factors.pivots.size(), self.factors.capacity);
        self.factors = Arc::new(Factors::new(size, capacity));
        self.assembler = Assembler::new(size);
    }

    /// Lets [`solve_ahead`](Self::solve_ahead) and the dense end of a factorization use `threads`.
    pub(crate) fn use_threads(&mut self, threads: Threads) {
        self.recall();
        self.helper = Helper::new(threads);
    }

    pub(crate) fn threads(&self) -> &Threads {
        self.helper.threads()
    }

    /// Takes back a solve that has run ahead. Returns whether there was one.
    fn recall(&mut self) -> bool {
        let was_ahead = self.partial.is_none();
        if was_ahead {
            self.partial = self.helper.collect();
        }
        was_ahead
    }

    /// Factorizes `basis` afresh.
    pub fn factorize(&mut self, basis: BasisMatrix<'_>) -> Result<(), Singular> {
        self.recall();
        let factors = unshared(&mut self.factors);
        let (threshold, threads) = (THRESHOLDS[self.caution], self.helper.threads());
        self.factorization_work = self.assembler.build(basis, threshold, threads, factors);
        self.work += self.factorization_work as u64;
        (self.updates, self.wear) = (0, 0);
        let (pivots, size) = (&factors.pivots, basis.size());
        if pivots.count() < size {
            let positions = Position::first(size).filter(|&position| pivots.position_is_open(position));
            return Err(Singular(
                positions.zip(Row::first(size).filter(|&row| pivots.row_is_open(row))).collect(),
            ));
        }
        self.room = GROWTH_LIMIT * (factors.entries + factors.capacity + update_limit(size))
            + factors.tail.slots.len().pow(2)
            + LEAST_ROOM;
        match &mut self.updater {
            Updater::ProductForm { etas, .. } => etas.reset(self.room),
            Updater::ForrestTomlin(update) => {
                update.retired.clear();
                factors.row_etas.reset(self.room);
                factors.spikes.reset(self.room);
            }
        }
        self.partial.iter_mut().for_each(|partial| partial.prepare_for(factors));
        Ok(())
    }

    /// Numbers the positions of fresh factors in pivot order. `old` receives the number that each had.
    pub fn renumber_positions(&mut self, old: &mut Vec<Position>) {
        unshared(&mut self.factors).pivots.renumber_positions(old);
    }

    /// Makes later factorizations more stable and less sparse. Returns false if they cannot be.
    pub fn raise_threshold(&mut self) -> bool {
        let can_rise = self.caution + 1 < THRESHOLDS.len();
        self.caution += usize::from(can_rise);
        can_rise
    }

    /// Makes later factorizations take any pivot that is not negligible, for a basis that is known to be regular.
    pub(crate) fn trust_small_pivots(&mut self) {
        self.recall();
        unshared(&mut self.factors).pivots.singular_size = NEGLIGIBLE;
    }

    /// The number of updates since the last factorization.
    pub fn updates(&self) -> usize {
        self.updates
    }

    /// All the work done so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The part of the last factorization's work that is for updates yet to come, by the wear or the count of those so far.
    pub(crate) fn work_in_advance(&self) -> u64 {
        let by_wear = (WEAR_WEIGHT * self.wear as f64) as usize;
        let by_count = self.factorization_work * self.updates / update_limit(self.factors.pivots.rows.len());
        self.factorization_work.saturating_sub(by_wear.max(by_count)) as u64
    }

    pub(crate) fn reset_work(&mut self) {
        self.work = 0;
    }

    /// FTRAN: solves `B·result = rhs`. Entries of `rhs` in the same row add up.
    pub fn solve(
        &mut self,
        rhs: impl Iterator<Item = (Row, f64)>,
        purpose: Purpose,
        result: &mut WorkVector<Position>,
    ) {
        let (Factors { pivots, upper, tail, spikes, .. }, vector) = (&*self.factors, &mut self.vector);
        let forecasts = &mut self.forecasts.0[purpose as usize];
        let (mut work, mut wear) = self.factors.solve_lower(rhs, vector, &mut forecasts.lower);
        if let (Purpose::Pivot, Updater::ForrestTomlin(update)) = (purpose, &mut self.updater) {
            vector.copy_nonzeros(&mut update.spike);
        }
        wear += spikes.solve_backward(vector);
        work += tail.solve::<false>(vector) + upper.columns.solve::<Backward>(vector, &mut forecasts.upper);
        vector.drain_by_position(pivots, result);
        if let Updater::ProductForm { etas, .. } = &self.updater {
            wear += etas.solve(result);
        }
        self.charge(work + TRANSFER_WORK * result.count(), wear);
    }

    /// Takes the place of the FTRAN of a pivot at `position`, whose BTRAN has been made, where only the update needs it.
    /// The `result` is right at that position. It spares the solve with U, which is most of the work.
    pub fn prepare_column(
        &mut self,
        rhs: impl Iterator<Item = (Row, f64)>,
        position: Position,
        result: &mut WorkVector<Position>,
    ) {
        let Updater::ForrestTomlin(update) = &mut self.updater else {
            return self.solve(rhs, Purpose::Pivot, result);
        };
        let (vector, forecast) = (&mut self.vector, &mut self.forecasts.0[Purpose::Pivot as usize].lower);
        let (work, wear) = self.factors.solve_lower(rhs, vector, forecast);
        vector.copy_nonzeros(&mut update.spike);
        let pivot = update.inverse_row.iter().map(|entry| entry.value * vector.values[entry.index()]).sum();
        let transfers = update.spike.len() + update.inverse_row.len();
        vector.clear();
        result.clear();
        result.insert_significant(position, pivot);
        self.charge(work + TRANSFER_WORK * transfers, wear);
    }

    /// Takes the place of the BTRAN of a pivot at `position` where only the update needs it, and spares the solve with L.
    pub fn prepare_row(&mut self, position: Position) {
        self.recall();
        let Updater::ForrestTomlin(update) = &mut self.updater else { return };
        let (pivots, vector) = (&self.factors.pivots, &mut self.vector);
        let (slot, forecasts) =
            (pivots.position_slot(position), &mut self.forecasts.1[Purpose::Pivot as usize]);
        vector.add(std::iter::once((slot, pivots.reciprocals[slot])));
        let (work, wear) = self.factors.solve_upper_transposed(vector, &mut forecasts.upper);
        vector.copy_nonzeros(&mut update.inverse_row);
        let transfers = update.inverse_row.len();
        vector.clear();
        self.charge(work + TRANSFER_WORK * transfers, wear);
    }

    /// Begins the next [`solve_at`](Self::solve_at), which must be for the same `rhs`, on another thread.
    pub(crate) fn solve_ahead(&mut self, rhs: &WorkVector<Row>) {
        self.recall();
        if let Updater::ForrestTomlin(_) = self.updater
            && let Some(mut partial) = self.partial.take()
        {
            partial.assign(Arc::clone(&self.factors), rhs);
            self.helper.post(partial);
        }
    }

    /// FTRAN for a `result` that need only be right at the `wanted` positions.
    pub fn solve_at(
        &mut self,
        rhs: &WorkVector<Row>,
        wanted: &[Position],
        result: &mut WorkVector<Position>,
    ) {
        let has_begun = self.recall();
        let (Updater::ForrestTomlin(_), Some(partial)) = (&self.updater, &mut self.partial) else {
            return self.solve(rhs.iter(), Purpose::Plain, result);
        };
        if !has_begun {
            partial.begin(&self.factors, rhs.iter());
        }
        let (work, wear) = partial.finish(&self.factors, wanted, result);
        self.charge(work, wear);
    }

    /// BTRAN: solves `Bᵀ·result = rhs`. No position may occur twice in `rhs`.
    pub fn solve_transposed(
        &mut self,
        rhs: impl Iterator<Item = (Position, f64)>,
        purpose: Purpose,
        result: &mut WorkVector<Row>,
    ) {
        result.clear();
        self.solve_transposed_into(rhs, purpose, |row, value| result.insert(row, value));
    }

    /// Two BTRANs, side by side if there are `threads`: that of the pivot at `position`, and a plain one for `rhs`.
    pub(crate) fn solve_transposed_pair(
        &mut self,
        (position, inverse_row): (Position, &mut WorkVector<Row>),
        (rhs, result): (impl Iterator<Item = (Position, f64)> + Send, &mut WorkVector<Row>),
        threads: &Threads,
    ) {
        self.recall();
        let unit = std::iter::once((position, 1.0));
        let (Updater::ForrestTomlin(update), Some(partial)) = (&mut self.updater, &mut self.partial) else {
            self.solve_transposed(unit, Purpose::Pivot, inverse_row);
            return self.solve_transposed(rhs, Purpose::Plain, result);
        };
        let (factors, [of_plain, of_pivot]) = (&*self.factors, &mut self.forecasts.1);
        let halfway = Some(&mut update.inverse_row);
        let pivot = Btran { factors, vector: &mut self.vector, forecasts: of_pivot, halfway };
        let plain = Btran { factors, vector: partial.lend_vector(), forecasts: of_plain, halfway: None };
        let (first, second) =
            threads.both_helping(|| pivot.run_into(unit, inverse_row), || plain.run_into(rhs, result));
        self.charge(first.0 + second.0, first.1 + second.1);
    }

    /// Room for what the updates need of so many rows.
    pub(crate) fn room_ahead(&self, count: usize) -> RowsAhead {
        RowsAhead { rows: Batch::new(count, self.factors.capacity), updates: 0 }
    }

    /// The BTRANs of pivots to come, at as many of these `positions` as there is room for. What their updates need goes to `ahead`.
    pub(crate) fn solve_rows_ahead(
        &mut self,
        positions: &[Position],
        ahead: &mut RowsAhead,
        results: &mut Batch,
    ) {
        results.clear();
        ahead.rows.clear();
        ahead.updates = self.updates;
        for &position in positions {
            if results.is_full() || ahead.rows.is_full() {
                break;
            }
            results.push(|entries| {
                let list = |row: Row, value| entries.push(Entry::new(row.get(), value));
                self.solve_transposed_into(std::iter::once((position, 1.0)), Purpose::Pivot, list);
            });
            if let Updater::ForrestTomlin(update) = &self.updater {
                ahead.rows.push(|entries| entries.extend_from_slice(&update.inverse_row));
            }
        }
    }

    /// Lets the `nth` of those stand for the BTRAN of the next pivot. There may have been updates since, but no factorization.
    /// Returns the work of catching up with them.
    pub(crate) fn take_up_row(&mut self, ahead: &RowsAhead, nth: usize) -> usize {
        let Updater::ForrestTomlin(update) = &mut self.updater else { return 0 };
        let work = update.take_up(ahead, nth, &self.factors, &mut self.vector);
        self.work += (work + update.inverse_row.len()) as u64;
        work
    }

    /// Gives each nonzero of the result to `take`.
    fn solve_transposed_into(
        &mut self,
        rhs: impl Iterator<Item = (Position, f64)>,
        purpose: Purpose,
        take: impl FnMut(Row, f64),
    ) {
        if purpose == Purpose::Pivot {
            // A solve that ran ahead was for a pivot that has been given up.
            self.recall();
        }
        let forecasts = &mut self.forecasts.1[purpose as usize];
        let btran = Btran { factors: &self.factors, vector: &mut self.vector, forecasts, halfway: None };
        let (work, wear) = match &mut self.updater {
            Updater::ProductForm { etas, staging } => {
                staging.clear();
                rhs.for_each(|(position, value)| staging.set(position, value));
                let eta_work = etas.solve_transposed(staging);
                let (work, wear) = btran.run(staging.iter(), take);
                (work, wear + eta_work)
            }
            Updater::ForrestTomlin(update) => {
                let halfway = (purpose == Purpose::Pivot).then_some(&mut update.inverse_row);
                Btran { halfway, ..btran }.run(rhs, take)
            }
        };
        self.charge(work, wear);
    }

    /// Counts the `work` that a solve with fresh factors would have done too, and the `wear` on top.
    fn charge(&mut self, work: usize, wear: usize) {
        self.work += (work + wear) as u64;
        self.wear += wear;
    }

    /// Puts the entering column at `position`. That column, solved to give `column`, and that
    /// position's unit row must have been the last two solves for [`Purpose::Pivot`].
    ///
    /// `rebuild_work` is what the caller would spend on a new factorization, beyond the factors.
    pub fn update(
        &mut self,
        position: Position,
        column: &WorkVector<Position>,
        rebuild_work: usize,
    ) -> Updated {
        self.recall();
        let (added, removed) = match &mut self.updater {
            Updater::ProductForm { etas, .. } => {
                etas.push(position, column);
                (column.count(), 0)
            }
            Updater::ForrestTomlin(update) => {
                update.apply(unshared(&mut self.factors), position, column[position])
            }
        };
        self.work += (2 * TRANSFER_WORK * (added + removed)) as u64;
        self.updates += 1;
        self.room = self.room.saturating_sub(added);
        // With solves that slow down steadily, the mean cost of an iteration is least at the
        // point where the slowdown has added up to the cost of starting afresh.
        let is_slow = WEAR_WEIGHT * self.wear as f64 > (self.factorization_work + rebuild_work) as f64;
        let is_full = self.room == 0 || self.updates >= update_limit(self.factors.pivots.rows.len());
        if is_slow || is_full { Updated::Worn } else { Updated::Fit }
    }
}

fn unshared(factors: &mut Arc<Factors>) -> &mut Factors {
    Arc::get_mut(factors).expect("a solve that ran ahead has been recalled, and has let go of the factors")
}
