//! Solves with the basis and its transpose, and the decision to factorize again.

use super::assemble::{Assembler, Factors};
use super::forrest_tomlin::ForrestTomlin;
use super::pivots::BasisMatrix;
use super::product_form::ProductForm;
use super::triangle::{Backward, Forward};
use crate::simd::{FindNonzeros, Isa};
use crate::sparse::{Entry, Index, MarkedVector, NEGLIGIBLE, Position, Row, WorkVector};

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

/// Work charged for each nonzero that goes into or comes out of a solve.
const TRANSFER_WORK: usize = 3;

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
    factors: Factors,
    assembler: Assembler,
    updater: Updater,
    vector: MarkedVector,
    isa: Isa,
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
                (size + limit, Updater::ForrestTomlin(ForrestTomlin::new(size + limit)))
            }
        };
        Self {
            factors: Factors::new(size, capacity),
            assembler: Assembler::new(size),
            updater,
            vector: MarkedVector::new(capacity),
            isa,
            caution: 0,
            updates: 0,
            room: 0,
            wear: 0,
            factorization_work: 0,
            work: 0,
        }
    }

    /// Factorizes `basis` afresh.
    pub fn factorize(&mut self, basis: BasisMatrix<'_>) -> Result<(), Singular> {
        self.factorization_work = self.assembler.build(basis, THRESHOLDS[self.caution], &mut self.factors);
        self.work += self.factorization_work as u64;
        (self.updates, self.wear) = (0, 0);
        let (pivots, size) = (&self.factors.pivots, basis.size());
        if pivots.count() < size {
            let positions = Position::first(size).filter(|&position| pivots.position_is_open(position));
            return Err(Singular(
                positions.zip(Row::first(size).filter(|&row| pivots.row_is_open(row))).collect(),
            ));
        }
        self.room = GROWTH_LIMIT * (self.factors.entries + self.factors.capacity + update_limit(size))
            + self.factors.tail.slots.len().pow(2)
            + LEAST_ROOM;
        match &mut self.updater {
            Updater::ProductForm { etas, .. } => etas.reset(self.room),
            Updater::ForrestTomlin(_) => {
                self.factors.lower.reserve(self.room);
                self.factors.upper.reserve(self.room);
            }
        }
        Ok(())
    }

    /// Makes later factorizations more stable and less sparse. Returns false if they cannot be.
    pub fn raise_threshold(&mut self) -> bool {
        let can_rise = self.caution + 1 < THRESHOLDS.len();
        self.caution += usize::from(can_rise);
        can_rise
    }

    /// The number of updates since the last factorization.
    pub fn updates(&self) -> usize {
        self.updates
    }

    /// All the work done so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// FTRAN: solves `B·result = rhs`. Entries of `rhs` in the same row add up.
    pub fn solve(
        &mut self,
        rhs: impl Iterator<Item = (Row, f64)>,
        purpose: Purpose,
        result: &mut WorkVector<Position>,
    ) {
        rhs.for_each(|(row, value)| self.vector.add(self.factors.pivots.row_slot(row), value));
        self.solve_loaded(purpose, result);
    }

    fn solve_loaded(&mut self, purpose: Purpose, result: &mut WorkVector<Position>) {
        let Self { factors, vector, isa, .. } = self;
        let lower =
            factors.lower.columns.sweep::<Forward>(vector, factors.tail.columns(*isa), factors.added_slots());
        if let (Purpose::Pivot, Updater::ForrestTomlin(update)) = (purpose, &mut self.updater) {
            copy_nonzeros(vector, factors, *isa, &mut update.spike);
        }
        let upper = factors.upper.columns.sweep::<Backward>(
            vector,
            factors.tail.columns(*isa),
            factors.added_slots(),
        );
        let pivots = &factors.pivots;
        result.clear();
        drain(vector, factors, *isa, |slot, value| {
            let value = value * pivots.reciprocals.get(slot).unwrap_or(&0.0);
            if value.abs() > NEGLIGIBLE {
                result.insert(pivots.positions[slot], value);
            }
        });
        let etas = match &self.updater {
            Updater::ProductForm { etas, .. } => etas.solve(result),
            Updater::ForrestTomlin(_) => 0,
        };
        self.charge(lower.total + upper.total + TRANSFER_WORK * result.count(), upper.on_updates, etas);
    }

    /// BTRAN: solves `Bᵀ·result = rhs`. No position may occur twice in `rhs`.
    pub fn solve_transposed(
        &mut self,
        rhs: impl Iterator<Item = (Position, f64)>,
        purpose: Purpose,
        result: &mut WorkVector<Row>,
    ) {
        let (pivots, mut eta_work) = (&self.factors.pivots, 0);
        let load = |(position, value): (Position, f64)| {
            let slot = pivots.position_slot(position);
            self.vector.add(slot, value * pivots.reciprocals[slot]);
        };
        if let Updater::ProductForm { etas, staging } = &mut self.updater {
            staging.clear();
            rhs.for_each(|(position, value)| staging.set(position, value));
            eta_work = etas.solve_transposed(staging);
            staging.iter().for_each(load);
        } else {
            rhs.for_each(load);
        }
        self.solve_transposed_loaded(purpose, eta_work, result);
    }

    fn solve_transposed_loaded(&mut self, purpose: Purpose, eta_work: usize, result: &mut WorkVector<Row>) {
        let Self { factors, vector, isa, .. } = self;
        let upper =
            factors.upper.rows.sweep::<Forward>(vector, factors.tail.rows(*isa), factors.added_slots());
        if let (Purpose::Pivot, Updater::ForrestTomlin(update)) = (purpose, &mut self.updater) {
            copy_nonzeros(vector, factors, *isa, &mut update.inverse_row);
        }
        let lower =
            factors.lower.rows.sweep::<Backward>(vector, factors.tail.rows(*isa), factors.added_slots());
        result.clear();
        drain(vector, factors, *isa, |slot, value| {
            if let Some(&row) = factors.pivots.rows.get(slot).filter(|_| value.abs() > NEGLIGIBLE) {
                result.insert(row, value);
            }
        });
        self.charge(lower.total + upper.total + TRANSFER_WORK * result.count(), lower.on_updates, eta_work);
    }

    /// Only a solve's backward sweep meets the added slots as lines of their own. The forward
    /// sweep meets them as entries of older lines, and is taken to lose as much.
    fn charge(&mut self, sweeps: usize, on_added_slots: usize, etas: usize) {
        self.work += (sweeps + etas) as u64;
        self.wear += 2 * on_added_slots + etas;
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
        let (added, removed) = match &mut self.updater {
            Updater::ProductForm { etas, .. } => {
                etas.push(position, column);
                (column.count(), 0)
            }
            Updater::ForrestTomlin(update) => update.apply(&mut self.factors, position, column[position]),
        };
        self.work += (2 * TRANSFER_WORK * (added + removed)) as u64;
        self.updates += 1;
        self.room = self.room.saturating_sub(added);
        // With solves that slow down steadily, the mean cost of an iteration is least at the
        // point where the slowdown has added up to the cost of starting afresh.
        let is_slow = self.wear > self.factorization_work + rebuild_work;
        let is_full = self.room == 0 || self.updates >= update_limit(self.factors.pivots.rows.len());
        if is_slow || is_full { Updated::Worn } else { Updated::Fit }
    }
}

#[inline]
fn for_each_nonzero(
    vector: &mut MarkedVector,
    factors: &Factors,
    isa: Isa,
    visit: impl FnMut(usize, &mut f64),
) {
    vector.for_each(factors.pivots.count(), |values, words| isa.run(FindNonzeros { values, words }), visit);
}

fn copy_nonzeros(vector: &mut MarkedVector, factors: &Factors, isa: Isa, copy: &mut Vec<Entry>) {
    copy.clear();
    for_each_nonzero(vector, factors, isa, |slot, &mut value| {
        if value.abs() > NEGLIGIBLE {
            copy.push(Entry::new(slot, value));
        }
    });
}

/// Hands each nonzero to `take` and leaves the vector zero.
#[inline]
fn drain(vector: &mut MarkedVector, factors: &Factors, isa: Isa, mut take: impl FnMut(usize, f64)) {
    for_each_nonzero(vector, factors, isa, |slot, value| take(slot, std::mem::take(value)));
    vector.clear_marks();
}
