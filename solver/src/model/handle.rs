//! Handles that follow a row or column through changes to its model.

use std::ops::Range;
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
#[derive(Clone, Debug, Default, Eq)]
pub struct Serials {
    /// Those of the first places, which have no gaps. A model that is built at once needs no others.
    run: Range<u64>,
    rest: Arc<Vec<u64>>,
}

impl PartialEq for Serials {
    fn eq(&self, other: &Self) -> bool {
        if self.run == other.run { self.rest == other.rest } else { self.iter().eq(other.iter()) }
    }
}

impl Serials {
    pub fn fresh(count: usize) -> Self {
        let first = NEXT_SERIAL.fetch_add(count as u64, Ordering::Relaxed);
        Self { run: first..first + count as u64, ..Self::default() }
    }

    pub fn push_fresh(&mut self) -> u64 {
        let serial = NEXT_SERIAL.fetch_add(1, Ordering::Relaxed);
        Arc::make_mut(&mut self.rest).push(serial);
        serial
    }

    fn run_length(&self) -> usize {
        (self.run.end - self.run.start) as usize
    }

    fn at(&self, place: usize) -> u64 {
        place.checked_sub(self.run_length()).map_or(self.run.start + place as u64, |later| self.rest[later])
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = u64> {
        (0..self.run_length() + self.rest.len()).map(|place| self.at(place))
    }

    pub fn place(&self, serial: u64) -> Option<usize> {
        if self.run.contains(&serial) {
            return Some((serial - self.run.start) as usize);
        }
        // Most models add their rows and columns without gaps too.
        let guess = serial.wrapping_sub(*self.rest.first()?) as usize;
        let later = if self.rest.get(guess) == Some(&serial) {
            guess
        } else {
            self.rest.binary_search(&serial).ok()?
        };
        Some(self.run_length() + later)
    }

    /// The place in `old` of each of these.
    fn places_in(&self, old: &Self) -> Vec<Option<usize>> {
        self.iter().map(|serial| old.place(serial)).collect()
    }

    pub fn select(&self, places: &[usize]) -> Self {
        Self { rest: Arc::new(places.iter().map(|&place| self.at(place)).collect()), ..Self::default() }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn serials_keep_their_places_and_equality_however_they_are_stored() {
        let (mut serials, stranger) = (Serials::fresh(3), Serials::fresh(1).at(0));
        let before = serials.clone();
        let later = [(); 2].map(|()| serials.push_fresh());
        assert_eq!(serials.places_in(&before), [Some(0), Some(1), Some(2), None, None]);
        assert_eq!(
            [later[0], later[1], stranger].map(|serial| serials.place(serial)),
            [Some(3), Some(4), None]
        );
        assert_eq!(serials.select(&[1, 4]).places_in(&serials), [Some(1), Some(4)]);
        assert!(
            serials != before && serials.select(&[0, 1, 2]) == before && serials.select(&[0, 1, 3]) != before
        );
    }
}
