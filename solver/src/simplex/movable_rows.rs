//! The matrix by row, over only the variables that a pivot row has to cover.

use super::basis_state::BasisState;
use crate::sparse::{BitSet, Dense, Entry, Index, Lines, Row, Variable};
use crate::transform::ScaledLp;

/// The work of starting and ending a column's inner product, on top of its entries.
pub const COLUMN_WORK: usize = 4;

/// Searching a row this long for a variable that leaves it can take more than the rest of a pivot.
const LONG_ROW: usize = 128;

/// Holds the variables that can move, or a shortlist of them.
///
/// A long row keeps the entries that it was loaded with in their order, and has a zero where one of them has left.
pub struct MovableRows {
    pub(super) rows: Lines,
    pub(super) members: BitSet<Variable>,
    pub(super) count: usize,
    /// The work of a product by columns.
    pub(super) column_work: usize,
    /// The work of loading it, so far.
    pub(super) work: u64,
    /// How many entries at the front of each row are kept so.
    ordered: Dense<Row, u32>,
    is_shortlisted: bool,
}

impl MovableRows {
    pub fn new(lp: &ScaledLp) -> Self {
        Self {
            rows: Lines::default(),
            members: BitSet::new(lp.variables()),
            count: 0,
            column_work: 0,
            work: 0,
            ordered: Dense::filled(lp.rows, 0),
            is_shortlisted: false,
        }
    }

    /// Takes note of which variables can move, after a change of bounds that may have fixed or freed some.
    pub fn load(&mut self, lp: &ScaledLp, state: &BasisState) {
        self.load_shortlist(lp, state.variables().filter(|&variable| state.can_move(variable)));
        self.is_shortlisted = false;
    }

    /// Leaves all but `variables`, which must rise, out of the rows to come, and so out of updates of the reduced costs.
    pub fn load_shortlist(&mut self, lp: &ScaledLp, variables: impl Iterator<Item = Variable>) {
        self.rows.reset(lp.variables(), lp.row_lengths.all().iter().map(|&length| length as usize + 1));
        self.members.clear();
        (self.count, self.column_work, self.is_shortlisted) = (0, 0, true);
        for variable in variables {
            lp.column(variable, 1.0)
                .for_each(|(row, value)| self.rows.push(row.get(), Entry::new(variable.get(), value)));
            self.enlist(lp, variable);
        }
        for row in Row::first(lp.rows) {
            let length = self.rows.length(row.get());
            self.ordered[row] = if length >= LONG_ROW { length as u32 } else { 0 };
        }
        self.work += 2 * (self.column_work + lp.variables()) as u64;
    }

    /// Frees its memory until it is next loaded.
    pub fn release(&mut self) {
        self.rows = Lines::default();
    }

    pub fn drop_shortlist(&mut self, lp: &ScaledLp, state: &BasisState) {
        if self.is_shortlisted {
            self.load(lp, state);
        }
    }

    /// Whether it leaves out some variables that can move.
    pub fn is_shortlisted(&self) -> bool {
        self.is_shortlisted
    }

    /// Follows an exchange that `state` has made.
    pub fn follow_exchange(
        &mut self,
        lp: &ScaledLp,
        state: &BasisState,
        entering: Variable,
        leaving: Variable,
    ) {
        self.remove(lp, entering);
        if state.can_move(leaving) {
            self.insert(lp, leaving);
        }
    }

    fn insert(&mut self, lp: &ScaledLp, variable: Variable) {
        for (row, value) in lp.column(variable, 1.0) {
            if !self.rows.set_ordered(row.get(), self.ordered[row] as usize, variable.get(), value) {
                self.rows.push(row.get(), Entry::new(variable.get(), value));
            }
        }
        self.enlist(lp, variable);
    }

    fn enlist(&mut self, lp: &ScaledLp, variable: Variable) {
        self.members.set(variable, true);
        self.count += 1;
        self.column_work += COLUMN_WORK + lp.columns.length(variable.get());
    }

    fn remove(&mut self, lp: &ScaledLp, variable: Variable) {
        for (row, _) in lp.column(variable, 1.0) {
            if !self.rows.set_ordered(row.get(), self.ordered[row] as usize, variable.get(), 0.0) {
                self.rows.remove(row.get(), variable.get());
            }
        }
        self.members.set(variable, false);
        self.count -= 1;
        self.column_work -= COLUMN_WORK + lp.columns.length(variable.get());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::LinearProgram;
    use crate::transform::Scales;

    #[test]
    fn long_and_short_rows_hold_their_members_as_those_come_and_go() {
        let mut random = fastrand::Rng::with_seed(1);
        let rows = [1.0, 0.1]
            .map(|share| (0..4 * LONG_ROW).map(|_| f64::from(random.f64() < share)).collect::<Vec<_>>());
        let program = LinearProgram::from_dense(&rows[0], &rows.each_ref().map(|row| (0.0, &row[..], 1.0)));
        let lp = ScaledLp::new(&program, Scales::identity(&program));
        let mut movable = MovableRows::new(&lp);
        movable.load_shortlist(&lp, Variable::first(lp.structurals).step_by(2));
        for variable in (0..3000).map(|_| Variable::new(random.usize(..lp.structurals))) {
            if movable.members.contains(variable) {
                movable.remove(&lp, variable)
            } else {
                movable.insert(&lp, variable)
            }
        }
        for (row, entries) in rows.iter().enumerate() {
            let mut found = vec![0.0; lp.variables()];
            movable.rows.get(row).add_to(1.0, &mut found);
            let expected = |at: usize| f64::from(movable.members.contains(Variable::new(at))) * entries[at];
            assert!((0..lp.structurals).all(|at| found[at] == expected(at)));
        }
    }
}
