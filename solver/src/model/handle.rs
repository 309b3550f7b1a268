//! Handles that follow a row or column through changes to its model.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::ModelError;

/// A variable of a [`Model`](super::Model).
///
/// It stays valid while others come and go, also in clones of the model and in its solutions.
/// Any other model answers it with [`ModelError::UnknownHandle`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Column(pub(super) u64);

/// A constraint of a [`Model`](super::Model). It is valid wherever a [`Column`] would be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Row(pub(super) u64);

/// No two rows or columns in a process share a serial number, and later ones have higher numbers.
static NEXT_SERIAL: AtomicU64 = AtomicU64::new(0);

/// The serial numbers of a model's rows, or of its columns, which rise with their places.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Serials(Arc<Vec<u64>>);

impl Serials {
    pub fn fresh(count: usize) -> Self {
        let first = NEXT_SERIAL.fetch_add(count as u64, Ordering::Relaxed);
        Self(Arc::new((first..first + count as u64).collect()))
    }

    pub fn push_fresh(&mut self) -> u64 {
        let serial = NEXT_SERIAL.fetch_add(1, Ordering::Relaxed);
        Arc::make_mut(&mut self.0).push(serial);
        serial
    }

    pub fn all(&self) -> &[u64] {
        &self.0
    }

    pub fn place(&self, serial: u64) -> Option<usize> {
        // Most models number their rows and columns without gaps.
        let guess = serial.wrapping_sub(*self.0.first()?) as usize;
        if self.0.get(guess) == Some(&serial) { Some(guess) } else { self.0.binary_search(&serial).ok() }
    }

    /// The place in `old` of each of these.
    fn places_in(&self, old: &Self) -> Vec<Option<usize>> {
        self.0.iter().map(|&serial| old.place(serial)).collect()
    }

    pub fn select(&self, places: &[usize]) -> Self {
        Self(Arc::new(places.iter().map(|&place| self.0[place]).collect()))
    }
}

/// Stands for the entries that have been changed in place. Each change makes a new one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Edition(Option<u64>);

impl Edition {
    pub fn fresh() -> Self {
        Self(Some(NEXT_SERIAL.fetch_add(1, Ordering::Relaxed)))
    }
}

/// Which rows and columns a model has, and in which edition. Together they determine the matrix.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Handles {
    pub rows: Serials,
    pub columns: Serials,
    pub edition: Edition,
}

/// For each row and column of a model, its place in an earlier state of that model, unless it is new.
pub struct Origins {
    pub rows: Vec<Option<usize>>,
    pub columns: Vec<Option<usize>>,
}

impl Origins {
    pub fn is_mostly_old(&self) -> bool {
        2 * self.rows.iter().chain(&self.columns).flatten().count() > self.rows.len() + self.columns.len()
    }
}

impl Handles {
    /// `None` if nothing has come or gone since `old`.
    pub fn origins_in(&self, old: &Self) -> Option<Origins> {
        ((&self.rows, &self.columns) != (&old.rows, &old.columns)).then(|| Origins {
            rows: self.rows.places_in(&old.rows),
            columns: self.columns.places_in(&old.columns),
        })
    }

    pub fn row(&self, row: Row) -> Result<usize, ModelError> {
        self.rows.place(row.0).ok_or(ModelError::UnknownHandle { what: "row" })
    }

    pub fn column(&self, column: Column) -> Result<usize, ModelError> {
        self.columns.place(column.0).ok_or(ModelError::UnknownHandle { what: "column" })
    }
}
