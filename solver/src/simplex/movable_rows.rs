//! The matrix by row, over only the variables that a pivot row has to cover.

use super::basis_state::BasisState;
use crate::sparse::{BitSet, Entry, Index, Lines, Variable};
use crate::transform::ScaledLp;

/// The work of starting and ending a column's inner product, on top of its entries.
pub const COLUMN_WORK: usize = 4;

/// Holds the variables that can move, or a shortlist of them.
pub struct MovableRows {
    pub(super) rows: Lines,
    pub(super) members: BitSet<Variable>,
    pub(super) count: usize,
    /// The work of a product by columns.
    pub(super) column_work: usize,
    /// The work of loading it, so far.
    pub(super) work: u64,
    /// The entries of each row over all variables, which is the room that it may need.
    full_lengths: Vec<usize>,
    is_shortlisted: bool,
}

impl MovableRows {
    pub fn new(lp: &ScaledLp) -> Self {
        let mut full_lengths = vec![0; lp.rows];
        for variable in Variable::first(lp.variables()) {
            lp.column(variable, 1.0).for_each(|(row, _)| full_lengths[row.get()] += 1);
        }
        Self {
            rows: Lines::default(),
            members: BitSet::new(lp.variables()),
            count: 0,
            column_work: 0,
            work: 0,
            full_lengths,
            is_shortlisted: false,
        }
    }

    /// Takes note of which variables can move, after a change of bounds that may have fixed or freed some.
    pub fn load(&mut self, lp: &ScaledLp, state: &BasisState) {
        self.load_shortlist(lp, state.variables().filter(|&variable| state.can_move(variable)));
        self.is_shortlisted = false;
    }

    /// Leaves all but `variables` out of the rows to come, and so out of updates of the reduced costs.
    pub fn load_shortlist(&mut self, lp: &ScaledLp, variables: impl Iterator<Item = Variable>) {
        self.rows.reset(lp.variables(), self.full_lengths.iter().copied());
        self.members.clear();
        (self.count, self.column_work, self.is_shortlisted) = (0, 0, true);
        variables.for_each(|variable| self.insert(lp, variable));
        self.work += 2 * (self.column_work + lp.variables()) as u64;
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

    pub fn contains(&self, variable: Variable) -> bool {
        self.members.contains(variable)
    }

    pub fn insert(&mut self, lp: &ScaledLp, variable: Variable) {
        lp.column(variable, 1.0)
            .for_each(|(row, value)| self.rows.push(row.get(), Entry::new(variable.get(), value)));
        self.members.set(variable, true);
        self.count += 1;
        self.column_work += COLUMN_WORK + lp.columns.length(variable.get());
    }

    pub fn remove(&mut self, lp: &ScaledLp, variable: Variable) {
        lp.column(variable, 1.0).for_each(|(row, _)| self.rows.remove(row.get(), variable.get()));
        self.members.set(variable, false);
        self.count -= 1;
        self.column_work -= COLUMN_WORK + lp.columns.length(variable.get());
    }
}
