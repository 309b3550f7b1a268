//! The input of a factorization, and the pivot order that its stages build up.

use crate::sparse::{Dense, Entry, Index, Lines, Position, Row, Variable};

/// A pass over columns fetches each so many ahead. That takes up to a fifth off the factorization of a large basis.
const COLUMNS_AHEAD: usize = 8;

/// The columns of a constraint matrix that form a basis.
#[derive(Clone, Copy)]
pub struct BasisMatrix<'a> {
    /// The column of every variable.
    pub columns: &'a Lines,
    /// The variable at each position.
    pub basic: &'a [Variable],
}

impl<'a> BasisMatrix<'a> {
    pub(super) fn size(self) -> usize {
        self.basic.len()
    }

    #[inline]
    pub(super) fn column(self, position: Position) -> &'a [Entry] {
        self.columns.get(self.basic[position.get()].get()).entries()
    }

    /// The columns at `positions`, which lie scattered over the matrix.
    #[inline]
    pub(super) fn columns_at(self, positions: &[Position]) -> impl Iterator<Item = (Position, &'a [Entry])> {
        let mut later = positions.iter().skip(COLUMNS_AHEAD);
        positions.iter().map(move |&position| {
            later.next().into_iter().for_each(|later| self.columns.prefetch(self.basic[later.get()].get()));
            (position, self.column(position))
        })
    }
}

/// Rounding in the elimination can leave this much of a dependent column.
const SINGULAR_PIVOT: f64 = 1e-11;

const NO_SLOT: u32 = u32::MAX;

/// The row, position and pivot of each slot, and the way back.
#[derive(Default)]
pub struct Pivots {
    /// The row of each slot of the factorization.
    pub rows: Vec<Row>,
    /// The position of each slot.
    pub positions: Vec<Position>,
    /// The reciprocal of each slot's entry in D; zero once an update has retired the slot.
    pub reciprocals: Vec<f64>,
    /// A column whose remaining entries are all this small depends on the columns before it.
    pub singular_size: f64,
    /// Whether each slot of the factorization has the position of its own number.
    pub is_renumbered: bool,
    row_slots: Dense<Row, u32>,
    position_slots: Dense<Position, u32>,
}

impl Pivots {
    /// No pivots yet, for a basis of `size` and up to `capacity` slots.
    pub fn new(size: usize, capacity: usize) -> Self {
        Self {
            singular_size: SINGULAR_PIVOT,
            is_renumbered: false,
            rows: Vec::with_capacity(size),
            positions: Vec::with_capacity(capacity),
            reciprocals: Vec::with_capacity(capacity),
            row_slots: Dense::filled(size, NO_SLOT),
            position_slots: Dense::filled(size, NO_SLOT),
        }
    }

    pub fn clear(&mut self) {
        self.is_renumbered = false;
        self.rows.clear();
        self.positions.clear();
        self.reciprocals.clear();
        self.row_slots.all_mut().fill(NO_SLOT);
        self.position_slots.all_mut().fill(NO_SLOT);
    }

    /// The rows of the basis.
    pub fn size(&self) -> usize {
        self.row_slots.all().len()
    }

    /// The number of slots in use.
    pub fn count(&self) -> usize {
        self.positions.len()
    }

    /// Gives the next slot to a pivot of the factorization.
    #[inline]
    pub fn push(&mut self, row: Row, position: Position, pivot: f64) {
        self.row_slots[row] = self.count() as u32;
        self.rows.push(row);
        self.move_to_end(position, pivot);
    }

    /// Gives the next slot to `position`.
    #[inline]
    pub fn move_to_end(&mut self, position: Position, pivot: f64) {
        self.position_slots[position] = self.count() as u32;
        self.positions.push(position);
        self.reciprocals.push(pivot.recip());
    }

    /// Gives each position the number of its slot. `old` receives the number that each had.
    pub fn renumber_positions(&mut self, old: &mut Vec<Position>) {
        self.is_renumbered = true;
        old.clone_from(&self.positions);
        for (slot, position) in self.positions.iter_mut().enumerate() {
            *position = Position::new(slot);
            self.position_slots[*position] = slot as u32;
        }
    }

    /// The slot of a row, which is beyond every slot if the row has no pivot yet.
    #[inline]
    pub fn row_slot(&self, row: Row) -> usize {
        self.row_slots[row] as usize
    }

    #[inline]
    pub fn position_slot(&self, position: Position) -> usize {
        self.position_slots[position] as usize
    }

    #[inline]
    pub fn row_is_open(&self, row: Row) -> bool {
        self.row_slots[row] == NO_SLOT
    }

    #[inline]
    pub fn position_is_open(&self, position: Position) -> bool {
        self.position_slots[position] == NO_SLOT
    }
}
