//! PRICE: the product of a row vector with the columns of the variables that can move.

use super::form::Form;

use super::view::View;
use crate::sparse::{BitSet, Dense, Entry, Index, Lines, Row, Variable, WorkVector};

/// The result is listed while the rows to add have under one entry for this many variables.
const SPARSE_RATIO: usize = 6;

/// The work of starting and ending a column's inner product, on top of its entries.
const COLUMN_WORK: usize = 4;

/// The matrix by row, holding only variables that can move.
pub struct MovableRows {
    rows: Lines,
    members: BitSet<Variable>,
    count: usize,
    /// The entries of each row over all variables, which is the room that it may need.
    full_lengths: Vec<usize>,
    /// The work of a product by columns.
    column_work: usize,
}

impl MovableRows {
    pub fn new(form: &Form) -> Self {
        let mut full_lengths = vec![0; form.rows];
        for variable in Variable::first(form.variables()) {
            form.column(variable, 1.0).for_each(|(row, _)| full_lengths[row.get()] += 1);
        }
        Self {
            rows: Lines::default(),
            members: BitSet::new(form.variables()),
            count: 0,
            full_lengths,
            column_work: 0,
        }
    }

    /// Starts over with `variables`. Returns the work done.
    pub fn load(&mut self, form: &Form, variables: impl Iterator<Item = Variable>) -> usize {
        self.rows.reset(form.variables(), self.full_lengths.iter().copied());
        self.members.clear();
        (self.count, self.column_work) = (0, 0);
        variables.for_each(|variable| self.insert(form, variable));
        2 * (self.column_work + form.variables())
    }

    pub fn contains(&self, variable: Variable) -> bool {
        self.members.contains(variable)
    }

    pub fn insert(&mut self, form: &Form, variable: Variable) {
        form.column(variable, 1.0)
            .for_each(|(row, value)| self.rows.push(row.get(), Entry::new(variable.get(), value)));
        self.members.set(variable, true);
        self.count += 1;
        self.column_work += COLUMN_WORK + form.columns.length(variable.get());
    }

    pub fn remove(&mut self, form: &Form, variable: Variable) {
        form.column(variable, 1.0).for_each(|(row, _)| self.rows.remove(row.get(), variable.get()));
        self.members.set(variable, false);
        self.count -= 1;
        self.column_work -= COLUMN_WORK + form.columns.length(variable.get());
    }
}

#[derive(Clone, Copy)]
enum Storage {
    Sparse,
    Dense,
}

/// A product, which is zero for the variables that cannot move.
pub struct RowProduct {
    sparse: WorkVector<Variable>,
    dense: Dense<Variable, f64>,
    storage: Storage,
}

/// What a product is taken with.
#[derive(Clone, Copy)]
pub struct MovableColumns<'a> {
    pub form: &'a Form,

    pub by_row: &'a MovableRows,
}

impl RowProduct {
    pub fn new(variables: usize) -> Self {
        Self { sparse: WorkVector::new(variables), dense: Dense::zeros(variables), storage: Storage::Sparse }
    }

    pub fn view(&self) -> View<'_, Variable> {
        match self.storage {
            Storage::Sparse => View::Sparse(&self.sparse),
            Storage::Dense => View::Dense(self.dense.all()),
        }
    }

    /// Multiplies in whichever way touches the fewest entries. Returns the work done.
    pub fn compute(&mut self, multipliers: &WorkVector<Row>, matrix: MovableColumns<'_>) -> usize {
        let MovableRows { rows, members, count, column_work, .. } = matrix.by_row;
        let entries: usize = multipliers.indices().iter().map(|row| rows.length(row.get())).sum();
        let row_work = entries + COLUMN_WORK * multipliers.count();
        if entries.min(2 * count) * SPARSE_RATIO < matrix.form.variables() {
            if row_work + entries > *column_work {
                return self.compute_for(members.iter(), multipliers, matrix.form);
            }
            self.storage = Storage::Sparse;
            self.sparse.clear();
            multipliers
                .iter()
                .for_each(|(row, multiple)| self.sparse.add_line(multiple, rows.get(row.get())));
            return row_work + entries;
        }
        self.storage = Storage::Dense;
        if row_work < *column_work {
            let dense = self.dense.all_mut();
            dense.fill(0.0);
            multipliers.iter().for_each(|(row, multiple)| rows.get(row.get()).add_to(multiple, dense));
            return row_work;
        }
        self.compute_by_columns(multipliers.values(), matrix);
        *column_work
    }

    /// Multiplies only for `variables`. Returns the work done.
    pub fn compute_for(
        &mut self,
        variables: impl Iterator<Item = Variable>,
        multipliers: &WorkVector<Row>,
        form: &Form,
    ) -> usize {
        self.storage = Storage::Sparse;
        self.sparse.clear();
        let mut work = 0;
        for variable in variables {
            self.sparse.set(variable, form.dot(variable, multipliers.values()));
            work += COLUMN_WORK + form.columns.length(variable.get());
        }
        work
    }

    fn compute_by_columns(&mut self, multipliers: &[f64], matrix: MovableColumns<'_>) {
        self.dense.all_mut().fill(0.0);
        matrix
            .by_row
            .members
            .iter()
            .for_each(|variable| self.dense[variable] = matrix.form.dot(variable, multipliers));
    }
}
