//! The first stage of a factorization: pivots that need no arithmetic.
//!
//! Most of a simplex basis is a permuted triangle. Peeling off columns and then rows with a single
//! open entry leaves a small nucleus for Markowitz elimination.

use super::pivots::{BasisMatrix, Pivots};
use crate::sparse::{Dense, Index, ListArena, Position, Row};

/// Scratch for the search.
pub struct Singletons {
    /// The columns left after the unit ones, which need no search.
    structural: Vec<Position>,
    row_patterns: ListArena<Position>,
    row_counts: Dense<Row, u32>,
    column_counts: Dense<Position, u32>,
    ready_columns: Vec<Position>,
    ready_rows: Vec<Row>,
}

impl Singletons {
    pub fn new(size: usize) -> Self {
        Self {
            structural: Vec::with_capacity(size),
            row_patterns: ListArena::default(),
            row_counts: Dense::filled(size, 0),
            column_counts: Dense::filled(size, 0),
            ready_columns: Vec::with_capacity(size),
            ready_rows: Vec::with_capacity(size),
        }
    }

    /// Pivots on every singleton. Returns how many of them, the first, are whole columns of one entry.
    pub fn peel(&mut self, basis: BasisMatrix<'_>, pivots: &mut Pivots) -> usize {
        self.take_unit_columns(basis, pivots);
        let unit_columns = pivots.count();
        self.index_open_entries(basis, pivots);
        self.take_column_singletons(basis, pivots);
        // Taking a row singleton changes no other column, so none becomes a singleton after this.
        self.take_row_singletons(basis, pivots);
        self.structural.retain(|&position| pivots.position_is_open(position));
        unit_columns
    }

    /// The columns that `peel` left.
    pub fn nucleus(&self) -> &[Position] {
        &self.structural
    }

    fn take_unit_columns(&mut self, basis: BasisMatrix<'_>, pivots: &mut Pivots) {
        self.structural.clear();
        for position in Position::first(basis.size()) {
            match *basis.column(position) {
                [only]
                    if only.value.abs() > pivots.singular_size
                        && pivots.row_is_open(Row::new(only.index())) =>
                {
                    pivots.push(Row::new(only.index()), position, only.value);
                }
                _ => self.structural.push(position),
            }
        }
    }

    fn index_open_entries(&mut self, basis: BasisMatrix<'_>, pivots: &Pivots) {
        self.row_counts.all_mut().fill(0);
        for (position, column) in basis.columns_at(&self.structural) {
            let mut count = 0;
            for row in column.iter().map(|entry| Row::new(entry.index())) {
                let open = u32::from(pivots.row_is_open(row));
                self.row_counts[row] += open;
                count += open;
            }
            self.column_counts[position] = count;
            if count == 1 {
                self.ready_columns.push(position);
            }
        }
        self.row_patterns.reset(self.row_counts.all().iter().map(|&count| count as usize));
        for (position, column) in basis.columns_at(&self.structural) {
            for entry in column.iter().filter(|entry| pivots.row_is_open(Row::new(entry.index()))) {
                self.row_patterns.push(entry.index(), position);
            }
        }
    }

    fn take_column_singletons(&mut self, basis: BasisMatrix<'_>, pivots: &mut Pivots) {
        while let Some(position) = self.ready_columns.pop() {
            let open =
                basis.column(position).iter().find(|entry| pivots.row_is_open(Row::new(entry.index())));
            let Some(pivot) = open.filter(|entry| entry.value.abs() > pivots.singular_size) else { continue };
            pivots.push(Row::new(pivot.index()), position, pivot.value);
            for &other in self.row_patterns.get(pivot.index()) {
                self.column_counts[other] -= 1;
                if self.column_counts[other] == 1 {
                    self.ready_columns.push(other);
                }
            }
        }
    }

    fn take_row_singletons(&mut self, basis: BasisMatrix<'_>, pivots: &mut Pivots) {
        let is_ready = |&row: &Row| self.row_counts[row] == 1 && pivots.row_is_open(row);
        self.ready_rows.extend(Row::first(basis.size()).filter(is_ready));
        while let Some(row) = self.ready_rows.pop() {
            let pattern = self.row_patterns.get(row.get());
            let Some(&position) = pattern.iter().find(|&&other| pivots.position_is_open(other)) else {
                continue;
            };
            let column = basis.column(position);
            let own = column.iter().find(|entry| entry.index() == row.get());
            let Some(pivot) = own.filter(|entry| entry.value.abs() > pivots.singular_size) else { continue };
            pivots.push(row, position, pivot.value);
            for other in column.iter().map(|entry| Row::new(entry.index())).filter(|&r| pivots.row_is_open(r))
            {
                self.row_counts[other] -= 1;
                if self.row_counts[other] == 1 {
                    self.ready_rows.push(other);
                }
            }
        }
    }
}
